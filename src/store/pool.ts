import { entry } from '../platform/collections.js';
import { QueryError } from '../platform/query-error.js';
import type { SparqlLimits } from './limits.js';
import type { Job, WorkerSetup } from './messages.js';
import { Seat, shuttingDown, type Host } from './seat.js';
import type { Amendment, OnProgress, Readiness, SparqlAnswer } from './store.js';

const SERVICE_QUEUE = 1000;

/** A service's query that has waited this long may go to a worker of the endpoint. */
const PATIENCE_MILLISECONDS = 50;

/** How many of a request's queries keep the place that its first one had. A long answer's later ones queue anew. */
const QUERIES_A_PLACE = 4;

export interface PoolOptions {
  readonly limits: SparqlLimits;
  /** Let one worker serve both kinds of query. */
  readonly isShared?: boolean;
  /** Start the endpoint's workers at its first query. */
  readonly isLazy?: boolean;
  /** Load one worker at a time, the later ones from the first one's image, so as to leave the CPU to others. */
  readonly isInBackground?: boolean;
  readonly hasImage?: boolean;
  readonly onProgress?: OnProgress;
  readonly onReplace?: (reason: string) => void;
}

interface Task {
  readonly job: Job;
  readonly signal: AbortSignal | undefined;
  readonly since: number;
  /** The queue is in the order of this. */
  readonly place: number;
  readonly resolve: (answer: SparqlAnswer) => void;
  readonly reject: (error: unknown) => void;
  /** Set once its plan is known to read many rows. */
  isHeavy?: boolean;
}

/**
 * Shares queries among workers: one for the services, and others for the endpoint. Those of the
 * endpoint also take look-ups that are held up, and all the services while their own is replaced.
 */
export class WorkerPool {
  /** Settles when it can first answer. */
  readonly loaded: Promise<unknown>;

  private readonly own: Seat;
  private readonly endpoint: Seat[];
  private readonly seats: Seat[];
  private waiting: Task[] = [];
  private readonly amended = { added: new Set<string>(), removed: new Set<string>() };
  private readonly places = new WeakMap<AbortSignal, { place: number; queries: number }>();
  private reminder: NodeJS.Timeout | undefined;
  private isAsleep: boolean;
  private waking: Promise<unknown> | undefined;
  private isClosed = false;

  constructor(
    setup: Pick<WorkerSetup, 'snapshot' | 'base' | 'cache'>,
    private readonly options: PoolOptions,
  ) {
    const { limits, isShared = false, isLazy = false, onReplace = () => {} } = options;
    const { added, removed } = this.amended;
    const host: Host = {
      amendments: () => ({ added: [...added], removed: [...removed] }),
      onIdle: () => this.dispatch(),
      onReplace,
    };
    // The services' worker has the indexes to fill as soon as it has loaded, so another writes the image.
    this.endpoint = Array.from(
      { length: limits.workers },
      (_, at) => new Seat({ ...setup, servesClients: true, writesImage: at === 0 }, host),
    );
    this.own = isShared
      ? this.endpoint[0]!
      : new Seat({ ...setup, servesClients: false, writesImage: false }, host);
    this.seats = [...new Set([this.own, ...this.endpoint])];
    this.isAsleep = isLazy && !isShared;

    this.loaded = this.start(setup.cache !== undefined);
  }

  get readiness(): { services: Readiness; sparql: Readiness } {
    const of = (seats: Seat[]): Readiness =>
      seats.some(({ isLoaded }) => isLoaded) ? 'ready' : 'loading';
    return { services: of(this.seats), sparql: this.isAsleep ? 'ready' : of(this.endpoint) };
  }

