import assert from 'node:assert/strict';
import { gunzipSync } from 'node:zlib';
import { Store, parse } from 'oxigraph';
import { KINDS, crawl } from '../support/crawler.js';
import { DEMO } from '../support/folders.js';
import { graphOfJsonLd, graphOfRdf } from '../support/rdf.js';
import { served } from '../support/served.js';

const BASE = 'https://example.org/data/kb/';
const accepting = (accept) => ({ headers: { accept }, redirect: 'manual' });

describe('linked data, behind a proxy that takes off a path', () => {
  const site = served(DEMO, { base: BASE });
  const storeOf = async (path) =>
    new Store(parse(await site.text(path), { format: 'text/turtle' }));
  const values = (store, query) =>
    store.query(query).map((row) => [...row.values()].map(({ value }) => value).join(' '));
  const count = async (pattern) =>
    (await site.select(`SELECT (COUNT(*) AS ?n) { ${pattern} }`))[0].n;

  it('lets a crawl from the root reach every kind of thing, with no dead link', async () => {
    const { dead, kinds } = await crawl(BASE, site.get, 40);
    assert.deepEqual(dead, []);
    assert.deepEqual(
      [...KINDS, 'id/cell', 'disease'].filter((kind) => !kinds.includes(kind)),
      [],
    );
  });

  it('dereferences every IRI that the graph has under the base', async () => {
    const rows =
      await site.select(`SELECT DISTINCT ?iri { { ?iri ?p ?o } UNION { ?s ?iri ?o } UNION { ?s ?p ?iri } UNION { GRAPH ?iri {} }
      FILTER (isIRI(?iri) && STRSTARTS(STR(?iri), "${BASE}")) }`);
    const paths = new Set(rows.map(({ iri }) => iri.slice(BASE.length).replace(/#.*/, '')));
    assert.ok(paths.size > 100);
    for (const path of paths) {
      const first = await site.get(path, accepting('text/turtle'));
      assert.equal(first.status, /^(id|graph)\//.test(path) ? 303 : 200, path);
      const target = first.headers.get('location')?.slice(BASE.length) ?? path;
      const quads = parse(await site.text(target, accepting('text/turtle')), {
        format: 'text/turtle',
      });
      assert.ok(
        quads.some(({ subject }) => subject.value === BASE + path),
        path,
      );
    }
  });

  it('sends a browser from a minted IRI to its page, and keeps a suffix', async () => {
    const {
      phenotypes: [{ id }],
    } = await site.json('phenotypes?shape=flat&limit=1');
    const path = `id/annotation/${id.split(':')[1]}`;
    const target = async (suffix, accept) => {
      const response = await site.get(path + suffix, accepting(accept));
      assert.match(response.headers.get('vary'), /Accept/);
      return response.headers.get('location');
    };
    assert.equal(await target('', 'text/html'), `${BASE}phenotypes/source/${id}`);
    assert.equal(await target('', 'application/rdf+xml'), `${BASE}resource/${id}`);
    assert.equal(await target('.nt', 'text/html'), `${BASE}resource/${id}.nt`);
    for (const unknown of [
      'id/annotation/0000000000000000',
      'id/no/1',
      'graph/none',
      'resource/FISH:9999',
    ])
      await site.refusal(404, unknown);
  });

  it('links a term, and its neighbours, to our documents', async () => {
    const store = await storeOf('term/FISH:0011.ttl');
    const foaf = (name) => `<http://xmlns.com/foaf/0.1/${name}>`;
    assert.deepEqual(
      values(
        store,
        `SELECT ?page { <http://example.org/fish/0011> ${foaf('isPrimaryTopicOf')} ?page }`,
      ),
      [`${BASE}term/FISH:0011`],
    );
    assert.deepEqual(
      values(
        store,
        `SELECT ?page { ?page ${foaf('primaryTopic')} <http://example.org/fish/0010> }`,
      ),
      [`${BASE}term/FISH:0010`],
    );
  });

  const DOCUMENTS = [
    'index',
    '.well-known/void',
    'sparql',
    'vocab',
    'resource/FISH:0010',
    'term/FISH:0010',
    'gene/ZDB-GENE-050107-6',
  ];
  for (const path of DOCUMENTS) {
    it(`gives /${path} in each form that its Link header names, with the same triples`, async () => {
      const response = await site.get(path, accepting('text/turtle'));
      assert.match(response.headers.get('vary'), /Accept/);
      const expected = await graphOfRdf(await response.text(), 'text/turtle');
      const links = [
        ...response.headers.get('link').matchAll(/<([^>]+)>; rel="alternate"; type="([^"]+)"/g),
      ];
      assert.equal(links.length, 5);
      for (const [, url, type] of links) {
        const other = await site.get(url.slice(BASE.length));
        assert.equal(other.headers.get('content-type').split(';')[0], type);
        if (type === 'application/ld+json')
          assert.equal(await graphOfJsonLd(await other.json()), expected);
        if (/n-triples|rdf\+xml/.test(type))
          assert.equal(await graphOfRdf(await other.text(), type), expected);
      }
    });

    it(`answers HEAD and If-None-Match for /${path}`, async () => {
      const [whole, head] = [
        await site.get(`${path}.ttl`, { headers: { 'accept-encoding': 'identity' } }),
        await site.get(`${path}.ttl`, { method: 'HEAD' }),
      ];
      for (const name of ['etag', 'content-type', 'content-length', 'link'])
        assert.equal(head.headers.get(name), whole.headers.get(name), name);
      const headers = { 'if-none-match': `"other", ${whole.headers.get('etag')}` };
      assert.equal((await site.get(`${path}.ttl`, { headers })).status, 304);
      assert.equal((await site.get(`${path}.nt`, { headers })).status, 200);
    });
  }

  describe('and built again', () => {
    const again = served(DEMO, { base: BASE });
    it('has other ETags, and none on an error', async () => {
      const headers = { 'if-none-match': (await site.get('timestamp')).headers.get('etag') };
      assert.equal((await again.get('timestamp', { headers })).status, 200);
      assert.equal((await site.get('term/FISH:9999')).headers.get('etag'), null);
    });
  });

  it('has true counts and the sources’ checksums in its VoID', async () => {
    const store = await storeOf('.well-known/void.ttl');
    const ask = (query) => values(store, `PREFIX void: <http://rdfs.org/ns/void#> ${query}`);
    assert.deepEqual(
      ask(
        `SELECT ?n { <${BASE}#dataset> a <http://www.w3.org/ns/dcat#Dataset> ; void:triples ?n }`,
      ),
      [await count('?s ?p ?o')],
    );
    const rows = (pattern) =>
      store
        .query(`PREFIX void: <http://rdfs.org/ns/void#> SELECT ?x ?n { ${pattern} }`)
        .map((row) => [row.get('x').value, row.get('n').value]);
    const [classes, graphs] = [
      rows('[] void:class ?x ; void:entities ?n'),
      rows('[] void:subset ?x . ?x void:triples ?n'),
    ];
    assert.ok(classes.length > 12 && graphs.length > 12);
    for (const [iri, n] of classes) assert.equal(n, await count(`?s a <${iri}>`), iri);
    for (const [iri, n] of graphs) assert.equal(n, await count(`GRAPH <${iri}> { ?s ?p ?o }`), iri);
    assert.deepEqual(
      ask('SELECT ?sum { [] <http://spdx.org/rdf/terms#checksumValue> ?sum }').sort(),
      site.manifest.sources.map(({ sha256 }) => sha256).sort(),
    );
  });

  it('describes its endpoint', async () => {
    const store = new Store(
      parse(await site.text('sparql', accepting('text/turtle')), { format: 'text/turtle' }),
    );
    const sd = (name) => `<http://www.w3.org/ns/sparql-service-description#${name}>`;
    assert.deepEqual(
      values(store, `SELECT ?url { [] a ${sd('Service')} ; ${sd('endpoint')} ?url }`),
      [`${BASE}sparql`],
    );
    assert.equal(
      values(store, `SELECT ?name { [] ${sd('name')} ?name }`).length,
      (await site.select('SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }')).length,
    );
    await site.refusal(400, 'sparql', accepting('application/sparql-results+json'));
  });

  it('has dumps that hold the whole graph under its base', async () => {
    const load = async (name) =>
      new Store(
        parse(gunzipSync(await (await site.get(`dumps/${name}`)).arrayBuffer()), {
          format: 'application/trig',
        }),
      );
    const all = await load('all.trig.gz');
    assert.equal(String(all.size), await count('GRAPH ?g { ?s ?p ?o }'));
    assert.ok(all.query(`ASK { GRAPH <${BASE}graph/inferred> { ?a <${BASE}vocab#subject> ?b } }`));
    const { file, triples } = site.manifest.graphs[3];
    assert.equal((await load(file)).size, triples);
    await site.refusal(404, 'dumps/manifest.json');
  });

  it('leads from robots.txt through sitemaps to pages that all exist', async () => {
    const robots = await site.text('robots.txt');
    assert.match(robots, /^Disallow: \/data\/kb\/matrix$/m);
    const locations = async (url) =>
      [...(await site.text(url.slice(BASE.length))).matchAll(/<loc>(.*?)<\/loc>/g)].map(
        ([, found]) => found,
      );
    const [sitemap, ...others] = await locations(/^Sitemap: (.*)/m.exec(robots)[1]);
    assert.deepEqual(others, []);
    const pages = await locations(sitemap);
    for (const path of ['term/FISH:0010', 'taxon/TAXA:0021', 'disease/ILLNESS:1'])
      assert.ok(pages.includes(BASE + path), path);
    for (const url of pages) await site.text(url.slice(BASE.length), accepting('text/html'));
    await site.refusal(404, 'sitemap-2.xml');
  });
});
