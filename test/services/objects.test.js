import assert from 'node:assert/strict';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const named = (id, name, ...parents) => [
  id,
  `name: ${name}`,
  ...parents.map((parent) => `is_a: ${parent}`),
];

const FILES = {
  'taxa.obo': obo([
    named('T:1', 'Fishes'),
    named('T:2', 'Catfishes', 'T:1'),
    named('T:3', 'Wels', 'T:2'),
    named('T:4', 'Madtom', 'T:2'),
    named('T:5', 'Carps', 'T:1'),
    named('T:6', 'Tench', 'T:5'),
    named('T:7', 'Gar', 'T:1'),
  ]),
  'terms.obo': obo([
    named('E:1', 'fin'),
    named('Q:1', 'round'),
    named('Q:2', 'long'),
    named('H:1', 'fine hair'),
    named('H:2', 'short nails'),
    named('H:3', 'dominant'),
  ]),
  'study.xml': nexml({
    characters: [
      {
        label: 'Fin',
        states: [
          { e: 'E:1', q: 'Q:1' },
          { e: 'E:1', q: 'Q:2' },
        ],
      },
    ],
    otus: [
      { taxon: 'T:3', row: '0' },
      { taxon: 'T:4', row: '0+1' },
      { taxon: 'T:6', label: 'young', row: '1' },
      { taxon: 'T:6', label: 'old', row: '0/1' },
      { taxon: 'T:99', row: '1' },
    ],
  }),
  'phenotype.hpoa':
    '#date: 2023-01-27\n#DatabaseID\tDiseaseName\tQualifier\tHPO_ID\tAspect\nOMIM:1\tFinch disease\t\tH:1\tP\nOMIM:1\tFinch disease\tNOT\tH:2\tP\nOMIM:1\tFinch disease\t\tH:3\tI\nOMIM:2\tOther\tMAYBE\tH:1\tP\n',
  'genes.txt':
    'ncbi_gene_id\tgene_symbol\thpo_id\thpo_name\tfrequency\tdisease_id\n7\tFIN1\tH:1\tfine hair\t-\tOMIM:1\n',
  'old-genes.txt':
    '#Format: entrez-gene-id<tab>entrez-gene-symbol<tab>HPO-Term-ID<tab>HPO-Term-Name<tab>disease-ID for link\n8\tNAIL2\tH:2\tshort nails\tOMIM:3\n',
};

const labels = (things) => things.map(({ label }) => label);

