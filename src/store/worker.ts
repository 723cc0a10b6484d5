import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { Answerer } from './answerer.js';
import { Engine } from './engine.js';
import type { Job, Reply, WorkerSetup } from './messages.js';
import type { Amendment } from './store.js';
import { isTrap } from './trap.js';

/** WebAssembly never gives memory back, so a worker that a query has swollen this much is replaced. */
const MAX_GROWTH = 1024 ** 3;

const { snapshot, base, servesClients } = workerData as WorkerSetup;
const port = parentPort!;
const engine = new Engine(snapshot, base);
const answerer = new Answerer(engine);
const loadedSize = engineSize();

function engineSize(): number {
  const { external, arrayBuffers } = process.memoryUsage();
  return external - arrayBuffers;
}

function run(job: Job): Reply {
  const { mediaType, text } =
    'select' in job ? answerer.select(job.select) : answerer.query(job.request, job.maxRows);
  const isBloated = servesClients && engineSize() > loadedSize + MAX_GROWTH;
  return { kind: 'answer', mediaType, body: new TextEncoder().encode(text), isBloated };
}

function reply(job: Job): Reply {
  try {
    return run(job);
  } catch (error) {
    // Left uncaught, it ends the worker, and the pool starts another.
    if (isTrap(error)) throw error;
    const { fault, position } = error instanceof QueryError ? error : new QueryError('refused', '');
    return { kind: 'fault', fault, position, message: messageOf(error) };
  }
}

port.on('message', (job: Job | Amendment) => {
  if ('added' in job) {
    answerer.forget();
    return engine.amend(job);
  }
  const message = reply(job);
  port.postMessage(message, message.kind === 'answer' ? [message.body.buffer as ArrayBuffer] : []);
});
port.postMessage({ kind: 'loaded' } satisfies Reply);
