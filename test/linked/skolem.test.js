import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { QueryEngine } from '@comunica/query-sparql';
import { parse } from 'oxigraph';
import { closeAll, demoFolder, editor, opened } from '../support/editors.js';
import { engine } from '../support/engine.js';
import { DEMO, PROJECT, folderWith } from '../support/folders.js';
import { PREFIXES, QUESTIONS, comparable, comparableJson } from '../support/questions.js';
import { post, served } from '../support/served.js';
import { EVERY_FIELD } from '../support/statements.js';

const OWL = 'http://www.w3.org/2002/07/owl#';
const BASE = 'https://example.org/kb/';

let comunica;

async function assertAgree(site, question, url = site.url) {
  comunica ??= new QueryEngine();
  await comunica.invalidateHttpCache();
  const query = PREFIXES + question;
  const expected = comparableJson(await site.json('sparql', post(query)));
  const rows = await comunica.queryBindings(query, { sources: [`${url}fragments`] });
  assert.ok(expected.length > 0);
  assert.deepEqual(comparable(await rows.toArray()), expected);
}

async function triplesOf(site, pattern) {
  const text = await site.text(`fragments.nq?${new URLSearchParams(pattern)}`);
  return parse(text, { format: 'application/n-quads' })
    .filter(({ graph }) => graph.termType === 'DefaultGraph')
    .map(({ subject, predicate, object }) => [subject, predicate, object].map((it) => it.value));
}

describe('Comunica on the fragments', () => {
  const site = served(DEMO);

  for (const [name, question] of Object.entries(QUESTIONS))
    it(`agrees with /sparql on ${name}`, () => assertAgree(site, question));

  it('does so when it calls the server localhost', () =>
    assertAgree(site, QUESTIONS['every triple'], site.url.replace('127.0.0.1', 'localhost')));
});

describe('skolem IRIs', () => {
  const site = served({
    'a.ttl': `@prefix owl: <${OWL}> . @prefix : <http://example.org/> .
      @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
      :a a owl:Ontology . :Hand a owl:Class ; :sees [] ; :note "not _:a node .\\n{\\n" ;
        <http://www.w3.org/2000/01/rdf-schema#subClassOf>
          [ a owl:Restriction ; owl:onProperty :digit ; owl:cardinality "5"^^xsd:nonNegativeInteger ] ;
        :twin [ :size "01"^^xsd:integer, 1.50 ; :note "tab\\t\\"é\\" .\\n"@en-GB ], [ :size 1 ] .`,
  });
  const restrictions = (of) => triplesOf(of, { predicate: `${OWL}onProperty` });
  afterEach(closeAll);

  it('come with literals as /sparql gives them', async () => {
    await assertAgree(site, 'SELECT * { ?s ?p ?o }');
    await assertAgree(site, 'SELECT * { ?r owl:cardinality "5"^^xsd:nonNegativeInteger }');
  });

  it('lead to their triples, or to a 404', async () => {
    const [[, , empty]] = await triplesOf(site, { predicate: 'http://example.org/sees' });
    const [[restriction]] = await triplesOf(site, { object: 'http://example.org/digit' });
    assert.ok(restriction.startsWith(`${site.base}.well-known/genid/`));
    const textAt = async (iri, accept) => (await fetch(iri, { headers: { accept } })).text();
    assert.ok((await textAt(restriction, 'text/turtle')).includes('cardinality'));
    assert.ok((await textAt(empty, 'text/turtle')).includes('sees'));
    assert.match(await textAt(restriction, 'text/html'), /genid\/[\w-]+"><small>a blank node/);
    await site.refusal(404, '.well-known/genid/none');
    for (const place of ['subject', 'predicate', 'object'])
      assert.deepEqual(await triplesOf(site, { [place]: `${site.base}.well-known/genid/x` }), []);
  });

  it('outlast a restart, and the end of a worker', async function () {
    if (engine.isExternal) this.skip();
    const folder = await demoFolder();
    const first = await opened(folder, { base: BASE });
    const before = await restrictions(first);
    await first.close();
    const second = await opened(folder, { base: BASE, sparql: { timeoutSeconds: 1 } });
    const endless = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }';
    await second.refusal(504, 'sparql', post(endless));
    const [subject, predicate] = before.at(-1);
    assert.deepEqual(await triplesOf(second, { subject, predicate }), [before.at(-1)]);
    assert.deepEqual(await restrictions(second), before);
  });

  it("of one snapshot name nothing in another's files", async () => {
    const demo = await opened(await demoFolder(), { base: site.base });
    const [[subject]] = await triplesOf(site, { object: 'http://example.org/digit' });
    assert.deepEqual(await triplesOf(demo, { subject }), []);
  });

  it('follow what is saved and deleted', async () => {
    const demo = await opened(await demoFolder());
    const before = await restrictions(demo);
    const ann = await editor(demo);
    const ids = await ann.save(EVERY_FIELD);
    assert.ok((await restrictions(demo)).length > before.length);
    await assertAgree(demo, QUESTIONS['every triple']);
    await assertAgree(demo, QUESTIONS['the members of a list']);
    for (const id of ids) await ann.remove(id);
    assert.deepEqual(await restrictions(demo), before);
  });

  it('are served from the first released format', async () => {
    const folder = folderWith();
    cpSync(join(PROJECT, 'test/fixtures/format-1'), folder, { recursive: true });
    await assertAgree(await opened(folder), QUESTIONS['every triple']);
  });
});
