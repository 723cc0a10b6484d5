import type { Term } from '../rdf/term.js';
import type { Row } from '../store/store.js';
import type { Binding } from './binding.js';
import type { Page } from './slices.js';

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

/** Answers from memory what SPARQL cannot ask. */
export type Index = (lookup: Lookup) => Found | Promise<Found>;

/** A file whose request has been checked, and which is made only when it is to be sent. */
export interface OfferedFile {
  /** Its name, without an extension. */
  readonly id: string;
  /** `lost` counts what the format cannot hold. */
  write(
    format: string,
    signal?: AbortSignal,
  ): Promise<{ text: AsyncIterable<string> | Iterable<string>; lost: number }>;
}

/** What the subjects add to the mechanism, each under the name that a query's header gives it. */
export interface Subjects {
  readonly indexes: Readonly<Record<string, Index>>;
  /** The values of a `computed` slot. */
  readonly slots: Readonly<Record<string, (binding: Binding) => Promise<Term[]>>>;
  /** A query's rows, with what its `completed_by` adds. */
  readonly completions: Readonly<
    Record<string, (rows: Row[], binding: Binding, signal?: AbortSignal) => Promise<Row[]>>
  >;
  readonly files: Readonly<Record<string, (binding: Binding) => OfferedFile>>;
  /** Loads what the first requests would otherwise wait for. */
  prepare(): Promise<void>;
  /** Call as the store is amended. */
  amend(change: { readonly hasNewLinks: boolean }): void;
  close(): Promise<void>;
}
