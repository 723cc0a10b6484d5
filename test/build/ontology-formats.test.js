import assert from 'node:assert/strict';
import { built, problemsOf } from '../support/built.js';
import { served } from '../support/served.js';
import { obo } from '../support/sources.js';
import { TURTLE_PREFIXES, about, some, turtle } from '../support/turtle.js';

const ids = (terms) => terms.map(({ id }) => id);
const messages = ({ problems }, wanted) =>
  problems.filter(({ kind }) => kind === wanted).map(({ file, message }) => `${file}: ${message}`);

describe('a SKOS vocabulary', () => {
  const site = served({
    'fins.ttl': `${TURTLE_PREFIXES} @prefix fin: <http://example.org/fin/> .
      :fins a skos:ConceptScheme ; skos:prefLabel "Fins" .
      fin:1 a skos:Concept ; skos:prefLabel "nageoire"@fr, "fin"@en ; skos:narrower fin:3, fin:5 ;
        skos:definition "A flap."@en, "Un repli."@fr ; skos:scopeNote "Not of cars." .
      fin:2 skos:broader fin:1 ; skos:prefLabel "Schwanzflosse"@de ;
        skos:altLabel "tail" ; skos:hiddenLabel "tale" .
      fin:3 skos:prefLabel "dorsal fin" .
      fin:4 skos:topConceptOf :fins ; skos:prefLabel "ray" .`,
  });

  it('has its concepts as terms, and its scheme as the ontology', async () => {
    const { terms } = await site.json('ontologies/fins/terms');
    assert.deepEqual(ids(terms).sort(), ['fin:1', 'fin:2', 'fin:3', 'fin:4', 'fin:5']);
    assert.equal((await site.json('ontologies/fins')).title, 'Fins');
  });

  it('takes broader and narrower for is_a', async () => {
    const { children } = await site.json('term/fin:1');
    assert.deepEqual(children.map(({ target }) => target.id).sort(), ['fin:2', 'fin:3', 'fin:5']);
  });

  it('has synonyms and comments', async () => {
    const { synonyms } = await site.json('term/fin:2');
    assert.deepEqual(synonyms.map(({ name, scope }) => `${name} ${scope}`).sort(), [
      'tail EXACT',
      'tale RELATED',
    ]);
    assert.equal((await site.json('term/fin:1')).comment, 'Not of cars.');
  });

  it('answers in the language asked for, else in English, else in any', async () => {
    const texts = async (path) => {
      const { name, definition } = await site.json(path);
      return [name, definition];
    };
    assert.deepEqual(await texts('term/fin:1'), ['fin', 'A flap.']);
    assert.deepEqual(await texts('term/fin:1?lang=fr-CA'), ['nageoire', 'Un repli.']);
    assert.deepEqual(await texts('term/fin:1?lang=de'), ['fin', 'A flap.']);
    assert.equal((await site.json('term/fin:2')).name, 'Schwanzflosse');
  });
});

describe('the replacement of an OWL property', () => {
  const site = served({
    'x.ttl': turtle(`obo:X_1 a owl:ObjectProperty ; owl:deprecated true ; obo:IAO_0100001 obo:RO_1 .
      obo:X_2 a owl:ObjectProperty ; owl:deprecated true ; obo:IAO_0100001 "RO:2" .`),
  });

  it('is a relation with a page, as in OBO, though no file declares it', async () => {
    for (const n of [1, 2]) {
      const { see_also } = await site.json(`term/X:${n}`);
      assert.deepEqual(see_also, [{ iri: `${site.base}term/RO:${n}`, about: `RO:${n}` }]);
      assert.equal((await site.json(`term/RO:${n}`)).id, `RO:${n}`);
    }
  });
});

describe('imports', () => {
  const site = served({
    'a.ttl': `${TURTLE_PREFIXES} :gone a owl:Ontology .
      :a a owl:Ontology ; owl:imports :gone, :v2, obo:c.owl, <http://example.org/files/d.obo> .`,
    'b.ttl': `${TURTLE_PREFIXES} :b a owl:Ontology ; owl:versionIRI :v2 .`,
    'other.obo': obo([], 'ontology: c\nimport: http://example.org/b\nimport: missing.obo'),
    'd.obo': obo([], 'ontology: dee'),
  });

  it('are met by IRI, version IRI, short name or file name, and are otherwise listed', async () => {
    const [a, c] = [await site.json('ontologies/a'), await site.json('ontologies/c')];
    assert.equal(a.ontology_iri, 'http://example.org/a');
    assert.deepEqual(
      [ids(a.imports).sort(), a.unresolved_imports],
      [['b', 'c', 'dee'], ['http://example.org/gone']],
    );
    assert.deepEqual([ids(c.imports), c.unresolved_imports], [['b'], ['missing.obo']]);
    const logged = problemsOf(site).filter(({ kind }) => kind === 'unresolved-import');
    assert.deepEqual(
      logged.map(({ file }) => file),
      ['a.ttl', 'other.obo'],
    );
  });

  it('keep the importer as the ontology of its download', async () => {
    assert.match(
      await site.text('ontologies/a/download.obo'),
      /^ontology: http:\/\/example.org\/a$/m,
    );
  });
});

