import assert from 'node:assert/strict';
import { built } from '../support/built.js';
import { nexml, obo } from '../support/sources.js';

const typedef = (id, ...clauses) => ['[Typedef]', `id: ${id}`, ...clauses].join('\n');

function annotating(...entities) {
  return nexml({
    characters: entities.map((e) => ({ states: [{ e, q: 'Q:1' }] })),
    otus: [{ taxon: 'T:1', row: entities.map(() => '0').join(' ') }],
  });
}

describe('terms in annotations', () => {
  const ontology = obo([
    ['Q:1'],
    ['T:1'],
    ['X:1', 'name: scale', 'alt_id: X:90'],
    ['X:2', 'name: bone'],
    ['X:3', 'is_obsolete: true', 'replaced_by: X:2'],
    ['X:4', 'is_obsolete: true', 'replaced_by: X:3'],
    ['X:5', 'is_obsolete: true', 'replaced_by: X:1', 'replaced_by: X:2'],
    ['X:6', 'is_obsolete: true', 'consider: X:1'],
    ['X:7', 'is_obsolete: true', 'replaced_by: X:8'],
    ['X:8', 'is_obsolete: true', 'replaced_by: X:7'],
    ['X:9', 'is_obsolete: true', 'replaced_by: X:90'],
  ]);
  const cases = [
    ['an alt_id', 'X:90', 'X:1', 'moved-term', /X:90 has moved.*X:1 "scale"/],
    ['a sole replacement', 'X:3', 'X:2', 'moved-term', /X:3 has moved.*X:2 "bone"/],
    ['a replacement that was replaced', 'X:4', 'X:2', 'moved-term', /X:2 "bone"/],
    ['a replacement that is an alt_id', 'X:9', 'X:1', 'moved-term', /X:1 "scale"/],
    ['two replacements', 'X:5', 'X:5', 'obsolete-term', /X:1 "scale" or X:2 "bone"/],
    ['a term only to consider', 'X:6', 'X:6', 'obsolete-term', /Consider X:1/],
    ['a circle of replacements', 'X:7', 'X:7', 'obsolete-term', /X:7 is obsolete/],
    [
      'no ontology',
      'http://purl.obolibrary.org/obo/GO_1',
      'GO:1',
      'unknown-term',
      /^GO:1: no ontology of GO terms/,
    ],
    ['no stanza', 'X:404', 'X:404', 'unknown-term', /^X:404 is in no loaded ontology/],
  ];
  for (const [what, stated, loaded, kind, message] of cases) {
    it(`with ${what}: ${stated} is loaded as ${loaded}, and logged`, async () => {
      const kb = await built({ 'a.obo': ontology, 's.xml': annotating(stated, stated) });
      assert.deepEqual(kb.select('?e', '?a pk:phenotype/ps:entity_term ?e'), [loaded]);
      assert.deepEqual(
        kb.problems.map((problem) => [problem.kind, problem.count]),
        [[kind, 2]],
      );
      assert.match(kb.problems[0].message, message);
    });
  }

  it('are followed inside post-compositions, which then are one', async () => {
    const study = annotating(['X:3', 'part_of', 'X:90'], ['X:2', 'OBO_REL:part_of', 'X:1']);
    const kb = await built({ 'a.obo': ontology, 's.xml': study });
    assert.deepEqual(
      kb.select('?id ?name', '?c a pk:PostComposition ; pk:id ?id ; rdfs:label ?name'),
      ['X:2^OBO_REL:part_of(X:1) bone of scale'],
    );
  });

  it('are obsolete only if their own ontology says so', async () => {
    const stale = obo([['X:2', 'is_obsolete: true', 'replaced_by: X:1']]);
    const kb = await built({
      'a-copy.obo': stale,
      'home.obo': ontology,
      's.xml': annotating('X:2'),
    });
    assert.deepEqual(kb.select('?e', '?p ps:entity_term ?e'), ['X:2']);
  });

  it('take an idspace from any ontology', async () => {
    const own = obo([['Q:1'], ['T:1'], ['MY:a']], 'idspace: MY http://example.org/my/');
    const kb = await built({
      'z.obo': own,
      's.xml': annotating('MY:a', 'http://example.org/my/a'),
    });
    assert.deepEqual(kb.select('?e', '?p ps:entity_term ?e'), ['http://example.org/my/a']);
    assert.deepEqual(kb.problems, []);
  });
});

