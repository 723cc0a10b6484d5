import { PhenokbError } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import type { Snapshot } from '../snapshot/reader.js';
import type { SparqlLimits } from './limits.js';
import { WorkerPool } from './pool.js';
import { parseRows } from './rows.js';
import type { Amendment, OnProgress, Row, SparqlAnswer, SparqlRequest, Store } from './store.js';

/** Real data takes nearly 400 bytes a triple, of the 4 GB that 32-bit WebAssembly can address. */
export const MAX_TRIPLES = 10_000_000;

/** So few triples load in well under a second, so the endpoint's copy can wait until it is asked for. */
const QUICK_TO_LOAD = 20_000;

const SERVICE_LIMITS = { workers: 1, queue: 1000, seconds: Infinity };

export interface EmbeddedOptions {
  /** What the IRIs that phenokb minted are resolved against. */
  readonly base: string;
  readonly limits: SparqlLimits;
  /** Let one copy of the data serve both kinds of query, where there is only one user to hold up. */
  readonly isShared?: boolean;
  readonly onProgress?: OnProgress;
  readonly onReplace?: (reason: string) => void;
}

/** Oxigraph in workers: one for the services, and others for queries from outside. */
export class EmbeddedStore implements Store {
  private readonly services: WorkerPool;
  private readonly clients: WorkerPool;
  private readonly maxRows: number;

  /** Starts loading. Queries may be sent at once, and wait for it. */
  constructor(
    snapshot: Snapshot,
    { base, limits, isShared, onReplace = () => {} }: EmbeddedOptions,
  ) {
    const { triples } = snapshot.manifest.counts;
    if (triples > MAX_TRIPLES) {
      throw new PhenokbError(
        `The snapshot has ${triples} triples, and the embedded store holds at most ${MAX_TRIPLES}. ` +
          'Build with fewer sources or a shorter "materialise", or set "store" in kb.yaml and publish it to a larger SPARQL engine.',
      );
    }
    const clientLimits = {
      ...limits,
      seconds: limits.timeoutSeconds,
      isLazy: !isShared && triples < QUICK_TO_LOAD,
    };
    const own = isShared
      ? undefined
      : new WorkerPool({ snapshot, base, servesClients: false }, SERVICE_LIMITS, onReplace);
    this.clients = new WorkerPool({ snapshot, base, servesClients: true }, clientLimits, onReplace);
    this.services = own ?? this.clients;
    this.maxRows = limits.maxRows;
  }

  async loaded(): Promise<void> {
    await Promise.all([this.services.loaded, this.clients.loaded]);
  }

  async select(query: string, signal?: AbortSignal): Promise<Row[]> {
    const run = (): Promise<SparqlAnswer> => this.services.run({ select: query }, signal);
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
    return parseRows(new TextDecoder().decode(body));
  }

  query(request: SparqlRequest, signal?: AbortSignal): Promise<SparqlAnswer> {
    return this.clients.run({ request, maxRows: this.maxRows }, signal);
  }

  amend(amendment: Amendment): void {
    for (const pool of new Set([this.services, this.clients])) pool.amend(amendment);
  }

  status(): ReturnType<Store['status']> {
    return Promise.resolve({ services: this.services.readiness, sparql: this.clients.readiness });
  }

  async close(): Promise<void> {
    await Promise.all([this.services.close(), this.clients.close()]);
  }
}
