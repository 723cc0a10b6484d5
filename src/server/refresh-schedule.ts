import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { Freshness, Schedule } from '../http/freshness.js';
import { PhenokbError } from '../platform/errors.js';
import type { RefreshJob, RefreshOutcome } from './refresh-process.js';

export interface RefreshOptions {
  /** A kb.yaml or a folder of sources, as for `build`. */
  readonly input: string;
  /** The time from the end of one refresh to the start of the next, such as `24h`. */
  readonly every: string;
  /** With a store, the folder to build in before publishing. */
  readonly out?: string;
  readonly keepGoing?: boolean;
  readonly offline?: boolean;
  /** Why the data in hand could not be brought up to date. The server starts stale, and soon tries again. */
  readonly failure?: Error;
}

const FIRST_RETRY_SECONDS = 5;
const LONGEST_RETRY_SECONDS = 3600;

/** A timer set for more than 24 days fires at once, so long waits are taken in steps. */
const STEP_MILLISECONDS = 60_000;

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/**
 * Builds again and again until `signal` aborts. Each wait starts when the last build ends, so no two
 * overlap. The server finds the new snapshot as it would any other.
 */
export async function refreshEvery(
  seconds: number,
  { failure, ...job }: RefreshJob & Pick<RefreshOptions, 'failure'>,
  freshness: Freshness,
  signal: AbortSignal,
): Promise<void> {
  const schedule: Schedule = { every_seconds: seconds, running: false };
  freshness.schedule = schedule;
  if (failure) freshness.failed('build', failure);
  let failures = failure ? 1 : 0;
  while (!signal.aborted) {
    // Trying sooner does nothing for a refresh that may not use the network.
    const due = Date.now() + pauseAfter(job.offline ? 0 : failures, seconds) * 1000;
    schedule.next_at = new Date(due).toISOString();
    try {
      while (Date.now() < due) {
        await delay(Math.min(due - Date.now(), STEP_MILLISECONDS), undefined, { signal });
      }
      schedule.next_at = undefined;
      schedule.running = true;
      await buildApart(job, signal);
      schedule.succeeded_at = new Date().toISOString();
      freshness.succeeded('build');
      failures = 0;
    } catch (error) {
      failures++;
      if (!signal.aborted) freshness.failed('build', error);
    }
    schedule.running = false;
  }
}

/** The seconds to wait after this many failures in a row. */
export function pauseAfter(failures: number, every: number): number {
  if (failures === 0) return every;
  return Math.min(FIRST_RETRY_SECONDS * 2 ** (failures - 1), LONGEST_RETRY_SECONDS, every);
}

/** In its own process a build holds up no request, and may run out of memory without harm. */
async function buildApart(job: RefreshJob, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  const child = fork(new URL('./refresh-process.js', import.meta.url), [JSON.stringify(job)], {
    // A build needs the heap that the first one had, but not a debugger's port or a script to run.
    execArgv: process.execArgv.filter((flag) => /^--max[-_]old[-_]space[-_]size=/.test(flag)),
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    detached: HAS_PROCESS_GROUPS,
  });
  let outcome: RefreshOutcome | undefined;
  child.on('message', (message: RefreshOutcome) => (outcome = message));
  const stop = (): void => kill(child);
  signal.addEventListener('abort', stop);
  try {
    await once(child, 'close');
  } finally {
    signal.removeEventListener('abort', stop);
  }

  if (!outcome) {
    const how = child.signalCode ?? `status ${child.exitCode}`;
    throw new PhenokbError(`The build ended early (${how}). It may have run out of memory.`);
  }
  const { failure } = outcome;
  if (failure) throw new (failure.isExpected ? PhenokbError : Error)(failure.message);
}

/** A build is safe to kill at any moment. Its group includes any git that it is running. */
function kill(child: ChildProcess): void {
  if (child.pid === undefined) return;
  try {
    process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
}
