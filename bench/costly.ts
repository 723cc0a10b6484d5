import { join } from 'node:path';
import { costlyRequests, visit } from '#support/costly.js';
import { inChild } from './child.js';
import { median, printTable } from './report.js';

const SLOWEST = 5;

/** A client leaves after this long. */
const MILLISECONDS = 5000;

/** How long look-ups take beside each route's most costly request. */
export async function benchCostly(config: string, folder: string): Promise<void> {
  const snapshot = join(folder, 'kb');
  await inChild('build', [config, snapshot]);
  await inChild('serve', [snapshot, '0'], async ({ url }) => {
    const visits = [];
    for (const { route, types, path } of await costlyRequests(url!)) {
      for (const accept of [...types, 'text/turtle']) {
        const visited = await visit(url!, path, { accept, milliseconds: MILLISECONDS });
        const times = visited.lookUps.map(({ milliseconds }) => milliseconds);
        visits.push({ ...visited, route, accept, times, slowest: Math.max(...times) });
      }
    }
    const left = visits.filter(({ hasLeft }) => hasLeft);
    const pages = visits.filter(({ accept }) => accept === 'text/html');
    const most = (values: number[]): string => Math.max(...values).toFixed(1);
    console.log(
      `${visits.length} requests. The median look-up took ${median(visits.flatMap(({ times }) => times)).toFixed(0)} ms. ` +
        `${left.length} clients left, after which the server used at most ${most(left.map((one) => one.cpuSecondsAfter))} s of CPU. ` +
        `The longest page has ${most(pages.map(({ bytes }) => bytes / 1e6))} MB.\n`,
    );
    printTable(
      ['Beside', 'As', 'Slowest look-up, ms'],
      visits
        .sort((a, b) => b.slowest - a.slowest)
        .slice(0, SLOWEST)
        .map(({ route, accept, slowest }) => [`\`${route}\``, accept, slowest.toFixed(0)]),
    );
  });
}
