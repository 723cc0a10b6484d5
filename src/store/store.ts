import { QueryError } from '../platform/query-error.js';
import type { Term } from '../rdf/term.js';

/** One solution of a SELECT. An unbound variable is undefined. */
export type Row = Readonly<Record<string, Term | undefined>>;

/** A query from outside, as the SPARQL 1.1 Protocol carries it. */
export interface SparqlRequest {
  readonly query: string;
  /** Graphs that take the place of any that the query names. */
  readonly dataset?: { readonly defaultGraphs: string[]; readonly namedGraphs: string[] };
  /** Whether to give the plan, as text, in place of the results. */
  readonly isExplained?: boolean;
  /** The media type to answer in, by the query's form. Undefined where none is acceptable. */
  readonly mediaTypes: { readonly solutions?: string; readonly graph?: string };
}

export interface SparqlAnswer {
  readonly mediaType: string;
  readonly body: Uint8Array;
}

/** Quads to take out and then to put in, each a line of TriG. A blank node's label holds from one to the next. */
export interface Amendment {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** Where a knowledge base's triples are queried. */
export interface Store {
  /** How many rows a VALUES block should have at most, if it has such a limit. */
  readonly mostValues?: number;
  /** Whether an earlier start has left what makes this one quick. */
  readonly hasStartCache?: boolean;
  /** Settles when it can first answer. */
  loaded(): Promise<void>;
  /**
   * Runs one of phenokb's own SELECT queries, with no limits. A triple that several graphs hold
   * may match once for each, so a query that counts must count distinct things.
   */
  select(query: string, signal?: AbortSignal): Promise<Row[]>;
  /** As `select`, for a query that fills an index at every start. Its rows may come from an earlier one. */
  selectAtStart?(name: string, query: string): Promise<Row[]>;
  /** Runs anyone's query, within limits, and without holding up `select`. */
  query(request: SparqlRequest, signal?: AbortSignal): Promise<SparqlAnswer>;
  /** Every query that starts after this sees all of it, or in a shared store, after `settle`. */
  amend(amendment: Amendment): void;
  readonly sharing?: Sharing;
  /** Whether each of the two can start on a query now, or is loading the data again. */
  status(): Promise<{ readonly services: Readiness; readonly sparql: Readiness }>;
  close(): Promise<void>;
}

/** Of a store that several servers share. Each works out the same amendments, and one sends them. */
export interface Sharing {
  /** As `select`, on the snapshot alone, whatever has been sent. */
  selectBuilt(query: string): Promise<Row[]>;
  isAsBuilt(): Promise<boolean>;
  /** The amendments so far show so many of the journal's records. It gives a number that changes with the store's triples. */
  settle(records: number): Promise<number>;
}

/** Told now and then what share of the data has loaded, from 0 to 1. */
export type OnProgress = (share: number) => void;

export type Readiness = 'ready' | 'loading';

export function readOnly(): QueryError {
  return new QueryError('update', 'The endpoint is read-only: updates are not accepted.');
}

export function tooManyRows(maxRows: number): QueryError {
  return new QueryError(
    'too-many-rows',
    `The query has more than ${maxRows} solutions, which is this endpoint's limit, so none is ` +
      'returned. Narrow it, or take it in pages with LIMIT and OFFSET.',
  );
}

export function timedOut(seconds: number): QueryError {
  return new QueryError(
    'timeout',
    `The query ran for longer than the limit of ${seconds} s, and was stopped.`,
  );
}
