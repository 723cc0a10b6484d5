import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { readManifest } from '#dist/snapshot/manifest.js';
import { MAX_TRIPLES } from '#dist/store/embedded.js';
import { inChild } from './child.js';
import { printTable } from './report.js';
import { timeInTurn } from './timing.js';
import { onVirtuoso } from './virtuoso.js';

const SCALES = [1, 6, 10];
const SELECTIVE = ['phenotypes?subject=TTO:1001979', 'phenotypes/summary/gene/ZDB-GENE-050107-6'];
const TAXON = /(?<=taxonID" href="(?:[^"]*\/)?)(?:TTO|TAXON)[:_][^"]+/g;

const textOf = (path: string): string =>
  (path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();

async function timeSelective(url: string): Promise<string> {
  const times = await timeInTurn(SELECTIVE.map((path) => ({ url: url + path })));
  return times.map((time) => time.toFixed(1)).join(', ');
}

/** The teleost data with copies of its studies, each copy about other taxa and from other publications. */
export async function benchScale(config: string, folder: string): Promise<void> {
  const root = resolve(dirname(config));
  const studies = readdirSync(join(root, 'nexml'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.includes('.xml'))
    .map((name) => textOf(join(root, 'nexml', name)));
  const scored = new Set(
    studies.flatMap((text) => text.match(TAXON) ?? []).map((id) => id.replace('_', ':')),
  );
  const unscored = [...textOf(join(root, 'ontologies/tto.obo.gz')).matchAll(/^id: (\S+)/gm)]
    .map(([, id]) => id!)
    .filter((id) => /^(TTO|TAXON):/.test(id) && !scored.has(id));
  const places = new Map([...scored].map((id, index) => [id, index]));
  const copies = join(folder, 'copies');
  mkdirSync(copies);

  const rows: string[][] = [];
  let made = 1;
  for (const scale of SCALES) {
    for (; made < scale; made++) {
      const other = (id: string): string =>
        unscored[((made - 1) * places.size + places.get(id.replace('_', ':'))!) % unscored.length]!;
      for (const [index, text] of studies.entries()) {
        const copy = text
          .replace(
            /(taxonID" href=")(?:[^"]*\/)?((?:TTO|TAXON)[:_][^"]+)/g,
            (_, start: string, id: string) => start + other(id),
          )
          .replaceAll('PSPUB:0', `PSPUB:${made}`);
        writeFileSync(join(copies, `${made}-${index}.xml.gz`), gzipSync(copy, { level: 1 }));
      }
    }
    const sources = [...['ontologies', 'nexml', 'zfin'].map((name) => join(root, name)), copies];
    writeFileSync(
      join(folder, 'kb.yaml'),
      JSON.stringify({ sources, bridges: [{ from: 'ZFA', to: 'TAO' }] }),
    );
    const snapshot = join(folder, 'kb');
    const { seconds, bytes } = await inChild('build', [join(folder, 'kb.yaml'), snapshot]);
    const { annotations, triples } = (await readManifest(snapshot)).counts;
    let embedded = ['refused', ''];
    let external = ['', ''];
    if (triples <= MAX_TRIPLES) {
      await inChild('serve', [snapshot, '0'], async ({ url, bytes: held }) => {
        embedded = [(held / 2e9).toFixed(1), await timeSelective(url!)];
      });
    }
    // Publishing takes minutes, so it is done only at the two ends.
    if (scale === SCALES[0] || scale === SCALES.at(-1)) {
      await onVirtuoso(snapshot, folder, (published) =>
        inChild('serve', [published.config, '0'], async ({ url }) => {
          external = [published.seconds.toFixed(0), await timeSelective(url!)];
        }),
      );
    }
    rows.push([
      `${scale}×`,
      ...[annotations, triples].map((count) => count.toLocaleString('en-US')),
      seconds.toFixed(0),
      (bytes / 1e9).toFixed(1),
      ...embedded,
      ...external,
    ]);
    console.error(rows.at(-1)!.join(' '));
  }
  printTable(
    [
      'Studies',
      'Annotations',
      'Triples',
      'Build, s',
      'Build, GB',
      'GB a copy',
      'Queries, ms',
      'Publishing, s',
      'On Virtuoso, ms',
    ],
    rows,
  );
}
