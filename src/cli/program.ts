import { Command, InvalidArgumentError, Option } from 'commander';
import { isUrl } from '../library/backend.js';
import { messageOf } from '../platform/errors.js';
import { packageVersion } from '../platform/package-files.js';
import { parseBase } from '../rdf/iri.js';
import { DEFAULT_BASE } from '../rdf/minted.js';
import {
  DEFAULT_CACHE_MEGABYTES,
  DEFAULT_HOST,
  DEFAULT_MAX_REQUESTS,
  DEFAULT_PORT,
  DEFAULT_TIMEOUT_SECONDS,
} from '../server/address.js';
import { DEFAULT_TOKEN_LIFETIME, parseInterval } from '../server/interval.js';
import { DEFAULT_SPARQL_LIMITS, limitFault, type SparqlLimits } from '../store/limits.js';
import { GRAPH_FORMATS, SOLUTION_FORMATS } from '../store/result-formats.js';
import type { BuildFlags } from './build.js';
import { addOntologyCommands, count, location } from './ontology-commands.js';
import type { PublishFlags } from './publish.js';
import type { QueryFlags } from './query.js';
import type { ServeFlags } from './serve.js';
import { addSimilarityCommands } from './similarity-commands.js';
import { addTraitCommands } from './trait-commands.js';
import { addUserCommands } from './user-commands.js';

/** Each command's code is loaded only when it runs, so that `--help` and mistakes answer at once. */
export function program(): Command {
  const root = new Command('phenokb')
    .description('Build and serve a knowledge base of evolutionary phenotypes.')
    .version(packageVersion())
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();

  withBuildOptions(root.command('build'))
    .description('read the sources, reason, and write a snapshot')
    .argument('<kb.yaml | folder>', 'a configuration, or a folder of sources')
    .action(async (input: string, flags: BuildFlags) => {
      await (await import('./build.js')).runBuild(input, flags);
    });

  withBuildOptions(root.command('serve'))
    .description('serve a snapshot over HTTP, building it first if given sources')
    .argument('<DIR | kb.yaml | folder>', 'a snapshot, a configuration, or a folder of sources')
    .option('--port <N>', 'the port to listen on; 0 takes a free one', port, DEFAULT_PORT)
    .option('--host <H>', 'the address to listen on', DEFAULT_HOST)
    .option('--base <URL>', "the server's public URL (default: where it listens)", base)
    .option('--refresh <INTERVAL>', 'build again this often, such as 24h (s, m, h or d)', interval)
    .option(
      '--token-lifetime <INTERVAL>',
      'how long a login lasts',
      interval,
      DEFAULT_TOKEN_LIFETIME,
    )
    .option('--cache <MB>', 'the memory for answers; 0 keeps none', count, DEFAULT_CACHE_MEGABYTES)
    .option(
      '--max-requests <N>',
      'how many requests to have in hand at once',
      positive,
      DEFAULT_MAX_REQUESTS,
    )
    .option('--access-log', 'log each request to standard error')
    .addOption(
      limit('--timeout <SECONDS>', 'how long any other request may take', 'timeoutSeconds').default(
        DEFAULT_TIMEOUT_SECONDS,
      ),
    )
    .option(
      '--trust-proxy <ADDRESSES>',
      'proxies whose X-Forwarded-For tells the client, with commas',
    )
    .addOption(limit('--sparql-timeout <SECONDS>', 'how long a query may run', 'timeoutSeconds'))
    .addOption(limit('--sparql-max-rows <N>', 'how many solutions a query may have', 'maxRows'))
    .addOption(limit('--sparql-queue <N>', 'how many queries may wait', 'queue'))
    .addOption(
      limit(
        '--sparql-workers <N>',
        'how many may run at once, each on its own copy of the data',
        'workers',
      ),
    )
    .action(async (input: string, flags: ServeFlags, command: Command) => {
      const { holdsSnapshot } = await import('../snapshot/manifest.js');
      if (flags.refresh !== undefined && (await holdsSnapshot(input))) {
        command.error(
          `error: --refresh needs sources, and ${input} is a snapshot. Give its kb.yaml.`,
        );
      }
      await (await import('./serve.js')).runServe(input, flags);
    });

  withBuildOptions(root.command('publish'))
    .description(
      "build if anything has changed, and send the snapshot to the configuration's store",
    )
    .argument('<kb.yaml>', 'a configuration that has "store"')
    .option('--chunk <N>', 'how many triples to send in a request (default: 20000)', positive)
    .option('--take-over', "make this folder the one that the engine's statements are saved from")
    .action(async (input: string, flags: PublishFlags) => {
      await (await import('./publish.js')).runPublish(input, flags);
    });

  const formats = [...SOLUTION_FORMATS, ...GRAPH_FORMATS].map(({ name }) => name);
  root
    .command('query')
    .description('run one SPARQL query on a snapshot, with no limits, or on a server')
    .argument('<DIR | URL>', 'a snapshot, or a running server', location)
    .argument('<query text | file.rq>', 'the query, or a file that holds it')
    .addOption(
      new Option(
        '--format <NAME>',
        'the form of the results (default: tsv, or ttl for a graph)',
      ).choices(formats),
    )
    .option('--explain', 'show the plan, and do not run it')
    .option('--base <URL>', 'what minted IRIs start with', base, DEFAULT_BASE)
    .option('--quiet', 'show no progress')
    .action(async (input: string, query: string, flags: QueryFlags, command: Command) => {
      if (isUrl(input) && command.getOptionValueSource('base') === 'cli')
        command.error('error: --base is for a snapshot. A server has a base of its own.');
      await (await import('./query.js')).runQuery(input, query, flags);
    });

  addOntologyCommands(root);
  addTraitCommands(root);
  addSimilarityCommands(root);
  addUserCommands(root);
  return root;
}

function withBuildOptions(command: Command): Command {
  return command
    .option(
      '--out <DIR>',
      "the snapshot's folder (default: .phenokb/<name of the sources' folder>)",
    )
    .option('--keep-going', 'log a broken file and build without it')
    .option('--offline', 'use no network, and take remote sources from the cache')
    .option('--force', 'build even if nothing has changed')
    .option('--quiet', 'show no progress');
}

function limit(flags: string, description: string, name: keyof SparqlLimits): Option {
  return new Option(flags, description).default(DEFAULT_SPARQL_LIMITS[name]).argParser((text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    const fault = limitFault(name, value);
    if (fault) throw new InvalidArgumentError(fault);
    return value;
  });
}

function positive(text: string): number {
  if (count(text) > 0) return count(text);
  throw new InvalidArgumentError('It must be 1 or more.');
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

function interval(text: string): string {
  try {
    parseInterval(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function base(text: string): string {
  try {
    return parseBase(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}
