// The judge is a bare Oxigraph that holds the other endpoint's triples as a graph, and is asked with GRAPH for SERVICE.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from '#dist/index.js';
import { opened } from '../support/editors.js';
import { DEMO, folderWith } from '../support/folders.js';
import { proxyTo } from '../support/proxy.js';
import { PREFIXES, bareStore, comparable, comparableJson } from '../support/questions.js';
import { post, served } from '../support/served.js';

const NAME = 'FAR { fish:0010 rdfs:label ?name }';
const PROPERTY = '?p a owl:ObjectProperty';
const LABELLED = 'FAR { ?p rdfs:label ?name }';
const PARENT = 'fish:0010 rdfs:subClassOf ?r';

const IN_EXISTS = [
  `SELECT ?p { ${PROPERTY} FILTER NOT EXISTS { ${LABELLED} } }`,
  `SELECT ?p { ${PROPERTY} FILTER EXISTS { ${LABELLED} } }`,
  `SELECT ?p { ${PROPERTY} FILTER EXISTS { ?p a ?type ${LABELLED} } }`,
  `SELECT ?p { ${PROPERTY} FILTER (isBlank(?p) || !EXISTS { ${LABELLED} }) }`,
  `SELECT ?p { ${PROPERTY} FILTER NOT EXISTS { FILTER NOT EXISTS { ${LABELLED} } } }`,
  `SELECT ?p { ${PROPERTY} FILTER EXISTS { FAR { ?p rdfs:label ?name FILTER CONTAINS(?name, "part") } } }`,
  `SELECT ?p ?has { ${PROPERTY} BIND (EXISTS { ${LABELLED} } AS ?has) }`,
  `SELECT ?p (EXISTS { ${LABELLED} } AS ?has) { ${PROPERTY} }`,
  `SELECT * { ${PROPERTY} OPTIONAL { ?p a ?type FILTER NOT EXISTS { ${LABELLED} } } }`,
  `SELECT ?p { ${PROPERTY} } ORDER BY (EXISTS { ${LABELLED} }) ?p LIMIT 4`,
  `SELECT ?p { ${PROPERTY} } GROUP BY ?p HAVING EXISTS { ${LABELLED} }`,
  `SELECT ?r { ${PARENT} FILTER NOT EXISTS { FAR { ?r ?p ?o } } }`,
  `SELECT ?p { ${PROPERTY} ${NAME} FILTER EXISTS { OPTIONAL { ?p rdfs:label ?label } } }`,
  `SELECT ?p { FAR { ${PROPERTY} FILTER NOT EXISTS { ?p rdfs:label ?name } } }`,
];

const WITH_BLANK_NODES = [
  `SELECT (COUNT(*) AS ?n) { ${PARENT} FILTER EXISTS { ?r owl:onProperty ?p } ${NAME} }`,
  `SELECT ?r { ${PARENT} FILTER NOT EXISTS { ?r owl:onProperty ?p } ${NAME} }`,
  `SELECT * { ${PARENT} ${NAME} ?r owl:onProperty ?p }`,
  `SELECT * { ${PARENT} ${NAME} OPTIONAL { ?r owl:onProperty ?p } }`,
  `SELECT * { ${PARENT} ${NAME} MINUS { ?r owl:onProperty ?p } }`,
  `SELECT * { ${PARENT} ${NAME} FILTER isBlank(?r) }`,
  `SELECT * { ${PARENT} OPTIONAL { FAR { ?r rdfs:label ?name } } }`,
  `SELECT * { ${PARENT} ${NAME} GRAPH ?g { ?r owl:onProperty ?p } }`,
  `SELECT ?name { fish:0010 rdfs:subClassOf [ owl:someValuesFrom ?whole ] FAR { ?whole rdfs:label ?name } }`,
  `SELECT * { ${PARENT} ${NAME} ?r owl:someValuesFrom/rdfs:subClassOf* ?whole }`,
  `SELECT (COUNT(DISTINCT ?r) AS ?n) { { ${PARENT} } UNION { ${NAME} ?r a owl:Restriction } }`,
  `SELECT * { FAR { ${PARENT} } OPTIONAL { ?r owl:onProperty ?p } }`,
  `SELECT * { ${PARENT} FAR { ${PARENT} } }`,
  `SELECT ?p { FAR { ${PARENT} . ?r owl:onProperty ?p } ${PROPERTY} }`,
];

