import { hash, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, readdir, rename, rm, stat, statfs, utimes, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import { handOver, makeFolder } from '../platform/durable.js';
import { packageVersion } from '../platform/package-files.js';
import { START_CACHE } from './layout.js';
import type { Snapshot } from './reader.js';

/** Enough for the snapshot in service and the next, or for two bases. */
const KEPT_FOLDERS = 2;

/** A draft that has not grown for this long has lost its writer. */
const DRAFT_MILLISECONDS = 120_000;

const SEAL_BYTES = 32;

/** Room is left for the journal and the next build. */
const SPARE_BYTES = 1024 ** 3;

/**
 * The folder for what lets a snapshot start quickly under a base. There is none if the
 * environment variable PHENOKB_START_CACHE is `off`. Any other value is a folder to use.
 */
export function startCacheOf({ directory, manifest }: Snapshot, base: string): string | undefined {
  const stated = process.env.PHENOKB_START_CACHE;
  // Sources that are opened as they are have a snapshot only in memory.
  if (stated === 'off' || !existsSync(directory)) return undefined;
  const short = (text: string): string => hash('sha256', text).slice(0, 24);
  const root = stated ? resolve(stated, short(directory)) : join(directory, START_CACHE);
  const checksums = manifest.graphs.map(({ sha256 }) => sha256);
  return join(root, short(JSON.stringify([packageVersion(), base, checksums])));
}

/** A file in such a folder. It is only ever a help, so a failure to write it is no error. */
export class CacheFile {
  readonly path: string;

  constructor(
    private readonly folder: string,
    name: string,
  ) {
    this.path = join(folder, name);
  }

  /** Marks its folder as lately used, and clears away what is no longer wanted. */
  async touch(): Promise<void> {
    await utimes(this.folder, new Date(), new Date()).catch(() => {});
    await this.prune().catch(() => {});
  }

  /** What `keep` was given with the same `key`, unless that has been damaged since. */
  async recall(key: string): Promise<Uint8Array | undefined> {
    const file = await readFile(this.path).catch(() => undefined);
    const bytes = file?.subarray(SEAL_BYTES);
    return bytes && sealOf(key, bytes).equals(file!.subarray(0, SEAL_BYTES)) ? bytes : undefined;
  }

  keep(key: string, bytes: Uint8Array): Promise<void> {
    return this.write([sealOf(key, bytes), bytes]);
  }

  async write(pieces: readonly Uint8Array[]): Promise<void> {
    const draft = `${this.path}.${randomBytes(4).toString('hex')}.draft`;
    try {
      const root = dirname(this.folder);
      // A snapshot's folder that has been removed must not come back.
      if (basename(root) === START_CACHE) await stat(dirname(root));
      await makeFolder(this.folder);
      await this.touch();
      const { bavail, bsize } = await statfs(this.folder);
      const bytes = pieces.reduce((sum, { length }) => sum + length, 0);
      if (bavail * bsize < bytes + SPARE_BYTES) return;
      await writeFile(draft, pieces);
      await handOver(draft);
      await rename(draft, this.path);
    } catch {
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  private async prune(): Promise<void> {
    const folders = (await newestFirst(dirname(this.folder))).slice(KEPT_FOLDERS);
    const drafts = (await newestFirst(this.folder)).filter(
      ({ path, time }) => path.endsWith('.draft') && time < Date.now() - DRAFT_MILLISECONDS,
    );
    for (const { path } of [...folders, ...drafts])
      await rm(path, { recursive: true, force: true });
  }
}

/** The file for the memory of a loaded store. */
export function imageIn(folder: string): CacheFile {
  return new CacheFile(folder, 'store.image');
}

function sealOf(key: string, bytes: Uint8Array): Buffer {
  return hash('sha256', `${crc32(bytes)} ${bytes.length} ${key}`, 'buffer');
}

async function newestFirst(folder: string): Promise<{ path: string; time: number }[]> {
  const dated = (await readdir(folder)).map(async (name) => {
    const path = join(folder, name);
    return { path, time: (await stat(path).catch(() => undefined))?.mtimeMs ?? 0 };
  });
  return (await Promise.all(dated)).sort((a, b) => b.time - a.time);
}
