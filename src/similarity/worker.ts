import { parentPort, workerData } from 'node:worker_threads';
import { entry } from '../platform/collections.js';
import { PhenokbError } from '../platform/errors.js';
import { SimilarityEngine } from './engine.js';
import type { Method, SimilarityData } from './messages.js';
import type { Operation, Reply } from './thread.js';

const data = workerData as SimilarityData;
const engines = new Map<boolean, SimilarityEngine>();

function engineFor({ ignoresVague = false }: Method): SimilarityEngine {
  return entry(engines, ignoresVague, () => {
    const links = data.links.filter(([, parent]) => !ignoresVague || !data.vague?.has(parent));
    return new SimilarityEngine({ ...data, links });
  });
}

function reply(operation: Operation, args: unknown[]): Reply {
  const engine = engineFor(args[0] as Method);
  try {
    return { result: (engine[operation] as (...given: unknown[]) => unknown)(...args) };
  } catch (error) {
    if (error instanceof PhenokbError) return { refusal: error.message };
    throw error;
  }
}

parentPort!.on('message', ([operation, args]: [Operation, unknown[]]) =>
  parentPort!.postMessage(reply(operation, args)),
);
