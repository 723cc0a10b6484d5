import { statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Progress } from '../build/stages.js';
import { Journal } from '../curation/journal.js';
import { Saved } from '../curation/saved.js';
import { inTemporaryFolder } from '../platform/temporary.js';
import { Prefixes } from '../rdf/prefixes.js';
import { holdsSnapshot } from '../snapshot/manifest.js';
import { readSnapshot, type Snapshot } from '../snapshot/reader.js';
import type { Backend } from './backend.js';
import type { EditedFile } from './edited-file.js';
import { LocalServices, type LoadOptions } from './local-services.js';

/** Where a knowledge base comes from. */
export interface Origin {
  /** An absolute path, or a URL. */
  readonly location: string;
  readonly edited?: EditedFile;
  /** With the edits that have been made by now. */
  load(): Promise<Backend>;
}

export interface LocalOptions extends LoadOptions {
  /** The language of edits to RDF. */
  readonly language?: string;
  readonly onBuildProgress?: (progress: Progress) => void;
}

/** A snapshot, or sources. Only those need the code that builds and edits. */
export async function localOrigin(path: string, options: LocalOptions): Promise<Origin> {
  const location = resolve(path);
  if (await holdsSnapshot(location)) {
    const snapshot = await readSnapshot(location);
    const { saved } = await Journal.open(location);
    return { location, load: () => Promise.resolve(new LocalServices(snapshot, saved, options)) };
  }
  const first = await snapshotOf(location, options);
  const edited = await editedFile(location, first, options);
  async function load(): Promise<Backend> {
    const snapshot = edited?.isEdited ? await snapshotOfEdits(edited, options) : first;
    return new LocalServices(snapshot, new Saved(), options);
  }
  return { location, edited, load };
}

async function editedFile(
  path: string,
  { manifest: { sources, prefixes } }: Snapshot,
  { language }: LocalOptions,
): Promise<EditedFile | undefined> {
  if (!statSync(path).isFile() || sources[0]!.name !== basename(path)) return undefined;
  const { openForEditing } = await import('../edit/files.js');
  const { EditedFile } = await import('./edited-file.js');
  const file = await openForEditing(path, path, new Prefixes(Object.entries(prefixes)), language);
  return file && new EditedFile(path, file);
}

async function snapshotOfEdits(edited: EditedFile, options: LocalOptions): Promise<Snapshot> {
  const text = await edited.file.editor.text();
  const { writeWhole } = await import('../edit/files.js');
  return inTemporaryFolder(async (folder) => {
    const path = join(folder, basename(edited.path));
    await writeWhole(path, [text]);
    return snapshotOf(path, options);
  });
}

async function snapshotOf(input: string, options: LocalOptions): Promise<Snapshot> {
  const { build } = await import('../assembly/build.js');
  return inTemporaryFolder(async (out) => {
    const { directory } = await build(input, { out, onProgress: options.onBuildProgress });
    return readSnapshot(directory);
  });
}
