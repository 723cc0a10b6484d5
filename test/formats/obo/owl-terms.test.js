import assert from 'node:assert/strict';
import { assertProblems } from '../bytes.js';
import { axiom, mapped, some } from './mapped.js';

const HEADER = 'synonymtypedef: PLURAL "plural" NARROW\nsubsetdef: slim "Slim"';
const own = (name) => `<http://purl.obolibrary.org/obo/x#${name}>`;
const restricted = (how) => `rdfs:subClassOf [ owl:onProperty obo:R_1; ${how} ]`;
const IS_SOME = `rdfs:subClassOf ${some('obo:R_1', 'obo:X_2')}`;

describe('OBO terms as OWL', () => {
  for (const [clauses, said, unsaid] of [
    ['name: bone', 'a owl:Class; rdfs:label "bone"; oboInOwl:id "X:1"'],
    ['namespace: anatomy', 'oboInOwl:hasOBONamespace "anatomy"'],
    ['alt_id: X:9', 'oboInOwl:hasAlternativeId "X:9"'],
    ['def: "Hard." []', 'obo:IAO_0000115 "Hard."'],
    ['comment: note', 'rdfs:comment "note"'],
    ['subset: slim', `oboInOwl:inSubset ${own('slim')}`],
    ['synonym: "a" EXACT []', 'oboInOwl:hasExactSynonym "a"'],
    ['synonym: "a" BROAD []', 'oboInOwl:hasBroadSynonym "a"'],
    ['synonym: "a" NARROW []', 'oboInOwl:hasNarrowSynonym "a"'],
    ['synonym: "a" RELATED []', 'oboInOwl:hasRelatedSynonym "a"'],
    ['synonym: "a" []', 'oboInOwl:hasRelatedSynonym "a"'],
    ['synonym: "a" PLURAL []', 'oboInOwl:hasNarrowSynonym "a"'],
    ['exact_synonym: "a" []', 'oboInOwl:hasExactSynonym "a"'],
    ['xref: A:1\nxref_analog: A:2', 'oboInOwl:hasDbXref "A:1", "A:2"'],
    ['is_anonymous: true\nbuiltin: false', 'oboInOwl:is_anonymous true; oboInOwl:builtin false'],
    ['is_obsolete: true\nreplaced_by: X:2', 'owl:deprecated true; obo:IAO_0100001 obo:X_2'],
    ['consider: X:2\nuse_term: X:3', 'oboInOwl:consider obo:X_2, obo:X_3'],
    ['created_by: ann', 'oboInOwl:created_by "ann"'],
    ['creation_date: 2012-02-29T20:58:00Z', 'oboInOwl:creation_date "2012-02-29T20:58:00Z"'],
    ['property_value: R:1 X:2', 'obo:R_1 obo:X_2'],
    ['property_value: R:1 "X:2"', 'obo:R_1 "X:2"'],
    ['property_value: R:1 "7" xsd:integer', 'obo:R_1 7'],
    ['property_value: is_extinct "true" xsd:boolean', `${own('is_extinct')} true`],
    ['is_a: X:2', 'rdfs:subClassOf obo:X_2'],
    ['equivalent_to: X:2', 'owl:equivalentClass obo:X_2'],
    ['disjoint_from: X:2', 'owl:disjointWith obo:X_2'],
    ['union_of: X:2\nunion_of: X:3', 'owl:equivalentClass [ owl:unionOf (obo:X_2 obo:X_3) ]'],
    [
      'intersection_of: X:2\nintersection_of: R:1 X:3',
      `owl:equivalentClass [ owl:intersectionOf (obo:X_2 ${some('obo:R_1', 'obo:X_3')}) ]`,
    ],
    ['relationship: R:1 X:2', IS_SOME],
    ['relationship: part_of X:2', `rdfs:subClassOf ${some('obo:BFO_0000050', 'obo:X_2')}`],
    [
      'relationship: R:1 X:2 {cardinality=2}',
      `${restricted('owl:qualifiedCardinality 2; owl:onClass obo:X_2')}; ${IS_SOME}`,
    ],
    ['relationship: R:1 X:2 {minCardinality=1}', restricted('owl:minQualifiedCardinality 1')],
    [
      'relationship: R:1 X:2 {maxCardinality=3}',
      restricted('owl:maxQualifiedCardinality 3'),
      IS_SOME,
    ],
    [
      'relationship: R:1 X:2 {cardinality=0}',
      restricted('owl:allValuesFrom [ owl:complementOf obo:X_2 ]'),
      IS_SOME,
    ],
    ['relationship: R:1 X:2 {all_only=TRUE}', restricted('owl:allValuesFrom obo:X_2'), IS_SOME],
    [
      'relationship: R:1 X:2 {all_only=true, all_some=true}',
      `${restricted('owl:allValuesFrom obo:X_2')}; ${IS_SOME}`,
    ],
  ]) {
    it(`maps ${JSON.stringify(clauses)}`, async () => {
      const kb = await mapped([['X:1', clauses]], HEADER);
      kb.assertHas(`obo:X_1 ${said}`);
      if (unsaid) kb.assertLacks(`obo:X_1 ${unsaid}`);
      assert.deepEqual(kb.problems, []);
    });
  }

  it('puts xrefs, synonym types and qualifiers on the axiom', async () => {
    const kb = await mapped(
      [
        [
          'X:1',
          'def: "d" [A:1 "a book"]',
          'synonym: "s" EXACT PLURAL [A:2]',
          'xref: A:3 "page"',
          'is_a: X:2 {source="me", comment="why"}',
        ],
      ],
      HEADER,
    );
    kb.assertHas(axiom('obo:X_1', 'obo:IAO_0000115', '"d"', 'oboInOwl:hasDbXref "A:1"'));
    kb.assertHas('[] a owl:Annotation; owl:annotatedTarget "A:1"; rdfs:label "a book"');
    kb.assertHas(
      axiom(
        'obo:X_1',
        'oboInOwl:hasExactSynonym',
        '"s"',
        `oboInOwl:hasDbXref "A:2"; oboInOwl:hasSynonymType ${own('PLURAL')}`,
      ),
    );
    kb.assertHas(axiom('obo:X_1', 'oboInOwl:hasDbXref', '"A:3"', 'rdfs:label "page"'));
    kb.assertHas(
      axiom('obo:X_1', 'rdfs:subClassOf', 'obo:X_2', 'oboInOwl:source "me"; rdfs:comment "why"'),
    );
  });

  it('asserts a conditional clause only under its condition', async () => {
    const kb = await mapped([['X:1', 'is_a: X:2 {gci_relation="R:1", gci_filler="X:3"}']]);
    kb.assertHas(
      `[ owl:intersectionOf (obo:X_1 ${some('obo:R_1', 'obo:X_3')}) ] rdfs:subClassOf obo:X_2`,
    );
    kb.assertLacks('obo:X_1 rdfs:subClassOf obo:X_2');
  });

  it('maps an instance', async () => {
    const kb = await mapped([
      '[Instance]\nid: I:1\nname: one\ninstance_of: X:2\nrelationship: R:1 I:2\nproperty_value: R:2 "3" xsd:integer',
      '[Instance]\nid: I:2',
    ]);
    kb.assertHas(
      'obo:I_1 a owl:NamedIndividual, obo:X_2; rdfs:label "one"; obo:R_1 obo:I_2; obo:R_2 3',
    );
    kb.assertLacks('obo:I_1 a owl:Class');
    assert.deepEqual(kb.problems, []);
  });

  describe('with awkward characters', () => {
    for (const [id, iri] of [
      ['X:a_b', 'http://purl.obolibrary.org/obo/X#_a_b'],
      ['bare', 'http://purl.obolibrary.org/obo/x#bare'],
      ['X:<a>|"^`', 'http://purl.obolibrary.org/obo/X_%3Ca%3E%7C%22%5E%60'],
      ['X:100%', 'http://purl.obolibrary.org/obo/X_100%25'],
      ['X:a#b#c', 'http://purl.obolibrary.org/obo/X_a#b%23c'],
      ['X:é.', 'http://purl.obolibrary.org/obo/X_é.'],
      ['_:b1', 'http://purl.obolibrary.org/obo/x#_:b1'],
      ['https://a.example/b?c=[d]', 'https://a.example/b?c=%5Bd%5D'],
    ]) {
      it(`makes an IRI of the id ${id}`, async () => {
        const kb = await mapped([
          [id, 'name: odd'],
          ['X:1', `is_a: ${id}`],
        ]);
        kb.assertHas(`obo:X_1 rdfs:subClassOf <${iri}> . <${iri}> rdfs:label "odd"`);
      });
    }

    it('keeps text, and makes a property of any qualifier name', async () => {
      const kb = await mapped([['X:1', String.raw`name: \"a\" \\u0041\n<b> 🐟 {<q>|=1}`]]);
      assert.deepEqual(kb.select('?n', 'obo:X_1 rdfs:label ?n'), ['"a" \\u0041\n<b> 🐟']);
      kb.assertHas('[] <http://www.geneontology.org/formats/oboInOwl#%3Cq%3E%7C> "1"');
    });
  });

  describe('when untidy', () => {
    for (const [clause, said, kind, message] of [
      [
        'creation_date: 2011-02-29',
        'oboInOwl:creation_date "2011-02-29"',
        'bad-date',
        /2011-02-29/,
      ],
      ['creation_date: last May', 'oboInOwl:creation_date "last May"', 'bad-date', /last May/],
      ['xref: A:b c', 'oboInOwl:hasDbXref "A:b c"', 'bad-xref', /space/],
      ['is_a: X:99', 'rdfs:subClassOf obo:X_99', 'dangling-reference', /X:99/],
      ['colour: red', 'oboInOwl:colour "red"', 'unknown-tag', /"colour"/],
      ['is_obselete: true', 'oboInOwl:is_obselete "true"', 'unknown-tag', /"is_obselete"/],
      ['synonym: "a" EXCAT []', 'oboInOwl:hasRelatedSynonym "a"', 'untidy-clause', /"EXCAT"/],
      ['intersection_of: X:2', 'rdfs:subClassOf obo:X_2', 'untidy-clause', /two or more/],
      ['is_a: X:2 {cardinality=1}', 'rdfs:subClassOf obo:X_2', 'bad-value', /cardinality/],
    ]) {
      it(`loads and logs "${clause}"`, async () => {
        const kb = await mapped([['X:1', clause]]);
        kb.assertHas(`obo:X_1 ${said}`);
        assertProblems(kb.problems, [kind, message, 6]);
      });
    }

    for (const [clause, message, kind = 'bad-value'] of [
      ['name:', /empty "name"/, 'untidy-clause'],
      ['is_a: X:2 X:3', /one id/],
      ['is_obsolete: yes', /true or false/],
      ['relationship: X:2', /relation id/],
      ['relationship: R:1 X:2 {cardinality=two}', /whole number/],
      ['relationship: R:1 X:2 {all_only=yes}', /true or false/],
      ['relationship: R:1 X:2 {gci_relation=R:2}', /go together/],
      ['is_a: X:2 {gci_filler=X:3}', /go together/],
      ['def: "a "b" c" []', /inner quotes/],
      ['synonym: "a" EXACT B C []', /SCOPE TYPE/],
      ['property_value: R:1 two words', /"words" is not a datatype/],
    ]) {
      it(`logs and leaves out "${clause}"`, async () => {
        const kb = await mapped([['X:1', clause]]);
        kb.assertLacks('obo:X_1 ?p ?o FILTER(?p NOT IN (rdf:type, oboInOwl:id))');
        assertProblems(kb.problems, [kind, message, 6]);
      });
    }

    it('makes no equivalence of a definition that has lost an operand', async () => {
      const kb = await mapped([
        ['X:1', 'intersection_of: X:2', 'intersection_of: X:3', 'intersection_of: R:1 X:4 X:2'],
      ]);
      kb.assertHas('obo:X_1 rdfs:subClassOf obo:X_2, obo:X_3');
      kb.assertLacks('obo:X_1 owl:equivalentClass ?any');
    });
  });
});
