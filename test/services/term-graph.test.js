import assert from 'node:assert/strict';
import fc from 'fast-check';
import { BONES, ids, term, typedef } from '../support/lookup.js';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const short = (id) => id.replace('OBO_REL:', '');

/** Each relative as its id, level and relations. */
const lines = (relatives) =>
  relatives.map(({ id, level, relations }) =>
    [id, level, ...ids(relations).map(short).sort()].join(' '),
  );

describe('/term/{id}/graph', () => {
  const site = served({
    'b.obo': BONES,
    'ring.obo': obo([
      term('R:1', 'one', 'is_a: R:2'),
      term('R:2', 'two', 'is_a: R:3'),
      term('R:3', 'three', 'is_a: R:1', 'relationship: part_of R:3'),
    ]),
    'study.xml': nexml({
      characters: [{ states: [{ e: ['B:7', 'part_of', 'B:8'], q: 'Q:1' }] }],
      otus: [{ taxon: 'T:1', row: '0' }],
    }),
  });
  const graph = (id, query = '') => site.json(`term/${id}/graph?${query}`);
  const above = async (id, query) => lines((await graph(id, query)).ancestors).sort();
  const below = async (id, query) => lines((await graph(id, query)).descendants).sort();

  it('says what each mixed path entails, and that part_of then develops_from entails nothing', async () => {
    assert.deepEqual(await above('B:3'), [
      'B:1 2 is_a',
      'B:2 1 is_a',
      'B:4 2 part_of',
      'B:5 1 part_of',
      'B:6 2 part_of',
      'B:7 2',
      'B:8 3 part_of',
    ]);
  });

  it('lists the nearest first, as far as it is asked to go each way', async () => {
    const { ancestors, descendants, parents, children } = await graph('B:4', 'up=0&down=2');
    assert.deepEqual(lines(descendants), ['B:2 1 part_of', 'B:3 2 part_of']);
    assert.deepEqual([ancestors, parents], [[], []]);
    assert.deepEqual(
      children.map(({ relation, target }) => [relation.id, target]),
      [['OBO_REL:part_of', { id: 'B:2', name: 'dermal bone' }]],
    );
    assert.deepEqual(await above('B:3', 'up=1'), ['B:2 1 is_a', 'B:5 1 part_of']);
  });

  it('follows only the chosen relations, in any spelling', async () => {
    assert.deepEqual(await above('B:3', 'include=is_a'), ['B:1 2 is_a', 'B:2 1 is_a']);
    assert.deepEqual(await above('B:3', 'include=BFO:0000050'), ['B:5 1 part_of']);
    assert.deepEqual(await above('B:3', 'exclude=is_a'), ['B:5 1 part_of', 'B:7 2']);
    assert.deepEqual(await above('B:3', 'include=is_a&exclude=is_a'), []);
  });

  it('gives all that a relation entails, and nothing else, when entailed', async () => {
    assert.deepEqual(await above('B:3', 'include=part_of&entailed=true'), [
      'B:4 2 part_of',
      'B:5 1 part_of',
      'B:6 2 part_of',
      'B:8 3 part_of',
    ]);
    assert.deepEqual(await above('B:3', 'include=develops_from&entailed=true'), []);
  });

  it('takes the links of the reasoner only when entailed, and marks them', async () => {
    assert.deepEqual(await below('B:9', 'include=is_a'), []);
    const { edges } = await graph('B:9', 'include=is_a&entailed=true&up=0');
    assert.deepEqual(
      edges.map(({ subject, inferred }) => [subject.id, inferred]),
      [['B:3', true]],
    );
  });

  it('gives each edge its own metadata', async () => {
    const { edges } = await graph('B:3', 'up=1&down=0');
    assert.deepEqual(
      edges.map(({ target, metadata }) => [target.id, ...metadata.map(({ value }) => value)]),
      [
        ['B:2', 'PMID:1'],
        ['B:5', 'PMID:2'],
      ],
    );
  });

  it('has instances below their classes', async () => {
    assert.deepEqual(await below('B:2'), ['B:20 2 instance_of', 'B:3 1 is_a']);
  });

  it('shows post-compositions only when asked', async () => {
    assert.deepEqual(await below('B:7', 'include=is_a'), []);
    assert.deepEqual(await below('B:7', 'include=is_a&compositions=true'), [
      'B:7^OBO_REL:part_of(B:8) 1 is_a',
    ]);
  });

  it('ends in a cycle, with every edge once', async () => {
    const { ancestors, edges } = await graph('R:1');
    assert.deepEqual(lines(ancestors), ['R:2 1 is_a part_of', 'R:3 2 is_a part_of']);
    assert.equal(edges.length, 4);
  });

  it('refuses what it does not know', async () => {
    await site.refusal(404, 'term/B:404/graph');
    await site.refusal(404, 'term/B:1/graph?include=beside');
    assert.equal((await site.refusal(400, 'term/B:1/graph?up=-1')).parameter, 'up');
  });
});

