import type { Position, QueryFault } from '../platform/query-error.js';
import type { Snapshot } from '../snapshot/reader.js';
import type { SparqlRequest } from './store.js';

// What passes between a pool and its workers.

export interface WorkerSetup {
  readonly snapshot: Snapshot;
  readonly base: string;
  /** Whether it takes queries from outside, which may swell it. */
  readonly servesClients: boolean;
  /** The start cache's folder, if the snapshot has one. */
  readonly cache: string | undefined;
  readonly writesImage: boolean;
  /** Load the snapshot itself, and replace the image. */
  readonly distrustsImage?: boolean;
}

export type Job =
  | { readonly select: string; readonly mustBeLight?: boolean }
  | { readonly request: SparqlRequest; readonly maxRows: number };

export type News =
  | { readonly kind: 'progress'; readonly share: number }
  /** `willBeQuicker` if there was no image, and the next worker is likely to have one. */
  | { readonly kind: 'loaded'; readonly willBeQuicker: boolean };

export type Reply =
  | { readonly kind: 'heavy' }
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
