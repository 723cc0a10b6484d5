import { dirname, resolve } from 'node:path';
import { pino } from 'pino';
import { Journal } from '../curation/journal.js';
import { Logins } from '../curation/logins.js';
import { parseBase } from '../rdf/iri.js';
import { NamedQueries } from '../services/named-queries.js';
import { readSnapshot } from '../snapshot/reader.js';
import { sparqlLimits, type SparqlLimits } from '../store/limits.js';
import { DEFAULT_HOST, DEFAULT_PORT, listen } from './address.js';
import { Freshness } from './freshness.js';
import { DEFAULT_TOKEN_LIFETIME, parseInterval } from './interval.js';
import { LiveSnapshot } from './live-snapshot.js';
import type { Log } from './log.js';
import { refreshEvery } from './refresh-schedule.js';

export interface ServeOptions {
  /** 0 takes any free port. */
  readonly port?: number;
  readonly host?: string;
  /** The public URL of the root, which minted IRIs and links start with. By default, `url`. */
  readonly base?: string;
  readonly sparql?: Partial<SparqlLimits>;
  /** Build into the served folder on a schedule. */
  readonly refresh?: {
    /** A kb.yaml or a folder of sources, as for `build`. */
    readonly input: string;
    /** The time from the end of one refresh to the start of the next, such as `24h`. */
    readonly every: string;
    readonly keepGoing?: boolean;
    readonly offline?: boolean;
  };
  /** How long a login's token is good for, such as `12h`, which is the default. */
  readonly tokenLifetime?: string;
  /** Gets failures and replaced workers. By default they go to standard error, as JSON lines. */
  readonly log?: Log;
}

export interface Server {
  /** Where it listens, ending in a slash. */
  readonly url: string;
  readonly base: string;
  close(): Promise<void>;
}

/**
 * Serves the snapshot in a folder, and any that later takes its place. It listens at once, and
 * resolves when it can answer queries.
 */
export async function serve(directory: string, options: ServeOptions = {}): Promise<Server> {
  const {
    host = DEFAULT_HOST,
    port = DEFAULT_PORT,
    log = pino({ base: undefined }, process.stderr),
  } = options;
  const limits = sparqlLimits(options.sparql);
  const statedBase = options.base === undefined ? undefined : parseBase(options.base);
  const out = resolve(directory);
  const refresh = options.refresh && {
    seconds: parseInterval(options.refresh.every),
    job: {
      input: resolve(options.refresh.input),
      out,
      keepGoing: options.refresh.keepGoing,
      offline: options.refresh.offline,
    },
  };
  const input = refresh?.job.input;
  const freshness = new Freshness(log, input ? [out, input, dirname(input)] : [out]);
  const queries = new NamedQueries();
  const logins = new Logins(out, parseInterval(options.tokenLifetime ?? DEFAULT_TOKEN_LIFETIME));
  const hasUsers = (await logins.users.all()).length > 0;
  const first = await readSnapshot(directory);
  const journal = await Journal.open(out, log);

  // The port may be chosen by the system, and the data cannot be loaded until the base is known.
  const { server, url } = await listen(host, port);
  const base = statedBase ?? url;
  const closing = new AbortController();
  let live: LiveSnapshot | undefined;
  let refreshing: Promise<void> | undefined;
  async function close(): Promise<void> {
    const closed = new Promise((done) => server.close(done));
    closing.abort();
    await Promise.all([live?.close(), refreshing, journal.close()]);
    server.closeAllConnections();
    await closed;
  }

  try {
    live = new LiveSnapshot(out, first, { base, queries, limits, log, freshness, journal, logins });
    server.on('request', live.answer.bind(live));
    await Promise.all([live.start(), hasUsers && journal.claim()]);
    if (refresh) refreshing = refreshEvery(refresh.seconds, refresh.job, freshness, closing.signal);
    return { url, base, close };
  } catch (error) {
    await close();
    throw error;
  }
}
