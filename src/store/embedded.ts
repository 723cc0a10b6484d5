import { existsSync } from 'node:fs';
import { PhenokbError } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { inTurns } from '../platform/turns.js';
import type { Snapshot } from '../snapshot/reader.js';
import { recipeOf } from '../snapshot/reuse.js';
import { CacheFile, imageIn, startCacheOf } from '../snapshot/start-cache.js';
import { WorkerPool, type PoolOptions } from './pool.js';
import { readRows } from './rows.js';
import type { Amendment, Row, SparqlAnswer, SparqlRequest, Store } from './store.js';

/** Real data takes nearly 400 bytes a triple, of the 4 GB that 32-bit WebAssembly can address. */
export const MAX_TRIPLES = 10_000_000;

/** So few triples load in well under a second. They need no start cache, and the endpoint's copy can wait until it is asked for. */
const QUICK_TO_LOAD = 20_000;

export interface EmbeddedOptions extends Omit<PoolOptions, 'isLazy' | 'hasImage'> {
  /** What the IRIs that phenokb minted are resolved against. */
  readonly base: string;
  /** Told the start cache's folder, if the first load has left no image there. */
  readonly onNoImage?: (folder: string) => void;
}

/** Oxigraph in workers. */
export class EmbeddedStore implements Store {
  readonly hasStartCache: boolean;
  private readonly pool: WorkerPool;
  private readonly maxRows: number;
  private readonly cache: string | undefined;
  private isAmended = false;

  /** Starts loading. Queries may be sent at once, and wait for it. */
  constructor(snapshot: Snapshot, { base, onNoImage, ...options }: EmbeddedOptions) {
    const { triples } = snapshot.manifest.counts;
    if (triples > MAX_TRIPLES) {
      throw new PhenokbError(
        `The snapshot has ${triples} triples, and the embedded store holds at most ${MAX_TRIPLES}. ` +
          'Build with fewer sources or a shorter "materialise", or set "store" in kb.yaml and publish it to a larger SPARQL engine.',
      );
    }
    const isLazy = triples < QUICK_TO_LOAD;
    const cache = (this.cache = isLazy ? undefined : startCacheOf(snapshot, base));
    const hasImage = (): boolean => cache !== undefined && existsSync(imageIn(cache).path);
    this.hasStartCache = hasImage();
    this.pool = new WorkerPool(
      { snapshot, base, cache },
      { ...options, isLazy, hasImage: this.hasStartCache },
    );
    this.pool.loaded.then(
      () => cache !== undefined && !hasImage() && onNoImage?.(cache),
      () => {},
    );
    this.maxRows = options.limits.maxRows;
  }

  async loaded(): Promise<void> {
    await this.pool.loaded;
  }

  async select(query: string, signal?: AbortSignal): Promise<Row[]> {
    return inTurns(readRows(await this.run(query, signal)), signal);
  }

  async selectAtStart(name: string, query: string): Promise<Row[]> {
    if (this.cache === undefined || this.isAmended) return this.select(query);
    const [file, key] = [new CacheFile(this.cache, `${name}.rows`), recipeOf(query)];
    const kept = await file.recall(key);
    if (kept && !this.isAmended) return inTurns(readRows(kept));
    const body = await this.run(query);
    if (!this.isAmended) await file.keep(key, body);
    return inTurns(readRows(body));
  }

  query(request: SparqlRequest, signal?: AbortSignal): Promise<SparqlAnswer> {
    return this.pool.run({ request, maxRows: this.maxRows }, signal);
  }

  amend(amendment: Amendment): void {
    this.isAmended ||= amendment.added.length + amendment.removed.length > 0;
    this.pool.amend(amendment);
  }

  status(): ReturnType<Store['status']> {
    return Promise.resolve(this.pool.readiness);
  }

  async close(): Promise<void> {
    await this.pool.close();
  }

  private async run(query: string, signal?: AbortSignal): Promise<Uint8Array> {
    const run = (): Promise<SparqlAnswer> => this.pool.run({ select: query }, signal);
    // A worker that ends under a query is seldom that query's doing, so the next one gets it.
    const once = run().catch((error: unknown) =>
      error instanceof QueryError && error.fault === 'crashed'
        ? run()
        : Promise.reject(error as Error),
    );
    const { body } = await once.catch((error: unknown) => {
      // The query is phenokb's own, so what is wrong with it is no fault of the client's.
      throw error instanceof QueryError && error.fault === 'refused'
        ? new Error(`A named query failed: ${error.message}`)
        : error;
    });
    return body;
  }
}
