import type { Journal } from '../curation/journal.js';
import type { Logins } from '../curation/logins.js';
import type { Log } from '../platform/log.js';
import type { NamedQueries } from '../services/named-queries.js';
import type { Services } from '../services/services.js';
import type { Manifest } from '../snapshot/manifest.js';
import type { SnapshotFiles } from '../snapshot/reader.js';
import type { SparqlLimits } from '../store/limits.js';
import type { Patterns } from '../store/patterns/patterns.js';
import type { Store } from '../store/store.js';
import type { Freshness } from './freshness.js';
import type { Metrics } from './metrics.js';

/** What the routes serve. */
export interface Site {
  /** The public URL of the root, ending in a slash. */
  readonly base: string;
  /** With the saved statements counted in, so it changes. */
  readonly manifest: Manifest;
  /** Differs whenever the data does. */
  readonly revision: string;
  readonly snapshot: SnapshotFiles;
  readonly queries: NamedQueries;
  readonly store: Store;
  readonly patterns: Patterns;
  readonly log: Log;
  /** How keeping the data up to date is going. It outlasts any one snapshot. */
  readonly freshness?: Pick<Freshness, 'schedule' | 'failures'>;
  /** Settles when the data has loaded. */
  readonly ready: Promise<void>;
  readonly federation: Pick<Store, 'query'>;
  readonly metrics: Metrics;
  readonly cacheMegabytes: number;
  /** How many requests it answers at once. */
  readonly maxRequests: number;
  readonly limits: SparqlLimits;
  /** How long a request may take to start on its answer, or stand still. */
  readonly timeoutSeconds: number;
  readonly trustProxy: readonly string[];
  readonly journal: Journal;
  /** Undefined on a server that follows an external engine. */
  readonly logins: Logins | undefined;
  /** Gzipped TriG of what saved statements add to a graph. */
  additionsTo(graph: string): Uint8Array[];
  /** Starts on what the first save would otherwise wait for. */
  prepareToSave(): void;
  /** Throws a 503 until the data has loaded. */
  services(): Services;
}
