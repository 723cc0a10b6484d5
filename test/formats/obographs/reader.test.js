import assert from 'node:assert/strict';
import { about, some } from '../../support/turtle.js';
import { assertBroken, assertProblems } from '../bytes.js';
import { expected, read, triplesOf } from '../rdf/triples.js';

const [A, B, C, R] = ['a', 'b', 'c', 'r'].map((name) => `http://example.org/${name}`);
const OIO = 'http://www.geneontology.org/formats/oboInOwl#';

const readGraph = (graph) => read('obographs', JSON.stringify({ graphs: [graph] }));
const nodeA = (meta) => ({ nodes: [{ id: A, type: 'CLASS', meta }] });
const genusAnd = (...restrictions) => ({
  logicalDefinitionAxioms: [{ definedClassId: A, genusIds: [B], restrictions }],
});

describe('reading OBO Graphs JSON', () => {
  for (const [what, graph, turtle, ...problems] of [
    [
      'the header',
      { id: A, lbl: 'A', meta: { version: B, comments: ['note'] } },
      ':a a owl:Ontology ; rdfs:label "A" ; owl:versionIRI :b ; rdfs:comment "note" .',
    ],
    [
      'a node with a CURIE',
      { nodes: [{ id: 'X:1', lbl: 'bone', meta: { deprecated: true, subsets: [B] } }] },
      'obo:X_1 a owl:Class ; rdfs:label "bone" ; oio:id "X:1" ; owl:deprecated true ; oio:inSubset :b .',
    ],
    [
      'a definition and a synonym with what is said of them',
      nodeA({
        definition: { val: 'd', xrefs: ['P:1'] },
        synonyms: [{ pred: 'hasExactSynonym', val: 's', synonymType: B }, { val: 't' }],
      }),
      `:a a owl:Class ; obo:IAO_0000115 "d" ; oio:hasExactSynonym "s" ; oio:hasRelatedSynonym "t" .
      ${about(':a', 'obo:IAO_0000115', '"d"', 'oio:hasDbXref "P:1"')}
      ${about(':a', 'oio:hasExactSynonym', '"s"', 'oio:hasSynonymType :b')}`,
    ],
    [
      'property values, where a URL is an IRI unless it has a type or is a creator',
      nodeA({
        basicPropertyValues: [
          { pred: R, val: B },
          { pred: R, val: C, valType: 'xsd:anyURI' },
          { pred: `${OIO}created_by`, val: B },
        ],
      }),
      `:a a owl:Class ; :r :b, "${C}"^^xsd:anyURI ; oio:created_by "${B}" .`,
    ],
    [
      'numbers and booleans as values',
      nodeA({
        basicPropertyValues: [
          { pred: R, val: 7 },
          { pred: R, val: true },
        ],
      }),
      ':a a owl:Class ; :r "7", "true" .',
    ],
    [
      'null for what is absent',
      { id: null, edges: null, nodes: [{ id: A, lbl: null, meta: { definition: null } }] },
      ':a a owl:Class .',
    ],
    [
      'edges of classes and of instances',
      {
        nodes: [{ id: C, type: 'INDIVIDUAL' }, { id: R }],
        edges: [
          { sub: A, pred: 'is_a', obj: B },
          { sub: A, pred: R, obj: B },
          { sub: C, pred: 'type', obj: A },
          { sub: C, pred: R, obj: C },
        ],
      },
      `:r a owl:ObjectProperty . :a rdfs:subClassOf :b, ${some(':r', ':b')} .
      :c a owl:NamedIndividual, :a ; :r :c .`,
    ],
    [
      'edges that name the predicates of RDFS as CURIEs or IRIs',
      {
        edges: [
          { sub: A, pred: 'rdfs:subClassOf', obj: B },
          { sub: R, pred: 'http://www.w3.org/2000/01/rdf-schema#subPropertyOf', obj: C },
        ],
      },
      ':a rdfs:subClassOf :b . :r rdfs:subPropertyOf :c .',
    ],
    [
      'a logical definition',
      genusAnd({ propertyId: R, fillerId: C }),
      `:a owl:equivalentClass [ a owl:Class ; owl:intersectionOf (:b ${some(':r', ':c')}) ] .`,
    ],
    [
      'a definition with a missing operand as no equivalence',
      genusAnd({ propertyId: R, fillerId: C }, null),
      `:a rdfs:subClassOf :b, ${some(':r', ':c')} .`,
      ['untidy-clause', /is not whole/],
    ],
    [
      'equivalences, domains, ranges and chains',
      {
        equivalentNodesSets: [{ nodeIds: [A, B] }],
        domainRangeAxioms: [{ predicateId: R, domainClassIds: [A], rangeClassIds: [B] }],
        propertyChainAxioms: [{ predicateId: R, chainPredicateIds: [R, C] }],
      },
      ':a owl:equivalentClass :b . :r rdfs:domain :a ; rdfs:range :b ; owl:propertyChainAxiom (:r :c) .',
    ],
    [
      'past unknown keys, and logs each once',
      { extra: 1, nodes: [A, B].map((id) => ({ id, label: 'x', meta: { colour: 'red' } })) },
      ':a a owl:Class . :b a owl:Class .',
      ...['extra', 'label', 'colour'].map((key) => ['unsupported-content', new RegExp(`"${key}"`)]),
    ],
  ]) {
    it(`reads ${what}`, async () => {
      const document = await readGraph(graph);
      assert.equal(await triplesOf(document), await expected(turtle));
      assertProblems(document.problems, ...problems);
    });
  }

  it('says where the form is wrong', async () => {
    await assertBroken(readGraph({ nodes: [{ id: A }, {}] }), 1, /at graphs.0.nodes.1.id: /);
    await assertBroken(
      readGraph(nodeA({ basicPropertyValues: [{ val: 'v' }] })),
      1,
      /basicPropertyValues.0: .* has no "pred"/,
    );
  });
});
