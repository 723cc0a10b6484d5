import { entry } from '../platform/collections.js';
import type { Corpus } from './corpus.js';
import { mean, type Measures } from './measures.js';
import { Random, itemDrawer } from './random.js';
import { scoreProfiles } from './scoring.js';

/** Random queries are made of this many draws, so that each item is scored against the corpus only once. */
const DRAWS = 600;
const QUERIES = 400;
const SUBJECTS_A_QUERY = 50;
const LARGEST_QUERY = 200;

/** Every model draws the same numbers, and on a small corpus they cost more than the scores do. */
const chanceNumbers: number[] = [];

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
  const random = new Random('chance', chanceNumbers);
  const pool = Array.from({ length: DRAWS }, itemDrawer(corpus, random));
  const rows = new Map<number, Float64Array>();
  const observations: Observation[] = [];
  for (let count = 0; count < QUERIES; count++) {
    const query = [...new Set(random.sample(pool, Math.round(LARGEST_QUERY ** random.next())))];
    const profiles = Array.from(
      { length: SUBJECTS_A_QUERY },
      () => corpus.profiles[random.below(corpus.profiles.length)]!,
    );
    const own = query.map((place) =>
      entry(rows, place, () => corpus.scoresOf(corpus.items[place]!, measure)),
    );
    const scores = scoreProfiles(own, query.length, profiles, combine);
    profiles.forEach(({ length }, at) =>
      observations.push({ querySize: query.length, size: length, score: scores[at]! }),
    );
  }
  return observations;
}

/** Least squares. A size that never varies, or varies only with the other, gets no slope. */
export function regress(observations: readonly Observation[]): ChanceModel {
  const x = new Float64Array(observations.length);
  const y = new Float64Array(observations.length);
  const z = new Float64Array(observations.length);
  observations.forEach(({ querySize, size, score }, at) => {
    x[at] = Math.log(querySize);
    y[at] = Math.log(size);
    z[at] = score;
  });
  const [meanX, meanY, meanZ] = [centre(x), centre(y), centre(z)];
  const shared = along(x, y);
  const second = along(without(y, shared, x), z);
  const first = along(x, z) - second * shared;
  const residuals = without(without(z, first, x), second, y);
  return {
    intercept: meanZ - first * meanX - second * meanY,
    slopes: [first, second],
    deviation: Math.sqrt(dot(residuals, residuals) / Math.max(observations.length - 3, 1)),
  };
}

/** Takes the mean off each value, and returns it. */
function centre(values: Float64Array): number {
  const middle = mean(values);
  for (let at = 0; at < values.length; at++) values[at]! -= middle;
  return middle;
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at]! * b[at]!;
  return total;
}

/** The slope of `b` on `a`. */
function along(a: Float64Array, b: Float64Array): number {
  const square = dot(a, a);
  return square > 1e-9 ? dot(a, b) / square : 0;
}

/** What is left of `values` once `slope` times `other` is taken off. */
function without(values: Float64Array, slope: number, other: Float64Array): Float64Array {
  const rest = values.slice();
  for (let at = 0; at < rest.length; at++) rest[at]! -= slope * other[at]!;
  return rest;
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
