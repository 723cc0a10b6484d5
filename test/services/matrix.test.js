import assert from 'node:assert/strict';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { elementsOf } from '../real/oracle.js';
import { PROJECT } from '../support/folders.js';
import { ids, term } from '../support/lookup.js';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const ABSENT = 'PATO:0000462';
const LACKS_ALL = 'PATO:0002000';
const structure = (name, ...clauses) => term(`A:${name}`, name, 'is_a: A:any', ...clauses);

const ANATOMY = [
  term('A:any', 'structure'),
  structure('body'),
  structure('appendage'),
  structure('bud', 'relationship: develops_from A:field'),
  structure('field'),
  structure(
    'fin',
    'is_a: A:appendage',
    'relationship: part_of A:body',
    'relationship: develops_from A:bud',
    'relationship: adjacent_to A:eye',
    'alt_id: A:flipper',
  ),
  structure('dorsal', 'is_a: A:fin'),
  structure('ray', 'relationship: part_of A:fin'),
  structure('spine', 'relationship: develops_from A:ray'),
  structure('eye'),
  structure('scale'),
  structure('finscale', 'intersection_of: A:scale', 'intersection_of: part_of A:fin'),
  term(ABSENT, 'absent'),
  term('Q:lost', 'lost', `is_a: ${ABSENT}`),
  term(LACKS_ALL, 'lacks all parts of type'),
  term('Q:round', 'round'),
  term('Q:count', 'count'),
];

const FIN_PRESENT = 'any=1 appendage=1 body=1 bud=1 field=1 fin=1';
const FIN_ABSENT = 'dorsal=0 fin=0 finscale=0 ray=0 spine=0';
const round = { e: 'A:fin', q: 'Q:round' };
const absent = { e: 'A:fin', q: ABSENT };

/** For each rule: the states of a character, the taxon's cell, and every value that must follow. */
const RULES = {
  'passes presence up is_a, part_of and develops_from, and no other way': [
    [round],
    '0',
    FIN_PRESENT,
  ],
  'passes absence down to kinds, parts and what develops from it': [[absent], '0', FIN_ABSENT],
  'takes a kind of absence for absence': [[{ ...absent, q: 'Q:lost' }], '0', FIN_ABSENT],
  'takes a count of zero for absence': [[{ ...round, q: 'Q:count', count: 0 }], '0', FIN_ABSENT],
  'takes another count for presence': [[{ ...round, q: 'Q:count', count: 2 }], '0', FIN_PRESENT],
  'takes "not absent" for presence': [
    [{ ...round, q: ['Q:count', 'PHENOSCAPE:complement_of', ABSENT] }],
    '0',
    FIN_PRESENT,
  ],
  'follows a moved id': [[{ ...absent, e: 'A:flipper' }], '0', FIN_ABSENT],
  'says nothing of a related entity': [[{ ...round, e: 'A:eye', re: 'A:fin' }], '0', 'any=1 eye=1'],
  'says nothing of the related entity of an absence': [
    [{ ...absent, e: 'A:eye', re: 'A:fin' }],
    '0',
    'eye=0',
  ],
  'takes a count of zero of a related entity for its absence, and the presence of the bearer': [
    [{ e: 'A:fin', q: 'Q:count', re: 'A:ray', count: 0 }],
    '0',
    `${FIN_PRESENT} ray=0 spine=0`,
  ],
  'says nothing of a related entity with another count': [
    [{ e: 'A:fin', q: 'Q:count', re: 'A:ray', count: 3 }],
    '0',
    FIN_PRESENT,
  ],
  'takes what the whole body lacks all of for absent': [
    [{ e: 'A:body', q: LACKS_ALL, re: 'A:scale' }],
    '0',
    'any=1 body=1 finscale=0 scale=0',
  ],
  'takes what one part lacks all of for absent only there': [
    [{ e: 'A:fin', q: LACKS_ALL, re: 'A:scale' }],
    '0',
    'any=1 appendage=1 body=1 bud=1 field=1 fin=1 finscale=0',
  ],
  'takes nothing from an uncertain cell': [[round, absent], '0/1', undefined],
  'takes both states of a polymorphic cell': [
    [round, absent],
    '0+1',
    'any=1 appendage=1 body=1 bud=1 dorsal=0 field=1 fin=0&1 finscale=0 ray=0 spine=0',
  ],
  'passes the presence of a post-composition to its genus and its whole': [
    [{ ...round, e: ['A:scale', 'part_of', 'A:eye'] }],
    '0',
    'any=1 eye=1 scale=1',
  ],
  'passes the absence of a post-composition only to what it subsumes': [
    [{ ...absent, e: ['A:scale', 'part_of', 'A:body'] }],
    '0',
    'finscale=0',
  ],
};

const valuesOf = (taxon) =>
  taxon?.cells
    .map(({ entity, value }) => `${entity.id.slice(2)}=${value}`)
    .sort()
    .join(' ');