describe('the entailed walk, on random ontologies', () => {
  const SIZE = 7;
  const RELATIONS = {
    is_a: 'http://www.w3.org/2000/01/rdf-schema#subClassOf',
    part_of: 'http://purl.obolibrary.org/obo/BFO_0000050',
    develops_from: 'http://purl.obolibrary.org/obo/RO_0002202',
  };
  const place = fc.nat(SIZE - 1);
  const relation = fc.constantFrom('part_of', 'develops_from', 'in_wall_of');
  const kind = fc.constantFrom('is_a', 'is_a', 'link', 'link', 'link', 'definition', 'composition');
  const statements = fc.array(fc.tuple(kind, place, place, relation, place), {
    minLength: 4,
    maxLength: 12,
  });

  // Each ontology has a prefix of its own, so that one build serves them all.
  const stanzas = new Map();
  const states = [];
  fc.sample(statements, { seed: 4, numRuns: 60 }).forEach((drawn, number) => {
    const id = (at) => `N${number}:${at}`;
    for (let at = 0; at < SIZE; at++) stanzas.set(id(at), [id(at)]);
    for (const [shape, subject, genus, link, filler] of drawn) {
      const stanza = stanzas.get(id(subject));
      if (shape === 'is_a') stanza.push(`is_a: ${id(genus)}`);
      if (shape === 'link') stanza.push(`relationship: ${link} ${id(filler)}`);
      if (shape === 'composition') states.push({ e: [id(genus), link, id(filler)], q: 'Q:1' });
      if (shape === 'definition' && !stanza.some((line) => line.startsWith('intersection')))
        stanza.push(`intersection_of: ${id(genus)}`, `intersection_of: ${link} ${id(filler)}`);
    }
  });
  const site = served({
    'random.obo': obo([
      ...stanzas.values(),
      typedef('part_of', 'xref: BFO:0000050'),
      typedef('in_wall_of', 'is_a: part_of'),
      typedef('develops_from', 'xref: RO:0002202', 'transitive_over: part_of'),
    ]),
    'study.xml': nexml({ characters: [{ states }], otus: [{ taxon: 'T:1', row: '0' }] }),
  });

  for (const [name, iri] of Object.entries(RELATIONS)) {
    it(`finds just the ${name} triples that are materialised, up and down`, async () => {
      const curie = (text) => text.replace(/.*\/(N\d+)_/, '$1:');
      const closure = (await site.select(`SELECT DISTINCT ?a ?b { ?a <${iri}> ?b }`))
        .map(({ a, b }) => [curie(a), curie(b)])
        .filter(([a, b]) => a !== b && stanzas.has(a) && stanzas.has(b))
        .map((pair) => pair.join(' '))
        .sort();
      const [up, down] = [[], []];
      for (const id of stanzas.keys()) {
        const graph = await site.json(`term/${id}/graph?entailed=true&include=${name}`);
        up.push(...ids(graph.ancestors).map((other) => `${id} ${other}`));
        down.push(...ids(graph.descendants).map((other) => `${other} ${id}`));
      }
      assert.ok(closure.length > 100);
      assert.deepEqual(up.sort(), closure);
      assert.deepEqual(down.sort(), closure);
    });
  }
});
