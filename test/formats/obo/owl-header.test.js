import assert from 'node:assert/strict';
import { assertProblems } from '../bytes.js';
import { mapped } from './mapped.js';

const ONTOLOGY = '<http://purl.obolibrary.org/obo/x.owl>';

describe('an OBO header as OWL', () => {
  for (const [clause, said, ...problems] of [
    ['ontology: x', 'a owl:Ontology; oboInOwl:hasOBOFormatVersion "1.4"'],
    [
      'data-version: v 2',
      'owl:versionIRI <http://purl.obolibrary.org/obo/x/v%202/x.owl>; owl:versionInfo "v 2"',
    ],
    ['date: 31:01:2012 10:30', 'oboInOwl:date "31:01:2012 10:30"'],
    ['saved-by: ann', 'oboInOwl:saved-by "ann"'],
    ['auto-generated-by: OBO-Edit 2.0', 'oboInOwl:auto-generated-by "OBO-Edit 2.0"'],
    ['remark: hello', 'rdfs:comment "hello"'],
    ['treat-xrefs-as-equivalent: Y', 'oboInOwl:treat-xrefs-as-equivalent "Y"'],
    ['property_value: dcterms:title "X" xsd:string', 'dcterms:title "X"'],
    [
      'import: go',
      'owl:imports <http://purl.obolibrary.org/obo/go.owl>',
      ['unresolved-import', /"go"/, 2],
    ],
    ['date: 01:31:2012 10:30', 'oboInOwl:date "01:31:2012 10:30"', ['bad-date', /dd:MM:yyyy/, 2]],
    [
      'owl-axioms: Ontology()',
      'oboInOwl:owl-axioms "Ontology()"',
      ['unsupported-content', /owl-axioms.*not applied/, 2],
    ],
    ['id-mapping: a R:1', 'oboInOwl:id-mapping "a R:1"', ['unsupported-content', /id-mapping/, 2]],
    [
      'data-version:',
      'a owl:Ontology FILTER NOT EXISTS { ?x owl:versionIRI ?v }',
      ['untidy-clause', /empty "data-version"/, 2],
    ],
  ]) {
    it(`maps "${clause}"`, async () => {
      const kb = await mapped([], clause);
      kb.assertHas(`${ONTOLOGY} ${said}`);
      assertProblems(kb.problems, ...problems);
    });
  }

  it('declares subsets and synonym types', async () => {
    const kb = await mapped([], 'subsetdef: slim "Slim"\nsynonymtypedef: PL "plural" EXACT');
    kb.assertHas(`<http://purl.obolibrary.org/obo/x#slim> a owl:AnnotationProperty;
      rdfs:subPropertyOf oboInOwl:SubsetProperty; rdfs:comment "Slim"`);
    kb.assertHas(`<http://purl.obolibrary.org/obo/x#PL> rdfs:label "plural";
      rdfs:subPropertyOf oboInOwl:SynonymTypeProperty; oboInOwl:hasScope oboInOwl:hasExactSynonym`);
  });

  it('expands ids by their idspace', async () => {
    const kb = await mapped([['E:1', 'is_a: X:2']], 'idspace: E http://e.example/id/ "Example"');
    kb.assertHas('<http://e.example/id/1> rdfs:subClassOf obo:X_2');
  });

  it('gives the default namespace only to a term that has none', async () => {
    const kb = await mapped([['X:1', 'namespace: own']], 'default-namespace: usual');
    assert.deepEqual(kb.select('?n', 'obo:X_1 oboInOwl:hasOBONamespace ?n'), ['own']);
    assert.deepEqual(kb.select('?n', 'obo:X_2 oboInOwl:hasOBONamespace ?n'), ['usual']);
  });
});
