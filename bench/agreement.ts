import fc from 'fast-check';
import { printTable } from './report.js';

const REQUESTS = 300;
const ENTITIES = ['TAO:0000107', 'TAO:0000250', 'TAO:0001700', 'TAO:0000270', 'TAO:0000429'];
const QUALITIES = ['PATO:0000462', 'PATO:0000052', 'PATO:0000117'];
const SUBJECTS = ['TTO:1380', 'TTO:1360', 'TTO:1001979', 'ZDB-GENE-980526-166'];

/** One of the values, or else, `often` times as likely as each of them, none. */
const some = (values: readonly string[], often = 1): fc.Arbitrary<string> =>
  fc.constantFrom(...values, ...Array<string>(often).fill(''));

const filters = {
  entity: some(ENTITIES),
  quality: some(QUALITIES, 3),
  subject: some(SUBJECTS, 3),
  pub: some(['PSPUB:0000013', 'PSPUB:0000002'], 10),
  parts: some(['true']),
  related: some(['true'], 2),
  inherited: some(['true'], 2),
  type: some(['evo', 'devo'], 4),
};

function requests(route: string, more: Record<string, fc.Arbitrary<string>>): fc.Arbitrary<string> {
  return fc
    .record({ ...filters, ...more })
    .filter(({ entity, quality }) => entity !== '' || quality !== '')
    .map((given) => Object.entries(given).filter(([, value]) => value))
    .map((pairs) => `${route}?${new URLSearchParams(pairs).toString()}`);
}

/** Sends the same seeded requests to a server on the embedded store and to one on an engine. */
export async function compareAnswers(embedded: string, external: string): Promise<void> {
  const idsAt = async (path: string): Promise<fc.Arbitrary<string>> => {
    const { results } = (await (await fetch(embedded + path)).json()) as {
      results: { id: string }[];
    };
    return fc.constantFrom(...results.map(({ id }) => id));
  };
  const about = async (type: string, ...routes: string[]): Promise<fc.Arbitrary<string>> =>
    fc
      .tuple(fc.constantFrom(...routes), await idsAt(`browse/${type}?limit=100000`))
      .map(([route, id]) => route.replace('*', encodeURIComponent(id)));
  const kinds = {
    '`/phenotypes`': requests('phenotypes', {
      group: some(['root', 'TTO:1380']),
      shape: some(['flat'], 2),
    }),
    '`/phenotypes/summary`': requests('phenotypes/summary', { examples: some(['2']) }),
    'One term, taxon, gene or phenotype': fc.oneof(
      await about('term', 'term/*', 'term/*/mappings', 'phenotypes/summary/anatomy/*'),
      await about('taxon', 'taxon/*', 'term/*'),
      await about('gene', 'gene/*', 'phenotypes/summary/gene/*'),
      await about('phenotype', 'phenotype/*'),
    ),
  };

  const rows: string[][] = [];
  for (const [kind, paths] of Object.entries(kinds)) {
    const counts = { same: 0, refused: 0, different: 0 };
    for (const path of fc.sample(paths, { seed: 1, numRuns: REQUESTS, unbiased: true })) {
      const [own, other] = await Promise.all([embedded, external].map((url) => textAt(url, path)));
      if (own === undefined) throw new Error(`/${path} fails on the embedded store.`);
      const outcome = own === other ? 'same' : other === undefined ? 'refused' : 'different';
      if (outcome !== 'same') console.error(`${outcome}: /${path}`);
      counts[outcome]++;
    }
    rows.push([kind, ...Object.values(counts).map(String)]);
  }
  printTable(['Requests', 'The same', 'Failed on Virtuoso', 'Different'], rows);
}

/** Without the server's own address. Undefined if it fails. */
async function textAt(url: string, path: string): Promise<string | undefined> {
  const response = await fetch(url + path);
  const text = await response.text().catch(() => undefined);
  return response.ok ? text?.replaceAll(url, '/') : undefined;
}
