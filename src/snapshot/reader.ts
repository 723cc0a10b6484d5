import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { messageOf } from '../platform/errors.js';
import type { Found } from './findings.js';
import { damaged, readManifest, type Manifest, type Part } from './manifest.js';

/** What the services need of a snapshot, besides a store. */
export interface SnapshotFiles {
  readonly manifest: Manifest;
  /** A graph's file or the findings, still compressed. */
  read(file: string): Promise<Uint8Array>;
}

/**
 * A snapshot's files, still compressed, in memory that workers share. A worker that is replaced
 * loads these again, and so gets the same data even if a build has since cleared the files away.
 */
export class Snapshot implements SnapshotFiles {
  constructor(
    readonly directory: string,
    readonly manifest: Manifest,
    readonly graphs: readonly Uint8Array[],
    readonly repeats: Uint8Array,
    private readonly findings: Uint8Array,
    readonly statistics: Uint8Array | undefined,
  ) {}

  read(file: string): Promise<Uint8Array> {
    return Promise.resolve(
      this.graphs[this.manifest.graphs.findIndex((graph) => graph.file === file)] ?? this.findings,
    );
  }
}

export async function readSnapshot(directory: string): Promise<Snapshot> {
  const manifest = await readManifest(directory);
  const read = (part: Omit<Part, 'triples'>): Promise<Uint8Array> =>
    readPart(join(directory, manifest.data, part.file), part);
  try {
    const graphs: Uint8Array[] = [];
    for (const graph of manifest.graphs) graphs.push(await read(graph));
    return new Snapshot(
      resolve(directory),
      manifest,
      graphs,
      await read(manifest.repeats),
      await read(manifest.findings),
      manifest.statistics && (await read(manifest.statistics)),
    );
  } catch (error) {
    const wasRebuilt = (await readManifest(directory)).data !== manifest.data;
    if (wasRebuilt) return readSnapshot(directory);
    throw error;
  }
}

export async function findingsOf(files: SnapshotFiles): Promise<Found[]> {
  return JSON.parse(
    gunzipSync(await files.read(files.manifest.findings.file)).toString(),
  ) as Found[];
}

async function readPart(path: string, { sha256 }: { sha256: string }): Promise<Uint8Array> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw damaged(path, messageOf(error));
  });
  if (hash('sha256', bytes) !== sha256) throw damaged(path, "its checksum is not the manifest's");
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}
