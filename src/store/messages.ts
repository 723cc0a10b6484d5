import type { Position, QueryFault } from '../platform/query-error.js';
import type { Snapshot } from '../snapshot/reader.js';
import type { SparqlRequest } from './store.js';

// What passes between a pool and its workers.

export interface WorkerSetup {
  readonly snapshot: Snapshot;
  readonly base: string;
  /** Whether it takes queries from outside, which may swell it. */
  readonly servesClients: boolean;
}

export type Job =
  { readonly select: string } | { readonly request: SparqlRequest; readonly maxRows: number };

export type Reply =
  | { readonly kind: 'loaded' }
  | {
      readonly kind: 'answer';
      readonly mediaType: string;
      readonly body: Uint8Array;
      readonly isBloated: boolean;
    }
  | {
      readonly kind: 'fault';
      readonly fault: QueryFault;
      readonly message: string;
      readonly position?: Position;
    };
