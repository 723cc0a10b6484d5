import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';

const QUERY = `sparql?query=${encodeURIComponent('SELECT * { ?s ?p ?o } ORDER BY ?s ?p ?o LIMIT 99')}`;
const PATHS = [
  'phenotypes',
  'phenotypes.html',
  'phenotypes.nt',
  'phenotypes.rdf',
  'ontologies/fish/download',
  'openapi.json',
  'assets/site.css',
  QUERY,
];
const DUMP = 'dumps/all.trig.gz';

describe('what is sent', () => {
  const site = served(DEMO);

  /** The bytes as they come, where `fetch` would undo their encoding. */
  async function ask(path, headers = {}) {
    const [response] = await once(get(site.url + path, { headers }), 'response');
    return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
  }

  it('is compressed as the client asks, from the cache too', async () => {
    for (const path of [...PATHS, ...PATHS]) {
      const plain = await ask(path);
      assert.deepEqual([plain.status, plain.headers['content-encoding']], [200, undefined], path);
      assert.match(plain.headers.vary, /Accept-Encoding/);
      for (const [name, undo] of Object.entries({ gzip: gunzipSync, br: brotliDecompressSync })) {
        const { headers, body } = await ask(path, { 'accept-encoding': name });
        assert.equal(headers['content-encoding'], name, path);
        assert.deepEqual(undo(body), plain.body, path);
      }
    }
    assert.equal(
      (await ask(DUMP, { 'accept-encoding': 'gzip' })).headers['content-encoding'],
      undefined,
    );
  });

  it('says how long a copy may be used', async () => {
    const policies = {
      'term/FISH:0010': 'no-cache',
      [DUMP]: 'no-cache',
      'assets/site.css': 'public, max-age=600',
      'term/FISH:9999': 'no-store',
      health: 'no-store',
    };
    for (const [path, policy] of Object.entries(policies))
      assert.equal((await ask(path)).headers['cache-control'], policy, path);
  });

  it('is 304 for If-None-Match: *, if there is such a thing', async () => {
    const any = { 'if-none-match': '*', 'cache-control': 'no-cache', 'accept-encoding': 'gzip' };
    for (const path of [...PATHS, DUMP, 'robots.txt']) {
      const { status, body } = await ask(path, any);
      assert.deepEqual([status, body.length], [304, 0], path);
    }
    for (const path of ['term/FISH:9999', 'resource/FISH:9999', 'dumps/none'])
      assert.equal((await ask(path, any)).status, 404, path);
  });

  it('may be any range of a dump, while that is unchanged', async () => {
    const { body: whole, headers } = await ask(DUMP);
    const size = whole.length;
    assert.equal(headers['accept-ranges'], 'bytes');
    for (const [range, start, end] of [
      ['0-0', 0, 1],
      ['10-4999', 10, 5000],
      ['5000-', 5000, size],
      ['-100', size - 100, size],
      [`7-${size * 2}`, 7, size],
    ]) {
      const part = await ask(DUMP, { range: `bytes=${range}`, 'if-range': headers.etag });
      assert.deepEqual(
        [part.status, part.headers['content-range'], part.body],
        [206, `bytes ${start}-${end - 1}/${size}`, whole.subarray(start, end)],
      );
    }
    for (const given of [
      { range: 'bytes=5-', 'if-range': '"other"' },
      { range: 'bytes=0-1,9-10' },
      { range: 'lines=1-2' },
      { range: `bytes=-${size + 1}` },
    ])
      assert.deepEqual((await ask(DUMP, given)).body, whole);
    assert.equal((await ask(DUMP, { range: 'bytes=5-', 'if-match': '"other"' })).status, 412);
    const past = await ask(DUMP, { range: `bytes=${size}-` });
    assert.deepEqual([past.status, past.headers['content-range']], [416, `bytes */${size}`]);
    assert.equal((await ask(DUMP, { 'if-none-match': headers.etag })).status, 304);
  });

  it('is counted under its route, and only what has none under "other"', async () => {
    const routes = {
      '/sparql': QUERY,
      '/fragments': 'fragments.nt',
      '/resource/{id}': 'resource/FISH:0010',
      '/vocab': 'vocab',
      '/': '',
      '/sitemap': 'sitemap-1.xml',
      '/id': 'id/phenotype/0',
      '/.well-known/void': '.well-known/void',
    };
    for (const path of Object.values(routes)) await ask(path);
    const metrics = await site.text('metrics');
    for (const route of Object.keys(routes)) assert.ok(metrics.includes(`route="${route}"`), route);
    assert.doesNotMatch(metrics, /route="other",status="[23]/);
  });
});
