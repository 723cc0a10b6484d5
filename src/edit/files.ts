import { randomBytes } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { chmod, mkdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { OntologyFormat } from '../export/formats.js';
import { detectFormat, isOntologyReader } from '../formats/detect.js';
import { SEVERITIES } from '../formats/problem.js';
import { readRdf } from '../formats/rdf/reader.js';
import { wholeText } from '../formats/text.js';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import type { Prefixes } from '../rdf/prefixes.js';
import type { Editor } from './editor.js';
import { OboEditor } from './obo-editor.js';
import { RdfEditor } from './rdf-editor.js';

const BOM = '\ufeff';

const WRITTEN_AS = {
  'rdf-xml': 'rdf',
  turtle: 'ttl',
  'json-ld': 'jsonld',
  obographs: 'json',
} as const;

export interface OpenedFile {
  readonly editor: Editor;
  readonly format: OntologyFormat;
  /** Why writing the file again would lose some of it, if it would. */
  readonly loss?: string;
}

/** Undefined if the file is no ontology. */
export async function openForEditing(
  path: string,
  name: string,
  prefixes: Prefixes,
  language?: string,
): Promise<OpenedFile | undefined> {
  const text = await textToEdit(path);
  const format = detectFormat(text.slice(0, 65_536).replace(BOM, ''), name);
  if (!format?.reader || !isOntologyReader(format.reader)) return undefined;
  if (format.reader === 'obo')
    return { editor: new OboEditor(text, (id) => prefixes.expand(id) ?? id), format: 'obo' };
  const { graph, problems } = await readRdf(createReadStream(path), format.reader, name);
  const written = format.name === 'N-Triples' ? 'nt' : WRITTEN_AS[format.reader];
  const loss = problems.find(({ kind }) => SEVERITIES[kind] === 'error')?.message;
  // OBO Graphs has one label for a term, in no language.
  const editor = new RdfEditor(graph, written, prefixes, written === 'json' ? undefined : language);
  return { editor, format: written, loss };
}

/** A file's text with its byte order mark, by which a spreadsheet knows UTF-8. */
export async function textToEdit(path: string): Promise<string> {
  const start = await buffer(createReadStream(path, { end: 2 }));
  return (start.toString() === BOM ? BOM : '') + (await wholeText(createReadStream(path)));
}

/** Writes UTF-8, gzipped if the name says so. The file is replaced in one step or not at all. */
export async function writeWhole(
  path: string,
  pieces: Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${randomBytes(4).toString('hex')}.draft`;
  try {
    await mkdir(dirname(target), { recursive: true });
    await pipeline(
      Readable.from(pieces),
      /\.gz$/i.test(path) ? createGzip() : new PassThrough(),
      createWriteStream(draft, { flush: true }),
    );
    const old = await stat(target).catch(() => undefined);
    if (old) await chmod(draft, old.mode);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw /^E[A-Z]+$/.test(codeOf(error) ?? '')
      ? new PhenokbError(`${path} cannot be written: ${messageOf(error)}`)
      : error;
  }
}
