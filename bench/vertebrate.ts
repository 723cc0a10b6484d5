import { join } from 'node:path';
import { timeAutocomplete } from './autocomplete.js';
import { inChild } from './child.js';
import { printTable } from './report.js';

/** A full-size knowledge base. It is built and served once, since each takes minutes. */
export async function benchVertebrate(config: string, folder: string): Promise<void> {
  const snapshot = join(folder, 'kb');
  const gigabytes = (bytes: number): string => (bytes / 1e9).toFixed(2);
  const build = await inChild('build', [config, snapshot]);
  const copy = await inChild('copy', [snapshot]);
  await inChild('serve', [snapshot], async ({ seconds, bytes, url }) => {
    console.log(`${build.triples} triples.\n`);
    printTable(
      ['Step', 'Seconds', 'Memory, GB'],
      [
        ['Build', build.seconds.toFixed(1), `${gigabytes(build.bytes)} at peak`],
        ...build.stages!.map((one) => [`… ${one.stage}`, one.seconds.toFixed(1), '']),
        ['One copy of the store', copy.seconds.toFixed(1), gigabytes(copy.bytes)],
        ['Start-up, with two', seconds.toFixed(1), gigabytes(bytes)],
      ],
    );
    await timeAutocomplete(url!);
  });
}
