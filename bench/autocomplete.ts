import { inChild } from './child.js';
import { percentile, printTable } from './report.js';
import { call, timeOf } from './timing.js';

const WARM_UP = 500;
const CALLS = 3000;
const LONGEST_PREFIX = 10;

const read = async (url: string): Promise<string> => (await call({ url })).toString();
const timed = (url: string): Promise<number> => timeOf(() => call({ url }));

/** Autocomplete beside a static Express route. They take turns, so that both meet the same noise. */
export async function timeAutocomplete(url: string): Promise<void> {
  const names = await namesAt(url);
  const paths = prefixesOf(names, WARM_UP + CALLS).map(
    (prefix) => `term/search?text=${encodeURIComponent(prefix)}&limit=10`,
  );
  const first = await timed(url + paths[0]);
  // The static route sends a real answer, so that the client has as much to read from both.
  await inChild('static', [await read(url + paths[0])], async ({ url: staticUrl }) => {
    const fixed: number[] = [];
    const search: number[] = [];
    for (const path of paths) {
      fixed.push(await timed(staticUrl + path));
      search.push(await timed(url + path));
    }
    const row = (name: string, times: number[]): string[] => [
      name,
      ...[0.5, 0.95].flatMap((share) => {
        const [own, bar] = [times, fixed].map((all) => percentile(all.slice(WARM_UP), share));
        return [own!.toFixed(2), (own! / bar!).toFixed(2)];
      }),
    ];
    console.log(`${CALLS} prefixes of ${names.length} names, after ${WARM_UP} to warm up.`);
    console.log(`The first search of all took ${Math.ceil(first)} ms.\n`);
    printTable(
      ['Route', 'p50, ms', 'Ratio', 'p95, ms', 'Ratio'],
      [row('Static Express route', fixed), row('`/term/search?text=…&limit=10`', search)],
    );
  });
}

async function namesAt(url: string): Promise<string[]> {
  type Listing = Record<'ontologies' | 'terms', { id: string; name: string }[]>;
  const list = async (path: string): Promise<Listing> =>
    JSON.parse(await read(url + path)) as Listing;
  const names: string[] = [];
  for (const { id } of (await list('ontologies')).ontologies) {
    for (const { name } of (await list(`ontologies/${id}/terms`)).terms) names.push(name);
  }
  return names.sort();
}

/** The same in every run: Park and Miller's generator, from a fixed seed. */
function prefixesOf(names: readonly string[], count: number): string[] {
  let state = 20_260_101;
  const below = (limit: number): number => (state = (state * 48_271) % 2_147_483_647) % limit;
  return Array.from({ length: count }, () =>
    [...names[below(names.length)]!.trim()].slice(0, 1 + below(LONGEST_PREFIX)).join(''),
  );
}
