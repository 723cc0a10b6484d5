import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { OntologiesAnswer } from '../answers/services.js';
import { writeWhole } from '../edit/files.js';
import { ONTOLOGY_FORMATS, ontologyFormat, type OntologyFormat } from '../export/formats.js';
import { PhenokbError } from '../platform/errors.js';
import { isUrl } from './backend.js';
import type { Opened } from './opened.js';

export interface SaveOptions {
  /** By default the file's extension tells. */
  readonly format?: OntologyFormat;
  /** Which ontology, if there are several. */
  readonly ontology?: string;
  readonly subset?: string;
  /** Whether to include obsolete terms, which is the default. */
  readonly obsolete?: boolean;
}

/** Writes an ontology to a path, or else over the opened file. */
export async function save(
  opened: Opened,
  path: string | undefined,
  { format, ontology, subset, obsolete }: SaveOptions,
): Promise<{ lost: number }> {
  if (path !== undefined && isUrl(path))
    throw new PhenokbError(`An ontology can be saved only to a file, and ${path} is a URL.`);
  const file = (path === undefined ? opened.editable() : opened.edited)?.file;
  const target = resolve(path ?? opened.location);
  const real = (name: string): Promise<string> => realpath(name).catch(() => name);
  const isOwnFile = (await real(target)) === (await real(opened.location));
  const wanted =
    format === undefined && isOwnFile
      ? file?.format
      : ontologyFormat(format ?? /([^.]*)(\.gz)?$/i.exec(target.replace(/\.gz$/i, ''))![1]!)?.name;
  if (!wanted)
    throw new PhenokbError(
      `The format of ${target} cannot be told. Give one of ${ONTOLOGY_FORMATS.map(({ name }) => name).join(', ')}.`,
    );
  const isWhole = wanted === file?.format && subset === undefined && obsolete !== false;
  if (isOwnFile && (!isWhole || file.loss)) {
    throw new PhenokbError(
      `Saving over ${target} would lose some of it. Give another path. ${file?.loss ?? ''}`.trim(),
    );
  }
  if (isWhole) {
    await writeWhole(target, [await opened.editable().file.editor.text()]);
    return { lost: 0 };
  }
  const ids = ontology === undefined ? await ontologyIds(opened) : [ontology];
  if (ids.length !== 1) throw new PhenokbError(`Say which ontology to save: ${ids.join(', ')}.`);
  const { text, lost } = await opened.use((backend) =>
    backend.download({ id: ids[0], subset, obsolete }, wanted),
  );
  await writeWhole(target, text);
  return { lost };
}

async function ontologyIds(opened: Opened): Promise<string[]> {
  const answer = await opened.use((backend) => backend.ask<OntologiesAnswer>('ontologies', {}));
  return answer.ontologies.map(({ id }) => id);
}
