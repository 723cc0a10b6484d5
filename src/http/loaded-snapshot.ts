import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { Curated } from '../curation/curated.js';
import type { Manifest } from '../snapshot/manifest.js';
import type { Snapshot } from '../snapshot/reader.js';
import { EmbeddedStore } from '../store/embedded.js';
import type { SparqlLimits } from '../store/limits.js';
import { createApp } from './app.js';
import { InFlight, type Patience } from './in-flight.js';
import { HttpProblem } from './problems.js';
import type { Site } from './site.js';

/** What stays the same from one snapshot to the next. */
export interface Hosting extends Pick<
  Site,
  'base' | 'queries' | 'log' | 'freshness' | 'journal' | 'logins'
> {
  readonly limits: SparqlLimits;
}

/** One snapshot with its own store and app, so that a request sees the same build from start to end. */
export class LoadedSnapshot {
  readonly manifest: Manifest;
  /** Settles when it can answer queries. Until then the services answer 503. */
  readonly ready: Promise<void>;

  private readonly store: EmbeddedStore;
  private readonly app: RequestListener;
  private readonly inFlight = new InFlight();
  private curated: Curated | undefined;
  private isClosed = false;

  constructor(
    snapshot: Snapshot,
    private readonly hosting: Hosting,
  ) {
    const { base, limits, log } = hosting;
    const onReplace = (reason: string): void => log.warn({ reason }, 'Replacing a query worker');
    this.manifest = snapshot.manifest;
    this.store = new EmbeddedStore(snapshot, { base, limits, onReplace });
    this.ready = this.open(snapshot);
    try {
      this.app = createApp(this.site(snapshot));
    } catch (error) {
      // No one else has the store yet, and its workers would keep the process alive.
      this.ready.catch(() => {});
      void this.store.close();
      throw error;
    }
  }

  answer(request: IncomingMessage, response: ServerResponse): void {
    this.inFlight.add(response);
    this.app(request, response);
  }

  /** Shows what has been saved. The statements are safe in the journal even if this fails, and it is tried again. */
  readonly catchUp = async (): Promise<void> => {
    await this.curated?.catchUp().catch((error: unknown) => {
      if (!this.isClosed)
        this.hosting.log.error({ err: error }, 'Saved statements cannot be shown yet');
    });
  };

  /** Closes once the requests that it has taken are answered. */
  async retire(patience?: Patience): Promise<void> {
    await this.inFlight.finished(patience);
    await this.close();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.hosting.journal.listeners.delete(this.catchUp);
    this.inFlight.forget();
    await Promise.all([this.store.close(), this.curated?.services.close()]);
  }

  private async open(snapshot: Snapshot): Promise<void> {
    const { store } = this;
    const { base, queries, journal, logins } = this.hosting;
    const [, curated] = await Promise.all([
      store.loaded(),
      Curated.open({ queries, store, snapshot, base, saved: journal.saved }),
    ]);
    if ((await logins.users.all()).length > 0) await curated.prepare();
    // Whatever is saved from here on waits for this snapshot too.
    this.curated = curated;
    if (!this.isClosed) journal.listeners.add(this.catchUp);
    await curated.catchUp();
  }

  private site(snapshot: Snapshot): Site {
    const current = (): Curated | undefined => this.curated;
    const loaded = (): Curated => {
      if (!this.curated) throw new HttpProblem(503, 'The data is still being loaded.');
      return this.curated;
    };
    return {
      ...this.hosting,
      snapshot,
      store: this.store,
      ready: this.ready,
      get manifest() {
        return current()?.manifest ?? snapshot.manifest;
      },
      get revision() {
        return `${snapshot.manifest.data} ${current()?.revision ?? ''}`;
      },
      services: () => loaded().services,
      additionsTo: (graph) => loaded().additionsTo(graph),
      prepareToSave: () => void this.curated?.prepare().catch(() => {}),
    };
  }
}
