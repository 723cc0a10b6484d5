/** What the measures need to know of one item. */
export interface Totals {
  /** Its own information content. */
  readonly ic: number;
  /** The information content of its subsumers together, and their number. */
  readonly sum: number;
  readonly size: number;
}

/**
 * What a measure takes from the subsumers that two items share: the most information content of
 * any, the sum of it, their number, or 1 / (1 + the shortest path through any).
 */
export type Statistic = 'most' | 'sum' | 'count' | 'nearness';

export interface TermMeasure {
  readonly statistic: Statistic;
  readonly score: (shared: number, a: Totals, b: Totals) => number;
}

const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
const lin = (most: number, a: Totals, b: Totals): number => ratio(2 * most, a.ic + b.ic);

export const TERM_MEASURES = {
  resnik: { statistic: 'most', score: (most) => most },
  lin: { statistic: 'most', score: lin },
  jiang_conrath: { statistic: 'most', score: (most, a, b) => 1 / (1 + a.ic + b.ic - 2 * most) },
  graphic: {
    statistic: 'sum',
    // The three sums are added up in different orders, so rounding may take an item's own score past 1.
    score: (sum, a, b) => Math.min(ratio(sum, a.sum + b.sum - sum), 1),
  },
  relevance: { statistic: 'most', score: (most, a, b) => lin(most, a, b) * -Math.expm1(-most) },
  jaccard: { statistic: 'count', score: (count, a, b) => count / (a.size + b.size - count) },
  path: { statistic: 'nearness', score: (nearness) => nearness },
} as const satisfies Record<string, TermMeasure>;

/** Each takes the best match of every item of the query, and of every item of the other profile. It may reorder them. */
export const PROFILE_MEASURES = {
  median: (forward) => median(forward),
  symmetric_median: (forward, backward) => (median(forward) + median(backward)) / 2,
  fun_sim_avg: (forward, backward) => (mean(forward) + mean(backward)) / 2,
  fun_sim_max: (forward, backward) => Math.max(mean(forward), mean(backward)),
  best_match_average: (forward, backward) =>
    (sum(forward) + sum(backward)) / (forward.length + backward.length),
} as const satisfies Record<string, (forward: Float64Array, backward: Float64Array) => number>;

export interface Measures {
  readonly measure: keyof typeof TERM_MEASURES;
  readonly combine: keyof typeof PROFILE_MEASURES;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at]!;
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return ratio(sum(values), values.length);
}

function median(values: Float64Array): number {
  values.sort();
  return (values[(values.length - 1) >> 1]! + values[values.length >> 1]!) / 2;
}
