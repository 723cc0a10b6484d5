import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { imageIn } from '../snapshot/start-cache.js';
import { Answerer } from './answerer.js';
import { Engine, loadSnapshot } from './engine.js';
import { readImage, writeImage } from './image.js';
import type { Job, News, Reply, WorkerSetup } from './messages.js';
import { memory } from './oxigraph.js';
import type { Amendment } from './store.js';
import { isTrap } from './trap.js';

/** WebAssembly never gives memory back, so a worker that a query has swollen this much is replaced. */
const MAX_GROWTH = 1024 ** 3;

/** Progress is told in steps of this much. */
const STEP = 0.02;

const { snapshot, base, servesClients, cache, writesImage, distrustsImage } =
  workerData as WorkerSetup;
const port = parentPort!;

let told = 0;
function onProgress(share: number): void {
  if (share >= told + STEP)
    port.postMessage({ kind: 'progress', share: (told = share) } satisfies News);
}

const image = cache === undefined ? undefined : imageIn(cache);
const restored = image && !distrustsImage ? await readImage(image, onProgress) : undefined;
const store = restored ?? loadSnapshot(snapshot, base, onProgress);
if (image && !restored && (writesImage || distrustsImage)) await writeImage(store, image);

const engine = new Engine(store, snapshot, base);
const answerer = new Answerer(engine);
const loadedSize = memory.buffer.byteLength;

function run(job: Job): Reply {
  if ('select' in job && job.mustBeLight && !answerer.isLight(job.select)) return { kind: 'heavy' };
  const { mediaType, text } =
    'select' in job ? answerer.select(job.select) : answerer.query(job.request, job.maxRows);
  const isBloated = servesClients && memory.buffer.byteLength > loadedSize + MAX_GROWTH;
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
port.postMessage({ kind: 'loaded', willBeQuicker: !!image && !restored } satisfies News);
