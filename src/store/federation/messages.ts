import type { QueryFault } from '../../platform/query-error.js';
import type { SparqlAnswer } from '../store.js';

// What passes between a server and the thread that runs federated queries.

export interface FederatedJob {
  readonly query: string;
  readonly base: string;
  readonly mediaType: string;
  readonly maxRows: number;
}

interface Fault {
  readonly fault: QueryFault;
  readonly message: string;
}

/** A job, or the answer to a part of it that the thread has asked of the local store. */
export type ToWorker =
  FederatedJob | ({ readonly id: number } & ({ readonly answer: SparqlAnswer } | Fault));

export type FromWorker =
  | { readonly isReady: true }
  | { readonly id: number; readonly query: string }
  | { readonly text: string }
  | Fault;
