import type { QueryFault } from '../../platform/query-error.js';
import type { Pattern, Quad, Slice } from '../patterns/pattern.js';
import type { SparqlAnswer } from '../store.js';

// What passes between a server and the thread that runs federated queries.

export interface FederatedJob {
  readonly query: string;
  readonly base: string;
  readonly mediaType: string;
  readonly maxRows: number;
}

/** What the thread may ask of the server's own data. */
export interface LocalData {
  readonly query: (query: string) => Promise<SparqlAnswer>;
  readonly count: (pattern: Pattern) => Promise<number>;
  readonly slice: (pattern: Pattern, slice: Slice) => Promise<Quad[]>;
}

interface Fault {
  readonly fault: QueryFault;
  readonly message: string;
}

/** A job, or the answer to a part of it that the thread has asked of the local store. */
export type ToWorker =
  FederatedJob | ({ readonly id: number } & ({ readonly answer: unknown } | Fault));

export type FromWorker =
  | { readonly isReady: true }
  | { readonly id: number; readonly name: keyof LocalData; readonly given: unknown[] }
  | { readonly text: string }
  | Fault;