const WITH_NO_MATCH = [
  `SELECT ?name { ${NAME} FILTER NOT EXISTS { ?s <urn:x:none> ?o } }`,
  `SELECT ?name { ${NAME} MINUS { ?s <urn:x:none> ?name } }`,
  `SELECT ?name { ${NAME} OPTIONAL { ?s <urn:x:none> ?name } }`,
  `SELECT (COUNT(*) AS ?n) { ${NAME} ?s <urn:x:none> ?name }`,
  `SELECT * { ${NAME} fish:0010 <urn:x:none>* ?same }`,
  `SELECT ?p { ${PROPERTY} FILTER EXISTS { ${LABELLED} } MINUS { ?p <urn:x:none>|<urn:x:nor> ?o } }`,
];

const WITH_CONDITIONS_AND_GRAPHS = [
  `SELECT * { ${PROPERTY} OPTIONAL { ${NAME} FILTER CONTAINS(STR(?p), "BFO") } }`,
  `SELECT * { ${PROPERTY} OPTIONAL { ${LABELLED} FILTER CONTAINS(?name, "part") } }`,
  `SELECT * { FAR { ${PROPERTY} } OPTIONAL { ?p rdfs:label ?name FILTER EXISTS { ?p a owl:TransitiveProperty } } }`,
  `SELECT * { ${NAME} ?s rdfs:label ?name GRAPH ?g { ?s a ?type } FILTER (?g != <urn:x:far>) }`,
  `SELECT * { ${PROPERTY} ${LABELLED} VALUES ?name { "part of" "none" } }`,
];

describe('SERVICE beside local patterns', () => {
  const other = served(DEMO);
  let site, far, judge;
  before(async () => {
    far = await proxyTo(other.url);
    const sources = folderWith();
    cpSync(dirname(DEMO), sources, { recursive: true });
    const settings = `${readFileSync(DEMO, 'utf8')}\nfederation: [${far.url}sparql]\n`;
    writeFileSync(join(sources, 'kb.yaml'), settings);
    const { directory } = await build(join(sources, 'kb.yaml'), { out: folderWith() });
    // Two workers give one blank node two labels.
    site = await opened(directory, { sparql: { workers: 2 } });
    judge = bareStore(other, 'urn:x:far', bareStore(site));
  });
  afterEach(() => (far.intercept = undefined));
  after(() => (far.close(), site.close()));

  const asked = (query, silent = '') =>
    post(PREFIXES + query.replaceAll('FAR', `SERVICE ${silent} <${far.url}sparql>`));

  for (const query of [
    ...IN_EXISTS,
    ...WITH_BLANK_NODES,
    ...WITH_NO_MATCH,
    ...WITH_CONDITIONS_AND_GRAPHS,
  ]) {
    it(query, async () => {
      const expected = judge.query(PREFIXES + query.replaceAll('FAR', 'GRAPH <urn:x:far>'));
      assert.ok(expected.length > 0);
      assert.deepEqual(
        comparableJson(await site.json('sparql', asked(query))),
        comparable(expected),
      );
    });
  }

  it('sends an endpoint the GRAPH that it is asked for', async () => {
    const pattern = '{ fish:0010 rdfs:label ?name GRAPH ?g { ?s rdfs:label ?name } }';
    assert.deepEqual(
      comparableJson(await site.json('sparql', asked(`SELECT * { FAR ${pattern} }`))),
      comparable(bareStore(other).query(`${PREFIXES} SELECT * ${pattern}`)),
    );
  });

  it('builds a graph on a join through a blank node', async () => {
    const query = `CONSTRUCT { ?r <urn:x:on> ?p } { ${PARENT} ${NAME} FILTER EXISTS { ?r a ?type } ?r owl:onProperty ?p }`;
    const text = await site.text('sparql?media=nt', asked(query));
    assert.equal(new Set(text.match(/^_:\w+/gm)).size, 2);
  });

  it('fails when an endpoint in EXISTS does, unless the call is silent', async () => {
    far.intercept = async () => ({ status: 500 });
    for (const query of IN_EXISTS.slice(0, 8)) await site.refusal(502, 'sparql', asked(query));
    assert.deepEqual(
      comparableJson(await site.json('sparql', asked(IN_EXISTS[1], 'SILENT'))),
      comparable(judge.query(`${PREFIXES} SELECT ?p { ${PROPERTY} }`)),
    );
  });

  it("never takes an endpoint's refusal to count for a count", async () => {
    far.intercept = async () => ({ status: 500 });
    const query = `SELECT * { ${PROPERTY} FAR { SELECT (COUNT(*) AS ?count) { ?s a ?type } } }`;
    await site.refusal(502, 'sparql', asked(query));
  });

  it('refuses an endpoint in EXISTS that is not listed', async () => {
    const query = `ASK { ?s ?p ?o FILTER EXISTS { SERVICE <${other.url}sparql> { ?s ?p ?o } } }`;
    assert.match((await site.refusal(400, 'sparql', post(query))).detail, /may call only/);
  });
});
