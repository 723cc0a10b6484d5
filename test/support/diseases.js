import { PARENTS, PROFILES } from '../similarity/engines.js';
import { obo } from './sources.js';

const terms = Object.entries({ all: [], ...PARENTS }).map(([name, parents]) => [
  `H:${name}`,
  `name: ${name} trouble`,
  ...parents.map((parent) => `is_a: H:${parent}`),
]);

const rows = Object.entries(PROFILES).flatMap(([disease, names]) =>
  names.map((name) => `OMIM:${disease}\tSyndrome ${disease}\t\tH:${name}\tP`),
);

/** The worked example of similarity as sources, with rows that must change none of its numbers. */
export const DISEASES = {
  'h.obo': obo([...terms, ['H:old', 'is_obsolete: true', 'replaced_by: H:iris']]),
  'phenotype.hpoa': [
    'database_id\tdisease_name\tqualifier\thpo_id\taspect',
    ...rows,
    rows[0],
    'OMIM:D\tSyndrome D\tNOT\tH:cataract\tP',
    'OMIM:C\tSyndrome C\t\tH:deaf\tI',
  ].join('\n'),
  'genes.txt': [
    'ncbi_gene_id\tgene_symbol\thpo_id\tdisease_id',
    '1\tLENS1\tH:cataract\tOMIM:A',
    '2\tEAR2\tH:deaf\tOMIM:B',
  ].join('\n'),
};
