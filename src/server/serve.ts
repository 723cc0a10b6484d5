import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pino } from 'pino';
import { configWithStore, defaultFolder } from '../build/config.js';
import { EngineJournal } from '../curation/engine-journal.js';
import { Journal } from '../curation/journal.js';
import { Logins } from '../curation/logins.js';
import { Freshness } from '../http/freshness.js';
import { Metrics } from '../http/metrics.js';
import { trustedProxies } from '../http/proxies.js';
import type { Site } from '../http/site.js';
import { PhenokbError } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { parseBase } from '../rdf/iri.js';
import { JOURNAL, USERS } from '../snapshot/layout.js';
import { limitFault, sparqlLimits, type SparqlLimits } from '../store/limits.js';
import { folderOrigin, type Origin } from '../store/origin.js';
import { RemoteOrigin } from '../store/remote/origin.js';
import type { OnProgress } from '../store/store.js';
import {
  DEFAULT_CACHE_MEGABYTES,
  DEFAULT_HOST,
  DEFAULT_MAX_REQUESTS,
  DEFAULT_PORT,
  DEFAULT_TIMEOUT_SECONDS,
  listen,
} from './address.js';
import { closeWithConnection } from './in-flight.js';
import { DEFAULT_TOKEN_LIFETIME, parseInterval } from './interval.js';
import { LiveSnapshot } from './live-snapshot.js';
import { refreshEvery, type RefreshOptions } from './refresh-schedule.js';

const DRAIN_CHECK_MILLISECONDS = 20;

export interface ServeOptions {
  /** 0 takes any free port. */
  readonly port?: number;
  readonly host?: string;
  /** The public URL of the root, which minted IRIs and links start with. By default, `url`. */
  readonly base?: string;
  readonly sparql?: Partial<SparqlLimits>;
  /** On an external engine, the folder for the users and the journal. By default, the one that kb.yaml is built into. */
  readonly out?: string;
  /** Build into the served folder on a schedule. */
  readonly refresh?: RefreshOptions;
  /** How long a login's token is good for, such as `12h`, which is the default. */
  readonly tokenLifetime?: string;
  /** The memory for answers that may be asked for again. 0 keeps none. */
  readonly cacheMegabytes?: number;
  /** With more requests than this in hand, the next gets 503. */
  readonly maxRequests?: number;
  /** How long a request other than a SPARQL query may take. */
  readonly timeoutSeconds?: number;
  /** The addresses or subnets of proxies whose `X-Forwarded-For` tells the client's address. */
  readonly trustProxy?: readonly string[];
  /** Told what share of the first snapshot has loaded, from 0 to 1. */
  readonly onProgress?: OnProgress;
  /** Log each request too. */
  readonly accessLog?: boolean;
  /** Gets failures and replaced workers. By default they go to standard error, as JSON lines. */
  readonly log?: Log;
}

export interface Server {
  /** Where it listens, ending in a slash. */
  readonly url: string;
  readonly base: string;
  /** Takes no new connection, gives the requests in hand up to `drainSeconds` (by default none), and stops. */
  close(options?: { drainSeconds?: number }): Promise<void>;
}

/**
 * Serves the snapshot in a folder, or the one published to the store that a kb.yaml names, and any
 * that later takes its place. It listens at once, and resolves when it can answer queries.
 */
