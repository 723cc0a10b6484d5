import { nexml, obo } from './sources.js';
import { cleanDataTxt, featuresTxt, phenotypeTxt } from './zfin.js';

export const EDA = 'ZFIN:ZDB-GENE-1';

const term = (id, name, ...clauses) => [id, `name: ${name}`, ...clauses];
const attribute = (id, name, parent) => term(id, name, `is_a: ${parent}`, 'subset: attribute_slim');

/**
 * Sources small enough to work every answer out by eye.
 *
 *     P:1   carp: scale absent, fin small     catfish: scale absent, fin round
 *     P:2   carp: scale absent                minnow: scale present, ray absent
 *     eda   genotype 1: scale absent, flank scale absent     genotype 2: scale absent
 *     fgf   fish 3: fin small
 *     none  genotype 4: scale absent
 */
export const SCALES = {
  'kb.yaml': 'sources: [o/, s/]\nbridges: [{from: Z, to: A}]',
  'o/terms.obo': obo(
    [
      term('A:scale', 'scale'),
      term('A:old', 'old scale', 'is_obsolete: true', 'replaced_by: A:scale'),
      term('A:fin', 'fin'),
      term('A:ray', 'ray', 'relationship: part_of A:fin'),
      term('A:eye', 'eye'),
      term('Z:scale', 'zebrafish scale', 'xref: A:old'),
      term('Z:flank', 'flank scale', 'is_a: Z:scale'),
      term('Z:fin', 'zebrafish fin', 'xref: A:fin'),
      term('Q:any', 'quality'),
      attribute('Q:count', 'count', 'Q:any'),
      attribute('Q:form', 'form', 'Q:any'),
      attribute('Q:size', 'size', 'Q:form'),
      term('Q:absent', 'absent', 'is_a: Q:count'),
      term('Q:present', 'present', 'is_a: Q:count'),
      term('Q:round', 'round', 'is_a: Q:form'),
      term('Q:small', 'small', 'is_a: Q:size'),
      term('T:fish', 'fishes'),
      term('T:cyprinid', 'cyprinids', 'is_a: T:fish'),
      term('T:carp', 'carp', 'is_a: T:cyprinid'),
      term('T:minnow', 'minnow', 'is_a: T:cyprinid'),
      term('T:catfish', 'catfish', 'is_a: T:fish'),
      term('ECO:1', 'position'),
    ],
    'subsetdef: attribute_slim "attributes"',
  ),
  's/one.xml': nexml({
    pub: 'P:1',
    characters: [
      { label: 'Scales', states: [{ e: 'A:scale', q: 'Q:absent' }] },
      {
        label: 'Fin',
        states: [
          { e: 'A:fin', q: 'Q:small' },
          { e: 'A:fin', q: 'Q:round' },
        ],
      },
    ],
    otus: [
      { taxon: 'T:carp', row: '0 0' },
      { taxon: 'T:catfish', row: '0 1' },
    ],
  }).replace('<otus>', '<meta property="dc:creator">A. Curator</meta><otus>'),
  's/two.xml': nexml({
    pub: 'P:2',
    characters: [
      { label: 'Rays', states: [{ e: 'A:ray', q: 'Q:absent' }] },
      {
        label: 'Squamation',
        states: [
          { e: 'A:scale', q: 'Q:present' },
          { e: 'A:old', q: 'Q:absent' },
        ],
      },
    ],
    otus: [
      { taxon: 'T:carp', row: '? 1' },
      { taxon: 'T:minnow', row: '0 0' },
    ],
  }),
  's/library.xml': `<xml><records><record><titles><title>On scales</title></titles>
    <dates><year>1981</year></dates><accession-num>P:1</accession-num></record></records></xml>`,
  's/features.txt': featuresTxt(
    { name: 'eda<sup>1/1</sup>', gene: 'ZDB-GENE-1', symbol: 'eda' },
    { genotype: 'ZDB-GENO-2', name: 'eda<sup>2/+</sup>', gene: 'ZDB-GENE-1', symbol: 'eda' },
  ),
  's/phenotype.txt': phenotypeTxt(
    { e: 'Z:scale', q: 'Q:absent' },
    { e: 'Z:flank', q: 'Q:absent' },
    { e: 'Z:fin', q: 'Q:round', tag: 'normal' },
    { genotype: 'ZDB-GENO-2', e: 'Z:scale', q: 'Q:absent', pub: 'ZDB-PUB-2' },
    { genotype: 'ZDB-GENO-4', name: 'treated', e: 'Z:scale', q: 'Q:absent' },
  ),
  's/today.txt': cleanDataTxt({
    genotype: 'ZDB-FISH-3',
    name: 'fgf fish',
    gene: 'ZDB-GENE-2',
    symbol: 'fgf',
    e: 'Z:fin',
    q: 'Q:small',
    tag: 'exacerbated',
  }),
  's/homology.csv': `Entity 1 ID,Taxon 1 ID,Entity 2 ID,Taxon 2 ID,Evidence ID,Publication
    A:ray,T:carp,A:old,T:fish,ECO:1,Hora 1922
    A:ray,T:carp,A:scale,T:fish,,NOT_homologous_to // Britz 2006
    A:fin,T:carp,A:fin,T:catfish,,`,
};
