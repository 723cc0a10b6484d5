import assert from 'node:assert/strict';
import { mapped, some } from './mapped.js';

describe('OBO typedefs as OWL', () => {
  for (const [clauses, said, unsaid] of [
    ['name: near', 'a owl:ObjectProperty; rdfs:label "near"'],
    ['domain: X:2\nrange: X:3', 'rdfs:domain obo:X_2; rdfs:range obo:X_3'],
    ['is_transitive: true', 'a owl:TransitiveProperty'],
    ['is_transitive: false', 'oboInOwl:is_transitive false', 'a owl:TransitiveProperty'],
    ['is_symmetric: true', 'a owl:SymmetricProperty'],
    ['is_asymmetric: true', 'a owl:AsymmetricProperty'],
    ['is_reflexive: true', 'a owl:ReflexiveProperty'],
    ['is_functional: true', 'a owl:FunctionalProperty'],
    ['is_inverse_functional: true', 'a owl:InverseFunctionalProperty'],
    ['is_anti_symmetric: true', 'obo:IAO_0000427 true'],
    ['is_cyclic: true', 'oboInOwl:is_cyclic true'],
    ['is_metadata_tag: true', 'a owl:AnnotationProperty', 'a owl:ObjectProperty'],
    ['is_a: R:1', 'rdfs:subPropertyOf obo:R_1'],
    ['inverse_of: R:1', 'owl:inverseOf obo:R_1'],
    ['equivalent_to: R:1', 'owl:equivalentProperty obo:R_1'],
    ['disjoint_from: R:1', 'owl:propertyDisjointWith obo:R_1'],
    ['disjoint_over: R:1', 'oboInOwl:disjoint_over "R:1"'],
    ['transitive_over: R:1', 'owl:propertyChainAxiom (obo:R_9 obo:R_1)'],
    ['holds_over_chain: R:1 R:2', 'owl:propertyChainAxiom (obo:R_1 obo:R_2)'],
    [
      'equivalent_to_chain: R:1 R:2',
      'owl:propertyChainAxiom (obo:R_1 obo:R_2) . [] obo:IAO_isReversiblePropertyChain true',
    ],
    ['intersection_of: R:1\nintersection_of: R:2', 'rdfs:subPropertyOf obo:R_1, obo:R_2'],
    ['union_of: R:1\nunion_of: R:2', '^rdfs:subPropertyOf obo:R_1, obo:R_2'],
    ['relationship: R:1 R:2', 'obo:R_1 obo:R_2'],
    ['is_obsolete: true\nreplaced_by: part_of', 'obo:IAO_0100001 obo:BFO_0000050'],
    ['expand_assertion_to: "a" []', 'obo:IAO_0000425 "a"'],
    ['expand_expression_to: "a" []', 'obo:IAO_0000424 "a"'],
  ]) {
    it(`maps ${JSON.stringify(clauses)}`, async () => {
      const kb = await mapped([`[Typedef]\nid: R:9\n${clauses}`]);
      kb.assertHas(`obo:R_9 ${said}`);
      if (unsaid) kb.assertLacks(`obo:R_9 ${unsaid}`);
      assert.deepEqual(kb.problems, []);
    });
  }

  const related = (clause) =>
    mapped([['X:1', 'relationship: near X:2'], `[Typedef]\nid: near\n${clause}`]);

  it('gives a shorthand the IRI of its xref', async () => {
    const kb = await related('xref: RO:0009001');
    kb.assertHas('obo:RO_0009001 oboInOwl:shorthand "near"');
    kb.assertHas(`obo:X_1 rdfs:subClassOf ${some('obo:RO_0009001', 'obo:X_2')}`);
  });

  it('makes an annotation of a relationship by a metadata tag', async () => {
    const kb = await related('is_metadata_tag: true');
    kb.assertHas('obo:X_1 <http://purl.obolibrary.org/obo/x#near> obo:X_2');
    kb.assertLacks('obo:X_1 rdfs:subClassOf ?any');
  });

  it('makes a value restriction of a class-level relationship', async () => {
    const kb = await related('is_class_level: true');
    kb.assertHas('obo:X_1 rdfs:subClassOf [ owl:hasValue obo:X_2 ]');
  });
});
