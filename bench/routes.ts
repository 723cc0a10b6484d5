import { median } from './report.js';

const PARTS =
  'SELECT * { ?part <http://purl.obolibrary.org/obo/BFO_0000050> <http://purl.obolibrary.org/obo/TAO_0000250> }';

const REQUESTS = [
  'health',
  'timestamp',
  'problems',
  'term/TAO:0000250',
  'term/TTO:201',
  'term/search?text=operc&limit=10',
  'term/search?text=a&limit=10',
  'term/search?text=fin&syn=true&def=true',
  'phenotypes?subject=TTO:1001979',
  'phenotypes?entity=TAO:0001700',
  'phenotypes?entity=TAO:0000250&parts=true',
  'phenotypes.ttl?entity=TAO:0000250&parts=true',
  'phenotypes?entity=TAO:0000250&parts=true&group=root',
  'phenotypes?entity=TAO:0000250&group=TTO:1380',
  'phenotypes?subject=TTO:1380&entity=TAO:0000250&quality=PATO:0000052&parts=true',
  'phenotypes?pub=PSPUB:0000013',
  'phenotypes?quality=PATO:0000462',
  'phenotypes?group=root',
  'phenotypes?limit=10',
  'phenotypes',
  'term/TAO:0000429/homology',
  'phenotypes/summary?subject=ZFIN:ZDB-GENE-050107-6&examples=3',
  'phenotypes/summary?entity=TAO:0000250&parts=true',
  'phenotypes/summary',
  'phenotypes/summary/gene/ZFIN:ZDB-GENE-050107-6',
  'phenotypes/summary/anatomy/TAO:0000250',
  'phenotypes/anatomy/TAO:0000250/taxa/PATO:0000052',
  'phenotypes/anatomy/TAO:0000250/genes/PATO:0000001',
  `sparql?query=${PARTS}`,
];

const MOST_CALLS = 25;
const LEAST_CALLS = 3;
const MILLISECONDS_EACH = 3000;

/** Each request's time to its last byte, one at a time, after one call to warm up. */
export async function timeRoutes(url: string): Promise<string[][]> {
  const rows: string[][] = [];
  for (const request of REQUESTS) {
    const bytes = await call(url + request);
    const times: number[] = [];
    const end = performance.now() + MILLISECONDS_EACH;
    while (times.length < LEAST_CALLS || (times.length < MOST_CALLS && performance.now() < end)) {
      const start = performance.now();
      await call(url + request);
      times.push(performance.now() - start);
    }
    const name = request.startsWith('sparql')
      ? '`/sparql`, the parts of the opercle'
      : `\`/${request}\``;
    const figures = [median(times), Math.max(...times), times.length, bytes / 1000];
    rows.push([name, ...figures.map((figure) => String(Math.ceil(figure)))]);
  }
  return rows;
}

async function call(url: string): Promise<number> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave ${response.status}: ${await response.text()}`);
  return (await response.arrayBuffer()).byteLength;
}
