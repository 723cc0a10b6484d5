import { setImmediate } from 'node:timers/promises';
import { QueryError } from './query-error.js';

/** Lets heavy work run `width` pieces at a time, in order, with at most `most` taken in. */
export class Turns {
  private readonly taken = new Set<Promise<unknown>>();
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  constructor(
    private readonly most: number,
    private readonly what: string,
    private readonly width = 1,
  ) {}

  /** Work whose `signal` aborts before its turn is not started. */
  async take<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.taken.size >= this.most)
      throw new QueryError('busy', `Too many ${this.what} are waiting. Try again shortly.`);
    const done = this.inTurn(work, signal);
    this.taken.add(done);
    return done.finally(() => this.taken.delete(done));
  }

  /** Resolves when the work taken so far has ended. */
  async idle(): Promise<void> {
    await Promise.allSettled(this.taken);
  }

  private async inTurn<T>(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    if (this.running < this.width) this.running++;
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      signal?.throwIfAborted();
      return await work();
    } finally {
      // The place passes straight to the next, so that no newcomer can take it first.
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}

const LONGEST_TURN_MS = 10;

/** The same values, with a pause now and then in which other requests are served. */
export async function* sharingTheThread<T>(values: Iterable<T>): AsyncGenerator<T> {
  let start = performance.now();
  for (const value of values) {
    if (performance.now() - start > LONGEST_TURN_MS) {
      await setImmediate();
      start = performance.now();
    }
    yield value;
  }
}
