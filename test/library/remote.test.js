import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import rdf from 'rdf-ext';
import { PhenokbError, openKnowledgeBase, validate } from '#dist/index.js';
import { DEFAULT_BASE } from '#dist/rdf/minted.js';
import { HERRING, demoFolder, editor, opened } from '../support/editors.js';
import { folderWith } from '../support/folders.js';
import { inFrontOf } from '../support/front.js';
import { served } from '../support/served.js';

const rdfs = rdf.namespace('http://www.w3.org/2000/01/rdf-schema#');
const SCALE = rdf.namedNode('http://example.org/fish/0010');
const MAX_ROWS = 900;

const QUESTIONS = [
  ['label', 'FISH:0010'],
  ['label', 'nothing at all'],
  ['definition', 'scale'],
  ['labels', ['scale', 'FISH:0020', 'no such', 'X:404', '', 'Danio rerio', 'eda', 'scale']],
  ['entity', 'FISH:0010'],
  ['entity', 'Danio rerio'],
  ['entity', 'a fish part [FISH:0010]'],
  ['entity', SCALE.value],
  ['aliases', 'scale'],
  ['comments', 'scale'],
  ['subsets'],
  ['relationships', 'scale', { entailed: true }],
  ['ancestors', 'scale', { include: ['is_a', 'part of'] }],
  ['descendants', 'FISH:0003', { levels: 1 }],
  ['graph', 'scale'],
  ['terms', { select: 'roots' }],
  ['obsoletes'],
  ['mappings', ['FISH:0010', 'FISH:0020']],
  ['search', 'sca', { syn: true, ontology: ['FISH', 'PATO'] }],
  ['ontologies'],
  ['ontology', 'fish'],
  ['matrix', 'scale', { parts: true, states: true }],
  ['trait', 'scale'],
  ['changes', { entity: 'scale' }],
  ['candidates', { entity: 'scale', quality: 'absent' }],
  ['why', { taxon: 'Danio rerio', entity: 'scale' }],
  ['prefixes'],
  ['expand', 'FISH:0010'],
  ['contract', SCALE.value],
  ['validate'],
  ['similar', ['scale|absent'], { corpus: 'genes' }],
  ['compare', 'Danio rerio', ['scale|absent', 'FISH:0020']],
  ['sufficiency', [{ id: 'Danio rerio' }, { id: 'X:404', isPresent: false }]],
  ['enrichment', ['scale'], { corpus: 'genes' }],
  [
    'sparql',
    'SELECT ?p ?o { GRAPH <graph/statements> { ?s ?p ?o FILTER isIRI(?o) } } ORDER BY ?p ?o',
  ],
  ['sparql', 'ASK { ?s ?p "scale" }'],
  ['construct', `CONSTRUCT WHERE { <${SCALE.value}> <${rdfs.label.value}> ?name }`],
];

const MISTAKES = [
  ['entity', 'X:404'],
  ['entity', ''],
  ['entity', 'search'],
  ['entity', '..'],
  ['entity', 'FISH:0010.json'],
  ['entity', 'twin'],
  ['labels', ['scale', 'twin']],
  ['graph', 'scale', { up: 'far' }],
  ['search', 'scale', { colour: 'red' }],
  ['ontology', 'none'],
  ['compare', 'X:404', 'scale'],
  ['sparql', 'SELECT * { ?s }'],
  ['sparql', 'CLEAR ALL'],
  ['sparql', 'DESCRIBE <x:y>'],
  ['save', join(folderWith(), 'none.obo'), { ontology: 'none' }],
];

