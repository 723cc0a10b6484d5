import { Worker } from 'node:worker_threads';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import type { Job, Reply, WorkerSetup } from './messages.js';
import { timedOut, type Amendment, type Readiness, type SparqlAnswer } from './store.js';
import { isTrap } from './trap.js';

export interface PoolLimits {
  readonly workers: number;
  /** How many jobs may wait for a worker. */
  readonly queue: number;
  /** How long a job may run, not counting its wait. */
  readonly seconds: number;
  /** Start the workers at the first job. */
  readonly isLazy?: boolean;
}

interface Task {
  readonly job: Job;
  readonly resolve: (answer: SparqlAnswer) => void;
  readonly reject: (error: unknown) => void;
}

interface Seat {
  readonly worker: Worker;
  isLoaded: boolean;
  task?: Task;
  timer?: NodeJS.Timeout;
}

const RETRY_MILLISECONDS = 5000;

/** Workers that each hold the data. One that overruns or crashes is replaced by a new one. */
export class WorkerPool {
  /** Settles when every worker has loaded for the first time. */
  readonly loaded: Promise<unknown>;

  private readonly seats = new Set<Seat>();
  private readonly waiting = new Set<Task>();
  /** All amendments so far, as one, for a worker that starts later. */
  private readonly amended = { added: new Set<string>(), removed: new Set<string>() };
  private isAsleep: boolean;
  private waking: Promise<unknown> | undefined;
  private isClosed = false;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly limits: PoolLimits,
    private readonly onReplace: (reason: string) => void,
  ) {
    this.isAsleep = limits.isLazy ?? false;
    this.loaded = Promise.all(
      Array.from({ length: this.isAsleep ? 0 : limits.workers }, () => this.start()),
    );
  }

  get readiness(): Readiness {
    return this.isAsleep || [...this.seats].some((seat) => seat.isLoaded) ? 'ready' : 'loading';
  }

  /** A job that has started runs on if `signal` aborts: stopping it would cost a reload. */
  async run(job: Job, signal?: AbortSignal): Promise<SparqlAnswer> {
    if (this.isAsleep) {
      this.isAsleep = false;
      this.waking = Promise.allSettled(
        Array.from({ length: this.limits.workers }, () => this.restart()),
      );
    }
    // No job is refused for want of a queue while the workers wake.
    if (this.waking) await this.waking.finally(() => (this.waking = undefined));
    signal?.throwIfAborted();
    if (this.isClosed) throw shuttingDown();
    if (this.waiting.size >= this.limits.queue && !this.idleSeat()) {
      throw new QueryError('busy', 'Too many queries are waiting to run. Try again shortly.');
    }
    let onAbort = (): void => {};
    try {
      return await new Promise((resolve, reject) => {
        const task = { job, resolve, reject };
        onAbort = () => this.waiting.delete(task) && reject(signal!.reason as Error);
        signal?.addEventListener('abort', onAbort);
        this.waiting.add(task);
        this.dispatch();
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }

  /** A worker takes messages in order, so none need answer before the next job is sent. */
  amend(amendment: Amendment): void {
    const { added, removed } = this.amended;
    for (const quad of amendment.removed) if (!added.delete(quad)) removed.add(quad);
    for (const quad of amendment.added) if (!removed.delete(quad)) added.add(quad);
    for (const { worker } of this.seats) worker.postMessage(amendment);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const task of this.waiting) task.reject(shuttingDown());
    this.waiting.clear();
    await Promise.all([...this.seats].map((seat) => this.dismiss(seat, shuttingDown())));
  }

  private start(): Promise<void> {
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: this.setup,
      execArgv: [],
    });
    const seat: Seat = { worker, isLoaded: false };
    this.seats.add(seat);
    worker.postMessage({
      added: [...this.amended.added],
      removed: [...this.amended.removed],
    } satisfies Amendment);
    return new Promise((resolve, reject) => {
      let cause: unknown = 'it exited';
      worker.on('message', (reply: Reply) => {
        resolve();
        if (this.seats.has(seat)) this.receive(seat, reply);
      });
      worker.on('error', (error) => (cause = error));
      worker.on('exit', () => {
        if (!seat.isLoaded) {
          this.seats.delete(seat);
          reject(this.isClosed ? shuttingDown() : cannotLoad(cause));
        } else if (this.seats.has(seat)) this.replace(seat, crashed(cause));
      });
    });
  }

  private receive(seat: Seat, reply: Reply): void {
    const { task } = seat;
    clearTimeout(seat.timer);
    seat.task = undefined;
    // An idle worker must not keep a script from ending.
    seat.worker.unref();
    if (reply.kind === 'loaded') seat.isLoaded = true;
    else if (reply.kind === 'fault')
      task?.reject(new QueryError(reply.fault, reply.message, reply.position));
    else {
      task?.resolve(reply);
      if (reply.isBloated)
        this.replace(seat, new Error('A query left the engine holding much memory.'));
    }
    this.dispatch();
  }

  private dispatch(): void {
    for (const task of this.waiting) {
      const seat = this.idleSeat();
      if (!seat) return;
      this.waiting.delete(task);
      seat.task = task;
      seat.worker.ref();
      seat.worker.postMessage(task.job);
      const { seconds } = this.limits;
      if (Number.isFinite(seconds))
        seat.timer = setTimeout(() => this.replace(seat, timedOut(seconds)), seconds * 1000);
    }
  }

  private idleSeat(): Seat | undefined {
    return [...this.seats].find((seat) => seat.isLoaded && !seat.task);
  }

  private replace(seat: Seat, error: Error): void {
    this.onReplace(error.message);
    // The old worker's memory is freed before the new one needs it.
    void this.dismiss(seat, error).then(() => this.restart());
  }

  private async restart(): Promise<void> {
    if (this.isClosed) return;
    await this.start().catch((error: unknown) => {
      if (this.isClosed) return;
      this.onReplace(messageOf(error));
      setTimeout(() => void this.restart(), RETRY_MILLISECONDS).unref();
    });
  }

  private async dismiss(seat: Seat, error: Error): Promise<void> {
    this.seats.delete(seat);
    clearTimeout(seat.timer);
    seat.task?.reject(error);
    await seat.worker.terminate();
  }
}

function shuttingDown(): QueryError {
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
