import assert from 'node:assert/strict';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const HEADER =
  'ontology: x\ndefault-namespace: anatomy\nsubsetdef: slim "Slim"\nsynonymtypedef: PLURAL "plural"';

const FILES = {
  'kb.yaml': 'sources: ["*.obo", s.xml]\nbridges: [{from: Z, to: X}]',
  'x.obo': obo(
    [
      ['X:1', 'name: structure'],
      ['X:2', 'name: bone', 'is_a: X:1'],
      ['X:3', 'name: head', 'is_a: X:1'],
      [
        'X:4',
        'name: opercle',
        'alt_id: X:94',
        'def: "A <b>flat</b> \\"lid\\".\\nPaired." [PMID:2, ISBN:1]',
        'comment: Often large.',
        'subset: slim',
        'synonym: "opercles" EXACT PLURAL [PMID:3]',
        'synonym: "gill lid" RELATED []',
        'xref: W:4',
        'is_a: X:2',
        'relationship: part_of X:3',
        'relationship: touches X:404',
        'property_value: seen_in X:3',
        'property_value: weight "1.5" xsd:decimal',
        'created_by: a curator',
      ],
      ['X:5', 'name: head bone', 'intersection_of: X:2', 'intersection_of: part_of X:3'],
      ['X:6', 'name: lid', 'is_obsolete: true', 'replaced_by: X:4', 'consider: X:2'],
      ['X:7', 'is_a: X:4'],
      ['X:a_b', 'name: underscored'],
      '[Instance]\nid: X:50\nname: this opercle\ninstance_of: X:4\nrelationship: part_of X:51',
      '[Instance]\nid: X:51\nname: this head\ninstance_of: X:3',
      '[Typedef]\nid: part_of\nname: part of\ndef: "Parthood." []',
      '[Typedef]\nid: touches\nname: is touching\nis_a: overlaps',
    ],
    HEADER,
  ),
  'a-copy.obo': obo([
    ['X:2', 'name: old bone', 'is_obsolete: true', 'comment: Only here.'],
    ['X:4', 'name: a lid', 'def: "Stale." []', 'is_a: X:2'],
  ]),
  'z.obo': obo([['Z:4', 'name: zebrafish opercle', 'xref: X:4']]),
  't.obo': obo([
    ['R:1', 'name: species'],
    ['T:1', 'name: Teleostei'],
    ['T:2', 'name: Danio rerio', 'is_a: T:1', 'property_value: has_rank R:1'],
    ['T:3', 'name: Fossil', 'is_a: T:1', 'property_value: is_extinct "true" xsd:boolean'],
    ['T:4', 'name: Unstudied', 'is_a: T:1'],
  ]),
  's.xml': nexml({
    characters: [
      {
        states: [
          { e: ['X:2', 'part_of', ['X:3', 'part_of', 'X:1'], 'adjacent_to', 'X:4'], q: 'Q:404' },
        ],
      },
    ],
    otus: [{ taxon: 'T:2', row: '0' }],
  }),
};

const links = (list) => list.map(({ relation, target }) => `${relation.id} ${target.id}`);

