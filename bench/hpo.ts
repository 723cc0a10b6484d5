import { dirname, join } from 'node:path';
import type { Measures } from '#dist/similarity/measures.js';
import { pairwise } from '#dist/similarity/pairwise.js';
import { Random } from '#dist/similarity/random.js';
import { inChild } from './child.js';
import { Diseases } from './diseases.js';
import { PlainSearch } from './plain-search.js';
import { median, percentile, printTable } from './report.js';
import { printCalibration, printRecovery } from './retrieval.js';

const QUERIES = 30;
const TERMS = 5;
const LIMIT = 10;

const METHODS: readonly Measures[] = [
  { measure: 'graphic', combine: 'fun_sim_avg' },
  { measure: 'graphic', combine: 'best_match_average' },
  { measure: 'resnik', combine: 'fun_sim_avg' },
  { measure: 'resnik', combine: 'median' },
];

/** Phenotype similarity over every disease: how fast it is, and how good. */
export async function benchHpo(config: string, folder: string): Promise<void> {
  const diseases = await Diseases.read(dirname(config));
  const random = new Random('speed');
  const queries = Array.from({ length: QUERIES }, () => diseases.randomTerms(random, TERMS));
  printSpeed(diseases, queries);

  const snapshot = join(folder, 'kb');
  await inChild('build', [config, snapshot]);
  await inChild('serve', [snapshot], ({ url }) => printServing(url!, queries));

  printRecovery(diseases, METHODS);
  printCalibration(diseases, METHODS);
}

function timed<T>(work: () => T): [milliseconds: number, result: T] {
  const start = performance.now();
  const result = work();
  return [performance.now() - start, result];
}

/** The two take turns, so that both meet the same noise, and must agree. */
function printSpeed(diseases: Diseases, queries: readonly string[][]): void {
  const plain = new PlainSearch(diseases);
  const rows = (['graphic', 'resnik'] as const).map((measure) => {
    const measures: Measures = { measure, combine: 'fun_sim_avg' };
    for (const query of queries) diseases.search(measures, query, LIMIT);
    const times = queries.map((query) => {
      const [own, matches] = timed(() => diseases.search(measures, query, LIMIT));
      const [bar, scores] = timed(() => plain.search(measure, query));
      if (matches.some(({ score }, rank) => Math.abs(score - scores[rank]!) > 1e-9))
        throw new Error(`The two searches disagree on ${query.join(' ')}.`);
      return { own, bar };
    });
    const [own, bar] = [median(times.map((t) => t.own)), median(times.map((t) => t.bar))];
    return [`\`${measure}\``, own.toFixed(1), bar.toFixed(0), (bar / own).toFixed(1)];
  });
  const { corpus } = diseases;
  console.log(
    `${TERMS} terms against ${corpus.subjects.length} diseases: the median of ${QUERIES} queries.\n`,
  );
  printTable(['Measure', 'Search, ms', 'Plain pairwise, ms', 'Ratio'], rows);

  const keys = new Random('pairs').sample(corpus.items, 1000);
  const rate = (pairs: number, work: () => void): string =>
    (pairs / timed(work)[0] / 1000).toFixed(1);
  const inRows = rate(keys.length * corpus.items.length, () => {
    for (const key of keys) corpus.scoresOf(key, 'graphic');
  });
  const compare = pairwise(corpus, 'graphic');
  const singly = rate(keys.length * corpus.items.length, () => {
    for (const a of keys) for (const b of corpus.items) compare(a, b);
  });
  console.log(
    `GraphIC: ${inRows} M pairs/s for a term against all ${corpus.items.length}, as in a search, and ${singly} M pairs/s one by one, as in a comparison.\n`,
  );
}

async function printServing(url: string, queries: readonly string[][]): Promise<void> {
  const call = async (path: string): Promise<number> => {
    const start = performance.now();
    const response = await fetch(url + path);
    await response.arrayBuffer();
    if (!response.ok) throw new Error(`${path} gave ${response.status}.`);
    return performance.now() - start;
  };
  const search = (terms: readonly string[], limit = LIMIT): Promise<number> =>
    call(`analyze/phenotypes.json?input_items=${terms.join('+')}&limit=${limit}`);
  /** The times of another service's requests, one after another for as long as the work lasts. */
  const beside = async (work: Promise<unknown>): Promise<number[]> => {
    let isDone = false;
    const times: number[] = [];
    const others = async (): Promise<void> => {
      while (!isDone) times.push(await call('term/HP:0000252.json'));
    };
    await Promise.all([work.finally(() => (isDone = true)), others()]);
    return times;
  };
  const row = (name: string, times: readonly number[]): string[] => [
    name,
    ...[0.5, 1].map((share) => percentile(times, share).toFixed(0)),
  ];

  await call('term/HP:0000252.json');
  const first = search(queries[0]!);
  const rows = [row('`/term/{id}` during the first search', await beside(first))];
  const searches: number[] = [];
  for (const query of queries) searches.push(await search(query));
  const wide = [...new Set(queries.flat())];
  const heavy = Promise.all(queries.map((_, at) => search(wide.slice(at))));
  rows.push(
    row(`\`/term/{id}\` during ${QUERIES} searches of over 100 terms`, await beside(heavy)),
  );
  printTable(
    ['Over HTTP', 'Median, ms', 'Longest, ms'],
    [row('The first search', [await first]), row('A later search', searches), ...rows],
  );
}
