import { readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { PhenokbError, codeOf } from '../errors.js';
import { LOCK } from './layout.js';

/** In a container every run may have the same process id, so that alone proves no lock ours. */
const held = new Set<string>();

/**
 * Keeps a second build out of a folder, where it would clear away the first one's files. The lock
 * holds a process id rather than a heartbeat, so that a killed build blocks no one.
 */
export async function takeLock(directory: string): Promise<() => Promise<void>> {
  const path = resolve(join(directory, LOCK));
  if (held.has(path)) throw busy(directory, process.pid);
  held.add(path);
  try {
    while (!(await create(path))) {
      const owner = Number(await readFile(path, 'utf8').catch(() => ''));
      if (owner !== process.pid && isRunning(owner)) throw busy(directory, owner);
      await rm(path, { force: true });
    }
  } catch (error) {
    held.delete(path);
    throw error;
  }
  return async () => {
    await rm(path, { force: true });
    held.delete(path);
  };
}

async function create(path: string): Promise<boolean> {
  try {
    await writeFile(path, `${process.pid}\n`, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

function isRunning(pid: number): boolean {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function busy(directory: string, pid: number): PhenokbError {
  return new PhenokbError(
    `Another build (process ${pid}) is writing to ${directory}. Wait for it to end, or if there ` +
      `is none, delete ${join(directory, LOCK)}.`,
  );
}
