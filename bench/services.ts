import { join } from 'node:path';
import { readResults } from '#dist/store/remote/results.js';
import { compareAnswers } from './agreement.js';
import { inChild } from './child.js';
import { idsOnly, questions, type Answer } from './questions.js';
import { geometricMean, printTable } from './report.js';
import { call, timeInTurn } from './timing.js';
import { onVirtuoso, quickestCall, type Published } from './virtuoso.js';

/** Each service on the embedded store, with no cache, beside Virtuoso, and then on it. Last the cache, beside a static route. */
export async function benchServices(config: string, folder: string): Promise<void> {
  const snapshot = join(folder, 'kb');
  await inChild('build', [config, snapshot]);
  await onVirtuoso(snapshot, folder, (published) =>
    inChild('serve', [snapshot, '0'], async ({ url }) => {
      await compareServices(url!, published);
      await inChild('serve', [published.config, '0'], async (other) => {
        const [seconds, gigabytes] = [other.seconds.toFixed(0), (other.bytes / 1e9).toFixed(2)];
        console.log(`Publishing took ${published.seconds.toFixed(0)} s.`);
        console.log(`A server on Virtuoso starts in ${seconds} s, with ${gigabytes} GB.\n`);
        await compareAnswers(url!, other.url!);
      });
    }),
  );
  await inChild('serve', [snapshot, '128'], ({ url }) => compareCache(url!));
}

export async function compareServices(url: string, published: Published): Promise<void> {
  const json = async (path: string): Promise<Answer> =>
    JSON.parse((await call({ url: url + path })).toString()) as Answer;
  const listed = (await json('phenotypes?entity=TAO:0000250&type=evo&shape=flat&limit=300'))
    .phenotypes as { id: string }[];

  const rows: string[][] = [];
  const ratios: number[][] = [[], []];
  const mixes = questions([0, 150, 299].map((at) => listed[at]!.id.split(':')[1]!));
  for (const [service, mix] of Object.entries(mixes)) {
    const times: number[][] = [];
    for (const question of mix) {
      const { path, sparql, check } = question;
      const named = await quickestCall([sparql].flat(), published);
      const theirs = [named, await quickestCall([idsOnly(question)], published)];
      for (const asked of check ? theirs : []) {
        const [count, ...variables] = check!;
        const headers = { ...asked.headers, accept: 'application/sparql-results+json' };
        const found = readResults((await call({ ...asked, headers })).toString())
          .rows.filter((row) => variables.every((name) => row[name]))
          .map((row) => variables.map((name) => row[name]).join());
        const [own, other] = [count(await json(path)), new Set(found).size];
        if (own !== other)
          throw new Error(`/${path} lists ${own} things, and its plain query ${other}.`);
      }
      times.push(await timeInTurn([{ url: url + path }, ...theirs], { milliseconds: 1000 }));
      console.error(
        `${path}: ${times
          .at(-1)!
          .map((time) => time.toFixed(1))
          .join(', ')} ms`,
      );
    }
    const [own = 0, ...others] = [0, 1, 2].map((side) =>
      geometricMean(times.map((all) => all[side]!)),
    );
    others.forEach((other, at) => ratios[at]!.push(own / other));
    const cells = others.flatMap((other) => [other.toFixed(1), (own / other).toFixed(2)]);
    rows.push([`\`${service}\``, String(mix.length), own.toFixed(1), ...cells]);
  }
  printTable(
    [
      'Service',
      'Requests',
      'phenokb, ms',
      'Virtuoso with names, ms',
      'Ratio',
      'Ids only, ms',
      'Ratio',
    ],
    [
      ...rows,
      ['Geometric mean', '', '', ...ratios.flatMap((all) => ['', geometricMean(all).toFixed(2)])],
    ],
  );
}

async function compareCache(url: string): Promise<void> {
  const rows: string[][] = [];
  for (const path of ['term/TAO:0000250', 'phenotypes?entity=TAO:0001700']) {
    const body = await call({ url: url + path });
    await inChild('static', [body.toString()], async (fixed) => {
      const [own, other] = (await timeInTurn(
        [{ url: url + path }, { url: `${fixed.url}term/search` }],
        { milliseconds: 5000, most: 6000 },
      )) as [number, number];
      rows.push([
        `\`/${path}\``,
        (body.length / 1000).toFixed(0),
        own.toFixed(2),
        other.toFixed(2),
        (own / other).toFixed(2),
      ]);
    });
  }
  printTable(['Cached answer', 'KB', 'phenokb, ms', 'Static Express route, ms', 'Ratio'], rows);
}