describe('building from OWL', () => {
  it('counts the axioms that the reasoner ignores by kind, and keeps them', async () => {
    const restriction = (rest) => `[ a owl:Restriction ; owl:onProperty :r ; ${rest} ]`;
    const kb = await built({
      'x.ttl':
        turtle(`:r a owl:ObjectProperty, owl:FunctionalProperty ; owl:propertyDisjointWith :s .
        :d a owl:DatatypeProperty ; rdfs:range xsd:int .
        :i a :A ; owl:sameAs :j .
        :A owl:hasKey (:r) ; rdfs:subClassOf ${some(':r', ':B')}, [ owl:unionOf (:B :C) ],
          ${restriction('owl:allValuesFrom :B')}, ${restriction('owl:hasValue :i')},
          ${restriction('owl:maxQualifiedCardinality 1 ; owl:onClass :B')},
          ${restriction('owl:cardinality 2')}, ${restriction('owl:maxCardinality 3')} .`),
    });
    assert.deepEqual(kb.manifest.counts.ignoredAxiomKinds, {
      'relation characteristics': 1,
      'disjoint relations': 1,
      'data properties': 1,
      'same or different individuals': 1,
      keys: 1,
      unions: 1,
      'universal restrictions': 1,
      'value restrictions': 1,
      cardinalities: 3,
    });
    assert.equal(kb.manifest.counts.ignoredAxioms, 11);
    assert.ok(kb.ask('?class rdfs:subClassOf [ owl:allValuesFrom ?filler ]'));
  });

  it('follows an alt_id in an axiom, and in what is said of that axiom', async () => {
    const kb = await built({
      'x.ttl': turtle(`obo:X_1 a owl:Class ; oio:hasAlternativeId "X:9" .
        obo:X_2 rdfs:subClassOf obo:X_9 . ${about('obo:X_2', 'rdfs:subClassOf', 'obo:X_9', 'oio:source "me"')}
        obo:X_3 a owl:Class ; owl:deprecated true ; oio:consider "X:1" .
        ${about('obo:X_3', 'oio:consider', '"X:1"', 'oio:source "me"')}`),
    });
    const annotated = `[] owl:annotatedSource ?s ; owl:annotatedProperty ?p ; owl:annotatedTarget ?o . ?s ?p ?o`;
    assert.deepEqual(kb.select('?s ?o', annotated), ['X:2 X:1', 'X:3 X:1']);
  });

  it('gives a classic relation one IRI in OWL and in OBO', async () => {
    const kb = await built({
      'x.ttl': turtle(`<http://purl.obolibrary.org/obo/x#part_of> a owl:ObjectProperty .
        obo:X_1 rdfs:subClassOf ${some('<http://purl.obolibrary.org/obo/x#part_of>', 'obo:Y_1')} .`),
      'y.obo': obo([['Y:1', 'relationship: OBO_REL:part_of Y:2'], ['Y:2']]),
    });
    assert.deepEqual(kb.select('?r', '[] owl:onProperty ?r'), ['BFO:0000050']);
    assert.ok(kb.ask('obo:X_1 obo:BFO_0000050 obo:Y_2'));
  });

  it('names each format that it does not read, with the way to convert it', async () => {
    const kb = await built({
      'x.obo': obo([['X:1']]),
      'a.owl': '<Ontology xmlns="http://www.w3.org/2002/07/owl#"/>',
      'b.owl': 'Prefix(:=<http://example.org/>)\nOntology()',
      'c.owl': 'Prefix: : <http://example.org/>\nOntology:',
      'd.xml': '<obo><header/></obo>',
    });
    const found = messages(kb, 'not-read');
    assert.equal(found.length, 4);
    [
      /OWL\/XML.*robot convert/,
      /functional syntax.*robot convert/,
      /Manchester.*robot convert/,
      /OBO-XML.*OBO or OWL release/,
    ].forEach((message, index) => assert.match(found[index], message));
  });
});

describe('ids across ontologies', () => {
  it('gives the prefixes of kb.yaml to every file, except one that declares its own', async () => {
    const kb = await built({
      'kb.yaml': 'sources: [a.obo, b.obo]\nprefixes:\n  MY: https://example.org/my/\n',
      'a.obo': obo([['MY:1', 'name: one']]),
      'b.obo': obo([['MY:2', 'name: two']], 'idspace: MY https://example.org/other/'),
    });
    assert.deepEqual(kb.select('?term', '?term oboInOwl:id ?id'), [
      'https://example.org/my/1',
      'https://example.org/other/2',
    ]);
    assert.equal(kb.manifest.prefixes.MY, 'https://example.org/my/');
    assert.match(
      messages(kb, 'untidy-clause').join(),
      /^b.obo: The prefix "MY" means .*other\/ only in this file/,
    );
  });

  it('takes the name of an obsolete Typedef for its replacement, which stays current', async () => {
    const kb = await built({
      'a.obo': obo(
        ['[Typedef]\nid: near\nis_obsolete: true\nreplaced_by: RO:0000001'],
        'ontology: a',
      ),
      'b.obo': obo([['B:1', 'relationship: near B:2'], ['B:2']]),
    });
    assert.deepEqual(kb.select('?r', '[] owl:onProperty ?r'), ['RO:0000001']);
    assert.deepEqual(kb.select('?r', '?r owl:deprecated true'), [
      'http://purl.obolibrary.org/obo/a#near',
    ]);
  });
});
