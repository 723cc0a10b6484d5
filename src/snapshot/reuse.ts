import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../platform/package-files.js';
import { areIntact } from './checksum.js';
import { readManifest, type Manifest } from './manifest.js';

/** What a build would be made from. */
export interface Inputs {
  readonly recipe: string;
  readonly files: readonly { name: string; path: string }[];
  readonly keepGoing: boolean;
}

let code: string | undefined;

/** A checksum of all but the sources that decides what a snapshot holds. */
export function recipeOf(settings: unknown): string {
  code ??= codeChecksum();
  return createHash('sha256').update(code).update(JSON.stringify(settings)).digest('hex');
}

/** The folder's snapshot, if it is whole and building again would only make the same one. */
export async function reusableSnapshot(
  directory: string,
  { recipe, files, keepGoing }: Inputs,
): Promise<Manifest | undefined> {
  const manifest = await readManifest(directory).catch(() => undefined);
  if (manifest?.recipe !== recipe || !manifest.problemLog) return undefined;
  // A build that is not to keep going has to fail on the file that the last one left out.
  if (!keepGoing && manifest.sources.some(({ status }) => status === 'broken')) return undefined;

  const recorded = new Map(manifest.sources.map(({ name, sha256 }) => [name, sha256]));
  if (recorded.size !== files.length || !files.every(({ name }) => recorded.has(name))) {
    return undefined;
  }
  const isSame = await areIntact([
    ...files.map(({ name, path }) => ({ path, sha256: recorded.get(name) })),
    ...manifest.problemLog.map(({ file, sha256 }) => ({ path: join(directory, file), sha256 })),
    ...[
      ...manifest.graphs,
      manifest.repeats,
      manifest.findings,
      ...(manifest.statistics ? [manifest.statistics] : []),
    ].map(({ file, sha256 }) => ({
      path: join(directory, manifest.data, file),
      sha256,
    })),
  ]);
  return isSame ? manifest : undefined;
}

/** In a checkout the code changes while the version stays, so the version alone will not do. */
function codeChecksum(): string {
  const within = (folder: string, ending: string): string[] =>
    readdirSync(packageFile(folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith(ending))
      .map((name) => `${folder}/${name}`)
      .sort();
  const hash = createHash('sha256');
  for (const name of ['package.json', ...within('dist', '.js'), ...within('ontologies', '.ttl')]) {
    hash.update(`${name}\0`).update(readFileSync(packageFile(name)));
  }
  return hash.digest('hex');
}
