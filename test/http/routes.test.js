import assert from 'node:assert/strict';
import { serve } from '#dist/index.js';
import { problemsOf } from '../support/built.js';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';

describe('the server', () => {
  const site = served(DEMO);
  const typeOf = async (path, accept) => {
    const response = await site.get(path, { headers: { accept } });
    assert.equal(response.status, 200);
    assert.match(response.headers.get('vary'), /Accept/);
    return response.headers.get('content-type').split(';')[0];
  };

  it('is healthy, and on the loopback address', async () => {
    assert.equal((await site.json('health')).status, 'ok');
    assert.match(site.url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  });

  it('gives the UTC day of the build at /timestamp', async () => {
    assert.equal((await site.json('timestamp')).timestamp, site.manifest.builtAt.slice(0, 10));
  });

  it('serves the problem log as it was written, and filters it', async () => {
    const listed = async (filters) =>
      (await site.json(`problems?${filters}`)).files.flatMap(({ file, problems }) =>
        problems.map((problem) => ({ file, ...problem })),
      );
    assert.deepEqual(await listed(''), problemsOf(site));
    assert.deepEqual(
      (await listed('severity=error')).map(({ kind }) => kind),
      ['missing-taxon', 'missing-quality'],
    );
    assert.equal((await listed('kind=moved-term&file=studies/head.xml')).length, 1);
  });

  const choices = [
    ['timestamp', '*/*', 'application/json'],
    ['timestamp', '', 'application/json'],
    ['timestamp', 'application/json; charset=utf-8', 'application/json'],
    [
      'timestamp',
      'application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"',
      'application/ld+json',
    ],
    ['timestamp', 'application/json;q=0.5, text/turtle', 'text/turtle'],
    ['timestamp', 'text/*', 'text/turtle'],
    ['timestamp', 'application/json;q=0, */*', 'application/ld+json'],
    ['timestamp.rdf', 'text/turtle', 'application/rdf+xml'],
    ['timestamp.rdf?media=nt', 'text/turtle', 'application/n-triples'],
    ['term/FISH:0010.jsonld', '*/*', 'application/ld+json'],
  ];
  for (const [path, accept, type] of choices) {
    it(`gives ${type} for /${path} with Accept: ${accept}`, async () =>
      assert.equal(await typeOf(path, accept), type));
  }

  it('lists what is on offer when it has nothing acceptable', async () => {
    for (const [path, accept] of [
      ['timestamp', 'image/png'],
      ['timestamp?media=png', '*/*'],
      ['timestamp.obo', '*/*'],
    ]) {
      const { offered, detail } = await site.refusal(406, path, { headers: { accept } });
      assert.ok(offered.some(({ media, type }) => media === 'ttl' && type === 'text/turtle'));
      assert.match(detail, /application\/ld\+json/);
    }
  });

  it('links plain JSON to its context, and puts the context in JSON-LD', async () => {
    const [plain, linked] = [await site.get('timestamp'), await site.get('timestamp.jsonld')];
    assert.ok(plain.headers.get('link').startsWith(`<${site.url}context.jsonld>`));
    assert.equal((await plain.json())['@context'], undefined);
    assert.doesNotMatch(linked.headers.get('link'), /json-ld#context/);
    assert.deepEqual(
      (await linked.json())['@context'],
      (await site.json('context.jsonld'))['@context'],
    );
  });

  it('keeps a client’s text inside the next link', async () => {
    const response = await site.get(
      `term/search?text=a&limit=1&ontology=${encodeURIComponent('FISH;\r\n')}`,
    );
    assert.ok(
      response.headers
        .get('link')
        .endsWith(
          `<${site.url}term/search?text=a&limit=1&ontology=FISH%3B%0D%0A&offset=1>; rel="next"`,
        ),
    );
  });

  it('answers HEAD, and refuses other methods and paths with a problem document', async () => {
    assert.equal(await site.text('phenotypes', { method: 'HEAD' }), '');
    await site.refusal(405, 'phenotypes', { method: 'POST' });
    await site.refusal(405, 'health', { method: 'DELETE' });
    await site.refusal(404, 'nothing/here');
    await site.refusal(400, 'term/%FF');
    await site.refusal(400, 'queries/%FF');
    await site.refusal(400, 'term/search?text=a%00');
    assert.deepEqual(site.logged, []);
  });

  it('lets any web page read it', async () => {
    const { headers } = await site.get('term/FISH:9999', {
      headers: { origin: 'https://example.org' },
    });
    assert.equal(headers.get('access-control-allow-origin'), '*');
    assert.match(headers.get('access-control-expose-headers'), /Link/);
  });

  it('says why it cannot start', async () => {
    const port = Number(new URL(site.url).port);
    await assert.rejects(serve(site.directory, { port }), /It is in use/);
    await assert.rejects(serve(site.directory, { port: 0, base: 'example.org' }), /must be a URL/);
    await assert.rejects(
      serve(site.directory, { port: 0, sparql: { workers: 0 } }),
      /workers is 0/,
    );
  });
});