  async run(job: Job, signal?: AbortSignal): Promise<SparqlAnswer> {
    if ('request' in job && (this.isAsleep || this.waking)) await this.wake();
    signal?.throwIfAborted();
    if (this.isClosed) throw shuttingDown();
    if (this.isFull(job))
      throw new QueryError('busy', 'Too many queries are waiting to run. Try again shortly.');
    let onAbort = (): void => {};
    try {
      return await new Promise((resolve, reject) => {
        const since = performance.now();
        const task = { job, signal, resolve, reject, since, place: this.placeOf(signal, since) };
        onAbort = () => {
          this.waiting = this.waiting.filter((other) => other !== task);
          reject(signal!.reason as Error);
        };
        signal?.addEventListener('abort', onAbort);
        this.enqueue(task);
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }

  amend(amendment: Amendment): void {
    const { added, removed } = this.amended;
    for (const quad of amendment.removed) if (!added.delete(quad)) removed.add(quad);
    for (const quad of amendment.added) if (!removed.delete(quad)) added.add(quad);
    for (const seat of this.seats) seat.amend(amendment);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.reminder);
    for (const task of this.waiting.splice(0)) task.reject(shuttingDown());
    await Promise.all(this.seats.map((seat) => seat.close()));
  }

  private async start(hasCache: boolean): Promise<void> {
    const { isInBackground, hasImage, onProgress } = this.options;
    const [first, ...others] = this.isAsleep ? [this.own] : new Set([...this.endpoint, this.own]);
    if (hasCache && isInBackground) {
      for (const seat of [first!, ...others]) await seat.start();
    } else if (hasImage) {
      // One worker can answer everything, and is up sooner alone.
      await first!.start(onProgress);
      for (const seat of others) void seat.restart();
    } else await Promise.all([first!.start(onProgress), ...others.map((seat) => seat.start())]);
    onProgress?.(1);
  }

  /** No job is refused for want of a queue while the workers wake. */
  private async wake(): Promise<void> {
    this.isAsleep = false;
    await (this.waking ??= Promise.all(this.endpoint.map((seat) => seat.restart())));
    this.waking = undefined;
  }

  private isFull(job: Job): boolean {
    const alike = this.waiting.filter((task) => 'select' in task.job === 'select' in job).length;
    if ('select' in job) return alike >= SERVICE_QUEUE;
    // A look-up that has borrowed a worker will soon be done.
    const free = this.endpoint.filter((seat) => seat.isLoaded && !seat.hasClient).length;
    return alike >= this.options.limits.queue + free;
  }

  /** A request is known by its signal. */
  private placeOf(signal: AbortSignal | undefined, now: number): number {
    if (!signal) return now;
    const request = entry(this.places, signal, () => ({ place: now, queries: 0 }));
    return request.queries++ < QUERIES_A_PLACE ? request.place : now;
  }

  private enqueue(task: Task): void {
    const { waiting } = this;
    waiting.splice(waiting.findLastIndex(({ place }) => place <= task.place) + 1, 0, task);
    this.dispatch();
  }

  private dispatch(): void {
    for (const seat of this.seats) {
      const at = seat.isIdle ? this.waiting.findIndex((task) => this.suits(seat, task)) : -1;
      if (at >= 0) void this.give(seat, this.waiting.splice(at, 1)[0]!);
    }
    if (this.reminder || !this.waiting.some(({ isHeavy }) => !isHeavy)) return;
    if (!this.endpoint.some(({ isIdle }) => isIdle)) return;
    this.reminder = setTimeout(() => {
      this.reminder = undefined;
      this.dispatch();
    }, PATIENCE_MILLISECONDS);
  }

  private suits(seat: Seat, { job, since, isHeavy }: Task): boolean {
    if ('request' in job) return this.endpoint.includes(seat);
    if (seat === this.own || !this.own.isLoaded) return true;
    return !isHeavy && performance.now() - since >= PATIENCE_MILLISECONDS;
  }

  private async give(seat: Seat, task: Task): Promise<void> {
    const { job, signal } = task;
    const isLent = 'select' in job && seat !== this.own && this.own.isLoaded;
    const seconds = 'select' in job ? Infinity : this.options.limits.timeoutSeconds;
    try {
      const reply = await seat.run(isLent ? { ...job, mustBeLight: true } : job, seconds, signal);
      if (reply.kind === 'answer') return task.resolve(reply);
      if (reply.kind === 'fault') throw new QueryError(reply.fault, reply.message, reply.position);
      if (this.isClosed) throw shuttingDown();
      task.isHeavy = true;
      this.enqueue(task);
    } catch (error) {
      task.reject(error);
    }
  }
}
