// A server in a process of its own, which kills its workers and tells its memory when it is asked to.
import { serve } from '#dist/index.js';

const workers = new Set();
process.on('worker', (worker) => workers.add(worker.on('exit', () => workers.delete(worker))));
const [directory, timeoutSeconds] = process.argv.slice(2);
const { url } = await serve(directory, {
  port: 0,
  cacheMegabytes: 0,
  sparql: { timeoutSeconds: Number(timeoutSeconds) },
  log: { warn() {}, error: (entry) => console.error(entry) },
});
process.on('message', (message) => {
  // The oldest is the one that runs the services.
  if (message === 'kill') [...workers][0].terminate();
  else process.send({ bytes: process.memoryUsage.rss() });
});
process.on('disconnect', () => process.exit());
process.send({ url });
