import { setTimeout as delay } from 'node:timers/promises';

/** A server that sends a byte now and then is never silent, and must not hold a build for ever. */
const LONGEST_ATTEMPT_SECONDS = 3600;
const LONGEST_PAUSE_SECONDS = 60;

/** Why a source could not be had. The message is a clause, free of credentials. */
export class FetchFailure extends Error {
  constructor(
    message: string,
    /** Whether trying again might help. */
    readonly isPassing = false,
    /** How long the server asked to be left alone. */
    readonly pauseSeconds = 0,
  ) {
    super(message);
  }
}

export async function withRetries<T>(retries: number, attempt: () => Promise<T>): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof FetchFailure) || !error.isPassing || retries === 0) throw error;
      if (failures === retries) {
        throw new FetchFailure(`${error.message} (tried ${retries + 1} times)`);
      }
      const seconds = Math.max(2 ** failures, error.pauseSeconds);
      await delay(Math.min(seconds, LONGEST_PAUSE_SECONDS) * 1000);
    }
  }
}

/** Aborts `signal` after `seconds` without a call of `alive`, so a large download may take its time. */
export async function withTimeout<T>(
  seconds: number,
  work: (signal: AbortSignal, alive: () => void) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const abortAfter = (limit: number, reason: string): NodeJS.Timeout =>
    setTimeout(() => controller.abort(new FetchFailure(reason, true)), limit * 1000);
  const silence = abortAfter(seconds, `it timed out, with no answer for ${seconds} s`);
  const whole = abortAfter(LONGEST_ATTEMPT_SECONDS, 'it timed out, still unfinished after an hour');
  try {
    return await work(controller.signal, () => void silence.refresh());
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearTimeout(silence);
    clearTimeout(whole);
  }
}
