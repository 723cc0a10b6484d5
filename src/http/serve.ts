import { pino } from 'pino';
import { parseBase } from '../rdf/iri.js';
import { NamedQueries } from '../services/named-queries.js';
import { Services } from '../services/services.js';
import { readSnapshot } from '../snapshot/reader.js';
import { EmbeddedStore } from '../store/embedded.js';
import { sparqlLimits, type SparqlLimits } from '../store/limits.js';
import { DEFAULT_HOST, DEFAULT_PORT, listen } from './address.js';
import { createApp } from './app.js';
import type { Log } from './log.js';
import { HttpProblem } from './problems.js';

export interface ServeOptions {
  /** 0 takes any free port. */
  readonly port?: number;
  readonly host?: string;
  /** The public URL of the root, which minted IRIs and links start with. By default, `url`. */
  readonly base?: string;
  readonly sparql?: Partial<SparqlLimits>;
  /** Gets failures and replaced workers. By default they go to standard error, as JSON lines. */
  readonly log?: Log;
}

export interface Server {
  /** Where it listens, ending in a slash. */
  readonly url: string;
  readonly base: string;
  close(): Promise<void>;
}

/** Serves a snapshot. It listens at once, and resolves when it can answer queries. */
export async function serve(directory: string, options: ServeOptions = {}): Promise<Server> {
  const {
    host = DEFAULT_HOST,
    port = DEFAULT_PORT,
    log = pino({ base: undefined }, process.stderr),
  } = options;
  const limits = sparqlLimits(options.sparql);
  const statedBase = options.base === undefined ? undefined : parseBase(options.base);
  const queries = new NamedQueries();
  const snapshot = await readSnapshot(directory);
  const { manifest } = snapshot;

  // The port may be chosen by the system, and the data cannot be loaded until the base is known.
  const { server, url } = await listen(host, port);
  const base = statedBase ?? url;
  let store: EmbeddedStore | undefined;
  async function close(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    await store?.close();
    server.closeAllConnections();
    await closed;
  }

  try {
    const onReplace = (reason: string): void => log.warn({ reason }, 'Replacing a query worker');
    store = new EmbeddedStore(snapshot, { base, limits, onReplace });
    const loading: { services?: Services } = {};
    const services = (): Services => {
      if (!loading.services) throw new HttpProblem(503, 'The data is still being loaded.');
      return loading.services;
    };
    server.on('request', createApp({ base, manifest, queries, store, log, services }));
    [, loading.services] = await Promise.all([
      store.loaded(),
      Services.open({ queries, store, prefixes: manifest.prefixes, base }),
    ]);
    return { url, base, close };
  } catch (error) {
    await close();
    throw error;
  }
}
