import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { link, readFile, rm, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { handOver } from '../platform/durable.js';
import { PhenokbError, codeOf } from '../platform/errors.js';

export class LockedError extends PhenokbError {}

export interface Lock {
  /** False if another process has taken it for a dead one's, as one in another container may. */
  isHeld(): Promise<boolean>;
  release(): Promise<void>;
}

/** In a container every run may have the same process id, so that alone proves no lock ours. */
const held = new Set<string>();

/**
 * Keeps a second process from the same work. The lock names a process rather than holding a
 * heartbeat, so that one that is killed blocks no one. `busy` says what the other is doing.
 */
export async function takeLock(file: string, busy: (pid: number) => string): Promise<Lock> {
  const path = resolve(file);
  const refusal = (pid: number): LockedError =>
    new LockedError(`${busy(pid)} Wait for it to end, or if there is none, delete ${file}.`);
  const read = (): Promise<string> => readFile(path, 'utf8').catch(() => '');
  const own = `${process.pid}\n${startOf(process.pid) ?? ''}\n${randomBytes(8).toString('hex')}\n`;
  if (held.has(path)) throw refusal(process.pid);
  held.add(path);
  try {
    while (!(await create(path, own))) {
      const text = await read();
      const [pid, start] = text.split('\n');
      if (Number(pid) !== process.pid && isRunning(Number(pid), start)) throw refusal(Number(pid));
      if (text === (await read())) await rm(path, { force: true });
    }
  } catch (error) {
    held.delete(path);
    throw error;
  }
  const isHeld = async (): Promise<boolean> => (await read()) === own;
  return {
    isHeld,
    async release() {
      if (await isHeld()) await rm(path, { force: true });
      held.delete(path);
    },
  };
}

/** A link makes the file appear with its text, so that no one takes it for empty and stale. */
async function create(path: string, text: string): Promise<boolean> {
  const draft = `${path}.${process.pid}`;
  try {
    await writeFile(draft, text);
    await handOver(draft);
    await link(draft, path).catch((error: unknown) => {
      if (codeOf(error) === 'EEXIST') throw error;
      // Some file systems have no links.
      return writeFile(path, text, { flag: 'wx' }).then(() => handOver(path));
    });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  } finally {
    await rm(draft, { force: true });
  }
}

function isRunning(pid: number, start: string | undefined): boolean {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  const actual = startOf(pid);
  if (start && actual !== undefined) return actual === start;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** On Linux, what tells a live process from a dead one, and from a later one with the same id. */
function startOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return undefined;
  }
}
