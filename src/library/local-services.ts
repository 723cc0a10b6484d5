import type { Curated } from '../curation/curated.js';
import type { Saved } from '../curation/saved.js';
import type { OntologyFormat } from '../export/formats.js';
import { Lazy } from '../platform/lazy.js';
import { DEFAULT_BASE } from '../rdf/minted.js';
import type { Service } from '../services/named-queries.js';
import { idOf, withIds } from '../services/names.js';
import { kindsOf } from '../services/parameters.js';
import type { Snapshot } from '../snapshot/reader.js';
import { EmbeddedStore } from '../store/embedded.js';
import { NO_LIMITS } from '../store/limits.js';
import type { OnProgress, SparqlAnswer, SparqlRequest } from '../store/store.js';
import { pairsOf, type Backend, type Download, type Matcher, type Parameters } from './backend.js';

export interface LoadOptions {
  /** What minted IRIs start with. */
  readonly base?: string;
  readonly onProgress?: OnProgress;
}

/** The services over one snapshot, with no server. All but the store loads when it is first wanted. */
export class LocalServices implements Backend {
  private readonly store: EmbeddedStore;
  private readonly base: string;
  private readonly loaded: Promise<void>;
  private readonly curated = new Lazy(() => this.openServices());
  private readonly matcher = new Lazy(() => this.openPatterns());

  constructor(
    private readonly snapshot: Snapshot,
    private readonly saved: Saved,
    { base = DEFAULT_BASE, onProgress }: LoadOptions,
  ) {
    onProgress?.(0);
    this.base = base;
    this.store = new EmbeddedStore(snapshot, {
      base,
      limits: NO_LIMITS,
      isShared: true,
      onProgress,
    });
    this.loaded = this.store.loaded().then(() => onProgress?.(1));
    // Each question waits for it, and so meets any failure.
    this.loaded.catch(() => {});
  }

  async ask<T>(name: string, parameters: Parameters): Promise<T> {
    const { services } = await this.curated.get();
    const given = withIds(services.setup.queries.get(name)!, pairsOf(parameters), services.lexicon);
    // A term's node is shared by every answer, and the caller may change what it gets.
    return structuredClone(await services.json<T>(name, given));
  }

  async idsOf(texts: readonly string[]): Promise<string[]> {
    const { lexicon } = (await this.curated.get()).services;
    const kinds = kindsOf({ type: 'term' });
    return texts.map((text) => idOf(lexicon, text, { parameter: 'id', kinds }));
  }

  async download(parameters: Parameters, format: OntologyFormat): Promise<Download> {
    const { services } = await this.curated.get();
    const service = services.setup.queries.get('ontology-download') as Service;
    return services.file(service, pairsOf(parameters)).write(format);
  }

  async query(request: SparqlRequest): Promise<SparqlAnswer> {
    await this.amended();
    return this.store.query(request);
  }

  patterns(): Promise<Matcher> {
    return this.matcher.get();
  }

  async close(): Promise<void> {
    const curated = await this.curated.started?.catch(() => undefined);
    await Promise.all([this.store.close(), curated?.services.close()]);
  }

  /** Waits until the store has the saved statements, which it takes the services to work out. */
  private async amended(): Promise<Curated | undefined> {
    if (this.saved.live.size > 0) return this.curated.get();
    await this.loaded;
    return undefined;
  }

  private async openServices(): Promise<Curated> {
    // The store loads in its own thread meanwhile.
    const [{ namedQueries }, { openServices }] = await Promise.all([
      import('../assembly/queries.js'),
      import('../assembly/subjects.js'),
    ]);
    const { store, snapshot, base } = this;
    const queries = namedQueries();
    const opening = openServices({ queries, store, snapshot, base }, this.saved);
    return (await Promise.all([opening, this.loaded]))[0];
  }

  private async openPatterns(): Promise<Matcher> {
    const { Patterns } = await import('../store/patterns/patterns.js');
    const curated = await this.amended();
    const { store, snapshot, base } = this;
    const { maxRows } = NO_LIMITS;
    return new Patterns({ store, snapshot, base, maxRows, amended: () => curated });
  }
}
