import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { namedQueries } from '../assembly/queries.js';
import { openServices } from '../assembly/subjects.js';
import type { Curated } from '../curation/curated.js';
import { HttpProblem } from '../http/refusal.js';
import type { Site } from '../http/site.js';
import type { NamedQueries } from '../services/named-queries.js';
import type { Services } from '../services/services.js';
import type { Manifest } from '../snapshot/manifest.js';
import { Federation } from '../store/federation/federation.js';
import type { Edition } from '../store/origin.js';
import { Patterns } from '../store/patterns/patterns.js';
import type { OnProgress, Store } from '../store/store.js';
import { createApp } from './app.js';
import { InFlight, type Patience } from './in-flight.js';

/** What stays the same from one snapshot to the next. */
export type Hosting = Pick<
  Site,
  | 'base'
  | 'log'
  | 'freshness'
  | 'journal'
  | 'logins'
  | 'metrics'
  | 'cacheMegabytes'
  | 'maxRequests'
  | 'timeoutSeconds'
  | 'trustProxy'
  | 'limits'
>;

/** One snapshot with its own store and app, so that a request sees the same build from start to end. */
export class LoadedSnapshot {
  readonly manifest: Manifest;
  /** Settles when it can answer queries. Until then the services answer 503. */
  readonly ready: Promise<void>;

  private readonly queries: NamedQueries;
  private readonly store: Store;
  private readonly patterns: Patterns;
  private readonly federation: Federation;
  private readonly app: RequestListener;
  private readonly inFlight = new InFlight();
  private curated: Curated | undefined;
  /** Set before `curated`, since they have a thread to close while they are prepared. */
  private services: Services | undefined;
  private lastFailure: string | undefined;
  private isClosed = false;

  constructor(
    snapshot: Edition,
    private readonly hosting: Hosting,
    /** Given for a server's first snapshot. */
    first?: { readonly onProgress?: OnProgress },
  ) {
    const { base, limits, log, metrics } = hosting;
    const onReplace = (reason: string): void => {
      metrics.replacements.inc();
      log.warn({ reason }, 'Replacing a query worker');
    };
    const onNoImage = (folder: string): void =>
      log.warn(
        { folder },
        'The start cache cannot be written, so restarts and new workers will be slow',
      );
    this.manifest = snapshot.manifest;
    this.queries = namedQueries(snapshot.manifest.queries);
    this.store = snapshot.openStore({
      base,
      limits,
      onReplace,
      onNoImage,
      ...first,
      isInBackground: !first,
    });
    this.patterns = new Patterns({
      store: this.store,
      snapshot,
      base,
      maxRows: limits.maxRows,
      amended: () => this.curated,
    });
    this.federation = new Federation(
      this.store,
      this.patterns,
      snapshot.manifest.federation,
      base,
      limits,
    );
    this.ready = this.open(snapshot, first !== undefined);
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
    try {
      await this.curated?.catchUp();
      this.lastFailure = undefined;
    } catch (error) {
      if (!this.isClosed && String(error) !== this.lastFailure)
        this.hosting.log.error({ err: error }, 'Saved statements cannot be shown yet');
      this.lastFailure = String(error);
    }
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
    await Promise.all([this.store.close(), this.federation.close(), this.services?.close()]);
  }

  /**
   * The indexes are filled before it is ready, so that no visitor waits for one. A restart is the
   * exception: that is quick but for them, and until it is ready nothing answers at all.
   */
  private async open(snapshot: Edition, isFirst: boolean): Promise<void> {
    const { store, queries } = this;
    const { base, journal } = this.hosting;
    const isRestart = isFirst && (store.hasStartCache ?? false);
    const opening = openServices({ queries, store, snapshot, base }, journal.saved).then(
      async (opened) => {
        this.services = opened.services;
        if (!isRestart) await this.prepare(opened);
        return opened;
      },
    );
    const [, curated] = await Promise.all([store.loaded(), opening]);
    // Whatever is saved from here on waits for this snapshot too.
    this.curated = curated;
    if (!this.isClosed) journal.listeners.add(this.catchUp);
    await curated.catchUp();
    // What fails to load now is tried again by the request that needs it.
    if (isRestart) this.prepare(curated).catch(() => {});
  }

  private async prepare(curated: Curated): Promise<void> {
    if (!this.isClosed) await curated.services.subjects.prepare();
    if (await this.hosting.logins?.hasUsers()) await curated.prepare();
  }

  private site(snapshot: Edition): Site {
    const current = (): Curated | undefined => this.curated;
    const loaded = (): Curated => {
      if (!this.curated) throw new HttpProblem(503, 'The data is still being loaded.');
      return this.curated;
    };
    return {
      ...this.hosting,
      snapshot,
      queries: this.queries,
      store: this.store,
      patterns: this.patterns,
      federation: this.federation,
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
