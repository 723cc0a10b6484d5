import { Worker } from 'node:worker_threads';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import type { Job, News, Reply, WorkerSetup } from './messages.js';
import { timedOut, type Amendment, type OnProgress } from './store.js';
import { isTrap } from './trap.js';

const RETRY_MILLISECONDS = 5000;

/** About what reading an image takes, of a load that writes it. */
const IMAGE_SHARE = 1 / 4;

/** What a seat asks of its pool, and tells it. */
export interface Host {
  /** All amendments so far, as one. */
  amendments(): Amendment;
  onIdle(): void;
  onReplace(reason: string): void;
}

interface Running {
  readonly job: Job;
  readonly resolve: (reply: Reply) => void;
  readonly reject: (error: unknown) => void;
  readonly timers: NodeJS.Timeout[];
}

/** A place for one worker that holds the data. One that overruns or crashes is replaced by a new one. */
export class Seat {
  isLoaded = false;

  private worker: Worker | undefined;
  private running: Running | undefined;
  /** How long the next worker is likely to take to load. */
  private restartMilliseconds = 0;
  private ending: Promise<unknown> | undefined;
  private isClosed = false;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly host: Host,
  ) {}

  get isIdle(): boolean {
    return this.isLoaded && !this.running;
  }

  get hasClient(): boolean {
    return this.running !== undefined && 'request' in this.running.job;
  }

  /** An image is only a cache, so a worker that fails with one is followed by one that does without. */
  async start(onProgress?: OnProgress): Promise<void> {
    const { setup } = this;
    if (this.isClosed) throw shuttingDown();
    await this.load(setup, onProgress).catch((error: unknown) => {
      if (this.isClosed || setup.cache === undefined) throw error;
      return this.load({ ...setup, distrustsImage: true }, onProgress);
    });
  }

  /** Starts, and goes on trying if that fails. */
  async restart(): Promise<void> {
    if (this.isClosed) return;
    await this.start().catch((error: unknown) => {
      if (this.isClosed) return;
      this.host.onReplace(messageOf(error));
      setTimeout(() => void this.restart(), RETRY_MILLISECONDS).unref();
    });
  }

  /**
   * Only ending the worker stops a query. So one that is no longer wanted is ended when it has run for as
   * long as a new worker would take, which never costs more than twice the better course.
   */
  async run(job: Job, seconds: number, signal?: AbortSignal): Promise<Reply> {
    const start = performance.now();
    const timers: NodeJS.Timeout[] = [];
    const endIn = (milliseconds: number, error: () => Error): unknown =>
      timers.push(setTimeout(() => this.replace(error()), Math.max(milliseconds, 0)));
    const onAbort = (): void => {
      if (this.running?.timers !== timers) return;
      this.running.reject(signal!.reason);
      endIn(
        start + this.restartMilliseconds - performance.now(),
        () => new Error('A query that is no longer wanted was stopped.'),
      );
    };
    if (Number.isFinite(seconds)) endIn(seconds * 1000, () => timedOut(seconds));
    signal?.addEventListener('abort', onAbort);
    try {
      return await new Promise((resolve, reject) => {
        this.running = { job, resolve, reject, timers };
        this.worker!.ref();
        this.worker!.postMessage(job);
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }

  /** A worker takes messages in order, so it need not answer before the next job is sent. */
  amend(amendment: Amendment): void {
    this.worker?.postMessage(amendment);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.ending, this.dismiss(shuttingDown())]);
  }

  private load(setup: WorkerSetup, onProgress?: OnProgress): Promise<void> {
    const start = performance.now();
    const worker = (this.worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: setup,
      execArgv: [],
    }));
    worker.postMessage(this.host.amendments());
    return new Promise((resolve, reject) => {
      let cause: unknown = 'it exited';
      worker.on('message', (message: News | Reply) => {
        if (this.worker !== worker) return;
        if (message.kind === 'progress') return onProgress?.(message.share);
        // An idle worker must not keep a script from ending.
        worker.unref();
        if (message.kind === 'loaded') {
          this.isLoaded = true;
          const share = message.willBeQuicker ? IMAGE_SHARE : 1;
          this.restartMilliseconds = (performance.now() - start) * share;
          resolve();
        } else this.receive(message);
        this.host.onIdle();
      });
      worker.on('error', (error) => (cause = error));
      worker.on('exit', () => {
        reject(this.isClosed ? shuttingDown() : cannotLoad(cause));
        if (this.worker === worker && this.isLoaded) this.replace(crashed(cause));
      });
    });
  }

  private receive(reply: Reply): void {
    this.finish()?.resolve(reply);
    if (reply.kind === 'answer' && reply.isBloated)
      this.replace(new Error('A query left the engine holding much memory.'));
  }

  private finish(): Running | undefined {
    const { running } = this;
    this.running = undefined;
    running?.timers.forEach(clearTimeout);
    return running;
  }

  private replace(error: Error): void {
    this.host.onReplace(error.message);
    // The old worker's memory is freed before the new one needs it.
    this.ending = this.dismiss(error);
    void this.ending.then(() => this.restart());
    // What waited for this seat may now go to another.
    this.host.onIdle();
  }

  private async dismiss(error: Error): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    this.isLoaded = false;
    this.finish()?.reject(error);
    await worker?.terminate();
  }
}

export function shuttingDown(): QueryError {
  return new QueryError('busy', 'The server is shutting down.');
}

function crashed(cause: unknown): QueryError {
  const reason = isTrap(cause) ? 'it ran out of memory or stack' : messageOf(cause);
  return new QueryError(
    'crashed',
    `The query stopped the engine (${reason}), which is starting again. Make the query smaller.`,
  );
}

function cannotLoad(cause: unknown): PhenokbError {
  const reason = isTrap(cause) ? "it does not fit in the engine's 4 GB" : messageOf(cause);
  return new PhenokbError(`The snapshot cannot be loaded: ${reason}.`);
}
