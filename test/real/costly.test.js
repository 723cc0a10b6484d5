import assert from 'node:assert/strict';
import { started } from '../support/cli.js';
import { costlyRequests, visit } from '../support/costly.js';
import { site as teleost } from './teleost.js';

/** The indexes take about half of it. */
const HEAP_MEGABYTES = 768;

const LONGEST_PAGE_BYTES = 12_000_000;

describe('every route, with its most costly arguments', () => {
  let server;
  before(async function () {
    this.timeout(300_000);
    const cap = ['env', `NODE_OPTIONS=--max-old-space-size=${HEAP_MEGABYTES}`];
    server = await started(teleost.directory, ['--base', teleost.base, '--cache', '0'], cap);
  });
  after(() => server?.kill());

  it('leaves a server under a heap cap alive and answering, and idle once the client has left', async function () {
    this.timeout(900_000);
    let leavers = 0;
    for (const { route, types, path } of await costlyRequests(server.url)) {
      for (const accept of types) {
        const what = `${accept} ${path.slice(0, 200)}`;
        // A page is read to its end first. An answer may have gigabytes, and is left as it streams.
        const isPage = accept === 'text/html';
        const ask = (milliseconds) => visit(server.url, path, { accept, milliseconds, pause: 200 });
        const visits = [await ask(isPage ? 120_000 : 700)];
        assert.ok(!isPage || !visits[0].hasLeft, what);
        if (isPage && visits[0].milliseconds > 2000) visits.push(await ask(300));
        if (visits.at(-1).hasLeft) leavers++;
        for (const { status = 200, bytes, lookUps, cpuSecondsAfter } of visits) {
          // The data has no diseases or statements.
          assert.equal(status, /^\/(disease|statements)\/\{/.test(route) ? 404 : 200, what);
          assert.deepEqual([...new Set(lookUps.map((lookUp) => lookUp.status))], [200], what);
          assert.ok(Number.isFinite(cpuSecondsAfter), what);
          if (isPage) assert.ok(bytes < LONGEST_PAGE_BYTES, `${what}: ${bytes}`);
        }
      }
    }
    assert.ok(leavers >= 5);
    assert.equal((await server.json('health')).status, 'ok');
    await server.kill();
    assert.doesNotMatch((await server.ended).stderr, /A request failed/);
  });
});
