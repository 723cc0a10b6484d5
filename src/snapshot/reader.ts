import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { messageOf } from '../errors.js';
import type { Found } from '../validate/findings.js';
import { damaged, readManifest, type Manifest, type Part } from './manifest.js';

/**
 * A snapshot's files, still compressed, in memory that workers share. A worker that is replaced
 * loads these again, and so gets the same data even if a build has since cleared the files away.
 */
export interface Snapshot {
  readonly manifest: Manifest;
  readonly graphs: readonly Uint8Array[];
  readonly repeats: Uint8Array;
  readonly findings: Uint8Array;
}

export async function readSnapshot(directory: string): Promise<Snapshot> {
  const manifest = await readManifest(directory);
  const read = (part: Omit<Part, 'triples'>): Promise<Uint8Array> =>
    readPart(join(directory, manifest.data, part.file), part);
  try {
    const graphs: Uint8Array[] = [];
    for (const graph of manifest.graphs) graphs.push(await read(graph));
    return {
      manifest,
      graphs,
      repeats: await read(manifest.repeats),
      findings: await read(manifest.findings),
    };
  } catch (error) {
    const wasRebuilt = (await readManifest(directory)).data !== manifest.data;
    if (wasRebuilt) return readSnapshot(directory);
    throw error;
  }
}

export function findingsOf({ findings }: Snapshot): Found[] {
  return JSON.parse(gunzipSync(findings).toString()) as Found[];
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
