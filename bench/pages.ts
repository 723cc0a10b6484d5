import { join } from 'node:path';
import { inChild } from './child.js';
import { median, printTable } from './report.js';
import { timeOf } from './timing.js';

const SLOWEST = 5;

/** Each kind of page on the teleost data, with its broadest arguments as well as usual ones. */
const PAGES = `
  taxon/TTO:1054206 taxon/TTO:201 taxon/TTO:1380 gene/ZDB-GENE-050107-6 gene/ZDB-GENE-980526-166 ./
  term/PATO:0000001 term/CARO:0000000 term/TAO:0000250 term/TAO:0001114 term/TTO:1380 term/TTO:201/graph
  trait?entity=scale trait?entity=CARO:0000000 trait?entity=opercle&quality=triangular changes
  candidates?taxon=TTO:1380 candidates?entity=head why?taxon=TTO:1001979&entity=CARO:0000000
  phenotypes phenotypes?type=devo phenotypes?entity=CARO:0000000&parts=true phenotypes?quality=PATO:0000001
  phenotypes?subject=TTO:201 phenotypes?subject=TTO:1380&inherited=true phenotypes?group=root
  phenotypes?group=TTO:201 phenotypes?pub=PSPUB:0000013 phenotypes/tree phenotypes/summary
  phenotypes/summary?subject=TTO:201 phenotypes/summary?entity=head&parts=true
  phenotypes/summary/anatomy/TAO:0001114 matrix?entity=head&parts=true
  matrix?entity=CARO:0000000&parts=true&variable_only=false search?text=a search?text=no+scales
  analyze/phenotypes?subject=TTO:1001979 analyze/phenotypes?subject=ZDB-GENE-050107-6
  publication/PSPUB:0000013 publication/PSPUB:0000039 browse/phenotype ontologies/tto/terms
  problems validate sparql api vocab dumps fragments`
  .trim()
  .split(/\s+/);

/** The first request for each page after a start, with no cache. */
export async function benchPages(config: string, folder: string): Promise<void> {
  const snapshot = join(folder, 'kb');
  await inChild('build', [config, snapshot]);
  await inChild('serve', [snapshot, '0'], async ({ url }) => {
    const times: [string, number][] = [];
    for (const path of PAGES) {
      // A name is first redirected to its id.
      const open = (): Promise<unknown> =>
        fetch(url! + path, { headers: { accept: 'text/html' } }).then((response) => {
          if (!response.ok) throw new Error(`/${path} gave ${response.status}.`);
          return response.arrayBuffer();
        });
      times.push([path, await timeOf(open)]);
    }
    const usual = median(times.map(([, time]) => time));
    console.log(`${PAGES.length} pages. The median is ${usual.toFixed(0)} ms.\n`);
    printTable(
      ['Slowest pages', 'ms'],
      times
        .sort(([, a], [, b]) => b - a)
        .slice(0, SLOWEST)
        .map(([path, time]) => [`\`/${path}\``, time.toFixed(0)]),
    );
  });
}
