import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { QueryEngine } from '@comunica/query-sparql';
import rdf from 'rdf-ext';
import { build, openKnowledgeBase } from '#dist/index.js';
import { DEFAULT_BASE } from '#dist/rdf/minted.js';
import { DEMO, PROJECT, folderWith } from '../support/folders.js';
import { PREFIXES, QUESTIONS, bareStore, comparable } from '../support/questions.js';
import { obo } from '../support/sources.js';

const rdfs = rdf.namespace('http://www.w3.org/2000/01/rdf-schema#');
const owl = rdf.namespace('http://www.w3.org/2002/07/owl#');
const SCALE = rdf.namedNode('http://example.org/fish/0010');

describe('the library as RDF/JS', () => {
  let kb, judge, comunica;
  before(async () => {
    const { directory } = await build(DEMO, { out: folderWith() });
    kb = await openKnowledgeBase(directory);
    judge = bareStore({ directory, base: DEFAULT_BASE });
    comunica = new QueryEngine();
  });
  after(() => kb.close());

  const questions = {
    ...QUESTIONS,
    'every quad': 'SELECT * { GRAPH ?g { ?s ?p ?o } }',
    'one graph': `SELECT * { GRAPH <${DEFAULT_BASE}graph/inferred> { fish:0010 ?p ?o } }`,
    'a blank node in and out of its graph':
      'SELECT ?g ?p { fish:0010 rdfs:subClassOf ?r GRAPH ?g { ?r owl:onProperty ?p } }',
    'which nodes are blank': 'SELECT * { fish:0010 rdfs:subClassOf ?r FILTER isBlank(?r) }',
  };
  for (const [name, question] of Object.entries(questions)) {
    it(`lets Comunica agree with a bare Oxigraph on ${name}`, async () => {
      const expected = comparable(judge.query(PREFIXES + question));
      const rows = await comunica.queryBindings(PREFIXES + question, { sources: [kb] });
      assert.ok(expected.length > 0);
      assert.deepEqual(comparable(await rows.toArray()), expected);
    });
  }

  it('gives a graph that is isomorphic to the files', async () => {
    const found = await rdf.dataset().import(kb.match(null, null, null, rdf.defaultGraph()));
    const expected = rdf.dataset(judge.query('CONSTRUCT WHERE { ?s ?p ?o }'));
    assert.equal(found.toCanonical(), expected.toCanonical());
    assert.equal(await kb.countQuads(null, null, null, rdf.defaultGraph()), expected.size);
  });

  it('matches nothing with a term that cannot stand in its place, or in a query', async () => {
    for (const pattern of [
      [rdf.literal('scale')],
      [null, rdf.blankNode()],
      [rdf.blankNode('a } b')],
      [rdf.defaultGraph()],
      [rdf.namedNode('graph/inferred')],
      [rdf.namedNode('x:a> ?p ?o } UNION { <x:b')],
      [null, null, rdf.literal('scale', 'en } ')],
      [null, null, rdf.literal('scale', rdf.namedNode('x:a> }'))],
      [null, null, rdf.literal('\ud800')],
      [null, null, rdf.quad(SCALE, rdfs.label, SCALE)],
      [null, null, null, rdf.literal('')],
    ]) {
      assert.deepEqual(await kb.match(...pattern).toArray(), []);
      assert.equal(await kb.countQuads(...pattern), 0);
    }
    await assert.rejects(kb.match('FISH:0010').toArray(), /takes RDF\/JS terms.*"FISH:0010"/);
  });

  it('gives a CONSTRUCT as an rdf-ext dataset', async () => {
    const query = `${PREFIXES} CONSTRUCT WHERE { fish:0010 rdfs:subClassOf ?r . ?r ?p ?o }`;
    const dataset = await kb.constructDataset(query);
    assert.equal(dataset.toCanonical(), rdf.dataset(judge.query(query)).toCanonical());
    const wholes = rdf.grapoi({ dataset, term: SCALE }).out(rdfs.subClassOf).out(owl.onProperty);
    assert.equal(wholes.terms.length, 2);
    assert.equal(typeof (await kb.construct(query)), 'string');
    await assert.rejects(kb.constructDataset('ASK {}'), /gives no graph/);
  });

  it('reads a long match whole, shows edits, and never mixes two states', async () => {
    const terms = Array.from({ length: 3000 }, (_, at) => [
      `X:${at}`,
      `name: term ${at}`,
      'relationship: part_of Y:1',
    ]);
    const file = await openKnowledgeBase(join(folderWith({ 'a.obo': obo(terms) }), 'a.obo'));
    const { results } = await file.sparql('SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } }');
    const all = await file.match().toArray();
    assert.ok(all.length > 20_000);
    assert.equal(all.length, Number(results.bindings[0].n.value));
    assert.equal(rdf.dataset(all).size, all.length);

    const reading = file.match()[Symbol.asyncIterator]();
    await reading.next();
    file.relabelTerm('X:1', 'renamed');
    await assert.rejects(async () => {
      while (!(await reading.next()).done);
    }, /edited while a match was being read/);
    assert.equal(await file.countQuads(null, rdfs.label, rdf.literal('renamed')), 1);
    await file.close();
    await assert.rejects(file.match().toArray(), /has been closed/);
  });

  it('does not load rdf-ext until a dataset is wanted', () => {
    const hook = `export const resolve = (name, context, next) => name.startsWith('rdf-ext') ? Promise.reject(new Error(name)) : next(name, context);`;
    const script = `import { register } from 'node:module';
      register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
      await import('./dist/index.js');`;
    execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: PROJECT });
  });
});