describe('terms in ontologies', () => {
  it('are followed through an alt_id, and kept if dangling', async () => {
    const kb = await built({
      'a.obo': obo([
        ['X:1', 'alt_id: X:9'],
        ['X:2', 'is_a: X:9', 'is_a: X:404'],
      ]),
    });
    assert.deepEqual(kb.select('?p', 'obo:X_2 rdfs:subClassOf ?p'), ['X:1', 'X:2', 'X:404']);
    assert.deepEqual(
      kb.problems.map(({ kind }) => kind),
      ['dangling-reference', 'moved-term'],
    );
  });
});

describe('untidy terms', () => {
  it('are logged for two names, and for an alt_id that is a live term', async () => {
    const kb = await built({
      'a.obo': obo([['X:1', 'name: one', 'name: two', 'alt_id: X:2'], ['X:2']]),
    });
    assert.match(
      kb.problems.map(({ message }) => message).join(' '),
      /alt_id X:2 of X:1 is also.*X:1 has more than one name/,
    );
  });
});

describe('relations', () => {
  const used = (kb) => kb.select('?r', '?x owl:onProperty ?r');

  it('are one property however they are spelled, whatever a mistyped xref says', async () => {
    const spellings = [
      'part_of',
      'OBO_REL:part_of',
      'BFO:0000050',
      'http://purl.obolibrary.org/obo/BFO_0000050',
    ];
    const terms = spellings.map((relation, n) => [`X:${n + 1}`, `relationship: ${relation} X:0`]);
    const kb = await built({
      'a.obo': obo([['X:0'], ...terms, typedef('part_of', 'xref: BFO:00000050')]),
    });
    assert.deepEqual(used(kb), ['BFO:0000050']);
    assert.deepEqual(kb.select('?x', '?x obo:BFO_0000050 obo:X_0'), ['X:1', 'X:2', 'X:3', 'X:4']);
  });

  it('take the RO IRI that any file gives for their name', async () => {
    const kb = await built({
      'a.obo': obo([['X:1', 'relationship: attached_to X:1'], typedef('attached_to')]),
      'b.obo': obo([['Y:1', 'relationship: OBO_REL:attached_to Y:1']]),
      'c.obo': obo([typedef('attached_to', 'xref: RO:0002371')]),
    });
    assert.deepEqual(used(kb), ['RO:0002371']);
  });

  it('stay apart where two files give one name different xrefs', async () => {
    const file = (id, xref) =>
      obo([[id, `relationship: starts ${id}`], typedef('starts', `xref: ${xref}`)]);
    const kb = await built({
      'a.obo': file('X:1', 'RO:0002223'),
      'b.obo': file('Y:1', 'RO:0002091'),
    });
    assert.deepEqual(kb.select('?x ?r', '?x rdfs:subClassOf/owl:onProperty ?r'), [
      'X:1 RO:0002223',
      'Y:1 RO:0002091',
    ]);
  });

  it('in post-compositions are those of the ontologies, or are logged', async () => {
    const terms = [
      ['Q:1'],
      ['T:1'],
      ['X:1'],
      typedef('near'),
      typedef('RO:0002150', 'name: continuous with'),
    ];
    const relations = ['near', 'OBO_REL:near', 'X:near', 'continuous_with', 'far'];
    const kb = await built({
      'a.obo': obo(terms),
      's.xml': annotating(...relations.map((r) => ['X:1', r, 'X:1'])),
    });
    assert.deepEqual(kb.select('?id', '?c a pk:PostComposition ; pk:id ?id'), [
      'X:1^OBO_REL:far(X:1)',
      'X:1^RO:0002150(X:1)',
      'X:1^near(X:1)',
    ]);
    assert.deepEqual(
      kb.problems.map(({ kind }) => kind),
      ['unknown-relation'],
    );
  });
});

describe('bridges', () => {
  it('make a term a kind of the one it has an xref to or from, and not the reverse', async () => {
    const kb = await built({
      'kb.yaml': 'sources: [t.obo, z.obo]\nbridges: [{from: Z, to: T}]',
      't.obo': obo([
        ['T:1'],
        ['T:2', 'xref: Z:2'],
        ['T:3', 'is_obsolete: true', 'replaced_by: V:3'],
        ['V:3'],
        ['V:4'],
      ]),
      'z.obo': obo([
        ['Z:1', 'xref: T:1'],
        ['Z:2'],
        ['Z:3', 'xref: T:3'],
        ['Z:4', 'xref: V:4', 'xref: T:404'],
        ['Z:5', 'is_a: Z:1'],
      ]),
    });
    assert.deepEqual(kb.select('?a ?b', '?a rdfs:subClassOf ?b FILTER (?a != ?b)'), [
      'Z:1 T:1',
      'Z:2 T:2',
      'Z:3 V:3',
      'Z:5 T:1',
      'Z:5 Z:1',
    ]);
  });
});
