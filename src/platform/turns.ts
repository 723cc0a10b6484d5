import { setMaxListeners } from 'node:events';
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

  /** Work whose `signal` aborts is no longer waited for, and is not started. */
  async take<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.taken.size >= this.most)
      throw new QueryError('busy', `Too many ${this.what} are waiting. Try again shortly.`);
    const done = this.inTurn(work, signal);
    this.taken.add(done);
    return unlessAborted(
      done.finally(() => this.taken.delete(done)),
      signal,
    );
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

const SHORTEST_TURN_MS = 10;
const LONGEST_TURN_MS = 50;

/** Lets other work run, and gives the time when the next pause is due. */
async function pause(signal: AbortSignal | undefined): Promise<number> {
  const start = performance.now();
  await setImmediate();
  const now = performance.now();
  // On a busy thread a request would crawl, unless its turns were about as long as its waits.
  const wait = signal ? now - start : 0;
  return now + Math.min(Math.max(wait, SHORTEST_TURN_MS), LONGEST_TURN_MS);
}

/** A computation that yields wherever it may be paused. */
export type Work<T> = Generator<void, T>;

/** The work of doing something small with each of many things. */
export function* each<T>(items: Iterable<T>, visit: (item: T) => void): Work<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % 200 === 0) yield;
  }
}

/** Does some work with a pause now and then, in which other requests are served. */
export async function inTurns<T>(work: Work<T>, signal?: AbortSignal): Promise<T> {
  for (let end = performance.now() + SHORTEST_TURN_MS; ; end = await pause(signal)) {
    signal?.throwIfAborted();
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}

/** Does it without a pause. */
export function atOnce<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The same values, with such pauses. */
export async function* sharingTheThread<T>(
  values: Iterable<T> | AsyncIterable<T>,
  signal?: AbortSignal,
): AsyncGenerator<T> {
  let end = performance.now() + SHORTEST_TURN_MS;
  for await (const value of values) {
    yield value;
    if (performance.now() > end) end = await pause(signal);
    signal?.throwIfAborted();
  }
}

/** Stops waiting when `signal` aborts, for work that others may want too. */
export async function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return work;
  // One request may have any number of things under way.
  setMaxListeners(0, signal);
  let onAbort = (): void => {};
  const aborted = new Promise<never>((_, reject) => {
    onAbort = () => reject(signal.reason as Error);
    if (signal.aborted) onAbort();
    else signal.addEventListener('abort', onAbort);
  });
  try {
    return await Promise.race([aborted, work]);
  } finally {
    signal.removeEventListener('abort', onAbort);
  }
}
