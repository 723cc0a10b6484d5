import { entry } from '../platform/collections.js';
import type { Corpus } from './corpus.js';
import { mean, sum, type Measures } from './measures.js';
import { Random, itemDrawer } from './random.js';
import { scoreProfiles } from './scoring.js';

/** Random queries are made of this many draws, so that each item is scored against the corpus only once. */
const DRAWS = 600;
const QUERIES = 400;
const SUBJECTS_A_QUERY = 50;
const LARGEST_QUERY = 200;

const EULER = 0.5772;

export interface Observation {
  readonly querySize: number;
  readonly size: number;
  readonly score: number;
}

/** How chance scores depend on the sizes of two profiles. */
export interface ChanceModel {
  readonly intercept: number;
  /** By the natural log of the query's size, and of the other's. */
  readonly slopes: readonly [number, number];
  readonly deviation: number;
}

/** The scores of seeded random queries against randomly chosen profiles of the corpus. */
export function chanceScores(corpus: Corpus, { measure, combine }: Measures): Observation[] {
  const random = new Random('chance');
  const pool = Array.from({ length: DRAWS }, itemDrawer(corpus, random));
  const rows = new Map<number, Float64Array>();
  return Array.from({ length: QUERIES }, () => {
    const query = [...new Set(random.sample(pool, Math.round(LARGEST_QUERY ** random.next())))];
    const profiles = Array.from(
      { length: SUBJECTS_A_QUERY },
      () => corpus.profiles[random.below(corpus.profiles.length)]!,
    );
    const own = query.map((place) =>
      entry(rows, place, () => corpus.scoresOf(corpus.items[place]!, measure)),
    );
    const scores = scoreProfiles(own, query.length, profiles, combine);
    return profiles.map(({ length }, at) => ({
      querySize: query.length,
      size: length,
      score: scores[at]!,
    }));
  }).flat();
}

/** Least squares. A size that never varies, or varies only with the other, gets no slope. */
export function regress(observations: readonly Observation[]): ChanceModel {
  const columns = [
    observations.map(({ querySize }) => Math.log(querySize)),
    observations.map(({ size }) => Math.log(size)),
    observations.map(({ score }) => score),
  ];
  const means = columns.map(mean);
  const [x, y, z] = columns.map((column, at) => column.map((value) => value - means[at]!)) as [
    number[],
    number[],
    number[],
  ];
  const dot = (a: readonly number[], b: readonly number[]): number =>
    sum(a.map((value, at) => value * b[at]!));
  const along = (a: readonly number[], b: readonly number[]): number =>
    dot(a, a) > 1e-9 ? dot(a, b) / dot(a, a) : 0;
  const shared = along(x, y);
  const second = along(
    y.map((value, at) => value - shared * x[at]!),
    z,
  );
  const first = along(x, z) - second * shared;
  const residuals = z.map((value, at) => value - first * x[at]! - second * y[at]!);
  return {
    intercept: means[2]! - first * means[0]! - second * means[1]!,
    slopes: [first, second],
    deviation: Math.sqrt(dot(residuals, residuals) / Math.max(observations.length - 3, 1)),
  };
}

/** How many of a corpus's subjects would score so well by chance, if chance scores follow a Gumbel law. */
export function expectOf(
  { intercept, slopes, deviation }: ChanceModel,
  { querySize, size, score }: Observation,
  subjects: number,
): number {
  const residual = score - intercept - slopes[0] * Math.log(querySize) - slopes[1] * Math.log(size);
  const z = deviation > 1e-12 ? residual / deviation : 0;
  return -Math.expm1(-Math.exp(-((z * Math.PI) / Math.sqrt(6) + EULER))) * subjects;
}
