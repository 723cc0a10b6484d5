import { join } from 'node:path';
import { PhenokbError } from '../errors.js';
import { Dataset } from '../rdf/dataset.js';
import { packageVersion } from '../package-files.js';
import { PROBLEMS_JSON, PROBLEMS_TEXT } from '../snapshot/layout.js';
import type { Manifest } from '../snapshot/manifest.js';
import { SnapshotWriter } from '../snapshot/writer.js';
import { buildGraph } from './build-graph.js';
import { readConfig, type Config } from './config.js';
import type { Inferences } from './inferences.js';
import { Knowledge } from './knowledge.js';
import { ProblemLog } from './problem-log.js';
import { findSources } from './source-files.js';
import { Sources } from './sources.js';
import { Stages, type Progress, type StageTime } from './stages.js';
import { vocabularyGraph } from './vocabulary-graph.js';

export interface BuildOptions {
  /** The snapshot's folder. By default it is `.phenokb/<name>` in the working directory. */
  readonly out?: string;
  /** Log a broken file and build without it, rather than fail. */
  readonly keepGoing?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface BuildResult {
  readonly directory: string;
  readonly manifest: Manifest;
  readonly stages: readonly StageTime[];
}

/** Builds a snapshot from a kb.yaml or a folder of sources. */
export async function build(input: string, options: BuildOptions = {}): Promise<BuildResult> {
  const config = await readConfig(input);
  const directory = options.out ?? join('.phenokb', config.name);
  const stages = new Stages(options.onProgress);
  const log = new ProblemLog();
  const files = await findSources(config, directory, log);

  const writer = await SnapshotWriter.open(directory);
  try {
    const sources = new Sources(log, options.keepGoing ?? false);
    await stages.run('read', () => stages.each(files, (file) => sources.read(file)));
    requireContent(sources, input);
    const knowledge = await stages.run('link', () => new Knowledge(sources, config, log));
    const inferences = await stages.run('reason', () => knowledge.reason());
    const parts = { config, sources, knowledge, inferences, log };
    const manifest = await stages.run('write', () => write(parts, writer, stages));
    return { directory, manifest, stages: stages.times };
  } finally {
    await writer.close();
  }
}

/** An empty snapshot is never what was meant, and must not replace a good one. */
function requireContent({ records }: Sources, input: string): void {
  if (records.some(({ status }) => status === 'loaded')) return;
  const found = records
    .slice(0, 10)
    .map(
      ({ name, status, format }) =>
        `\n  ${name}: ${format ?? (status === 'broken' ? 'broken' : 'no known format')}`,
    );
  throw new PhenokbError(`${input} has no source that can be read.${found.join('')}`);
}

interface Parts {
  readonly config: Config;
  readonly sources: Sources;
  readonly knowledge: Knowledge;
  readonly inferences: Inferences;
  readonly log: ProblemLog;
}

async function write(parts: Parts, writer: SnapshotWriter, stages: Stages): Promise<Manifest> {
  const { config, sources, knowledge, inferences, log } = parts;
  const { derived, annotations, names } = knowledge;
  const about = { title: config.title, builtAt: new Date().toISOString() };
  const graphs = [
    vocabularyGraph(),
    buildGraph(about, sources.records, log),
    ...knowledge.sourceGraphs,
    derived,
  ];

  await stages.each(graphs, (graph) =>
    writer.addGraph(graph.name, graph === derived ? [derived, inferences, annotations] : [graph]),
  );
  await writer.addRepeats(new Dataset(graphs).repeats());
  const manifest = await writer.commit({
    ...about,
    builtBy: `phenokb ${packageVersion()}`,
    examples: config.examples,
    sources: sources.records,
    prefixes: Object.fromEntries(names.identifiers.prefixes().namespaces),
    counts: {
      ...knowledge.counts(),
      ignoredAxioms: inferences.theory.ignored,
      unsatisfiableClasses: inferences.unsatisfiable().length,
      problems: log.totals(),
    },
  });
  await writer.replaceFile(PROBLEMS_TEXT, log.toText());
  await writer.replaceFile(PROBLEMS_JSON, log.toJson());
  return manifest;
}
