import { join } from 'node:path';
import { underLoad } from '#support/load.js';
import { inChild } from './child.js';
import { questions } from './questions.js';
import { median, percentile, printTable } from './report.js';

/** Two minutes of the services' requests, with the faults that `underLoad` brings. */
export async function benchLoad(config: string, folder: string): Promise<void> {
  const [directory, next] = [join(folder, 'kb'), join(folder, 'next')];
  await Promise.all([directory, next].map((out) => inChild('build', [config, out])));
  // The time of the build is meant to change.
  const paths = Object.values(questions([])).flatMap((mix) =>
    mix[0] && mix[0].path !== 'timestamp' ? mix[0].path : [],
  );
  const { milliseconds, failed, wrong, bytes, runaway, replacements, seconds } = await underLoad({
    directory,
    next,
    paths,
    seconds: 120,
  });
  console.log(
    `${seconds.toFixed(0)} s. The runaway query got ${runaway}, and ${replacements} workers were replaced.\n`,
  );
  const times = [
    median(milliseconds),
    percentile(milliseconds, 0.99),
    percentile(milliseconds, 1),
  ].map((time) => time.toFixed(0));
  printTable(
    [
      'Requests',
      'Failed',
      'Wrong',
      'Median ms',
      'p99 ms',
      'Slowest ms',
      'GB before, after the swap, at the end',
    ],
    [
      [
        ...[milliseconds.length, failed, wrong].map(String),
        ...times,
        bytes.map((size) => (size / 1e9).toFixed(2)).join(', '),
      ],
    ],
  );
}