describe('data objects', () => {
  const site = served(FILES);

  it('have an id, a label, a type and an address, at every depth', async () => {
    const taxon = await site.json('taxon/T:4');
    assert.deepEqual(
      [taxon.id, taxon.label, taxon.type, taxon.url],
      ['T:4', 'Madtom', 'taxon', `${site.base}taxon/T:4`],
    );
    assert.deepEqual(
      taxon.parents.map(({ id, type }) => [id, type]),
      [['T:2', 'taxon']],
    );
    assert.deepEqual(labels(taxon.phenotypes), ['fin, long', 'fin, round']);
    const phenotype = await site.json(taxon.phenotypes[1].url.slice(site.base.length));
    assert.deepEqual(
      [
        phenotype.type,
        phenotype.quality.id,
        labels(phenotype.taxa),
        labels(phenotype.publications),
      ],
      ['phenotype', 'Q:1', ['Madtom', 'Wels'], ['PUB:1']],
    );
    assert.equal(
      (await site.json(taxon.phenotypes[0].source_url.slice(site.base.length))).sources[0]
        .state_text,
      'state 1',
    );
  });

  it('give each section alone, in pages', async () => {
    const { children } = await site.json('taxon/T:1');
    assert.deepEqual(labels(children), ['Carps', 'Catfishes', 'Gar']);
    const page = await site.json('taxon/T:1/children?limit=1&offset=1');
    assert.deepEqual([page.children, page.total, page.phenotypes], [[children[1]], 3, undefined]);
    await site.refusal(404, 'taxon/T:1/colours');
  });

  it('are each of one type', async () => {
    assert.equal((await site.json('taxon/T:7')).label, 'Gar');
    for (const path of [
      'taxon/E:1',
      'gene/T:3',
      'disease/H:1',
      'genotype/NCBIGene:7',
      'publication/T:3',
      'browse/colour',
    ])
      await site.refusal(404, path);
  });

  it('give a publication its matrix, with each OTU’s own cells', async () => {
    const {
      matrix: [
        {
          characters: [character],
          rows,
        },
      ],
      otus,
    } = await site.json('publication/PUB:1');
    const symbols = (ids) =>
      character.states
        .filter(({ id }) => ids.includes(id))
        .map(({ symbol }) => symbol)
        .join('');
    const cells = rows.map(
      ({ otu, scored, uncertain }) =>
        `${otus.find(({ id }) => id === otu).label} ${symbols(scored)}/${symbols(uncertain)}`,
    );
    assert.deepEqual(cells.sort(), ['T:3 0/', 'T:4 01/', 'T:99 1/', 'old /01', 'young 1/']);
    assert.deepEqual(
      [character.label, character.states.map(({ phenotypes }) => labels(phenotypes))],
      ['Fin', [['fin, round'], ['fin, long']]],
    );
  });

  it('join diseases, genes and their phenotypes, from either layout', async () => {
    const disease = await site.json('disease/OMIM:1');
    assert.deepEqual(
      [
        disease.label,
        ...['phenotypes', 'excluded', 'features', 'genes'].map((key) => labels(disease[key])),
      ],
      ['Finch disease', ['fine hair'], ['short nails'], ['dominant'], ['FIN1']],
    );
    const gene = await site.json('gene/NCBIGene:8');
    assert.deepEqual(
      [gene.label, labels(gene.phenotypes), labels(gene.diseases)],
      ['NAIL2', ['short nails'], ['OMIM:3']],
    );
    const phenotype = await site.json('phenotype/H:2');
    assert.deepEqual([labels(phenotype.genes), phenotype.diseases], [['NAIL2'], []]);
    const { files } = await site.json('problems?file=phenotype.hpoa');
    assert.deepEqual(
      files[0].problems.map(({ line, message }) => [line, /"MAYBE" is not NOT/.test(message)]),
      [[6, true]],
    );
  });

  it('are searched and listed across types', async () => {
    const found = async (path) =>
      (await site.json(path)).results.map(({ type, label }) => `${type} ${label}`);
    assert.deepEqual(await found('search/fin.json'), [
      'term fin',
      'phenotype fin, long',
      'phenotype fin, round',
      'gene FIN1',
      'disease Finch disease',
      'term fine hair',
    ]);
    assert.deepEqual(await found('search?text=FI&type=taxon,gene'), [
      'gene FIN1',
      'taxon Fishes',
      'taxon Catfishes',
    ]);
    assert.deepEqual(await found('browse/taxon?limit=2&offset=1'), [
      'taxon Catfishes',
      'taxon Fishes',
    ]);
  });

  it('hang on the taxonomy from their common ancestor', async () => {
    const drawn = async (query) =>
      (await site.json(`phenotypes/tree?${query}`)).nodes.map(
        ({ taxon, level, taxon_count: count, marks }) =>
          `${level} ${taxon.name} ${count}: ${marks.map(({ quality, taxon_count: n }) => `${n} ${quality.name}`)}`,
      );
    assert.deepEqual(await drawn(''), [
      '0 Fishes 3: 2 long,2 round',
      '1 Catfishes 2: 2 round,1 long',
      '2 Madtom 1: 1 long,1 round',
      '2 Wels 1: 1 round',
      '1 Tench 1: 1 long',
    ]);
    assert.equal((await drawn('nodes=3')).length, 3);
    assert.match((await drawn('quality=Q:1'))[0], /^0 Catfishes 2/);
    assert.deepEqual(await drawn('subject=T:7'), []);
    assert.deepEqual(
      (await site.json('phenotypes/tree')).unplaced.map(({ id }) => id),
      ['T:99'],
    );
  });
});
