import assert from 'node:assert/strict';
import { join } from 'node:path';
import { DomUtils, parseDocument } from 'htmlparser2';
import { SaxesParser } from 'saxes';
import { clausesOf } from '../real/obo-lines.js';
import { downloadsOf } from '../support/downloads.js';
import { folderWith } from '../support/folders.js';
import { graphOfJsonLd, graphOfRdf } from '../support/rdf.js';
import { obo } from '../support/sources.js';
import { some, turtle } from '../support/turtle.js';

const OBO = 'http://purl.obolibrary.org/obo/';
const AWKWARD = 'a "b" <c> & ]]> {d=e} ! \\ é🐟\tf\ng';

const from = (name, content) => downloadsOf(join(folderWith({ [name]: content }), name));
const lines = ({ text }, pattern) =>
  [...clausesOf(text)]
    .filter((line) => pattern.test(line))
    .map((line) => line.replace(/ \[\]| \{\}/g, ''));

describe('RDF downloads', () => {
  const source =
    turtle(`obo:X_1 a owl:Class ; rdfs:label ${JSON.stringify(`${AWKWARD}\r`)}, "os"@fr, "" ;
    :size "01"^^xsd:integer, " " ; <http://example.org/名前> <http://example.org/a?b=1&c='2'> ;
    <http://example.org/a%20b> <urn:x:y.> ; rdfs:subClassOf [ owl:unionOf (obo:X_2 ${some(':r', ':B')}) ] .`);
  let download;
  before(async () => (download = await from('x.ttl', source)));

  for (const [format, parse] of Object.entries({
    rdf: (text) => graphOfRdf(text, 'application/rdf+xml'),
    ttl: (text) => graphOfRdf(text, 'text/turtle'),
    nt: (text) => graphOfRdf(text, 'application/n-triples'),
    jsonld: (text) => graphOfJsonLd(JSON.parse(text)),
  })) {
    it(`gives every triple as ${format}`, async () => {
      const { text, lost } = await download(format);
      assert.equal(await parse(text), await graphOfRdf(source, 'text/turtle'));
      assert.equal(lost, 0);
    });
  }

  it('refuses RDF/XML for a property that it cannot name', async () => {
    const other = await from('x.ttl', turtle(':a a owl:Class ; <http://example.org/1> 1 .'));
    await assert.rejects(
      other('rdf'),
      /cannot name the property http:\/\/example.org\/1\. Ask for Turtle/,
    );
  });

  it('declares the relation of a cardinality, without which OWL parsers cannot read it', async () => {
    const other = await from(
      'x.obo',
      obo([['X:1', 'relationship: RO:1 X:1 {minCardinality="2"}']]),
    );
    assert.match((await other('nt')).text, /RO_1> <\S+#type> <\S+#ObjectProperty>/);
    assert.doesNotMatch((await other('obo')).text, /Typedef/);
  });
});

describe('downloads of an OBO file', () => {
  const escaped = AWKWARD.replace(/[\\"{!]/g, '\\$&')
    .replace('\t', '\\t')
    .replace('\n', '\\n');
  const source = obo(
    [
      [
        'X:1',
        `name: ${escaped}`,
        `def: "${escaped}" [P:1, P:a\\,b "note"]`,
        'subset: slim',
        'alt_id: X:9',
      ],
      [
        'X:a_b',
        'synonym: "s" EXACT [P:2] {name="n", scope="x"}',
        'is_a: X:1 {source="me"}',
        'relationship: part_of X:1',
      ],
      ['X:3', 'intersection_of: X:1', 'intersection_of: part_of X:a_b', 'xref: Y:1'],
      ['X:4', 'is_obsolete: true', 'replaced_by: X:1'],
      '[Typedef]\nid: part_of\nis_transitive: true',
    ],
    'ontology: x\nsubsetdef: slim "One"\nsubsetdef: slim "Two"\nnamespace-id-rule: * X:$sequence(7,0,9)$',
  );
  let download;
  before(async () => (download = await from('x.obo', source)));

  it('gives every clause as OBO', async () => {
    const { text, lost } = await download('obo');
    assert.deepEqual([clausesOf(text), lost], [clausesOf(source), 0]);
  });

  it('gives well-formed OBO-XML', async () => {
    const { text } = await download('oboxml');
    new SaxesParser().write(text).close();
    const document = parseDocument(text, { xmlMode: true });
    const all = (name) => DomUtils.getElementsByTagName(name, document);
    const texts = (name) => all(name).map(DomUtils.textContent);
    assert.deepEqual(
      all('term').map((term) => DomUtils.textContent(term.children[1])),
      ['X:1', 'X:3', 'X:4', 'X:a_b'],
    );
    assert.deepEqual(texts('defstr'), [AWKWARD]);
    assert.deepEqual(texts('acc'), ['1', 'a,b', '1', '2']);
    assert.deepEqual(texts('is_obsolete'), ['1']);
    assert.deepEqual(
      all('is_a').map(({ attribs }) => attribs.source),
      ['me'],
    );
    assert.equal(all('synonym')[0].attribs.scope, 'exact');
  });

  it('gives OBO Graphs JSON, less the transitivity', async () => {
    const { text, lost } = await download('json');
    const [{ nodes, edges, logicalDefinitionAxioms, meta }] = JSON.parse(text).graphs;
    const first = nodes.find(({ id }) => id === `${OBO}X_1`);
    assert.deepEqual(
      [first.lbl, first.meta.definition],
      [AWKWARD, { val: AWKWARD, xrefs: ['P:1', 'P:a,b'] }],
    );
    assert.deepEqual(
      edges.filter(({ obj }) => obj === first.id).map(({ sub, pred }) => [sub, pred]),
      [
        [`${OBO}X#_a_b`, 'is_a'],
        [`${OBO}X#_a_b`, `${OBO}BFO_0000050`],
      ],
    );
    assert.deepEqual(logicalDefinitionAxioms, [
      {
        definedClassId: `${OBO}X_3`,
        genusIds: [first.id],
        restrictions: [{ propertyId: `${OBO}BFO_0000050`, fillerId: `${OBO}X#_a_b` }],
      },
    ]);
    assert.equal(lost, 1);
    assert.match(meta.comments.join(), /^1 of this ontology's axioms/);
  });
});

describe('downloads of an OWL file', () => {
  it('counts the axioms that OBO and OBO Graphs cannot write', async () => {
    const download = await from(
      'x.ttl',
      turtle(`obo:X_1 rdfs:subClassOf obo:X_2, ${some(':r', some(':r', 'obo:X_2'))}, [ owl:unionOf (obo:X_2 obo:X_3) ] .
        ${some(':r', 'obo:X_1')} rdfs:subClassOf obo:X_2 .
        :stranger rdfs:label "of no type" .`),
    );
    for (const format of ['obo', 'oboxml', 'json']) {
      const { text, lost } = await download(format);
      assert.equal(lost, 4, format);
      assert.match(text, /4 of this ontology's axioms cannot be written/);
    }
  });

  it('gives a stanza one name and one comment, and the others as property values', async () => {
    const download = await from(
      'x.ttl',
      turtle('obo:X_1 a owl:Class ; rdfs:label "os"@fr, "bone"@en ; rdfs:comment "a", "b" .'),
    );
    assert.deepEqual(lines(await download('obo'), /^Term/), [
      'Term X:1 | id: X:1',
      'Term X:1 | name: bone',
      'Term X:1 | comment: a',
      'Term X:1 | property_value: rdfs:comment "b" xsd:string',
      'Term X:1 | property_value: rdfs:label "os" xsd:string {language="fr"}',
    ]);
  });

  it('declares the prefixes that its ids need', async () => {
    const download = await from(
      'x.ttl',
      turtle('@prefix fin: <http://example.org/fin/> . fin:1 a owl:Class .'),
    );
    assert.deepEqual(lines(await download('obo'), /fin/), [
      'header | idspace: fin http://example.org/fin/',
      'Term fin:1 | id: fin:1',
    ]);
  });

  it('leaves out an obsolete term however OWL marks it', async () => {
    const download = await from(
      'x.ttl',
      turtle(`obo:X_1 a owl:Class ; owl:deprecated false . obo:X_2 a owl:Class ; owl:deprecated "1"^^xsd:boolean .
        obo:X_3 a owl:Class ; owl:deprecated "True" . obo:X_4 a owl:DeprecatedClass .`),
    );
    assert.deepEqual(lines(await download('obo', { obsolete: false }), /\| id:/), [
      'Term X:1 | id: X:1',
    ]);
    assert.deepEqual(
      lines(await download('obo'), /is_obsolete: true/).map((line) => line.split(' ')[1]),
      ['X:2', 'X:3', 'X:4'],
    );
  });
});

describe('downloads of a part', () => {
  const slim = { subsets: [`${OBO}x#slim`] };
  const kept = (id, ...clauses) => [id, 'subset: slim', ...clauses];
  let download;
  before(async () => {
    const terms = [
      kept('X:top'),
      ['X:mid', 'is_a: X:top', 'is_a: X:loop'],
      ['X:loop', 'is_a: X:mid'],
      ['X:piece', 'relationship: part_of X:top', 'relationship: touches X:top'],
      kept('X:a', 'is_a: X:mid {source="gone"}'),
      kept('X:b', 'is_a: X:piece'),
      kept('X:c', 'relationship: part_of X:piece', 'relationship: touches X:piece'),
      kept('X:d', 'intersection_of: X:a', 'intersection_of: part_of X:mid', 'disjoint_from: X:mid'),
      kept('X:e', 'is_a: X:top {source="stays"}', 'is_a: X:mid'),
      kept('X:old', 'is_obsolete: true'),
      '[Typedef]\nid: part_of\nis_transitive: true',
      '[Typedef]\nid: touches',
    ];
    download = await from('x.obo', obo(terms, 'ontology: x\nsubsetdef: slim "Slim"'));
  });

  it('joins the links that ran through terms left out, only where the path entails a link', async () => {
    assert.deepEqual(lines(await download('obo', slim), /^Term \S+ \| (?!id|subset)/), [
      'Term X:a | is_a: X:top',
      'Term X:b | relationship: part_of X:top',
      'Term X:b | relationship: touches X:top',
      'Term X:c | relationship: part_of X:top',
      'Term X:d | is_a: X:a',
      'Term X:d | relationship: part_of X:top',
      'Term X:e | is_a: X:top {source="stays"}',
      'Term X:old | is_obsolete: true',
    ]);
  });

  it('leaves no trace of a term that is left out, in any format', async () => {
    for (const format of ['obo', 'oboxml', 'json', 'rdf', 'ttl', 'nt', 'jsonld']) {
      const { text } = await download(format, { ...slim, obsolete: false });
      assert.doesNotMatch(text, /X[:_](mid|loop|piece|old)|gone/, format);
      assert.match(text, /stays/, format);
    }
  });
});
