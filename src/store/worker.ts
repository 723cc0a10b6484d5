import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { answerClient } from './client-query.js';
import { Engine } from './engine.js';
import type { Job, Reply, WorkerSetup } from './messages.js';
import { planQuery } from './query-plan.js';
import { TSV } from './result-formats.js';
import { readQuery } from './sparql/reading.js';
import { textOfQuery } from './sparql/writing.js';
import type { Amendment } from './store.js';
import { isTrap } from './trap.js';

/** WebAssembly never gives memory back, so a worker that a query has swollen this much is replaced. */
const MAX_GROWTH = 1024 ** 3;

const { snapshot, base, servesClients } = workerData as WorkerSetup;
const port = parentPort!;
const engine = new Engine(snapshot, base);
const loadedSize = engineSize();

function engineSize(): number {
  const { external, arrayBuffers } = process.memoryUsage();
  return external - arrayBuffers;
}

function answerService(query: string): { mediaType: string; text: string } {
  engine.setRepeats(true);
  const plan = planQuery(readQuery(query, base), engine, false);
  return { mediaType: TSV, text: engine.run(textOfQuery(plan)) };
}

function run(job: Job): Reply {
  const { mediaType, text } =
    'select' in job ? answerService(job.select) : answerClient(engine, job.request, job.maxRows);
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
  if ('added' in job) return engine.amend(job);
  const message = reply(job);
  port.postMessage(message, message.kind === 'answer' ? [message.body.buffer as ArrayBuffer] : []);
});
port.postMessage({ kind: 'loaded' } satisfies Reply);
