import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { untilIdle } from '#support/costly.js';
import { inChild } from './child.js';
import { printTable, median } from './report.js';
import type { Measured } from './steps.js';
import { timeOf } from './timing.js';

const ROUNDS = 3;

const RUNAWAY = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f }';

type Runs = Record<'build' | 'bare' | 'first' | 'again' | 'worker' | 'term', Measured[]>;

/** Building and starting beside a bare load of the same triples. */
export async function benchTeleost(config: string, folder: string): Promise<void> {
  const [snapshot, triples] = [join(folder, 'kb'), join(folder, 'kb.nt')];
  const runs: Runs = { build: [], bare: [], first: [], again: [], worker: [], term: [] };
  // They take turns, so that a change in the machine's speed falls on all of them.
  for (let round = 1; round <= ROUNDS; round++) {
    console.error(`Round ${round} of ${ROUNDS}`);
    rmSync(snapshot, { recursive: true, force: true });
    runs.build.push(await inChild('build', [config, snapshot]));
    if (round === 1) await inChild('export', [snapshot, triples]);
    runs.bare.push(await inChild('bare', [triples]));
    runs.first.push(await inChild('start', [snapshot]));
    const timeOut = async ({ url }: Measured): Promise<void> =>
      void runs.worker.push({ seconds: await secondsToRecover(url!), bytes: 0 });
    runs.again.push(await inChild('start', [snapshot], timeOut));
    runs.term.push(await inChild('term', [snapshot, 'TAO:0000250']));
  }
  report(runs);
}

/** From the 504 of a query that ran away on a quiet server until the endpoint has answered another. */
async function secondsToRecover(url: string): Promise<number> {
  const ask = async (query: string, expected: number): Promise<void> => {
    const { status } = await fetch(`${url}sparql?query=${encodeURIComponent(query)}`);
    if (status !== expected) throw new Error(`${query} gave ${status}.`);
  };
  await untilIdle(url);
  await ask(RUNAWAY, 504);
  return (await timeOf(() => ask('ASK { ?s ?p ?o }', 200))) / 1000;
}

function report({ build, bare, first, again, worker, term }: Runs): void {
  const seconds = (runs: Measured[]): number => median(runs.map((run) => run.seconds));
  const gigabytes = (runs: Measured[], copies = 1): string =>
    (median(runs.map((run) => run.bytes)) / copies / 1e9).toFixed(2);
  const row = (name: string, time: number, memory: string): string[] => [
    name,
    time.toFixed(1),
    (time / seconds(bare)).toFixed(2),
    memory,
  ];
  const stages = build[0]!.stages!.map(({ stage }, index) =>
    row(`… ${stage}`, median(build.map((run) => run.stages![index]!.seconds)), ''),
  );

  console.log(`Medians of ${ROUNDS} rounds.`);
  console.log(`${build[0]!.triples} triples; the bare load counts ${bare[0]!.triples}.\n`);
  printTable(
    ['Step', 'Seconds', 'Ratio to bare load', 'Memory, GB'],
    [
      row('Bare Oxigraph bulk load', seconds(bare), gigabytes(bare)),
      row('Build', seconds(build), `${gigabytes(build)} at peak`),
      ...stages,
      row('First start', seconds(first), `${gigabytes(first)}, or ${gigabytes(first, 2)} a copy`),
      row('Restart', seconds(again), ''),
      row('A new worker', seconds(worker), ''),
      row('One term, with no server', seconds(term), gigabytes(term)),
    ],
  );
}
