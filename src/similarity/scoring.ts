import type { Corpus } from './corpus.js';
import type { Key } from './hierarchy.js';
import { PROFILE_MEASURES, type Measures } from './measures.js';
import type { PairScore } from './pairwise.js';

/** One item of a query, with its best match in another profile. */
export interface Pair extends PairScore {
  readonly query: Key;
  readonly match: Key;
}

/** The score of a query against each of some profiles, given each of its items' scores against all items. */
export function scoreProfiles(
  rows: Iterable<Float64Array>,
  size: number,
  profiles: readonly Int32Array[],
  combine: Measures['combine'],
): Float64Array {
  const forward = new Float64Array(profiles.length * size);
  let columns: Float64Array | undefined;
  let position = 0;
  for (const row of rows) {
    for (let subject = 0; subject < profiles.length; subject++) {
      const profile = profiles[subject]!;
      let best = 0;
      for (let at = 0; at < profile.length; at++)
        if (row[profile[at]!]! > best) best = row[profile[at]!]!;
      forward[subject * size + position] = best;
    }
    columns ??= new Float64Array(row.length);
    for (let at = 0; at < row.length; at++) if (row[at]! > columns[at]!) columns[at] = row[at]!;
    position++;
  }
  const backward = new Float64Array(
    profiles.reduce((most, { length }) => Math.max(most, length), 0),
  );
  const scores = new Float64Array(profiles.length);
  profiles.forEach((profile, subject) => {
    for (let at = 0; at < profile.length; at++) backward[at] = columns![profile[at]!]!;
    scores[subject] = PROFILE_MEASURES[combine](
      forward.subarray(subject * size, (subject + 1) * size),
      backward.subarray(0, profile.length),
    );
  });
  return scores;
}

/** A query's score against every subject. It must have an item. */
export function scoreAll(
  corpus: Corpus,
  query: readonly Key[],
  { measure, combine }: Measures,
): Float64Array {
  function* rows(): Generator<Float64Array> {
    for (const key of query) yield corpus.scoresOf(key, measure);
  }
  return scoreProfiles(rows(), query.length, corpus.profiles, combine);
}

/** The places of the highest scores, best first. Scores that differ only by rounding keep their order. */
export function best(scores: Float64Array, count: number): number[] {
  const rounded = scores.map((score) => Math.round(score * 1e10));
  const least =
    count < scores.length ? rounded.toSorted()[scores.length - Math.max(count, 1)]! : -Infinity;
  const places: number[] = [];
  rounded.forEach((score, place) => score >= least && places.push(place));
  return places.sort((a, b) => rounded[b]! - rounded[a]! || a - b).slice(0, count);
}

export function bestPairs(
  query: readonly Key[],
  profile: readonly Key[],
  compare: (a: Key, b: Key) => PairScore,
): Pair[] {
  return query.map((key) => {
    let match = profile[0]!;
    let top = compare(key, match);
    for (const other of profile) {
      const pair = compare(key, other);
      // An item explains its own match better than a descendant that scores the same.
      if (pair.score > top.score || (pair.score === top.score && other === key))
        [match, top] = [other, pair];
    }
    return { query: key, match, ...top };
  });
}
