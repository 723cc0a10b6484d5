import type { DataObject } from '../answers/services.js';
import type { Pair, SimilarityOptions } from '../answers/similarity.js';
import { ask, type LookupFlags } from './asking.js';
import { printJson, table } from './table.js';

export type MethodFlags = LookupFlags &
  Pick<SimilarityOptions, 'corpus' | 'ic' | 'subsumers' | 'measure' | 'combine' | 'limit'>;

export interface ScoreFlags extends LookupFlags, Pick<MethodFlags, 'corpus' | 'ic'> {
  readonly absent?: string;
  readonly absentWeight?: number;
  readonly categories?: string;
}

export interface DecayFlags extends MethodFlags {
  readonly queries: number;
  readonly size: number;
  readonly seed: number;
  readonly out: string;
}

const figure = (value: number): string =>
  value !== 0 && Math.abs(value) < 0.001 ? value.toExponential(1) : value.toFixed(3);

function methodOf({ corpus, ic, subsumers, measure, combine }: MethodFlags): SimilarityOptions {
  return { corpus, ic, subsumers, measure, combine };
}

/** A pair's query, match and subsumer. */
function itemsOf(pair: Pair, key: keyof DataObject, separator: string): string[] {
  return [
    [pair.query, pair.query_quality],
    [pair.match, pair.match_quality],
    [pair.subsumer, pair.subsumer_quality],
  ].map((parts) => parts.flatMap((part) => part?.[key] ?? []).join(separator));
}

function pairTable(pairs: readonly Pair[], indent = ''): string {
  return table(
    [
      ['QUERY', 'BEST MATCH', 'SUBSUMER', 'IC', 'SCORE'],
      ...pairs.map((pair) => [
        ...itemsOf(pair, 'label', ', '),
        figure(pair.ic),
        figure(pair.score),
      ]),
    ],
    indent,
  );
}

function warnOf(unresolvable: readonly string[]): void {
  if (unresolvable.length > 0)
    console.error(`Not known, and left out: ${table([[unresolvable.join(', ')]])}`);
}

export async function runSimilar(
  path: string,
  ids: readonly string[],
  flags: MethodFlags & { why?: boolean },
): Promise<void> {
  const answer = await ask(path, flags, (kb) =>
    kb.similar(ids, { ...methodOf(flags), limit: flags.limit }),
  );
  if (flags.json) return printJson(answer);
  warnOf(answer.unresolvable_classes);
  const [head, ...lines] = table([
    ['ID', 'NAME', 'SCORE', 'EXPECT'],
    ...answer.matches.map(({ id, label, score, expect }) => [
      id,
      label,
      figure(score),
      figure(expect),
    ]),
  ]).split('\n');
  console.log(
    [
      head,
      ...lines.map((line, rank) =>
        flags.why ? `${line}\n${pairTable(answer.matches[rank]!.pairs, '    ')}\n` : line,
      ),
    ].join('\n'),
  );
}

export async function runCompare(
  path: string,
  x: string,
  y: string,
  flags: MethodFlags,
): Promise<void> {
  const answer = await ask(path, flags, (kb) =>
    kb.compare(x, y, {
      ...methodOf(flags),
      limit: flags.json ? undefined : 0,
    }),
  );
  if (flags.json) return printJson(answer);
  console.log(
    `${table(Object.entries(answer.scores).map(([name, score]) => [name, figure(score)]))}\n\n${pairTable(answer.pairs)}`,
  );
}

export async function runScore(
  path: string,
  ids: readonly string[],
  flags: ScoreFlags,
): Promise<void> {
  const { corpus, ic, absent, absentWeight, categories } = flags;
  const features = [
    ...ids.map((id) => ({ id })),
    ...(absent?.split(',') ?? []).map((id) => ({ id, isPresent: false })),
  ];
  const answer = await ask(path, flags, (kb) =>
    kb.sufficiency(features, {
      corpus,
      ic,
      absent_weight: absentWeight,
      categories: categories?.split(','),
    }),
  );
  if (flags.json) return printJson(answer);
  warnOf(answer.unresolvable_classes);
  const rows = (['simple', 'categorical', 'scaled'] as const).map((name) => [
    name,
    figure(answer[name]),
  ]);
  console.log(
    table([
      ...rows,
      ...answer.categories.map(({ label, simple }) => [`  ${label}`, figure(simple)]),
    ]),
  );
}

export async function runEnrich(
  path: string,
  ids: readonly string[],
  flags: MethodFlags,
): Promise<void> {
  const answer = await ask(path, flags, (kb) =>
    kb.enrichment(ids, { corpus: flags.corpus, limit: flags.limit }),
  );
  if (flags.json) return printJson(answer);
  warnOf([
    ...answer.unresolvable_classes,
    ...answer.unannotated.map(({ id }) => `${id} (to which nothing is annotated)`),
  ]);
  const rows = answer.results.map((result) => [
    result.id,
    result.label,
    `${result.count}/${answer.sample}`,
    result.fold_enrichment.toFixed(1),
    ...[result.p_value, result.bonferroni, result.fdr].map(figure),
  ]);
  console.log(table([['ID', 'NAME', 'TERMS', 'FOLD', 'P', 'BONFERRONI', 'FDR'], ...rows]));
}

export async function runDecay(path: string, flags: DecayFlags): Promise<void> {
  const { queries, size, seed, out } = flags;
  const answer = await ask(path, flags, (kb) =>
    kb.decay({ ...methodOf(flags), queries, size, seed }),
  );
  if (flags.json) return printJson(answer);
  const rows = answer.steps.map(({ trial, origin, replaced, match, score, expect, pairs }) => [
    trial,
    origin.id,
    replaced,
    match.id,
    match.label,
    score,
    expect,
    pairs.map((pair) => [...itemsOf(pair, 'id', '|'), pair.ic.toFixed(3)].join(' ')).join('; '),
  ]);
  const [{ writeWhole }, { tableText }, { decayPlot }] = await Promise.all([
    import('../edit/files.js'),
    import('../services/writers/table.js'),
    import('./decay-plot.js'),
  ]);
  await writeWhole(`${out}.tsv`, [
    tableText(
      [['query', 'origin', 'replaced', 'best_match', 'name', 'score', 'expect', 'pairs'], ...rows],
      '\t',
    ),
  ]);
  await writeWhole(`${out}.svg`, [decayPlot(answer)]);
  console.log(`Wrote ${out}.tsv and ${out}.svg.`);
}
