// How good a search's answers are. None of this depends on the machine.
import type { Measures } from '#dist/similarity/measures.js';
import { Random } from '#dist/similarity/random.js';
import type { Diseases } from './diseases.js';
import { printTable } from './report.js';

const TRIALS = 500;
const LEAST_TERMS = 6;

const RANDOM_QUERIES = 200;
const QUERY_SIZES = [5, 20];
const THRESHOLDS = [0.01, 0.1, 1, 10, 100];

const nameOf = ({ measure, combine }: Measures): string => `\`${measure}\`, \`${combine}\``;

/** A query is half of a disease's terms, with random ones that it does not have. */
export function printRecovery(diseases: Diseases, methods: readonly Measures[]): void {
  const random = new Random('recovery');
  const eligible = [...diseases.profiles].filter(([, { length }]) => length >= LEAST_TERMS);
  const trials = random.sample(eligible, TRIALS).map(([disease, terms]) => {
    const half = random.sample(terms, Math.ceil(terms.length / 2));
    const noise = diseases.randomTerms(random, half.length, terms);
    return { disease, half, noise };
  });
  const rates = (measures: Measures, share: number): string[] => {
    const ranks = trials.map(({ disease, half, noise }) => {
      const query = [...half, ...noise.slice(0, Math.ceil(noise.length * share))];
      const matches = diseases.search(measures, query, 11);
      const own = matches.find(({ subject }) => subject === disease);
      // A tie counts against the disease.
      return own ? matches.filter(({ score }) => score > own.score - 1e-9).length : Infinity;
    });
    return [1, 10].map(
      (top) => `${((100 * ranks.filter((rank) => rank <= top).length) / ranks.length).toFixed(1)}%`,
    );
  };
  console.log(
    `Recovery of ${trials.length} of the ${eligible.length} diseases with ${LEAST_TERMS} or more terms.\n`,
  );
  printTable(
    ['Method', 'A third noise: top 1', 'Top 10', 'Half noise: top 1', 'Top 10'],
    methods.map((measures) => [nameOf(measures), ...rates(measures, 0.5), ...rates(measures, 1)]),
  );
}

/** If E were exact, a random query would have on average t diseases with E at most t. */
export function printCalibration(diseases: Diseases, methods: readonly Measures[]): void {
  const rows = methods.flatMap((measures) =>
    QUERY_SIZES.map((size) => {
      const random = new Random(`calibration ${size}`);
      const counts = THRESHOLDS.map(() => 0);
      for (let trial = 0; trial < RANDOM_QUERIES; trial++) {
        const expects = diseases.expects(measures, diseases.randomTerms(random, size));
        THRESHOLDS.forEach((most, at) => (counts[at]! += expects.filter((e) => e <= most).length));
      }
      return [
        nameOf(measures),
        String(size),
        ...counts.map((count) => String(Number((count / RANDOM_QUERIES).toPrecision(2)))),
      ];
    }),
  );
  console.log(`Diseases with E at most t, as the mean of ${RANDOM_QUERIES} random queries.\n`);
  printTable(['Method', 'Terms', ...THRESHOLDS.map((most) => `t = ${most}`)], rows);
}