describe("the library on a server's URL", () => {
  let site, ann, front, local, remote;
  before(async () => {
    // With the base that a folder has, the answers are the same to the letter.
    site = await opened(await demoFolder(), { base: DEFAULT_BASE, sparql: { maxRows: MAX_ROWS } });
    ann = await editor(site);
    const twin = { ...HERRING, subject_type: 'genotype', subject_name: 'twin' };
    await ann.save([HERRING, { ...twin, subject: 'ZFIN:G-1' }, { ...twin, subject: 'ZFIN:G-2' }]);
    front = await inFrontOf(site.url);
    local = await openKnowledgeBase(site.directory);
    remote = await openKnowledgeBase(front.url);
  });
  afterEach(() => (front.intercept = undefined));
  after(() => Promise.all([local.close(), remote.close(), front.close(), site.close()]));

  const both = (ask) => Promise.all([remote, local].map(ask));

  for (const [method, ...args] of QUESTIONS) {
    it(`answers ${method}(${JSON.stringify(args).slice(1, -1)}) as the folder does`, async () => {
      assert.deepEqual(...(await both((kb) => kb[method](...args))));
    });
  }

  it('refuses with the errors that the folder gives', async () => {
    for (const [method, ...args] of MISTAKES) {
      const errors = await both((kb) => kb[method](...args).catch((error) => error));
      assert.ok(errors[1] instanceof PhenokbError, `${method} ${args[0]}`);
      assert.deepEqual(...errors);
    }
  });

  it('takes a root or a path, with or without the last slash, and follows a redirect', async () => {
    front.intercept = ({ url }, response) =>
      url.startsWith('/old/') && response.writeHead(301, { location: `/kb${url.slice(4)}` }).end();
    for (const url of [
      site.url,
      site.url.slice(0, -1),
      `${front.url}/`,
      new URL(front.url),
      `${front.origin}/old`,
    ])
      assert.equal(await (await openKnowledgeBase(url)).label('FISH:0010'), 'scale');
  });

  it('validates as the folder does', async () => {
    const severities = { 'missing-definition': 'off', 'duplicate-label': 'error' };
    assert.deepEqual(
      await validate(front.url, { severities }),
      await validate(site.directory, { severities }),
    );
  });

  it('gives the same datasets, though they have more rows than the server allows a query', async () => {
    const inferred = rdf.namedNode(`${DEFAULT_BASE}graph/inferred`);
    assert.ok((await local.countQuads()) > 2 * MAX_ROWS);
    for (const pattern of [
      [],
      [null, null, null, rdf.defaultGraph()],
      [SCALE],
      [null, rdfs.subClassOf, null, inferred],
    ]) {
      const sets = await both((kb) => rdf.dataset().import(kb.match(...pattern)));
      assert.equal(...sets.map((set) => set.toCanonical()));
      assert.equal(await remote.countQuads(...pattern), sets[1].size);
    }
    const built = await both((kb) => kb.constructDataset(`DESCRIBE <${SCALE.value}>`));
    assert.equal(...built.map((set) => set.toCanonical()));
  });

  it('takes back a blank node that it gave', async () => {
    const parents = await remote.match(SCALE, rdfs.subClassOf).toArray();
    const { object } = parents.find((quad) => quad.object.termType === 'BlankNode');
    const said = await remote.match(object).toArray();
    assert.deepEqual(said.map(({ predicate }) => predicate.value.split('#')[1]).sort(), [
      'onProperty',
      'someValuesFrom',
      'type',
    ]);
  });

  it('says what only a folder or a file can do', async () => {
    const editing = { name: 'PhenokbError', message: /is a server.*cannot be edited/ };
    assert.throws(() => remote.createTerm({ id: 'FISH:9', name: 'new' }), editing);
    assert.throws(() => remote.relabelTerm('FISH:0010', 'new'), editing);
    assert.throws(() => remote.deleteTerm('FISH:0010'), editing);
    await assert.rejects(remote.save(), editing);
    await assert.rejects(remote.save(`${front.url}/a.obo`), /only to a file/);
    await assert.rejects(remote.decay(), /does not run "decay".*snapshot's folder/);
    await assert.rejects(validate(front.url, { repair: { out: 'x' } }), /only sources/);
  });

  const fails = (promise, message) => assert.rejects(promise, { name: 'PhenokbError', message });

  it('says that a URL is wrong, or that no phenokb is there', async () => {
    const gone = await inFrontOf(site.url);
    await gone.close();
    await fails(openKnowledgeBase(gone.url), /cannot be reached \(.*ECONNREFUSED/);
    await fails(openKnowledgeBase('http://'), /not the URL of a server's root/);
    await fails(openKnowledgeBase(`${site.url}?a=b`), /not the URL of a server's root/);
    await fails(openKnowledgeBase(site.url.replace('//', '//ann:pw@')), /^[^@]*password[^@]*$/);
    const stranger = /does not answer as a phenokb server does/;
    await fails(openKnowledgeBase(`${front.origin}/pato.obo`), stranger);
    await fails(openKnowledgeBase(`${site.url}sparql`), stranger);
    await fails(openKnowledgeBase(`${site.url}term`), stranger);
    front.intercept = (_, response) =>
      response.setHeader('content-type', 'text/html').end('Log in');
    await fails(openKnowledgeBase(front.url), stranger);
    await fails(remote.construct('DESCRIBE <x:y>'), stranger);
  });

  it('says that a server is still loading, and works once it has', async () => {
    front.intercept = (_, response) =>
      response
        .writeHead(503, { 'retry-after': '5', 'content-type': 'application/problem+json' })
        .end('{"status": 503, "detail": "The data is still being loaded."}');
    const loading = /cannot answer now\. The data is still being loaded\. Try again in 5 s\.$/;
    await fails(openKnowledgeBase(front.url), loading);
    await fails(remote.entity('scale'), loading);
    front.intercept = undefined;
    assert.equal((await remote.entity('scale')).id, 'FISH:0010');
  });

  it('says that a question is too long for a URL', async () => {
    await fails(remote.compare(Array(3000).fill('FISH:0010'), 'scale'), /too long.*fewer ids/);
  });

  it('uses no part of an answer that is cut short', async () => {
    const text = '<x:a> <x:b> <x:c> .\n'.repeat(1000);
    const gzip = gzipSync(text);
    const path = join(folderWith(), 'cut.ttl');
    const start = (response, headers) =>
      response.writeHead(200, { 'content-type': 'text/turtle', ...headers });
    const breakOff = (response) => response.write(text, () => response.socket.end());
    for (const cut of [
      (response) => breakOff(start(response, { 'content-length': 2 * text.length })),
      (response) => breakOff(start(response, { connection: 'close' })),
      (response) => start(response, { 'content-encoding': 'gzip' }).end(gzip.subarray(0, -12)),
    ]) {
      front.intercept = (_, response) => (cut(response), true);
      await fails(remote.construct('DESCRIBE <x:a>'), /was cut short/);
      await fails(remote.save(path, { ontology: 'fish' }), /was cut short/);
      assert.ok(!existsSync(path));
    }
    front.intercept = (_, response) => start(response, { 'content-encoding': 'gzip' }).end(gzip);
    assert.equal(await remote.construct('DESCRIBE <x:a>'), text);
  });

  it("never mixes two states of the server's data in a match", async () => {
    const before = await remote.countQuads();
    front.intercept = ({ url }, response) => {
      if (url !== '/kb/sparql') return false;
      front.intercept = undefined;
      const again = () => response.writeHead(307, { location: url }).end();
      return ann.save([{ ...HERRING, entity: 'FISH:0010' }]).then(again);
    };
    await fails(remote.match(SCALE).toArray(), /data changed while a match was being read/);
    assert.ok((await remote.countQuads()) > before);
  });
});

describe('the library on a server whose base is its own URL', () => {
  const site = served({
    'x.ttl': `@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix obo: <http://purl.obolibrary.org/obo/> .
      obo:x.owl a owl:Ontology . obo:X_2 a owl:Class . obo:X_3 a owl:Class .
      obo:X_1 a owl:Class ; <${rdfs.subClassOf.value}> [ a owl:Class ; owl:complementOf obo:X_2 ] .`,
  });

  it('saves the files that the folder does, and tells what each format loses', async () => {
    const kbs = await Promise.all([site.url, site.directory].map((at) => openKnowledgeBase(at)));
    for (const [extension, lost] of Object.entries({ obo: 1, 'obo-xml': 1, json: 1, owl: 0 })) {
      const [saved, expected] = await Promise.all(
        kbs.map(async (kb) => {
          const path = join(folderWith(), `copy.${extension}`);
          return { ...(await kb.save(path)), text: readFileSync(path, 'utf8') };
        }),
      );
      assert.deepEqual(saved, { text: expected.text, lost });
    }
    await kbs[1].close();
  });

  it('names graphs under that base', async () => {
    const kb = await openKnowledgeBase(site.url);
    const complement = rdf.namedNode('http://www.w3.org/2002/07/owl#complementOf');
    const [{ subject, graph }] = await kb.match(null, complement).toArray();
    assert.ok(graph.value.startsWith(`${site.url}graph/`));
    assert.equal(await kb.countQuads(subject, null, null, graph), 2);
  });
});
