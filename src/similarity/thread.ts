import { once } from 'node:events';
import { setImmediate as pause } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { QueryError } from '../platform/query-error.js';
import { Turns } from '../platform/turns.js';
import type { SimilarityEngine } from './engine.js';
import type { SimilarityData } from './messages.js';

export type Operation = keyof SimilarityEngine;
export type Reply = { readonly result: unknown } | { readonly refusal: string };

const MOST_WAITING = 64;

/** Runs the engine in a thread of its own, so that no search holds up another kind of request. */
export class SimilarityThread {
  private readonly turns = new Turns(MOST_WAITING, 'similarity searches');
  private readonly closing = new AbortController();
  private worker: Worker | undefined;

  constructor(private readonly data: SimilarityData) {}

  call<Name extends Operation>(
    operation: Name,
    args: Parameters<SimilarityEngine[Name]>,
    signal?: AbortSignal,
  ): Promise<ReturnType<SimilarityEngine[Name]>> {
    return this.turns.take(async () => {
      this.closing.signal.throwIfAborted();
      const worker = (this.worker ??= new Worker(new URL('./worker.js', import.meta.url), {
        workerData: this.data,
        execArgv: [],
      }));
      worker.ref();
      worker.postMessage([operation, args]);
      const [reply] = (await once(worker, 'message', { signal: this.closing.signal }).catch(
        (error: unknown) => {
          // The next call starts another.
          this.worker = undefined;
          throw error;
        },
      )) as [Reply];
      worker.unref();
      if ('refusal' in reply) throw new QueryError('refused', reply.refusal);
      return reply.result as ReturnType<SimilarityEngine[Name]>;
    }, signal);
  }

  /** Closes once the calls that have been made, or are about to be, are answered. */
  async retire(): Promise<void> {
    await pause();
    await this.turns.idle();
    await this.close();
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.closing.abort();
    await worker?.terminate();
  }
}