export async function serve(input: string, options: ServeOptions = {}): Promise<Server> {
  const {
    host = DEFAULT_HOST,
    port = DEFAULT_PORT,
    log = pino({ base: undefined }, process.stderr),
  } = options;
  const { cacheMegabytes = DEFAULT_CACHE_MEGABYTES, maxRequests = DEFAULT_MAX_REQUESTS } = options;
  if (!(cacheMegabytes >= 0 && maxRequests >= 1))
    throw new PhenokbError('cacheMegabytes must be 0 or more, and maxRequests 1 or more.');
  const { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, onProgress } = options;
  const trustProxy = trustedProxies(options.trustProxy ?? []);
  const timeoutFault = limitFault('timeoutSeconds', timeoutSeconds);
  if (timeoutFault) throw new PhenokbError(`timeoutSeconds is ${timeoutSeconds}. ${timeoutFault}`);
  const limits = sparqlLimits(options.sparql);
  const statedBase = options.base === undefined ? undefined : parseBase(options.base);
  const config = await configWithStore(input);
  const out = resolve(
    config ? (options.out ?? options.refresh?.out ?? defaultFolder(config)) : input,
  );
  const { every, ...job } = options.refresh ?? {};
  const refresh = options.refresh && {
    seconds: parseInterval(every!),
    job: { ...job, input: resolve(options.refresh.input), out },
  };
  const sources = refresh?.job.input;
  const freshness = new Freshness(log, sources ? [out, sources, dirname(sources)] : [out]);
  const origin = config ? new RemoteOrigin(config.store!, log) : folderOrigin(input);
  const first = (await origin.newest())!;
  const lifetime = parseInterval(options.tokenLifetime ?? DEFAULT_TOKEN_LIFETIME);
  const { journal, logins } = await openSaving(origin, out, new Logins(out, lifetime), log);
  const hasUsers = await logins?.hasUsers();
  const metrics = new Metrics(options.accessLog ? log : undefined);

  // The port may be chosen by the system, and the data cannot be loaded until the base is known.
  const { server, url } = await listen(host, port);
  const base = statedBase ?? url;
  if (journal instanceof EngineJournal) journal.address = { base, url };
  const closing = new AbortController();
  let live: LiveSnapshot | undefined;
  let refreshing: Promise<void> | undefined;
  async function close({ drainSeconds = 0 } = {}): Promise<void> {
    const closed = new Promise((done) => server.close(done));
    closing.abort();
    for (
      const end = performance.now() + drainSeconds * 1000;
      metrics.inFlight > 0 && performance.now() < end;
    )
      await delay(DRAIN_CHECK_MILLISECONDS);
    await Promise.all([live?.close(), refreshing, journal.close()]);
    server.closeAllConnections();
    await closed;
  }

  try {
    const served = (live = new LiveSnapshot(
      origin,
      first,
      {
        base,
        limits,
        log,
        freshness,
        journal,
        logins,
        metrics,
        cacheMegabytes,
        maxRequests,
        timeoutSeconds,
        trustProxy,
      },
      onProgress,
    ));
    metrics.gauge(
      'phenokb_snapshot_triples',
      'The triples of the snapshot in service.',
      () => served.manifest.counts.triples,
    );
    metrics.gauge(
      'phenokb_snapshot_built_seconds',
      'When it was built, in Unix time.',
      () => Date.parse(served.manifest.builtAt) / 1000,
    );
    metrics.gauge(
      'phenokb_refresh_failures',
      'How many failures /health lists.',
      () => freshness.failures.length,
    );
    metrics.gauge(
      'phenokb_saved_statements',
      'The statements that are saved.',
      () => journal.saved.live.size,
    );
    server.on('request', (request, response) => {
      // Or a client that keeps its connection busy would keep the server from stopping.
      if (closing.signal.aborted) response.setHeader('Connection', 'close');
      closeWithConnection(response);
      metrics.watch(request, response);
      served.answer(request, response);
    });
    await Promise.all([live.start(), hasUsers && journal.claim()]);
    if (refresh) refreshing = refreshEvery(refresh.seconds, refresh.job, freshness, closing.signal);
    return { url, base, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Of the servers on an engine, only one whose folder has users or a journal may save. */
async function openSaving(
  origin: Origin,
  folder: string,
  logins: Logins,
  log: Log,
): Promise<Pick<Site, 'journal' | 'logins'>> {
  if (!(origin instanceof RemoteOrigin))
    return { journal: await Journal.open(folder, log), logins };
  const hasFiles = [USERS, JOURNAL].some((name) => existsSync(join(folder, name)));
  if (!hasFiles) return { journal: await EngineJournal.following(origin), logins: undefined };
  const journal = await EngineJournal.inFolder(origin, folder, { log });
  return { journal, logins: journal.trouble ? undefined : logins };
}