describe('/term/{id}', () => {
  const site = served(FILES);
  const term = (id) => site.json(`term/${encodeURIComponent(id)}`);

  it('gives all that the term’s own ontology says', async () => {
    const { parents, children, property_values: values, ...rest } = await term('X:4');
    assert.deepEqual(rest, {
      id: 'X:4',
      name: 'opercle',
      kind: 'term',
      intersection_of: [],
      definition: 'A <b>flat</b> "lid".\nPaired.',
      definition_xrefs: ['ISBN:1', 'PMID:2'],
      comment: 'Often large.',
      comments: ['Often large.'],
      articles: [],
      see_also: ['X:2', 'X:3', 'X:50', 'X:404', 'X:7'].map((about) => ({
        about,
        iri: `${site.base}term/${about}`,
      })),
      url: `${site.base}term/X:4`,
      union_of: [],
      equivalent_to: [],
      disjoint_from: [],
      namespace: 'anatomy',
      synonyms: [
        { name: 'gill lid', scope: 'RELATED', xrefs: [] },
        { name: 'opercles', scope: 'EXACT', synonym_type: 'PLURAL', xrefs: ['PMID:3'] },
      ],
      xrefs: ['W:4'],
      subsets: ['slim'],
      alt_ids: ['X:94'],
      obsolete: false,
      replaced_by: [],
      consider: [],
    });
    assert.deepEqual(
      values.map(({ property, value, target }) => [property.id, value ?? target]),
      [
        ['seen_in', { id: 'X:3', name: 'head' }],
        ['weight', 1.5],
        ['oboInOwl:created_by', 'a curator'],
      ],
    );
    assert.deepEqual(links(parents), ['touches X:404', 'OBO_REL:is_a X:2', 'OBO_REL:part_of X:3']);
    assert.deepEqual(
      parents.map(({ relation }) => relation.name),
      ['is touching', 'is_a', 'part_of'],
    );
    assert.deepEqual(links(children), ['OBO_REL:instance_of X:50', 'OBO_REL:is_a X:7']);
  });

  it('lists asserted links only: none inferred, bridged or from a post-composition', async () => {
    assert.deepEqual(links((await term('X:5')).parents), [
      'OBO_REL:is_a X:2',
      'OBO_REL:part_of X:3',
    ]);
    assert.deepEqual(links((await term('X:5')).children), []);
    assert.deepEqual(links((await term('X:2')).children), ['OBO_REL:is_a X:5', 'OBO_REL:is_a X:4']);
    assert.deepEqual(links((await term('X:3')).children), [
      'OBO_REL:instance_of X:51',
      'OBO_REL:part_of X:5',
      'OBO_REL:part_of X:4',
    ]);
    assert.deepEqual((await term('Z:4')).parents, []);
  });

  it('lets another source fill a gap, but not overrule', async () => {
    const { name, obsolete, comment } = await term('X:2');
    assert.deepEqual([name, obsolete, comment], ['bone', false, 'Only here.']);
  });

  it('names a term with no label by its id', async () => {
    for (const id of ['X:7', 'X:404', 'Q:404']) {
      const { name, definition, comment } = await term(id);
      assert.deepEqual([name, definition, comment], [id, null, null]);
    }
  });

  it('takes an alt_id, and a full IRI whether or not it is escaped', async () => {
    const iri = 'http://purl.obolibrary.org/obo/X_4';
    for (const id of ['X:94', 'X%3A4', iri, encodeURIComponent(iri), `${iri}.json`]) {
      assert.equal((await site.json(`term/${id}`)).id, 'X:4');
    }
    assert.equal((await term('X:a_b')).name, 'underscored');
  });

  it('shows an obsolete term itself, with where to go', async () => {
    const { id, obsolete, replaced_by, consider } = await term('X:6');
    assert.deepEqual(
      [id, obsolete, replaced_by, consider],
      ['X:6', true, [{ id: 'X:4', name: 'opercle' }], [{ id: 'X:2', name: 'bone' }]],
    );
  });

  it('takes any spelling of a relation', async () => {
    for (const id of [
      'part_of',
      'OBO_REL:part_of',
      'BFO:0000050',
      'http://www.obofoundry.org/ro/ro.owl#part_of',
    ]) {
      const found = await term(id);
      assert.deepEqual([found.id, found.definition], ['OBO_REL:part_of', 'Parthood.']);
    }
    assert.deepEqual(links((await term('OBO_REL:touches')).parents), [
      'OBO_REL:is_a OBO_REL:overlaps',
    ]);
  });

  it('takes a post-composition, in any order and spelling', async () => {
    const id = 'X:2^OBO_REL:adjacent_to(X:4)^OBO_REL:part_of(X:3^OBO_REL:part_of(X:1))';
    const found = await term('X:2^BFO:0000050(X:3^part_of(X:1))^adjacent_to(X:94)');
    assert.deepEqual(
      [found.id, found.name],
      [id, 'bone of (head of structure) and adjacent to opercle'],
    );
    assert.deepEqual(links(found.parents), [
      'OBO_REL:adjacent_to X:4',
      'OBO_REL:is_a X:2',
      'OBO_REL:part_of X:3^OBO_REL:part_of(X:1)',
    ]);
    assert.equal((await term(found.iri)).id, id);
  });

  it('gives an instance its class and its links', async () => {
    assert.deepEqual(links((await term('X:50')).parents), [
      'OBO_REL:instance_of X:4',
      'OBO_REL:part_of X:51',
    ]);
    assert.deepEqual(links((await term('X:51')).children), ['OBO_REL:part_of X:50']);
  });

  it('gives a taxon its rank and whether it is extinct, and none of its states', async () => {
    const facts = async (id) => {
      const { rank, extinct, property_values: values } = await term(id);
      return [rank, extinct, values];
    };
    assert.deepEqual(await facts('T:2'), [{ id: 'R:1', name: 'species' }, false, []]);
    assert.deepEqual(await facts('T:3'), [undefined, true, []]);
    assert.deepEqual(await facts('T:4'), [undefined, false, []]);
    assert.deepEqual(await facts('X:1'), [undefined, undefined, []]);
  });

  it('tells a malformed post-composition from one that no source uses', async () => {
    assert.match((await site.refusal(400, 'term/X:2^part_of(')).detail, /genus\^relation\(term\)/);
    assert.match((await site.refusal(404, 'term/X:2^part_of(X:4)')).detail, /No source uses/);
  });

  it('can be searched for as a post-composition, if asked', async () => {
    const total = async (more) => (await site.json(`term/search?text=head+of${more}`)).total;
    assert.deepEqual([await total(''), await total('&compositions=true')], [0, 2]);
  });

  for (const id of ['X:999', 'opercle', 'PUB:1', 'X:2^part_of(X:4)', 'X:4> } #', '__proto__']) {
    it(`knows no ${id}`, async () => {
      const problem = await site.refusal(404, `term/${encodeURIComponent(id)}`);
      assert.ok(problem.detail.includes(id));
    });
  }
});
