import { hash, randomBytes } from 'node:crypto';
import { mkdir, readFile, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { areIntact, checksumOf } from '../../snapshot/checksum.js';
import { CACHE } from '../../snapshot/layout.js';

const ENTRY = 'entry.json';

/** What tells a later build whether the source has changed. Addresses are kept only as checksums. */
const origin = z.object({
  etag: z.string().optional(),
  lastModified: z.string().optional(),
  /** Where the redirects ended, with and without the query. */
  target: z.string().optional(),
  targetPath: z.string().optional(),
  bytes: z.number().optional(),
  /** Whether the download is known to have reached its end. Copies from before this was checked lack it. */
  isWhole: z.boolean().optional(),
  commit: z.string().optional(),
  /** What the ref pointed at, which for an annotated tag is not the commit. */
  tip: z.string().optional(),
  /** The repository's symbolic links, each of which is a plain file in the copy. */
  links: z.array(z.string()).optional(),
});

const entry = z.object({
  folder: z.string().regex(/^files-[\da-f]+$/),
  fetchedAt: z.iso.datetime(),
  origin,
  files: z.array(z.object({ name: z.string(), sha256: z.string().optional() })),
});

export type Origin = z.infer<typeof origin>;

/** A source as it was fetched. Its `folder` is a full path. */
export type Copy = z.infer<typeof entry>;

/** Fills `folder`, or gives undefined if the copy in hand is current. `scratch` is thrown away. */
export type Fetch = (places: {
  folder: string;
  scratch: string;
}) => Promise<{ origin: Origin; names: readonly string[] } | undefined>;

/**
 * Copies of remote sources. As in a snapshot, new files go in a folder of their own, and one rename
 * makes them the copy. The snapshot's lock keeps other builds out.
 */
export class Cache {
  private readonly root: string;
  private readonly used = new Set<string>();

  constructor(directory: string) {
    this.root = resolve(directory, CACHE);
  }

  /** A damaged copy counts as none, or the server would go on saying that it is current. */
  async read(key: string): Promise<Copy | undefined> {
    const home = this.homeOf(key);
    const found = await readFile(join(home, ENTRY), 'utf8')
      .then((text) => entry.parse(JSON.parse(text)))
      .catch(() => undefined);
    if (!found) return undefined;
    const folder = join(home, found.folder);
    const files = found.files.map(({ name, sha256 }) => ({ path: join(folder, name), sha256 }));
    return (await areIntact(files)) ? { ...found, folder } : undefined;
  }

  /** The new copy, or undefined if `fetch` found no change. */
  async update(key: string, fetch: Fetch): Promise<Copy | undefined> {
    const home = this.homeOf(key);
    const id = randomBytes(8).toString('hex');
    const name = `files-${id}`;
    const [folder, scratch] = [join(home, name), join(home, `scratch-${id}`)];
    let copy: Copy | undefined;
    try {
      await mkdir(folder, { recursive: true });
      await mkdir(scratch);
      const fetched = await fetch({ folder, scratch });
      if (!fetched) return undefined;

      const files: Copy['files'] = [];
      for (const file of fetched.names) {
        files.push({ name: file, sha256: await checksumOf(join(folder, file)) });
      }
      const made = { fetchedAt: new Date().toISOString(), origin: fetched.origin, files };
      const draft = join(scratch, ENTRY);
      await writeFile(draft, JSON.stringify({ folder: name, ...made }), { flush: true });
      await rename(draft, join(home, ENTRY));
      copy = { folder, ...made };
      return copy;
    } finally {
      await removeFrom(home, (found) =>
        copy ? found !== ENTRY && found !== name : found.endsWith(id),
      );
      // A first build that fails then leaves nothing behind.
      await rmdir(this.root).catch(() => {});
    }
  }

  /** Removes the copies that this build has not asked for. */
  async prune(): Promise<void> {
    await removeFrom(this.root, (name) => !this.used.has(name));
  }

  private homeOf(key: string): string {
    const name = hash('sha256', key).slice(0, 32);
    this.used.add(name);
    return join(this.root, name);
  }
}

/** The folder goes too if that leaves it empty. */
async function removeFrom(folder: string, isUnwanted: (name: string) => boolean): Promise<void> {
  const names = await readdir(folder).catch(() => []);
  for (const name of names.filter(isUnwanted)) {
    await rm(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
  }
  await rmdir(folder).catch(() => {});
}
