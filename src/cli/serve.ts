import { setTimeout as delay } from 'node:timers/promises';
import { configWithStore, defaultFolder, readConfig } from '../build/config.js';
import { offlineFailure } from '../build/fetch/offline.js';
import { PhenokbError } from '../platform/errors.js';
import { serve } from '../server/serve.js';
import { holdsSnapshot, readManifest } from '../snapshot/manifest.js';
import { RemoteOrigin } from '../store/remote/origin.js';
import type { BuildFlags } from './build.js';
import { withProgress } from './progress.js';

export interface ServeFlags extends BuildFlags {
  readonly port: number;
  readonly host: string;
  readonly base?: string;
  readonly refresh?: string;
  readonly tokenLifetime: string;
  readonly cache: number;
  readonly maxRequests: number;
  readonly timeout: number;
  readonly trustProxy?: string;
  readonly accessLog?: boolean;
  readonly sparqlTimeout: number;
  readonly sparqlMaxRows: number;
  readonly sparqlQueue: number;
  readonly sparqlWorkers: number;
}

const SIGNALS = ['SIGINT', 'SIGTERM'];

/** Within the 30 s that Kubernetes allows by default. */
const DRAIN_SECONDS = 25;
const LAST_MOMENT_MILLISECONDS = 2000;

export async function runServe(input: string, flags: ServeFlags): Promise<void> {
  const isSnapshot = await holdsSnapshot(input);
  if (isSnapshot && flags.out !== undefined) {
    throw new PhenokbError(`${input} is a snapshot already, so nothing would be built into --out.`);
  }
  const store = (await configWithStore(input))?.store;
  const origin = store && new RemoteOrigin(store);
  const isBuilt = !isSnapshot && !origin;
  const directory = isBuilt ? (flags.out ?? defaultFolder(await readConfig(input))) : input;
  const failure = isBuilt || origin ? await update(input, directory, origin, flags) : undefined;

  const { refresh: every, out, keepGoing, offline } = flags;
  const starting = withProgress(flags.quiet, (onProgress) =>
    serve(directory, {
      onProgress,
      port: flags.port,
      host: flags.host,
      base: flags.base,
      out,
      refresh: every === undefined ? undefined : { input, every, out, keepGoing, offline, failure },
      tokenLifetime: flags.tokenLifetime,
      cacheMegabytes: flags.cache,
      maxRequests: flags.maxRequests,
      timeoutSeconds: flags.timeout,
      trustProxy: flags.trustProxy?.split(','),
      accessLog: flags.accessLog,
      sparql: {
        timeoutSeconds: flags.sparqlTimeout,
        maxRows: flags.sparqlMaxRows,
        queue: flags.sparqlQueue,
        workers: flags.sparqlWorkers,
      },
    }),
  );
  async function stop(signal: string): Promise<void> {
    // A second signal then ends the process at once.
    for (const each of SIGNALS) process.off(each, onSignal);
    // It answers from a moment before its start is over. One that is still loading has nothing to finish.
    const started = await Promise.race([
      starting.catch(() => {}),
      delay(LAST_MOMENT_MILLISECONDS, undefined, { ref: false }),
    ]);
    if (started) await started.close({ drainSeconds: DRAIN_SECONDS });
    else process.kill(process.pid, signal);
  }
  const onSignal = (signal: string): void => void stop(signal);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  const server = await starting;

  const { examples } = origin ? (await origin.newest())!.manifest : await readManifest(directory);
  const paths =
    examples.length > 0 ? examples : ['timestamp', 'problems?severity=error', 'queries'];
  console.log(`Serving at ${server.url}${server.base === server.url ? '' : ` as ${server.base}`}`);
  console.log(`SPARQL endpoint: ${server.url}sparql\nTry:`);
  for (const path of paths)
    console.log(`  ${new URL(path.replace(/^\/*/, './'), server.url).href}`);
}

/** Brings the data up to date. A server that will refresh is told why not, if it has older data to serve. */
async function update(
  input: string,
  directory: string,
  origin: RemoteOrigin | undefined,
  flags: ServeFlags,
): Promise<Error | undefined> {
  const refreshes = flags.refresh !== undefined;
  try {
    // Only sources need the build's code, and a snapshot is served sooner without it.
    if (!origin) await (await import('./build.js')).runBuild(input, flags);
    // Of several servers on one engine, none should build unless it is the one that refreshes.
    else if (refreshes || !(await origin.holdsAny()))
      await (await import('./publish.js')).runPublish(input, flags);
  } catch (error) {
    if (!refreshes || !(error instanceof PhenokbError)) throw error;
    const holdsData = origin ? origin.holdsAny() : holdsSnapshot(directory);
    if (!(await holdsData.catch(() => false))) throw error;
    console.error(
      `${error.message}\nStarting with the data of the last build, and trying again soon.`,
    );
    return error;
  }
  return refreshes && flags.offline ? offlineFailure(await readConfig(input)) : undefined;
}
