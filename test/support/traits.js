import { term, typedef } from './lookup.js';
import { nexml, obo } from './sources.js';
import { featuresTxt, phenotypeTxt } from './zfin.js';

export const [ABSENT, PRESENT, SMALL] = ['PATO:0000462', 'PATO:0000467', 'PATO:0000587'];

const structure = (id, name, ...clauses) => term(`A:${id}`, name, 'is_a: A:any', ...clauses);
const partOf = (whole) => `relationship: part_of A:${whole}`;
const rank = (name) => `property_value: has_rank R:${name}`;
const taxon = (id, name, parent, ...more) => term(`T:${id}`, name, `is_a: T:${parent}`, ...more);
const attribute = (id, name) => term(id, name, 'is_a: Q:any', 'subset: attribute_slim');

/** By gene: the phenotypes of its one mutant. */
const MUTANTS = {
  busy: [
    ['Z:scale', ABSENT],
    ['A:eye', SMALL],
    ['A:fin', SMALL],
    ['A:ray', 'Q:round'],
  ],
  noplacode: [['A:placode', ABSENT]],
  zebraonly: [['Z:primordium', ABSENT]],
  noskin: [['A:skin', ABSENT]],
  nokinds: [
    ['A:cycloid', ABSENT],
    ['A:ctenoid', ABSENT],
  ],
  onekind: [['A:cycloid', ABSENT]],
  tiny: [['Z:scale', SMALL]],
  round: [['Z:scale', 'Q:round']],
  abnormal: [['Z:scale', 'Q:any']],
  nobody: [['A:body', ABSENT]],
  vague: [['A:any', 'Q:round']],
};

/**
 *     fishes         barbel present, eye absent
 *       cyprinids    eye round
 *         carp       scale present   fin round   barbel absent
 *         minnow     scale round     fin round   cycloid scale absent
 *       catfishes
 *         Ictalurus  scale absent    fin small
 *         Clarias    scale absent    fin round or small, at once
 */
export const TRAITS = {
  'kb.yaml': 'sources: [o/, s/]\nbridges: [{from: Z, to: A}]',
  'o/anatomy.obo': obo(
    [
      term('A:any', 'structure'),
      structure('body', 'body'),
      term('CARO:0000032', 'organism subdivision'),
      structure('head', 'head', partOf('body'), 'is_a: CARO:0000032'),
      structure('skin', 'skin', partOf('body')),
      structure('placode', 'placode', partOf('skin')),
      structure('scale', 'scale', partOf('skin'), 'relationship: develops_from A:placode'),
      term('A:cycloid', 'cycloid scale', 'is_a: A:scale'),
      term('A:ctenoid', 'ctenoid scale', 'is_a: A:scale'),
      structure('fin', 'fin', partOf('body'), 'is_a: CARO:0000032'),
      structure('ray', 'fin ray', partOf('fin')),
      structure('eye', 'eye', partOf('head')),
      structure('barbel', 'barbel', partOf('head')),
      structure('tooth', 'tooth', partOf('head')),
      structure('disc1', 'disc', partOf('head'), 'def: "Of the mouth." []'),
      structure('disc2', 'disc', partOf('fin'), 'def: "Of the belly." []'),
      typedef('part_of', 'name: part of', 'xref: BFO:0000050'),
    ],
    'ontology: anatomy',
  ),
  'o/zebra.obo': obo(
    [
      term('Z:scale', 'scale', 'xref: A:scale', 'relationship: develops_from Z:primordium'),
      term('Z:primordium', 'scale primordium'),
    ],
    'ontology: zebra',
  ),
  'o/others.obo': obo(
    [
      term('Q:any', 'quality'),
      attribute('Q:count', 'count'),
      attribute('Q:shape', 'shape'),
      attribute('Q:size', 'size'),
      term(ABSENT, 'absent', 'is_a: Q:count'),
      term(PRESENT, 'present', 'is_a: Q:count'),
      term(SMALL, 'decreased size', 'is_a: Q:size', 'synonym: "small" RELATED []'),
      term('Q:round', 'round', 'is_a: Q:shape'),
      term('Q:scaly', 'scale-like', 'is_a: Q:shape'),
      term('R:species', 'species'),
      term('T:fish', 'fishes'),
      taxon('cyprinid', 'cyprinids', 'fish'),
      taxon('carp', 'Cyprinus carpio', 'cyprinid', rank('species')),
      taxon('minnow', 'minnow', 'cyprinid'),
      taxon('catfish', 'catfishes', 'fish'),
      taxon('ictalurus', 'Ictalurus', 'catfish'),
      taxon('clarias', 'Clarias', 'catfish'),
      typedef('has_rank'),
    ],
    'subsetdef: attribute_slim "attributes"',
  ),
  's/one.xml': nexml({
    pub: 'P:1',
    characters: [
      {
        label: 'Scales',
        states: [
          { e: 'A:scale', q: PRESENT },
          { e: 'A:scale', q: ABSENT },
        ],
      },
      {
        label: 'Fin',
        states: [
          { e: 'A:fin', q: 'Q:round' },
          { e: 'A:fin', q: SMALL },
        ],
      },
      {
        label: 'Barbel',
        states: [
          { e: 'A:barbel', q: PRESENT },
          { e: 'A:barbel', q: ABSENT },
        ],
      },
      {
        label: 'Eye',
        states: [
          { e: 'A:eye', q: ABSENT },
          { e: 'A:eye', q: 'Q:round' },
        ],
      },
    ],
    otus: [
      { taxon: 'T:fish', row: '? ? 0 0' },
      { taxon: 'T:cyprinid', row: '? ? ? 1' },
      { taxon: 'T:carp', row: '0 0 1 ?' },
      { taxon: 'T:minnow', row: '? 0 ? ?' },
      { taxon: 'T:ictalurus', row: '1 1 ? ?' },
      { taxon: 'T:clarias', row: '? 0+1 ? ?' },
    ],
  }),
  's/two.xml': nexml({
    pub: 'P:2',
    characters: [
      { label: 'Squamation', states: [{ e: 'A:scale', q: ABSENT }] },
      {
        label: 'Form',
        states: [
          [
            { e: 'A:scale', q: 'Q:round' },
            { e: 'A:cycloid', q: ABSENT },
          ],
        ],
      },
    ],
    otus: [
      { taxon: 'T:clarias', row: '0 ?' },
      { taxon: 'T:minnow', row: '? 0' },
      { label: 'Nameless', row: '0 ?' },
    ],
  }),
  's/features.txt': featuresTxt(
    ...Object.keys(MUTANTS).map((symbol) => ({
      genotype: `ZDB-GENO-${symbol}`,
      name: `${symbol}-/-`,
      gene: `ZDB-GENE-${symbol}`,
      symbol,
    })),
    ...['left', 'right'].map((symbol) => ({
      genotype: 'ZDB-GENO-double',
      gene: `ZDB-GENE-${symbol}`,
      symbol,
    })),
  ),
  's/phenotype.txt': phenotypeTxt(
    ...Object.entries({ ...MUTANTS, double: [['Z:scale', ABSENT]] }).flatMap(
      ([symbol, phenotypes]) =>
        phenotypes.map(([e, q]) => ({
          genotype: `ZDB-GENO-${symbol}`,
          name: `${symbol}-/-`,
          e,
          q,
        })),
    ),
  ),
};
