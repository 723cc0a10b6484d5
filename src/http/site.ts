import type { Journal } from '../curation/journal.js';
import type { Logins } from '../curation/logins.js';
import type { NamedQueries } from '../services/named-queries.js';
import type { Services } from '../services/services.js';
import type { Manifest } from '../snapshot/manifest.js';
import type { Snapshot } from '../snapshot/reader.js';
import type { Store } from '../store/store.js';
import type { Freshness } from './freshness.js';
import type { Log } from './log.js';

/** What the routes serve. */
export interface Site {
  /** The public URL of the root, ending in a slash. */
  readonly base: string;
  /** With the saved statements counted in, so it changes. */
  readonly manifest: Manifest;
  /** Differs whenever the data does. */
  readonly revision: string;
  readonly snapshot: Snapshot;
  readonly queries: NamedQueries;
  readonly store: Store;
  readonly log: Log;
  /** How keeping the data up to date is going. It outlasts any one snapshot. */
  readonly freshness?: Pick<Freshness, 'schedule' | 'failures'>;
  /** Settles when the data has loaded. */
  readonly ready: Promise<void>;
  readonly journal: Journal;
  readonly logins: Logins;
  /** Gzipped TriG of what saved statements add to a graph. */
  additionsTo(graph: string): Uint8Array[];
  /** Starts on what the first save would otherwise wait for. */
  prepareToSave(): void;
  /** Throws a 503 until the data has loaded. */
  services(): Services;
}
