import { join } from 'node:path';
import { readResults } from '#dist/store/remote/results.js';
import { inChild } from './child.js';
import { RAW_QUERIES, type RawQuery } from './raw-queries.js';
import { geometricMean, printTable } from './report.js';
import { call, timeInTurn } from './timing.js';
import { onVirtuoso, sparqlCall, type Published } from './virtuoso.js';

/** Raw queries, each in several orders, on the embedded store with no cache and on Virtuoso. */
export async function benchRaw(config: string, folder: string): Promise<void> {
  const snapshot = join(folder, 'kb');
  await inChild('build', [config, snapshot]);
  await onVirtuoso(snapshot, folder, (published) =>
    inChild('serve', [snapshot, '0'], ({ url }) => compareRaw(url!, published)),
  );
}

/** As it is listed, backwards, and with every other pattern first. */
function ordersOf({ select, joined, rest = '', modifiers = '' }: RawQuery): string[] {
  const [even, odd] = [0, 1].map((side) => joined.filter((_, at) => at % 2 === side));
  const orders = [joined, joined.toReversed(), [...odd!, ...even!]].map((order) =>
    order.join(' . '),
  );
  return [...new Set(orders)].map(
    (order) => `SELECT ${select} { ${order} . ${rest} } ${modifiers}`,
  );
}

/** Each order of ours is set against the order that suits Virtuoso best. */
export async function compareRaw(url: string, published: Published): Promise<void> {
  const rows: string[][] = [];
  const ratios: number[] = [];
  for (const [name, query] of Object.entries(RAW_QUERIES)) {
    const orders = ordersOf(query);
    const calls = [
      ...orders.map((text) => sparqlCall(text, { endpoint: `${url}sparql`, base: url }, false)),
      ...orders.map((text) => sparqlCall(text, published)),
    ];
    const counts = new Set<number>();
    for (const one of calls) counts.add(readResults((await call(one)).toString()).rows.length);
    if (counts.size > 1 || counts.has(0))
      throw new Error(`"${name}" has ${[...counts].join(' or ')} rows.`);
    const times = await timeInTurn(calls, { milliseconds: 2000 });
    const [own, best] = [times.slice(0, orders.length), Math.min(...times.slice(orders.length))];
    ratios.push(...own.map((time) => time / best));
    const slowest = Math.max(...own);
    const range = `${Math.min(...own).toFixed(1)} to ${slowest.toFixed(1)}`;
    rows.push([name, [...counts].join(), range, best.toFixed(1), (slowest / best).toFixed(2)]);
    console.error(rows.at(-1)!.join(' | '));
  }
  printTable(['Query', 'Rows', 'phenokb, ms', 'Virtuoso, ms', 'Worst ratio'], rows);
  console.log(
    `Over ${ratios.length} orders of ${rows.length} queries the geometric mean is ` +
      `${geometricMean(ratios).toFixed(2)}, and the worst ${Math.max(...ratios).toFixed(2)}.\n`,
  );
}
