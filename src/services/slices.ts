import type { Term } from '../rdf/term.js';

/** Enough rows to make a query worth its while, and few enough that others hardly wait for it. */
export const SLICE_ROWS = 10_000;

export interface Page {
  readonly offset: number;
  readonly limit: number;
}

/** One value of an outline's key. */
export interface Part {
  readonly key: Term;
  /** How many rows of the main query it has. */
  readonly rows: number;
  /** How many members of the answer's list it makes. */
  readonly members: number;
}

/** Keys to run the main query for, and which of the members that they make are on the page. */
export interface Slice {
  readonly keys: Term[];
  /** How many members they make in all. */
  members: number;
  readonly start: number;
  readonly end: number;
}

/** Cuts the parts that a page touches into runs of about `maxRows` rows. */
export function slicesOf(
  parts: readonly Part[],
  { offset, limit }: Page,
  maxRows: number,
  maxKeys = Infinity,
): Slice[] {
  const slices: Slice[] = [];
  let position = 0;
  let rows = 0;
  for (const part of limit === 0 ? [] : parts) {
    if (position >= offset + limit) break;
    if (position + part.members > offset) {
      if (
        slices.length === 0 ||
        rows + part.rows > maxRows ||
        slices.at(-1)!.keys.length >= maxKeys
      ) {
        slices.push({
          keys: [],
          members: 0,
          start: Math.max(offset - position, 0),
          end: offset + limit - position,
        });
        rows = 0;
      }
      slices.at(-1)!.keys.push(part.key);
      slices.at(-1)!.members += part.members;
      rows += part.rows;
    }
    position += part.members;
  }
  return slices;
}
