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

/** About what a new thread takes to get ready. A search that is no longer wanted may run on for this long. */
const PATIENCE_MILLISECONDS = 2000;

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
      const reply = await this.replyOf(worker, signal);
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

  private async replyOf(worker: Worker, signal: AbortSignal | undefined): Promise<Reply> {
    const unwanted = new AbortController();
    const check = setInterval(() => signal?.aborted && unwanted.abort(), PATIENCE_MILLISECONDS);
    const stop = (): void => unwanted.abort();
    this.closing.signal.addEventListener('abort', stop);
    try {
      return ((await once(worker, 'message', { signal: unwanted.signal })) as [Reply])[0];
    } catch (error) {
      // The next call starts another.
      this.worker = undefined;
      await worker.terminate();
      throw error;
    } finally {
      clearInterval(check);
      this.closing.signal.removeEventListener('abort', stop);
    }
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.closing.abort();
    await worker?.terminate();
  }
}
