# What `npm test` and `test:slow` add to the settings in package.json. Mocha does not find this file
# by itself, so the tests on real data and on Virtuoso run in one process,
# with V8 as users have it.
parallel: true
jobs: 2

# The tests start hundreds of processes and threads that live for a second or two. V8 would spend a
# quarter of their time optimising code that is about to end, so it is told to wait for hotter code.
node-option:
  - interrupt-budget=2000000
  - wasm-tiering-budget=200000000
  - single-threaded-gc

# While one thread holds Oxigraph's compiled WebAssembly, the others need not compile it again.
require:
  - ./dist/store/oxigraph.js
