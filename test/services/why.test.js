import assert from 'node:assert/strict';
import { term, typedef } from '../support/lookup.js';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const SOURCES = {
  'kb.yaml': 'sources: [a.obo, z.obo, r.obo, s.xml]\nbridges: [{from: Z, to: A}]',
  'a.obo': obo(
    [
      term('A:bone', 'bone'),
      term('A:head', 'head', 'relationship: part_of A:body'),
      term('A:body', 'body'),
      term(
        'A:cover',
        'gill cover',
        'relationship: part_of A:cheek',
        'relationship: part_of A:head',
      ),
      term('A:cheek', 'cheek', 'relationship: part_of A:head'),
      term(
        'A:opercle',
        'opercle',
        'is_a: A:bone',
        'relationship: part_of A:cover',
        'relationship: develops_from A:bud',
      ),
      term('A:bud', 'bud', 'xref: Z:bud'),
      term('A:headbone', 'head bone', 'intersection_of: A:bone', 'intersection_of: part_of A:head'),
      term('A:muscle', 'muscle', 'relationship: attaches_to A:opercle'),
      term('A:margin', 'margin'),
      term('PATO:0000462', 'absent'),
      term('Q:round', 'round'),
      term('T:1', 'carp'),
      term('T:2', 'eel'),
      '[Instance]\nid: A:1\nname: specimen\ninstance_of: A:opercle',
    ],
    'ontology: a',
  ),
  'z.obo': obo(
    [term('Z:opercle', 'zebrafish opercle', 'xref: A:opercle'), term('Z:bud', 'zebrafish bud')],
    'ontology: z',
  ),
  'r.obo': obo(
    [
      typedef('part_of', 'name: part of', 'xref: BFO:0000050', 'is_transitive: true'),
      typedef('attaches_to', 'name: attaches to'),
      typedef('moves', 'name: moves', 'holds_over_chain: attaches_to part_of'),
    ],
    'ontology: r',
  ),
  's.xml': nexml({
    pub: 'P:1',
    characters: [
      {
        label: 'Opercle',
        states: [
          { e: ['A:margin', 'part_of', 'A:opercle'], q: 'Q:round' },
          { e: 'A:bud', q: 'PATO:0000462' },
        ],
      },
      { label: 'Cover', states: [{ e: 'A:cover', q: 'Q:round' }] },
    ],
    otus: [
      { taxon: 'T:1', row: '0 0' },
      { taxon: 'T:2', row: '0+1 ?' },
    ],
  }),
};

describe('/why', () => {
  const site = served(SOURCES);
  const lineOf = ({ kind, text, ontology }) =>
    `${kind}: ${text}${ontology ? ` (${ontology.id})` : ''}`;
  const edge = async (subject, relation, target) => {
    const { holds, steps } = await site.json(
      `why?${new URLSearchParams({ subject, relation, target })}`,
    );
    return holds ? steps.map(lineOf) : steps.length;
  };

  it('gives the shortest of several chains of links', async () => {
    assert.deepEqual(await edge('A:opercle', 'part_of', 'A:body'), [
      'link: opercle part_of gill cover (a)',
      'link: gill cover part_of head (a)',
      'link: head part_of body (a)',
    ]);
  });

  it('has a step for a bridge, with the ontology that has the xref, and for a definition', async () => {
    assert.deepEqual(await edge('Z:opercle', 'is_a', 'A:headbone'), [
      'bridge: zebrafish opercle is bridged to opercle (z)',
      'link: opercle is_a bone (a)',
      'link: opercle part_of gill cover (a)',
      'link: gill cover part_of head (a)',
      'definition: head bone is defined as bone and (part_of some head) (a)',
    ]);
    assert.deepEqual(await edge('Z:bud', 'is_a', 'A:bud'), [
      'bridge: zebrafish bud is bridged to bud (a)',
    ]);
  });

  it('has a step for a property chain, of a relation that is not written out too', async () => {
    assert.deepEqual(await edge('A:muscle', 'moves', 'A:cover'), [
      'link: muscle attaches_to opercle (a)',
      'link: opercle part_of gill cover (a)',
      'chain: attaches_to then part_of implies moves (r)',
    ]);
  });

  it('explains an instance and a phenotype', async () => {
    assert.deepEqual(await edge('A:1', 'instance_of', 'A:bone'), [
      'link: specimen instance_of opercle (a)',
      'link: opercle is_a bone (a)',
    ]);
    assert.deepEqual(await edge('gill cover, round', 'is_a', 'Q:round'), [
      'phenotype: gill cover, round is_a round',
    ]);
  });

  it('says that what does not follow does not hold', async () => {
    assert.equal(await edge('A:head', 'part_of', 'A:opercle'), 0);
    assert.equal(await edge('A:opercle', 'is_a', 'A:cover'), 0);
    assert.equal(await edge('A:opercle', 'part_of', 'A:opercle'), 0);
    assert.deepEqual(await edge('A:opercle', 'is_a', 'A:opercle'), []);
  });

  it('explains a cell from the nearest state, with its paper and character', async () => {
    const { value, steps } = await site.json('why?taxon=T:1&entity=A:head');
    assert.deepEqual(
      [value, steps.map(lineOf)],
      ['1', ['state: carp has "gill cover, round"', 'link: gill cover part_of head (a)']],
    );
    assert.deepEqual(
      [steps[0].publication_id, steps[0].character_text, steps[0].state_text],
      ['P:1', 'Cover', 'state 0'],
    );
  });

  it('gives a chain for each side of a conflict', async () => {
    const { value, steps } = await site.json('why?taxon=T:2&entity=Z:opercle');
    assert.equal(value, '0&1');
    assert.deepEqual(
      steps.map((step) => `${step.implies} ${lineOf(step)}`),
      [
        '0 state: eel has "bud, absent"',
        '0 link: opercle develops_from bud (a)',
        '1 state: eel has "margin of opercle, round"',
        '1 composition: margin of opercle is defined as margin and (part_of some opercle)',
      ],
    );
  });

  it('names what is missing from a question, or too much', async () => {
    assert.equal(
      (await site.refusal(400, 'why?subject=A:bud&target=A:bone')).parameter,
      'relation',
    );
    assert.equal((await site.refusal(400, 'why?taxon=T:1')).parameter, 'entity');
    assert.equal((await site.refusal(400, 'why?subject=A:bud&taxon=T:1')).parameter, 'taxon');
  });
});
