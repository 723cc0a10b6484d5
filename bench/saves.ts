import { join } from 'node:path';
import { Users } from '#dist/curation/users.js';
import { inChild } from './child.js';
import { median, printTable } from './report.js';
import { call, timeOf } from './timing.js';

const TRIES = 5;
const SUBJECT = 'TTO:1001979';
const FILLERS = ['TAO:0000250', 'TAO:0000270', 'TAO:0000429', 'TAO:0001700', 'TAO:0000107'];

type Statement = Record<string, string | number>;

/** From sending a statement until /phenotypes and /sparql have both shown it. */
export async function benchSaves(config: string, folder: string): Promise<void> {
  const snapshot = join(folder, 'kb');
  await inChild('build', [config, snapshot]);
  await new Users(snapshot).add('bench', 'bench');
  await inChild('serve', [snapshot, '128'], async ({ url }) => {
    const json = async <T>(path: string, body?: object, headers = {}): Promise<T> =>
      JSON.parse(
        (await call({ url: url! + path, body: JSON.stringify(body), headers })).toString(),
      ) as T;
    const { token } = await json<{ token: string }>('login', {
      username: 'bench',
      password: 'bench',
    });
    const shown = async (): Promise<number[]> => [
      (await json<{ total: number }>(`phenotypes?subject=${SUBJECT}&shape=flat&limit=0`)).total,
      Number(
        (
          await call({
            url: `${url}sparql?media=csv&query=${encodeURIComponent('SELECT (COUNT(*) AS ?n) { ?s a <vocab#Statement> }')}`,
          })
        )
          .toString()
          .split('\n')[1],
      ),
    ];
    async function save(statements: Statement[]): Promise<number> {
      const before = await shown();
      return timeOf(async () => {
        await json('statements', { statements }, { authorization: `Bearer ${token}` });
        if ((await shown()).some((count, index) => count <= before[index]!))
          throw new Error('A save does not show.');
      });
    }

    let count = 1000;
    const plain = (): Statement => ({
      subject: SUBJECT,
      entity: FILLERS[0]!,
      quality: 'PATO:0000070',
      count: count++,
    });
    const { terms } = await json<{ terms: { id: string }[] }>(
      'ontologies/tto/terms?select=leaves&limit=2000',
    );
    const study = (): Statement[] => [
      ...Array.from({ length: 5 }, plain).flatMap((one) =>
        terms.map(({ id }) => ({ ...one, subject: id })),
      ),
      plain(),
    ];
    const cases: [string, (at: number) => Statement[], number?][] = [
      ['A new phenotype', () => [plain()]],
      [
        'A new post-composition of "region"',
        (at) => [{ ...plain(), entity: `BSPO:0000070^develops_from(${FILLERS[at]})` }],
      ],
      [
        'A new post-composition of the root quality',
        (at) => [{ ...plain(), quality: `PATO:0000001^inheres_in(${FILLERS[at]})` }],
      ],
      ['A batch of 10,000 statements', study, 1],
      ['A new phenotype, after that batch', () => [plain()]],
    ];
    const rows: string[][] = [];
    for (const [name, make, tries = TRIES] of cases) {
      const times: number[] = [];
      for (let at = 0; at < tries; at++) times.push(await save(make(at)));
      rows.push([name, String(tries), median(times).toFixed(0), Math.max(...times).toFixed(0)]);
    }
    const search = (): Promise<number> =>
      timeOf(() => json(`analyze/phenotypes?subject=${SUBJECT}&limit=1`));
    rows.push(['The first similarity search after a save', '1', (await search()).toFixed(0), '']);
    printTable(['Save', 'Tries', 'Median ms', 'Slowest ms'], rows);
  });
}
