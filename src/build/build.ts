import { hash } from 'node:crypto';
import { tally } from '../platform/collections.js';
import { packageVersion } from '../platform/package-files.js';
import { Dataset } from '../rdf/dataset.js';
import { PROBLEMS_JSON, PROBLEMS_TEXT } from '../snapshot/layout.js';
import type { Manifest, OwnQueries } from '../snapshot/manifest.js';
import { recipeOf, reusableSnapshot } from '../snapshot/reuse.js';
import { SnapshotWriter } from '../snapshot/writer.js';
import { analyse, type Analysis, type Work } from './analysis.js';
import { defaultFolder, readConfig, type Config } from './config.js';
import { readOwnQueries } from './read/own-queries.js';
import { RemoteSources } from './fetch/remote-sources.js';
import { ProblemLog } from './problem-log.js';
import { findSources } from './read/source-files.js';
import { Stages, type Progress, type StageTime } from './stages.js';
import { buildGraph } from './write/build-graph.js';

export interface BuildOptions {
  /** The snapshot's folder. By default it is `.phenokb/<name>` in the working directory. */
  readonly out?: string;
  /** Log a broken file and build without it, rather than fail. */
  readonly keepGoing?: boolean;
  /** Use no network: take URLs and remote repositories from the cache. */
  readonly offline?: boolean;
  /** Build even if nothing has changed. */
  readonly force?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface BuildResult {
  readonly directory: string;
  readonly manifest: Manifest;
  /** False if nothing had changed, so that the snapshot in the folder was kept. */
  readonly built: boolean;
  /** The sources that an offline build took from the cache, which may be out of date. */
  readonly fromCache: readonly string[];
  readonly stages: readonly StageTime[];
}

/** `check` throws if the user's own queries are not sound. */
export async function buildSnapshot(
  input: string,
  options: BuildOptions,
  check: (queries: OwnQueries) => Promise<void>,
): Promise<BuildResult> {
  const config = await readConfig(input);
  const queries = await readOwnQueries(config);
  if (queries) await check(queries);
  const directory = options.out ?? defaultFolder(config);
  const stages = new Stages(options.onProgress);
  const log = new ProblemLog();
  const keepGoing = options.keepGoing ?? false;
  const local = await findSources(config, directory, log);
  const remotes = new RemoteSources(config, directory, log, options.offline ?? false);

  // The writer's lock guards the cache as well.
  const writer = await SnapshotWriter.open(directory);
  try {
    const files = await remotes.addTo(local, stages);
    const recipe = recipeOf([effectiveSettings(config, log), queries]);
    const finish = async (manifest: Manifest, built: boolean): Promise<BuildResult> => {
      await remotes.prune();
      return { directory, manifest, built, fromCache: remotes.unchecked, stages: stages.times };
    };
    const kept =
      !options.force && (await reusableSnapshot(directory, { recipe, files, keepGoing }));
    if (kept) return await finish(kept, false);

    const work = { input, config, files, log, stages, keepGoing };
    const parts = { ...work, ...(await analyse(work)), recipe, queries };
    return await finish(await stages.run('write', () => write(parts, writer, stages)), true);
  } finally {
    await writer.close();
  }
}

/**
 * The settings that shape a snapshot. Where the sources are and how they are fetched count only
 * through the files that they yield, and through what finding them has put in the problem log.
 */
function effectiveSettings(config: Config, log: ProblemLog): unknown {
  const problems = log
    .files()
    .flatMap(({ file, problems }) => problems.map((problem) => ({ file, ...problem })))
    .filter(({ kind }) => kind !== 'cached-source');
  const ignored = {
    root: undefined,
    name: undefined,
    sources: undefined,
    fetch: undefined,
    store: undefined,
  };
  return { ...config, ...ignored, problems };
}

type Parts = Work & Analysis & Pick<Manifest, 'recipe' | 'queries'>;

async function write(parts: Parts, writer: SnapshotWriter, stages: Stages): Promise<Manifest> {
  const { config, sources, knowledge, inferences, log } = parts;
  const { derived, annotations, names } = knowledge;
  const about = { title: config.title, builtAt: new Date().toISOString() };
  const prefixes = names.identifiers.prefixes();
  const graphs = [
    knowledge.vocabulary,
    buildGraph(about, sources.records, log, prefixes),
    ...knowledge.sourceGraphs,
    derived,
  ];

  await stages.each(graphs, (graph) =>
    writer.addGraph(graph.name, graph === derived ? [derived, inferences, annotations] : [graph]),
  );
  await writer.addRepeats(new Dataset(graphs).repeats());
  const commits = new Map(parts.files.map(({ name, commit }) => [name, commit]));
  const logFiles = Object.entries({ [PROBLEMS_TEXT]: log.toText(), [PROBLEMS_JSON]: log.toJson() });
  const manifest = await writer.commit(
    {
      ...about,
      builtBy: `phenokb ${packageVersion()}`,
      recipe: parts.recipe,
      problemLog: logFiles.map(([file, text]) => ({ file, sha256: hash('sha256', text) })),
      examples: config.examples,
      federation: config.federation,
      queries: parts.queries,
      description: config.description,
      license: config.license,
      sources: sources.records.map((record) => {
        const commit = commits.get(record.name);
        return commit ? { ...record, commit } : record;
      }),
      prefixes: Object.fromEntries(prefixes.namespaces),
      severities: config.validate,
      counts: {
        ...knowledge.counts(),
        ignoredAxioms: inferences.theory.ignored.length,
        ignoredAxiomKinds: Object.fromEntries(tally(inferences.theory.ignored)),
        unsatisfiableClasses: inferences.unsatisfiable().length,
        problems: log.totals(),
      },
    },
    parts.found,
  );
  for (const [file, text] of logFiles) await writer.replaceFile(file, text);
  return manifest;
}
