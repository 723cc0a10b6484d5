import assert from 'node:assert/strict';
import { built } from '../support/built.js';
import { nexml, obo } from '../support/sources.js';
import { phenotypeTxt } from '../support/zfin.js';

const SLIM = 'subset: attribute_slim';
const study = (states) =>
  nexml({ characters: [{ states: [states] }], otus: [{ taxon: 'T:1', row: '0' }] });

describe("a quality's attribute", () => {
  const qualities = obo(
    [
      ['Q:0'],
      ['Q:1', 'is_a: Q:0', SLIM],
      ['Q:2', 'is_a: Q:1', SLIM],
      ['Q:3', 'is_a: Q:0', SLIM, 'subset: mine'],
      ['Q:below', 'is_a: Q:2'],
      ['Q:tie', 'is_a: Q:3', 'is_a: Q:2'],
      ['Q:near', 'is_a: Q:below', 'is_a: Q:3'],
      ['Q:none', 'is_a: Q:0', 'relationship: part_of Q:1'],
      ['Q:loop', 'is_a: Q:pool'],
      ['Q:pool', 'is_a: Q:loop'],
    ],
    'subsetdef: attribute_slim "attributes"\nsubsetdef: mine "mine"',
  );
  const used = [
    'Q:2',
    'Q:below',
    'Q:tie',
    'Q:near',
    'Q:none',
    'Q:loop',
    'Q:unknown',
    ['Q:below', 'towards', 'Q:3'],
  ];

  async function attributesWith(setting) {
    const kb = await built({
      'kb.yaml': `sources: [q.obo, s.xml]\n${setting}`,
      'q.obo': qualities,
      's.xml': study(used.map((q) => ({ e: 'X:1', q }))),
    });
    const pairs = kb.select(
      '?quality ?attribute',
      '?p ps:quality_term ?quality ; pk:character/pk:character_quality ?attribute',
    );
    const unused = kb.problems.filter(({ kind }) => kind === 'unused-setting');
    return {
      of: Object.fromEntries(pairs.map((pair) => pair.replace(/^id\S+/, 'composed').split(' '))),
      complaints: unused.map(({ message }) => message),
    };
  }

  let usual;
  before(async () => (usual = await attributesWith('')));

  for (const [rule, quality, attribute] of [
    ['is itself, if it is one', 'Q:2', 'Q:2'],
    ['is the nearest above it', 'Q:below', 'Q:2'],
    ['has the lowest id of those equally near', 'Q:tie', 'Q:2'],
    ['is nearest before it is lowest', 'Q:near', 'Q:3'],
    ['is the root where none is up is_a', 'Q:none', 'Q:0'],
    ['is the root for a cycle', 'Q:loop', 'Q:0'],
    ['is the root for a term in no ontology', 'Q:unknown', 'Q:0'],
    ["is its genus's for a post-composition", 'composed', 'Q:2'],
  ]) {
    it(rule, () => assert.equal(usual.of[quality], attribute));
  }

  it('comes from the subset that the setting names', async () => {
    const { of, complaints } = await attributesWith('attributes: mine');
    assert.deepEqual([of['Q:tie'], of['Q:below'], complaints], ['Q:3', 'Q:0', []]);
  });

  it('comes from the terms that the setting lists', async () => {
    const { of, complaints } = await attributesWith('attributes: [Q:1, Q:99]');
    assert.deepEqual([of['Q:near'], of['Q:none']], ['Q:1', 'Q:0']);
    assert.match(complaints.join(), /"Q:99", which no loaded ontology defines/);
  });

  it('is the root, with a warning, if the subset is misspelled', async () => {
    const { of, complaints } = await attributesWith('attributes: mien');
    assert.equal(of['Q:below'], 'Q:0');
    assert.match(complaints.join(), /subset "mien"/);
  });
});

describe("a character's entity", () => {
  const anatomy = obo([
    ['Z:1', 'xref: A:1'],
    ['Z:2', 'xref: A:2'],
    ['Z:3', 'is_a: Z:1'],
    ['A:1', 'xref: U:1'],
    ['A:2'],
    ['U:1'],
    ['Q:1'],
  ]);
  const builtWith = (bridges, ofTaxa, ofMutants) =>
    built({
      'kb.yaml': `sources: [a.obo, s.xml, p.txt]\nbridges: [${bridges}]`,
      'a.obo': anatomy,
      's.xml': study(ofTaxa.map((e) => ({ e, q: 'Q:1' }))),
      'p.txt': phenotypeTxt(...ofMutants.map((e) => ({ e }))),
    });
  const entities = (kb) =>
    kb.select(
      '?stated ?entity',
      '?p ps:entity_term ?stated ; pk:character/pk:character_entity ?entity',
    );

  it('is the bridged term, but never that of a mere ancestor', async () => {
    const kb = await builtWith('{from: Z, to: A}', ['A:1'], ['Z:1', 'Z:3']);
    assert.deepEqual(entities(kb), ['A:1 A:1', 'Z:1 A:1', 'Z:3 Z:3']);
  });

  it('is the post-composition of the bridged terms, where a taxon has it', async () => {
    const kb = await builtWith(
      '{from: Z, to: A}',
      [['A:1', 'part_of', 'A:2']],
      [
        ['Z:1', 'Z:2'],
        ['Z:2', 'Z:1'],
      ],
    );
    assert.deepEqual(kb.select('?id', '?character pk:character_entity/pk:id ?id'), [
      'A:1^OBO_REL:part_of(A:2)',
      'Z:2^OBO_REL:part_of(Z:1)',
    ]);
  });

  it('is at the end of a chain of bridges', async () => {
    const kb = await builtWith('{from: Z, to: A}, {from: A, to: U}', ['A:1'], ['Z:1']);
    assert.deepEqual(entities(kb), ['A:1 U:1', 'Z:1 U:1']);
  });

  it('is one term for both sides of a bridge that runs both ways', async () => {
    const kb = await builtWith('{from: Z, to: A}, {from: A, to: Z}', ['A:1'], ['Z:1']);
    assert.deepEqual(entities(kb), ['A:1 A:1', 'Z:1 A:1']);
  });
});
