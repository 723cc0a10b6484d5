import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { lchown, mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

/** Makes a folder's list of files outlast a loss of power. */
export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder, and does not need to.
  if (process.platform === 'win32') return;
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}

/**
 * Leaves the old file or the whole new one, whatever happens. It keeps the old one's owner, and what
 * its group may do. A first one goes to the folder's owner.
 */
export async function replaceDurably(
  path: string,
  content: string | Uint8Array,
  mode?: number,
): Promise<void> {
  const draft = `${path}.${randomBytes(4).toString('hex')}.draft`;
  const old = await stat(path).catch(() => undefined);
  try {
    const file = await open(draft, 'wx', mode);
    try {
      await handOver(draft, old);
      // Some file systems have no modes.
      if (old && mode) await file.chmod(mode | (old.mode & 0o060)).catch(() => {});
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  await syncFolder(dirname(path));
}

/** Makes a folder, and any above it, for the owner of the nearest that is there. */
export async function makeFolder(path: string, mode?: number): Promise<void> {
  const folder = resolve(path);
  if (await stat(folder).catch(() => undefined)) return;
  if (dirname(folder) !== folder) await makeFolder(dirname(folder));
  if (await mkdir(folder, { recursive: true, mode })) await handOver(folder);
}

/**
 * Gives what has just been made to its folder's owner, or to `owner`, so that a command run as root
 * leaves nothing that a service cannot use. Anyone else can give it only to a group of their own.
 */
export async function handOver(path: string, owner?: Stats): Promise<void> {
  const { uid, gid } = owner ?? (await stat(dirname(path)));
  await lchown(path, uid, gid)
    .catch(() => lchown(path, -1, gid))
    .catch(() => {});
}
