import { stringify } from 'csv-stringify/sync';
import { batchesOf } from '../../platform/collections.js';
import { MEMBERS_A_BATCH, shortBatches, type Answer } from '../answer.js';
import type { Shape } from '../frame-shape.js';
import { isList, isObject, type Json } from '../json.js';

type Cell = string | number;

/** The keys that lead from a member of a list to one of its values. */
type Path = readonly string[];

/** One of the nested lists whose members make the rows. */
interface Level {
  readonly columns: readonly Path[];
  /** The key of the next list down, if there is one. */
  readonly next: string | undefined;
}

/**
 * CSV or TSV. `rows` names the lists, one inside another, whose innermost members are the rows; by
 * default it is the paged list, or else the document is the one row. Other lists share a cell.
 */
export async function* writeTable(
  { document, list, shape }: Answer,
  rows: Path | undefined,
  delimiter: string,
): AsyncGenerator<string> {
  const [first, ...inner] = rows ?? (list ? [list.key] : []);
  const levels = levelsOf(first === undefined ? shape : memberOf(shape, first), inner);
  const write = (records: Cell[][]): string => tableText(records, delimiter);

  yield write([headingsOf(levels)]);
  const members = first === undefined ? [document!] : (document?.[first] as Json[]);
  for await (const batch of shortBatches(list?.batches ?? [members])) {
    const records = batch.flatMap((member) => recordsOf(member, levels));
    for (const some of batchesOf(records, MEMBERS_A_BATCH)) yield write(some);
  }
}

export function tableText(records: Cell[][], delimiter: string): string {
  return stringify(records, {
    delimiter,
    record_delimiter: delimiter === ',' ? 'windows' : 'unix',
    quoted_match: /[\r\n]/,
    cast: { string: asText },
  });
}

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
function asText(text: string): string {
  return /^[=+\-@\t\r\uff1d\uff0b\uff0d\uff20]/.test(text) ? `'${text}` : text;
}

function memberOf(shape: Shape, key: string): Shape {
  const list = shape.kind === 'node' ? shape.fields.get(key) : shape;
  if (list?.kind !== 'list') throw new Error(`The frame has no list "${key}" to make rows of.`);
  return list.member;
}

function levelsOf(shape: Shape, [next, ...rest]: Path): Level[] {
  const level = { columns: pathsIn(shape).filter(([key]) => key !== next), next };
  return next === undefined ? [level] : [level, ...levelsOf(memberOf(shape, next), rest)];
}

/** A name that an outer list has taken gets its own list's key before it. */
function headingsOf(levels: readonly Level[]): string[] {
  const headings: string[] = [];
  levels.forEach(({ columns }, depth) => {
    for (const name of columns.map((path) => path.join('_')))
      headings.push(
        depth > 0 && headings.includes(name) ? `${levels[depth - 1]!.next}_${name}` : name,
      );
  });
  return headings;
}

function pathsIn(shape: Shape): Path[] {
  if (shape.kind === 'value') return [[]];
  if (shape.kind === 'list') return pathsIn(shape.member);
  return [...shape.fields].flatMap(([key, field]) => pathsIn(field).map((path) => [key, ...path]));
}

function recordsOf(member: Json, [level, ...deeper]: readonly Level[]): Cell[][] {
  const cells = level!.columns.map((path) => cellAt(member, path, 0));
  const children = level!.next !== undefined && isObject(member) ? member[level!.next] : undefined;
  if (!isList(children)) return [cells];
  return children
    .flatMap((child) => recordsOf(child, deeper))
    .map((record) => [...cells, ...record]);
}

/** A term where a plain value may be gives its id. `separator` keeps the members of a list in step from one column to the next. */
function cellAt(value: Json | undefined, path: Path, depth: number, separator = '|'): Cell {
  if (isList(value)) return value.map((member) => cellAt(member, path, depth, ';')).join(separator);
  if (isObject(value)) return cellAt(value[path[depth] ?? 'id'], path, depth + 1, separator);
  return typeof value === 'boolean' ? String(value) : (value ?? '');
}
