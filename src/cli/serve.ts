import { PhenokbError } from '../errors.js';
import { serve } from '../http/serve.js';
import { holdsSnapshot, readManifest } from '../snapshot/manifest.js';
import { runBuild, type BuildFlags } from './build.js';

export interface ServeFlags extends BuildFlags {
  readonly port: number;
  readonly host: string;
  readonly base?: string;
  readonly refresh?: string;
  readonly tokenLifetime: string;
  readonly sparqlTimeout: number;
  readonly sparqlMaxRows: number;
  readonly sparqlQueue: number;
  readonly sparqlWorkers: number;
}

export async function runServe(input: string, flags: ServeFlags): Promise<void> {
  const isSnapshot = await holdsSnapshot(input);
  if (isSnapshot && flags.out !== undefined) {
    throw new PhenokbError(`${input} is a snapshot already, so nothing would be built into --out.`);
  }
  const directory = isSnapshot ? input : (await runBuild(input, flags)).directory;

  if (!flags.quiet) console.error('Loading the snapshot…');
  const { refresh: every, keepGoing, offline } = flags;
  const server = await serve(directory, {
    port: flags.port,
    host: flags.host,
    base: flags.base,
    refresh: every === undefined ? undefined : { input, every, keepGoing, offline },
    tokenLifetime: flags.tokenLifetime,
    sparql: {
      timeoutSeconds: flags.sparqlTimeout,
      maxRows: flags.sparqlMaxRows,
      queue: flags.sparqlQueue,
      workers: flags.sparqlWorkers,
    },
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());

  const { examples } = await readManifest(directory);
  const paths =
    examples.length > 0 ? examples : ['timestamp', 'problems?severity=error', 'queries'];
  console.log(`Serving at ${server.url}${server.base === server.url ? '' : ` as ${server.base}`}`);
  console.log(`SPARQL endpoint: ${server.url}sparql\nTry:`);
  for (const path of paths)
    console.log(`  ${new URL(path.replace(/^\/*/, './'), server.url).href}`);
}
