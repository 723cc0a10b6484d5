import { existsSync } from 'node:fs';
import { copyFile, mkdir } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import type { Config } from '../build/config.js';
import type { Names } from '../build/ids/meanings.js';
import type { SourceFile } from '../build/read/source-files.js';
import type { Successor } from '../edit/editor.js';
import { openForEditing, textToEdit, writeWhole } from '../edit/files.js';
import { entry } from '../platform/collections.js';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { isFullIri } from '../rdf/iri.js';
import type { SourceRecord } from '../snapshot/manifest.js';

/** One moved id that a file uses. */
export interface Replacement {
  readonly file: string;
  readonly from: string;
  readonly to: string;
  /** How many times the file uses it. */
  count: number;
}

export interface RepairOptions {
  /** The folder for the copy, or for one ontology the file. Nothing there is overwritten. */
  readonly out: string;
  /** Only find what would be replaced. */
  readonly dryRun?: boolean;
}

/** An id that is the whole of an attribute other than a label, of an element or of a cell, or a part of a post-composition. */
const ID_IN_XML =
  /(?<=["'>]\s{0,40})(?<!\slabel\s*=\s*["']\s*)[A-Za-z][\w.-]*:[^\s"'<>]+(?=\s*["'<])/g;
const ID_IN_TABLE = /(?<=(?:^|[\t,;"(]) {0,40})[A-Za-z][\w.-]*:[^\s,;"()^]+(?= *(?:[\t,;")^]|$))/gm;

/** Writes a copy of the sources in which each moved id is replaced, and nothing else is changed. */
export async function repair(
  {
    config,
    files,
    records,
    names,
  }: {
    config: Config;
    files: readonly SourceFile[];
    records: readonly SourceRecord[];
    names: Names;
  },
  { out, dryRun }: RepairOptions,
): Promise<Replacement[]> {
  const isOneFile =
    files.length === 1 && config.file === '.' && /\.\w+$/.test(out) && !existsSync(out);
  const all =
    config.file === '.'
      ? files
      : [...files, { name: config.file, path: join(config.root, config.file) }];
  // Sources above kb.yaml's folder must be as far above its copy, for its paths to hold.
  const climb = all.reduce(
    (most, { name }) => Math.max(most, /^(\.\.\/)*/.exec(name)![0].length / '../'.length),
    0,
  );
  const root = join(out, ...(climb > 0 ? config.root.split(sep).slice(-climb) : []));
  // A remote file's name is its URL, which must not lead out of the copy.
  const targetOf = ({ name }: SourceFile): string =>
    isOneFile ? out : join(root, name.startsWith('../') ? name : name.replaceAll('../', '_/'));
  const taken = all.map(targetOf).find((target) => existsSync(target));
  if (taken && !dryRun)
    throw new PhenokbError(
      `${resolve(taken)} exists, and a repair overwrites nothing. Choose another --out.`,
    );

  const replacements: Replacement[] = [];
  const texts = new Map<SourceFile, string>();
  for (const file of files.filter(({ name }) =>
    records.some((record) => record.name === name && record.status === 'loaded'),
  )) {
    const found = new Map<string, Replacement>();
    const text = await repaired(file, names, (id, child) => {
      const next = successor(id, child, names);
      if (next)
        entry(found, id, () => ({ file: file.name, from: id, to: next.id, count: 0 })).count++;
      return next;
    });
    if (found.size > 0) texts.set(file, text);
    replacements.push(...found.values());
  }
  for (const file of dryRun ? [] : all) {
    const [target, text] = [targetOf(file), texts.get(file)];
    const isSamePacking = /\.gz$/i.test(target) === /\.gz$/i.test(file.name);
    if (text === undefined && isSamePacking) await copy(file.path, target);
    else await writeWhole(target, [text ?? (await textToEdit(file.path))]);
  }
  return replacements;
}

function successor(
  id: string,
  child: string | undefined,
  { terms, identifiers }: Names,
): ReturnType<Successor> {
  const stated = identifiers.shared.peek(id);
  const iri = terms.current(stated);
  return iri === stated || (child !== undefined && iri === identifiers.shared.peek(child))
    ? undefined
    : { id: isFullIri(id) ? iri : terms.idOf(iri), name: terms.labelOf(iri) };
}

async function repaired(
  { name, path }: SourceFile,
  { identifiers }: Names,
  successorOf: Successor,
): Promise<string> {
  const opened = await openForEditing(path, name, identifiers.prefixes());
  if (opened) {
    let isChanged = false;
    opened.editor.follow((id, child) => {
      const next = successorOf(id, child);
      isChanged ||= next !== undefined;
      return next;
    });
    if (!isChanged) return '';
    if (opened.loss)
      throw new PhenokbError(
        `${name} cannot be written again whole, so nothing is repaired. ${opened.loss}`,
      );
    return opened.editor.text();
  }
  const text = await textToEdit(path);
  return text
    .replace(
      text.trimStart().startsWith('<') ? ID_IN_XML : ID_IN_TABLE,
      (id) => successorOf(id)?.id ?? id,
    )
    .replace(/^(<\?xml[^>]*\sencoding\s*=\s*["'])(?!utf-8)[^"']*/i, '$1UTF-8');
}

async function copy(source: string, target: string): Promise<void> {
  try {
    await mkdir(dirname(target), { recursive: true });
    await copyFile(source, target);
  } catch (error) {
    throw new PhenokbError(`${target} cannot be written: ${messageOf(error)}`);
  }
}
