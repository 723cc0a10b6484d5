import { BrokenFileError } from './problem.js';

// What a file may hold. docs/limits.md states each of these.

/** On disk, as a download, and once gunzipped. */
export const MAX_FILE_BYTES = 4 * 1024 ** 3;

/** Deflate reaches 1,000 to 1 only on filler. A small file may expand as it likes. */
export const MAX_GZIP_RATIO = 250;
export const FREE_GZIP_BYTES = 32 * 1024 ** 2;

/** For what is parsed in one piece. A string can be only a little longer. */
export const MAX_WHOLE_LENGTH = 500_000_000;

/** For a configuration or a query. */
export const MAX_TYPED_LENGTH = 4_000_000;

/** For whatever a streaming reader must hold before it can go on, such as a line. */
export const MAX_PIECE_LENGTH = 10_000_000;

export const MAX_DEPTH = 200;

/** An RDF list that is written out in full nests once or twice for each member. */
export const MAX_RDF_DEPTH = 2000;

export const MAX_ENTITY_LENGTH = 10_000;

/** For all uses of entities together, against the length of the file so far. */
export const MAX_ENTITY_RATIO = 10;
export const FREE_ENTITY_LENGTH = 10_000_000;

export function inFigures(number: number): string {
  return number.toLocaleString('en-US');
}

export function inBytes(bytes: number): string {
  return bytes % 1024 ** 3 === 0 ? `${bytes / 1024 ** 3} GiB` : `${inFigures(bytes)} bytes`;
}

export function checkLength(what: string, length: number, line: number): void {
  if (length <= MAX_PIECE_LENGTH) return;
  throw new BrokenFileError(
    `${what} is longer than the limit of ${inFigures(MAX_PIECE_LENGTH)} characters.`,
    line,
  );
}

export function tooDeep(what: string, limit: number, line: number): BrokenFileError {
  return new BrokenFileError(`${what} are nested more than ${inFigures(limit)} deep.`, line);
}
