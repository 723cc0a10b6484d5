import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { queriesIn } from '#dist/assembly/queries.js';
import { openServices } from '#dist/assembly/subjects.js';
import { Saved } from '#dist/curation/saved.js';
import { createApp } from '#dist/server/app.js';
import { build } from '#dist/index.js';
import { readSnapshot } from '#dist/snapshot/reader.js';
import { EmbeddedStore } from '#dist/store/embedded.js';
import { DEFAULT_SPARQL_LIMITS } from '#dist/store/limits.js';
import { BARE_SITE } from '../support/bare-site.js';
import { BASE } from '../support/built.js';
import { engine } from '../support/engine.js';
import { DEMO, PROJECT, folderWith } from '../support/folders.js';
import { served } from '../support/served.js';

/** phenokb's own queries and frames, with one more of each. */
function queriesWith(query, frame) {
  const root = folderWith();
  for (const folder of ['queries', 'contexts'])
    cpSync(join(PROJECT, folder), join(root, folder), { recursive: true });
  writeFileSync(join(root, 'queries/new.rq'), query);
  writeFileSync(join(root, 'contexts/new.frame.json'), JSON.stringify(frame));
  return queriesIn(root);
}

describe('a new service', () => {
  const QUERY = `# summary: The parts of a term.
# route: /term/{id}/parts
# paged: true
# parameters:
#   id: {type: filter, required: true, summary: The whole.}
#   name: {type: text, summary: Only the part with this name.}

SELECT DISTINCT ?part WHERE {
  ?part obo:BFO_0000050 $id .
  #if name
  ?part rdfs:label $name .
  #end
}`;
  let store, server, url;
  const asked = [];

  before(async () => {
    const queries = queriesWith(QUERY, {
      $term: '$id',
      children: [{ $term: '?part' }],
      total: '$total',
    });
    const snapshot = await readSnapshot((await build(DEMO, { out: folderWith() })).directory);
    const { manifest } = snapshot;
    store = new EmbeddedStore(snapshot, { base: BASE, limits: DEFAULT_SPARQL_LIMITS });
    const watched = { select: (text) => asked.push(text) && store.select(text) };
    const { services } = await openServices(
      {
        queries,
        store: watched,
        snapshot,
        base: BASE,
        sliceRows: 4,
      },
      new Saved(),
    );
    const app = createApp({
      ...BARE_SITE,
      base: BASE,
      manifest,
      queries,
      store,
      log: console,
      services: () => services,
    });
    server = app.listen(0, '127.0.0.1');
    await Promise.all([once(server, 'listening'), store.loaded()]);
    url = `http://127.0.0.1:${server.address().port}/`;
  });
  after(() => Promise.all([server.close(), server.closeAllConnections(), store.close()]));
  const get = (path) => fetch(url + path);

  it('takes only a query and a frame', async () => {
    assert.deepEqual(await (await get('term/FISH:0019/parts?limit=2&offset=2')).json(), {
      id: 'FISH:0019',
      name: 'gill cover',
      children: [
        { id: 'FISH:0020', name: 'opercle' },
        { id: 'ZEBRA:0020', name: 'opercle' },
      ],
      total: 6,
    });
    assert.match(await (await get('term/FISH:0019/parts.ttl')).text(), /rdfs:label "subopercle"/);
    assert.equal((await get('term/FISH:9999/parts')).status, 404);
    assert.equal((await get('term/FISH:0019/parts?colour=red')).status, 400);
  });

  it('gets its parameters as terms, never as SPARQL', async () => {
    const total = async (name) =>
      (await (await get(`term/FISH:0019/parts?name=${encodeURIComponent(name)}`)).json()).total;
    assert.equal(await total('subopercle'), 1);
    for (const name of [
      'x" } UNION { ?part ?p "y',
      'x\\',
      '\\u0022 } #',
      '$id',
      "$' $&",
      'a\n#end',
    ]) {
      assert.equal(await total(name), 0, name);
    }
  });

  it('is shown at /queries with the very text that runs', async () => {
    for (const [path, shown] of [
      ['term/FISH:0019/parts?name=opercle', 'new?id=FISH:0019&name=opercle'],
      ['phenotypes?entity=FISH:0030', 'phenotypes?entity=FISH:0030'],
      ['phenotypes?limit=1&offset=1', 'phenotypes?limit=1&offset=1'],
    ]) {
      await (await get(path)).text();
      const ran = asked.at(-1);
      const text = await (await get(`queries/${shown}`)).text();
      assert.equal(text.slice(text.indexOf('BASE')), ran);
    }
  });

  describe('with an outline', () => {
    const whole = served(DEMO, { base: BASE });
    for (const filters of [
      '',
      'shape=flat&offset=3&limit=20',
      'entity=FISH:0003&parts=true',
      'pub=http://example.org/study/2',
      'subject=TAXA:0020&quality=PATO:0000001',
    ]) {
      it(`answers "${filters}" the same in slices as whole`, async () => {
        asked.length = 0;
        assert.equal(
          await (await get(`phenotypes?${filters}`)).text(),
          await whole.text(`phenotypes?${filters}`),
        );
        assert.ok(asked.length > 3);
      });
    }
  });

  const HEADER = '# summary: S.\n# route: /new\n\n';
  const faults = [
    [
      'an undeclared slot',
      `${HEADER}SELECT * { $x ?p ?o }`,
      {},
      /new\.rq:\d+: "x" is used, and is not among the parameters/,
    ],
    [
      'an unclosed #if',
      `${HEADER}#if a\nSELECT * {}`,
      {},
      /new\.rq:\d+: There is an #if with no #end/,
    ],
    ['a stray #end', `${HEADER}SELECT * {}\n#end`, {}, /new\.rq:\d+: There is an #end with no #if/],
    ['itself included', `${HEADER}#include new`, {}, /new\.rq includes itself/],
    [
      'a misspelt header',
      '# summary: S.\n# rout: /new\nSELECT * {}',
      {},
      /new\.rq:2: "rout" is not a known key/,
    ],
    [
      'a key that means nothing in RDF',
      `${HEADER}SELECT * {}`,
      { colour: '?c' },
      /new\.frame\.json:1: .*"colour", which no context\.jsonld/,
    ],
  ];
  for (const [what, query, frame, message] of faults) {
    it(`is refused at start-up with ${what}`, () =>
      assert.throws(() => queriesWith(query, frame), message));
  }
});

describe('/queries', () => {
  const site = served(DEMO);

  it('gives every service’s query as SPARQL that runs', async () => {
    const services = (await site.json('queries')).queries.filter(({ route }) => route);
    assert.ok(services.length >= 6);
    const NEEDED = { reference: 'id=FISH:0010', spellings: 'id=FISH:0010', ontology: 'id=fish' };
    for (const { name, parameters } of services) {
      const given =
        { matrix: 'entity=FISH:0010', article: 'id=pk:about_characters' }[name] ??
        NEEDED[parameters.id?.type] ??
        '';
      const query = await site.text(`queries/${name}?${given}`);
      // No service runs a query with a slot left open, and Virtuoso cannot compile some of those.
      if (engine.isExternal && query.includes('# Not ready')) continue;
      // Nothing has been saved here.
      assert.equal((await site.select(query)).length > 0, !name.startsWith('statement'), name);
    }
  });

  it('gives, for a request, a query that finds its annotations at /sparql', async () => {
    const filters = 'entity=FISH:0020&parts=true&subject=TAXA:0020';
    const rows = await site.select(await site.text(`queries/phenotypes?${filters}`));
    const { phenotypes } = await site.json(`phenotypes?${filters}&shape=flat`);
    assert.equal(rows.length, 5);
    assert.deepEqual(
      rows.map(({ id }) => id.replace(`${site.base}id/annotation/`, 'ANNOTATION:')).sort(),
      phenotypes.map(({ id }) => id).sort(),
    );
  });

  it('checks parameters as the service does', async () => {
    await site.refusal(404, 'queries/term?id=FISH:9999');
    await site.refusal(400, 'queries/term?colour=red');
    assert.match((await site.refusal(404, 'queries/..%2Fpackage')).detail, /No query is named/);
  });
});
