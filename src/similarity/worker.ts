import { parentPort, workerData } from 'node:worker_threads';
import { PhenokbError } from '../errors.js';
import { SimilarityEngine } from './engine.js';
import type { SimilarityData } from './messages.js';
import type { Operation, Reply } from './thread.js';

const engine = new SimilarityEngine(workerData as SimilarityData);

function reply(operation: Operation, args: unknown[]): Reply {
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
