import { setImmediate } from 'node:timers/promises';
import { QueryError } from './store/store.js';

/** Lets heavy work run one piece at a time, with only so many waiting. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly most: number,
    private readonly what: string,
  ) {}

  /** Work whose `signal` aborts before its turn is not started. */
  async take<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.waiting >= this.most)
      throw new QueryError('busy', `Too many ${this.what} are waiting. Try again shortly.`);
    this.waiting++;
    const done = this.last.then(() => {
      signal?.throwIfAborted();
      return work();
    });
    this.last = done.catch(() => {});
    return done.finally(() => this.waiting--);
  }

  /** Resolves when the work taken so far has ended. */
  async idle(): Promise<void> {
    await this.last;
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