describe('/matrix', () => {
  describe('inference', () => {
    const rules = Object.entries(RULES);
    const site = served({
      'terms.obo': obo([
        ...ANATOMY,
        ['T:above'],
        ['T:below', 'is_a: T:0'],
        ...rules.map((_, at) => [`T:${at}`, 'is_a: T:above']),
      ]),
      ...Object.fromEntries(
        rules.map(([, [states, row]], at) => [
          `${at}.xml`,
          nexml({ characters: [{ states }], otus: [{ taxon: `T:${at}`, row }] }),
        ]),
      ),
    });
    const taxaOf = async (taxon, entity = 'A:any') =>
      (await site.json(`matrix?entity=${entity}&variable_only=false&taxon=${taxon}`)).taxa;

    rules.forEach(([rule, [, , expected]], at) => {
      it(rule, async () => assert.equal(valuesOf((await taxaOf(`T:${at}`))[0]), expected));
    });

    it('gives the same cells as its query does at /sparql', async () => {
      const filters = 'entity=A:any&variable_only=false';
      const rows = await site.select(await site.text(`queries/matrix?${filters}`));
      const id = (iri) => iri.replace(/.*\/(\w)_/, '$1:');
      const { taxa } = await site.json(`matrix?${filters}`);
      assert.deepEqual(
        new Set(rows.map(({ holder, column, value }) => `${id(holder)} ${id(column)} ${value}`)),
        new Set(
          taxa.flatMap((taxon) =>
            taxon.cells.flatMap(({ entity, value }) =>
              value.split('&').map((one) => `${taxon.id} ${entity.id} ${one}`),
            ),
          ),
        ),
      );
    });

    it('explains each cell from a state, and no other', async () => {
      const { entities, taxa } = await site.json('matrix?entity=A:any&variable_only=false');
      for (const { id, cells } of taxa.slice(0, 8)) {
        for (const entity of entities) {
          const value = cells.find((cell) => cell.entity.id === entity.id)?.value;
          const why = await site.json(`why?taxon=${id}&entity=${entity.id}`);
          assert.deepEqual(
            [why.holds, why.value, why.steps[0]?.kind],
            [!!value, value, value && 'state'],
          );
        }
      }
    });

    it('passes nothing up or down the taxonomy', async () => {
      assert.deepEqual(await taxaOf('T:below'), []);
      assert.deepEqual(ids(await taxaOf('T:0')), ['T:0']);
      assert.ok(!ids(await taxaOf('T:above')).includes('T:above'));
    });

    it('uses states about structures that are no columns', async () => {
      assert.equal(valuesOf((await taxaOf('T:0', 'A:field'))[0]), 'field=1');
      assert.equal(valuesOf((await taxaOf('T:1', 'A:spine'))[0]), 'spine=0');
    });
  });

  describe('on relational absences as curators write them', () => {
    const site = served(join(PROJECT, 'test/fixtures/cases/matrix-relational'));

    it('has the fin without its spine, and the fish without its scales', async () => {
      const { taxa } = await site.json('matrix?entity=AN:1&variable_only=false');
      assert.deepEqual(
        taxa
          .slice(1)
          .map(({ cells }) => cells.map(({ entity, value }) => `${entity.name}=${value}`)),
        [
          ['fin=1', 'fin spine=0', 'structure=1'],
          ['scale=0', 'structure=1', 'whole organism=1'],
        ],
      );
    });
  });

  describe('across studies', () => {
    const site = served({
      'terms.obo': obo([
        ...ANATOMY,
        term('T:fish', 'fishes'),
        term('T:1', "Bory's <eel>", 'is_a: T:fish'),
        term('T:2', 'carp', 'is_a: T:fish'),
        term('T:3', 'Carp', 'is_a: T:fish'),
      ]),
      'one.xml': nexml({
        pub: 'P:1',
        characters: [{ label: 'Fin', states: [absent, round] }],
        otus: [
          { taxon: 'T:1', row: '0' },
          { taxon: 'T:2', row: '0' },
          { taxon: 'T:3', row: '1' },
        ],
      }),
      'two.xml': nexml({
        pub: 'P:2',
        characters: [
          {
            label: 'Rays',
            states: [
              { e: 'A:ray', q: 'Q:round' },
              [0, 2].map((count) => ({ e: 'A:eye', q: 'Q:count', count })),
            ],
          },
        ],
        otus: [
          { taxon: 'T:2', row: '0' },
          { taxon: 'T:unplaced', row: '1' },
        ],
      }),
    });
    const QUERY = 'entity=A:fin&parts=true';
    const TABLE = [
      ['taxon', 'name', 'A:fin', 'A:ray'],
      ['T:1', "Bory's <eel>", '0', '0'],
      ['T:2', 'carp', '0&1', '0&1'],
      ['T:3', 'Carp', '1', '?'],
    ];
    const columns = async (query) => ids((await site.json(`matrix?${query}`)).entities).join(' ');

    it('has kinds for columns, parts only if asked, and by default only those that vary', async () => {
      assert.equal(await columns('entity=A:fin'), 'A:fin');
      assert.equal(await columns('entity=A:fin&variable_only=false'), 'A:dorsal A:fin');
      assert.equal(
        await columns(`${QUERY}&variable_only=false`),
        'A:dorsal A:fin A:finscale A:ray',
      );
    });

    it('judges variation among the chosen taxa, and not those of one page', async () => {
      assert.equal(await columns(`${QUERY}&taxon=T:1`), '');
      const { entities, taxa, total } = await site.json(`matrix?${QUERY}&limit=1&offset=2`);
      assert.deepEqual([ids(entities), ids(taxa), total], [['A:fin', 'A:ray'], ['T:3'], 3]);
    });

    it('shows the states on each side of a conflict', async () => {
      const [cell] = (await site.json('matrix?entity=A:fin&taxon=T:2')).taxa[0].cells;
      assert.deepEqual(
        cell.states.map((state) => [
          state.implies,
          state.entity.id,
          state.quality.id,
          state.character_text,
          state.state_text,
          state.publication_id,
        ]),
        [
          ['0', 'A:fin', ABSENT, 'Fin', 'state 0', 'P:1'],
          ['1', 'A:ray', 'Q:round', 'Rays', 'state 0', 'P:2'],
        ],
      );
      const { taxa } = await site.json('matrix?entity=A:fin&taxon=T:2&states=false');
      assert.deepEqual(taxa[0].cells, [{ entity: { id: 'A:fin', name: 'fin' }, value: '0&1' }]);
    });

    it('shows both sides where one state has two counts, for a taxon that no taxonomy has', async () => {
      const [cell] = (await site.json('matrix?entity=A:eye&taxon=T:unplaced')).taxa[0].cells;
      assert.deepEqual(
        [cell.value, ...cell.states.map(({ implies }) => implies)],
        ['0&1', '0', '1'],
      );
    });

    it('writes TSV and CSV', async () => {
      const tsv = await site.text(`matrix.tsv?${QUERY}`);
      assert.equal(tsv.replaceAll('\r', ''), TABLE.map((row) => `${row.join('\t')}\n`).join(''));
      assert.deepEqual(parse(await site.text(`matrix.csv?${QUERY}`)), TABLE);
    });

    it('writes NEXUS, with quotes doubled and namesakes told apart', async () => {
      const text = (await site.text(`matrix.nexus?${QUERY}`)).replace(/\s+/g, ' ');
      assert.match(text, /^#NEXUS .* NTAX=3; .* NCHAR=2; .* 1 'fin' \/ absent present, 2 'ray' /);
      assert.equal(
        /MATRIX (.*) ; END;/.exec(text)[1],
        "'Bory''s <eel>' 00 'carp T:2' (01)(01) 'Carp T:3' 1?",
      );
    });

    it('writes NeXML, with the IRI of each taxon and entity', async () => {
      const elements = elementsOf(await site.text(`matrix.nexml?${QUERY}`));
      const byId = (id) => elements.find((element) => element.id === id);
      const curie = (id) => byId(id).children[0].href.replace(/.*\/obo\/(\w)_/, '$1:');
      const value = ({ tag, symbol, children }) =>
        tag === 'polymorphic_state_set'
          ? children.map(({ state }) => byId(state).symbol).join('&')
          : symbol;
      const cells = elements
        .filter(({ tag }) => tag === 'row')
        .flatMap(({ otu, children }) =>
          children.map(({ char, state }) => `${curie(otu)} ${curie(char)} ${value(byId(state))}`),
        );
      assert.deepEqual(cells, [
        'T:1 A:fin 0',
        'T:1 A:ray 0',
        'T:2 A:fin 0&1',
        'T:2 A:ray 0&1',
        'T:3 A:fin 1',
        'T:3 A:ray ?',
      ]);
    });

    it('writes an empty matrix in every form', async () => {
      const empty = (format) => site.text(`matrix.${format}?entity=A:scale`);
      assert.equal((await empty('tsv')).trim(), 'taxon\tname');
      assert.doesNotMatch(await empty('nexus'), /BEGIN/);
      assert.deepEqual(
        elementsOf(await empty('nexml')).map(({ tag }) => tag),
        ['nexml', 'otus'],
      );
    });

    it('needs a known entity and taxon', async () => {
      assert.equal((await site.refusal(400, 'matrix')).parameter, 'entity');
      await site.refusal(404, 'matrix.nexus?entity=A:404');
      await site.refusal(404, 'matrix?entity=A:fin&taxon=T:404');
    });
  });
});

describe('the absence setting', () => {
  const site = served({
    'kb.yaml': 'sources: [terms.obo, one.xml]\nabsence: [Q:round]',
    'terms.obo': obo(ANATOMY),
    'one.xml': nexml({ characters: [{ states: [round] }], otus: [{ taxon: 'T:1', row: '0' }] }),
  });

  it('says which qualities mean absence', async () => {
    const { taxa } = await site.json('matrix?entity=A:any&variable_only=false');
    assert.equal(valuesOf(taxa[0]), FIN_ABSENT);
  });
});
