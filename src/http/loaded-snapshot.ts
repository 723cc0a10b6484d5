import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { Services } from '../services/services.js';
import type { Manifest } from '../snapshot/manifest.js';
import type { Snapshot } from '../snapshot/reader.js';
import { EmbeddedStore } from '../store/embedded.js';
import type { SparqlLimits } from '../store/limits.js';
import { createApp } from './app.js';
import { InFlight, type Patience } from './in-flight.js';
import { HttpProblem } from './problems.js';
import type { Site } from './site.js';

/** What stays the same from one snapshot to the next. */
export interface Hosting extends Pick<Site, 'base' | 'queries' | 'log' | 'freshness'> {
  readonly limits: SparqlLimits;
}

/** One snapshot with its own store and app, so that a request sees the same data from start to end. */
export class LoadedSnapshot {
  readonly manifest: Manifest;
  /** Settles when it can answer queries. Until then the services answer 503. */
  readonly ready: Promise<void>;

  private readonly store: EmbeddedStore;
  private readonly app: RequestListener;
  private readonly inFlight = new InFlight();
  private services: Services | undefined;

  constructor(snapshot: Snapshot, { limits, ...hosting }: Hosting) {
    const { base, queries, log } = hosting;
    const { manifest } = snapshot;
    const services = (): Services => {
      if (!this.services) throw new HttpProblem(503, 'The data is still being loaded.');
      return this.services;
    };
    const onReplace = (reason: string): void => log.warn({ reason }, 'Replacing a query worker');
    const store = new EmbeddedStore(snapshot, { base, limits, onReplace });
    this.manifest = manifest;
    this.store = store;

    this.ready = Promise.all([
      store.loaded(),
      Services.open({ queries, store, snapshot, base }),
    ]).then(([, opened]) => void (this.services = opened));
    try {
      this.app = createApp({ ...hosting, manifest, snapshot, store, services });
    } catch (error) {
      // No one else has the store yet, and its workers would keep the process alive.
      this.ready.catch(() => {});
      void store.close();
      throw error;
    }
  }

  answer(request: IncomingMessage, response: ServerResponse): void {
    this.inFlight.add(response);
    this.app(request, response);
  }

  /** Closes once the requests that it has taken are answered. */
  async retire(patience?: Patience): Promise<void> {
    await this.inFlight.finished(patience);
    await this.close();
  }

  async close(): Promise<void> {
    this.inFlight.forget();
    await Promise.all([this.store.close(), this.services?.close()]);
  }
}
