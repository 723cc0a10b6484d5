import type { Term } from '../../rdf/term.js';
import type { Row } from '../../store/store.js';
import type { Binding } from '../parameters.js';
import type { Page } from '../slices.js';

/** One request to an index. */
export interface Lookup extends Binding {
  readonly page: Page;
  readonly signal: AbortSignal | undefined;
  /** Runs the service's own query, or another with the same parameters. */
  readonly select: (name?: string) => Promise<Row[]>;
}

/** The rows that a frame is filled with. */
export interface Found {
  readonly rows: readonly Row[];
  /** Where `rows` lack a paged list: its length, and the rows of the page, each batch in whole members. */
  readonly list?: { readonly total: number; readonly batches: Iterable<readonly Row[]> };
}

/** Answers from memory what SPARQL cannot ask, or cannot ask quickly. */
export interface Index {
  find(lookup: Lookup): Found | Promise<Found>;
}

/** What the subjects add to the mechanism, each under the name that a query's header gives it. */
export interface Subjects {
  readonly indexes: Readonly<Record<string, Index['find']>>;
  /** The values of a `computed` slot. */
  readonly slots: Readonly<Record<string, (binding: Binding) => Promise<Term[]>>>;
  /** A query's rows, with what its `completed_by` adds. */
  readonly completions: Readonly<Record<string, (rows: Row[], binding: Binding) => Promise<Row[]>>>;
  /** Loads what the first requests would otherwise wait for. */
  prepare(): Promise<void>;
  /** Call as the store is amended. */
  amend(change: { readonly hasNewLinks: boolean }): void;
  close(): Promise<void>;
}
