import { join } from 'node:path';
import { build } from '../assembly/build.js';
import type { BuildResult } from '../build/build.js';
import type { Progress } from '../build/stages.js';
import { PROBLEMS_TEXT } from '../snapshot/layout.js';
import { CLEAR_LINE, DOING } from './progress.js';
import { amount } from './table.js';

export interface BuildFlags {
  readonly out?: string;
  readonly keepGoing?: boolean;
  readonly offline?: boolean;
  readonly force?: boolean;
  readonly quiet?: boolean;
}

/** Builds, with progress on standard error and a summary on standard output. */
export async function runBuild(
  input: string,
  { out, keepGoing, offline, force, quiet }: BuildFlags,
): Promise<BuildResult> {
  const result = await build(input, {
    out,
    keepGoing,
    offline,
    force,
    onProgress: quiet ? undefined : showProgress,
  }).finally(() => {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  });
  for (const name of result.fromCache) {
    console.error(`Offline: using the cached copy of ${name}, which may be out of date.`);
  }
  console.log(result.built ? summary(result) : upToDate(result));
  return result;
}

/** A terminal gets one line that keeps changing, and a log one line for each stage. */
function showProgress({ stage, item }: Progress): void {
  const { stderr } = process;
  if (stderr.isTTY) {
    const line = `${DOING[stage]}${item ? ` ${item.number}/${item.of} ${item.name}` : '…'}`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  } else if (!item) stderr.write(`${DOING[stage]}…\n`);
}

function upToDate({ directory, manifest }: BuildResult): string {
  return (
    `"${manifest.title}" is up to date: ${directory}\n` +
    `  Nothing has changed since it was built at ${manifest.builtAt}. Add --force to build it again.`
  );
}

function summary({ directory, manifest, stages }: BuildResult): string {
  const { counts, sources } = manifest;
  const { problems } = counts;
  const seconds = stages.reduce((sum, stage) => sum + stage.seconds, 0);
  const named = (status: string): string[] =>
    sources.filter((source) => source.status === status).map(({ name }) => name);
  const some = (names: string[]): string =>
    names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');

  const rows: [heading: string, text: string][] = [
    ['Loaded', `${amount(named('loaded').length, 'file')}, of which ${counts.studies} NeXML`],
    ['Broken', some(named('broken'))],
    ['Not read', some(named('not-read'))],
    ['Skipped', some(named('skipped'))],
    [
      'Terms',
      `${amount(counts.terms, 'term')} and ${amount(counts.postCompositions, 'post-composition')}`,
    ],
    [
      'Subjects',
      `${amount(counts.taxa, 'taxon', 'taxa')}, ${amount(counts.genes, 'gene')}, ${amount(counts.genotypes, 'genotype')} and ${amount(counts.diseases, 'disease')}`,
    ],
    ['Data', dataOf(counts)],
    [
      'Reasoning',
      `${amount(counts.unsatisfiableClasses, 'unsatisfiable class', 'unsatisfiable classes')}; ${amount(counts.ignoredAxioms, 'axiom')} kept but not used`,
    ],
    [
      'Not used',
      Object.entries(counts.ignoredAxiomKinds)
        .map(([kind, count]) => `${kind}: ${count}`)
        .join('; '),
    ],
    ['Graph', amount(counts.triples, 'triple')],
    [
      'Problems',
      `${amount(problems.error, 'error')}, ${amount(problems.warning, 'warning')} and ${amount(problems.note, 'note')}, in ${join(directory, PROBLEMS_TEXT)}`,
    ],
    ['Time', stages.map((time) => `${time.stage} ${time.seconds.toFixed(1)} s`).join(', ')],
  ];
  const lines = rows
    .filter(([, text]) => text)
    .map(([heading, text]) => `  ${heading.padEnd(10)} ${text}`);
  return [`Built "${manifest.title}" in ${seconds.toFixed(1)} s: ${directory}`, ...lines].join(
    '\n',
  );
}

function dataOf(counts: BuildResult['manifest']['counts']): string {
  const own = `${amount(counts.annotations, 'annotation')} of ${amount(counts.phenotypes, 'phenotype')}, and ${amount(counts.homologies, 'homology', 'homologies')}`;
  if (counts.hpoAnnotations === 0) return own;
  const hpo = `${amount(counts.hpoAnnotations, 'annotation')} from HPO tables`;
  return counts.annotations + counts.homologies === 0 ? hpo : `${own}; ${hpo}`;
}
