import type { Row } from '../../store/store.js';
import type { Binding } from '../parameters.js';
import type { Slots } from '../query-template.js';
import type { Page } from '../slices.js';

/** One request to an index. */
export interface Lookup extends Binding {
  readonly page: Page;
  readonly signal: AbortSignal | undefined;
  /** Runs the service's own query, with these slots besides the request's. */
  readonly select: (slots: Slots) => Promise<Row[]>;
}

/** The rows that a frame is filled with. */
export interface Found {
  readonly rows: readonly Row[];
  /** For a paged service: its list's length, and the rows of the page, each batch in whole members. */
  readonly list?: { readonly total: number; readonly batches: Iterable<readonly Row[]> };
}

/** Answers from memory what SPARQL cannot ask, or cannot ask quickly. */
export interface Index {
  find(lookup: Lookup): Found | Promise<Found>;
}
