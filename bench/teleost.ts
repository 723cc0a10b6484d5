import { join } from 'node:path';
import { inChild } from './child.js';
import { printTable, median } from './report.js';
import type { Measured } from './steps.js';

const ROUNDS = 3;

/** Building and starting beside a bare load of the same triples. */
export async function benchTeleost(config: string, folder: string): Promise<void> {
  const [snapshot, triples] = [join(folder, 'kb'), join(folder, 'kb.nt')];
  const runs: Record<'build' | 'bare' | 'serve', Measured[]> = { build: [], bare: [], serve: [] };
  // The three take turns, so that a change in the machine's speed falls on all of them.
  for (let round = 1; round <= ROUNDS; round++) {
    console.error(`Round ${round} of ${ROUNDS}`);
    runs.build.push(await inChild('build', [config, snapshot]));
    if (round === 1) await inChild('export', [snapshot, triples]);
    runs.bare.push(await inChild('bare', [triples]));
    runs.serve.push(await inChild('serve', [snapshot]));
  }
  report(runs);
}

function report({ build, bare, serve }: Record<'build' | 'bare' | 'serve', Measured[]>): void {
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
      row('Start-up', seconds(serve), `${gigabytes(serve)}, or ${gigabytes(serve, 2)} a copy`),
    ],
  );
}
