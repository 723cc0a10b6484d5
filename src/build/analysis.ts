import { place } from '../formats/problem.js';
import { PhenokbError } from '../platform/errors.js';
import type { Found } from '../snapshot/findings.js';
import { runChecks } from './check/checks.js';
import type { Config } from './config.js';
import { Knowledge } from './knowledge.js';
import type { ProblemLog } from './problem-log.js';
import type { SourceFile } from './read/source-files.js';
import { Sources } from './read/sources.js';
import type { Inferences } from './reason/inferences.js';
import type { Stages } from './stages.js';

export interface Work {
  /** What the user gave, for messages. */
  readonly input: string;
  readonly config: Config;
  readonly files: readonly SourceFile[];
  readonly log: ProblemLog;
  readonly stages: Stages;
  readonly keepGoing: boolean;
}

export interface Analysis {
  readonly sources: Sources;
  readonly knowledge: Knowledge;
  readonly inferences: Inferences;
  readonly found: readonly Found[];
}

export class NoContentError extends PhenokbError {}

/** All of a build that comes before the writing. */
export async function analyse({
  input,
  config,
  files,
  log,
  stages,
  keepGoing,
}: Work): Promise<Analysis> {
  const sources = new Sources(log, keepGoing);
  await stages.run('read', () => stages.each(files, (file) => sources.read(file)));
  requireContent(sources, log, input);
  const knowledge = await stages.run('link', () => new Knowledge(sources, config, log));
  const inferences = await stages.run('reason', () => knowledge.reason());
  const found = await stages.run('check', () => runChecks(knowledge, log));
  return { sources, knowledge, inferences, found };
}

/** An empty snapshot is never what was meant, and must not replace a good one. */
function requireContent({ records }: Sources, log: ProblemLog, input: string): void {
  if (records.some(({ status }) => status === 'loaded')) return;
  const found = log
    .files()
    .slice(0, 10)
    .map(({ file, problems: [first] }) => `\n  ${place(file, first!.line)}: ${first!.message}`);
  throw new NoContentError(`${input} has no source that can be read.${found.join('')}`);
}
