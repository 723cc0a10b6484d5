import { double, integer, literal, type Term } from '../rdf/term.js';
import { badParameter, throwUnknown } from '../services/parameters.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import type { Explanation, Match, Member } from './messages.js';
import { featuresOf, type Profiles } from './profiles.js';
import type { Rating } from './sufficiency.js';

// Each of these asks the similarity thread, and gives what it says as rows for a frame.

export async function findSimilar(
  profiles: Profiles,
  { settings, slots, page, signal }: Lookup,
): Promise<Found> {
  const [subject] = slots.get('subject') ?? [];
  if (slots.has('input_items') === (subject !== undefined))
    throw badParameter('input_items', 'or else "subject" must be given, and not both.');
  const { members, unresolvable } = profiles.members(
    slots.get('input_items'),
    settings.get('corpus'),
  );
  const isByVariation = settings.get('profile') === 'variation';
  if (isByVariation && subject === undefined)
    throw badParameter('profile', 'is the variation of a "subject", and none is given.');
  const method = profiles.method(settings, {
    subject: subject ?? members[0],
    wanted: isByVariation ? 'genes' : undefined,
  });
  // A subject with no phenotypes of its own matches nothing.
  const stored = (iri: Term): Member[] =>
    isByVariation
      ? profiles.variationOf(iri)
      : profiles.hasProfile(iri, method.corpus)
        ? [iri]
        : [];
  const query = subject === undefined ? members : stored(subject);
  const { matches, total } = await profiles.thread.call('search', [method, query, page], signal);
  return {
    rows: [{ corpus: literal(method.corpus) }, ...listed(unresolvable)],
    list: { total, batches: lazily(matches, matchRows) },
  };
}

export async function compareProfiles(
  profiles: Profiles,
  { settings, slots, page, signal }: Lookup,
): Promise<Found> {
  const [x, y] = ['x', 'y'].map((name) => {
    const { members, unresolvable } = profiles.members(slots.get(name), settings.get('corpus'));
    if (members.length === 0 || unresolvable.length > 0)
      throwUnknown(name, 'term, phenotype or subject with phenotypes', unresolvable[0] ?? '');
    return members;
  }) as [Member[], Member[]];
  const method = profiles.method(settings, {
    wanted: profiles.corpusOf(y[0]) ?? profiles.corpusOf(x[0]),
  });
  const { scores, pairs, matrix } = await profiles.thread.call(
    'compare',
    [method, x, y, page],
    signal,
  );
  const all = Object.fromEntries(
    Object.entries(scores).map(([name, score]) => [name, double(score)]),
  );
  return {
    rows: [
      { corpus: literal(method.corpus), score: all[method.combine], ...all },
      ...pairs.map(pairRow),
    ],
    list: {
      total: pairs.length,
      batches: lazily(matrix, (cells, rank) =>
        cells.map((cell, column) => ({ rank: integer(rank), ...pairRow(cell, column) })),
      ),
    },
  };
}

export async function rateProfile(
  profiles: Profiles,
  { settings, slots, signal }: Lookup,
): Promise<Found> {
  const weight = Number(settings.get('absent_weight'));
  if (!(weight >= 0 && weight <= 1))
    throw badParameter('absent_weight', 'must be a number from 0 to 1.');
  const stated = featuresOf(settings.get('annotation_profile')!).map(({ id, isPresent }) => ({
    id,
    member: profiles.member(id),
    weight: isPresent ? 1 : weight,
  }));
  const features = stated.flatMap(({ member, weight: own }) =>
    member === undefined ? [] : { member, weight: own },
  );
  const method = profiles.method(settings, { wanted: profiles.corpusOf(features[0]?.member) });
  const { categorical, scaled, categories, ...whole } = await profiles.thread.call(
    'sufficiency',
    [method, features, slots.get('categories')],
    signal,
  );
  const row = ({ simple, profile, corpus }: Rating, start: string): Row => ({
    [`${start}simple`]: double(simple),
    ...Object.fromEntries(
      (['mean', 'max', 'sum'] as const).flatMap(
        (key) =>
          [
            [start + key, double(profile[key])],
            [`${start}usual_${key}`, double(corpus[key])],
          ] as const,
      ),
    ),
  });
  return {
    rows: [
      {
        corpus: literal(method.corpus),
        categorical: double(categorical),
        scaled: double(scaled),
        ...row(whole, ''),
      },
      ...categories.map((rating) => ({ category: rating.category, ...row(rating, 'its_') })),
      ...listed(stated.filter(({ member }) => member === undefined).map(({ id }) => id)),
    ],
  };
}

export async function findEnriched(
  profiles: Profiles,
  { settings, slots, page, signal }: Lookup,
): Promise<Found> {
  const { members, unresolvable } = profiles.members(slots.get('input_items'));
  const method = profiles.method(settings);
  const { results, total, population, sample, unannotated } = await profiles.thread.call(
    'enrichment',
    [method, members, page],
    signal,
  );
  const batches = lazily(results, ({ subject, count, size, fold, logP, bonferroni, fdr }, rank) => [
    {
      rank: integer(rank),
      subject,
      count: integer(count),
      size: integer(size),
      fold: double(fold),
      p: double(Math.exp(logP)),
      log_p: double(logP / Math.LN10),
      bonferroni: double(bonferroni),
      fdr: double(fdr),
    },
  ]);
  return {
    rows: [
      { corpus: literal(method.corpus), population: integer(population), sample: integer(sample) },
      ...unannotated.map((term) => ({ unannotated: term })),
      ...listed(unresolvable),
    ],
    list: { total, batches },
  };
}

export async function runDecay(profiles: Profiles, { settings, signal }: Lookup): Promise<Found> {
  const [queries, size, seed] = ['queries', 'size', 'seed'].map((name) =>
    Number(settings.get(name)),
  ) as [number, number, number];
  for (const [name, value] of Object.entries({ queries, size }))
    if (value < 1 || value > 1000) throw badParameter(name, 'must be from 1 to 1000.');
  const method = profiles.method(settings);
  const steps = await profiles.thread.call('decay', [method, { queries, size, seed }], signal);
  const rows = steps.flatMap((step, rank) =>
    matchRows(step, rank).map((row) => ({
      ...row,
      trial: integer(step.query),
      origin: step.origin,
      replaced: integer(step.replaced),
    })),
  );
  return { rows: [{ corpus: literal(method.corpus) }, ...rows] };
}

/** A batch for each member, made only when it is to be sent. */
function* lazily<T>(
  members: readonly T[],
  rowsOf: (member: T, rank: number) => Row[],
): Generator<Row[]> {
  for (const [rank, member] of members.entries()) yield rowsOf(member, rank);
}

function matchRows({ subject, score, expect, pairs }: Match, rank: number): Row[] {
  const match = { rank: integer(rank), subject, score: double(score), expect: double(expect) };
  return pairs.map((pair, position) => ({ ...match, ...pairRow(pair, position) }));
}

function pairRow({ query, match, subsumer, ic, score }: Explanation, position: number): Row {
  return {
    position: integer(position),
    query: query.entity,
    query_quality: query.quality,
    match: match.entity,
    match_quality: match.quality,
    subsumer: subsumer?.entity,
    subsumer_quality: subsumer?.quality,
    ic: double(ic),
    pair_score: double(score),
  };
}

function listed(ids: readonly string[]): Row[] {
  return ids.map((id, order) => ({ unresolvable: literal(id), order: integer(order) }));
}
