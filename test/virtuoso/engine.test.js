// The embedded store, on the same snapshot, is the judge of every answer here.
import assert from 'node:assert/strict';
import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { run, started } from '../support/cli.js';
import { HERRING, addUsers, closeAll, editor, opened, sending } from '../support/editors.js';
import { DEMO, folderWith } from '../support/folders.js';
import { proxyTo } from '../support/proxy.js';
import { graphOfRdf } from '../support/rdf.js';
import { post } from '../support/served.js';
import { startVirtuoso } from '../support/virtuoso.js';

const MAX_ROWS = 37;
const BASE = 'https://example.org/kb/';
const PATHS = [
  'phenotypes',
  'phenotypes?group=root',
  'phenotypes/summary?examples=9',
  'term/FISH:0010',
  'term/FISH:0001/graph',
  'search/a',
  'problems',
  'validate',
  'prefixes',
  'matrix?entity=FISH:0001',
  'analyze/phenotypes?subject=TAXA:0011',
  'ontologies/fish/download?media=obo',
  'publication/http://example.org/study/1',
];

async function until(condition) {
  while (!(await condition())) await delay(50);
}

describe(`Virtuoso, cutting results at ${MAX_ROWS} rows`, function () {
  this.timeout(180_000);
  let virtuoso, proxy, kb;
  let count = 0;
  before(async () => {
    virtuoso = await startVirtuoso(folderWith(), { maxRows: MAX_ROWS });
    proxy = await proxyTo(virtuoso.store.endpoint);
  });
  after(() => (proxy.close(), virtuoso.stop()));
  afterEach(() => ((proxy.intercept = undefined), closeAll()));

  /** A copy of the demo, whose store is Virtuoso behind the proxy. */
  beforeEach(() => {
    const [sources, out] = [folderWith(), folderWith()];
    cpSync(dirname(DEMO), sources, { recursive: true });
    writeFileSync(
      join(sources, 'studies/exact.json'),
      JSON.stringify({ statements: [{ ...HERRING, measurement: 1.234567891234 }] }),
    );
    const store = {
      ...virtuoso.store,
      endpoint: `${proxy.url}sparql`,
      graphStore: `${proxy.url}sparql-graph-crud-auth`,
      name: `case${++count}`,
      timeout: 20,
    };
    const config = join(sources, 'kb.yaml');
    const configure = (changes) => (
      cpSync(DEMO, config),
      appendFileSync(config, `store: ${JSON.stringify({ ...store, ...changes })}\n`)
    );
    configure();
    const publish = (...flags) => run(['publish', config, '--out', out, ...flags]);
    const addTerm = (id) =>
      appendFileSync(join(sources, 'ontologies/fish.obo'), `\n[Term]\nid: ${id}\n`);
    kb = {
      out,
      config,
      configure,
      publish,
      addTerm,
      serve: () => opened(config, { base: BASE, cacheMegabytes: 0 }),
    };
  });

  async function assertAsEmbedded(site) {
    const judge = await opened(kb.out, { base: BASE });
    for (const path of PATHS) assert.equal(await site.text(path), await judge.text(path), path);
    const dump = async (of) => Buffer.from(await (await of.get('dumps/all.trig.gz')).arrayBuffer());
    assert.ok((await dump(site)).equals(await dump(judge)));
    const all = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }';
    assert.deepEqual(await site.select(all), await judge.select(all));
    return judge;
  }

  it('gives whole answers, even if it does not say that it has cut them', async () => {
    assert.match((await kb.publish()).stdout, /Published [\d,]+ triples, and switched over/);
    assert.match((await kb.publish()).stdout, /in service already/);
    await assertAsEmbedded(await kb.serve());
    proxy.intercept = async (_, pass) => {
      const reply = await pass();
      delete reply.headers['x-sparql-maxrows'];
      return reply;
    };
    const site = await kb.serve();
    await assertAsEmbedded(site);
    assert.match(await site.text('phenotypes?subject=TAXA:0051'), /1\.234567891234/);
    await site.refusal(422, 'sparql', post('SELECT * { ?s ?p ?o }'));
    await site.refusal(422, 'sparql', post('CONSTRUCT WHERE { ?s ?p ?o }'));
  });

  it("answers /sparql in the standard formats, with this knowledge base's graphs alone", async () => {
    await kb.publish();
    const [site, judge] = [await kb.serve(), await opened(kb.out, { base: BASE })];
    const queries = [
      'PREFIX pk: <vocab#> SELECT ?label ?id ?none { ?c a pk:PostComposition ; pk:id ?id ; <http://www.w3.org/2000/01/rdf-schema#label> ?label } ORDER BY ?id',
      'SELECT ?term ?flag { ?term <http://www.w3.org/2002/07/owl#deprecated> ?flag } ORDER BY ?term',
      'SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g',
      'SELECT (COUNT(*) AS ?n) FROM <graph/vocabulary> { ?s ?p ?o }',
      'SELECT (COUNT(*) AS ?n) FROM <http://www.openlinksw.com/schemas/virtrdf#> { ?s ?p ?o }',
      'SELECT ?s { GRAPH <http://www.openlinksw.com/schemas/virtrdf#> { ?s ?p ?o } } LIMIT 1',
      `SELECT DISTINCT ?s { ?s <vocab#subject> ?o } ORDER BY ?s LIMIT ${MAX_ROWS}`,
      'ASK { ?s <vocab#subject> ?o }',
      'SELECT (ENCODE_FOR_URI(STR(?s)) AS ?link) (CONTAINS(STR(?s), "example.org/kb") AS ?isOurs) (STRLEN(STR(?s)) AS ?n) { ?s a <vocab#Phenotype> } ORDER BY ?s LIMIT 1',
      'SELECT ?s { BIND (IRI(CONCAT(STR(<vocab#>), "Phenotype")) AS ?type) ?s a ?type } ORDER BY ?s LIMIT 2',
    ];
    for (const query of queries) {
      assert.deepEqual(
        await site.json('sparql', post(query)),
        await judge.json('sparql', post(query)),
        query,
      );
      assert.equal(
        await site.text('sparql?media=csv', post(query)),
        await judge.text('sparql?media=csv', post(query)),
        query,
      );
    }
    assert.match(
      await site.text('sparql?media=xml', post(queries[1])),
      /<literal datatype="[^"]*#boolean">true<\/literal>/,
    );
    const construct = post('CONSTRUCT WHERE { ?s <vocab#stands_for> ?o }');
    assert.equal(
      await graphOfRdf(await site.text('sparql?media=rdf', construct), 'application/rdf+xml'),
      await graphOfRdf(await judge.text('sparql', construct), 'text/turtle'),
    );
    assert.match(
      (await site.refusal(400, 'sparql', post('SELECT (<bif:length>("a") AS ?n) {}'))).detail,
      /not one of SPARQL's own/,
    );
    assert.equal((await site.refusal(400, 'sparql', post('SELECT * {'))).line, 1);
    assert.match(
      (await site.refusal(403, 'statements', sending('POST', [HERRING]))).detail,
      /external SPARQL engine/,
    );
  });

  it('goes on with a publication that broke off, at or inside a chunk, and switches only when it is whole', async () => {
    await kb.publish();
    const site = await kb.serve();
    kb.addTerm('FISH:0500');
    for (const isInside of [false, true]) {
      let chunks = 0;
      proxy.intercept = async ({ url, text, headers }, pass) => {
        if (!url.includes('inferred') || !headers.authorization || ++chunks < 2) return pass();
        if (isInside) await pass(text.slice(0, text.indexOf(' .\n', text.length / 2) + 3));
      };
      const { status, stderr } = await kb.publish('--chunk', '100');
      assert.equal(status, 1);
      assert.match(stderr, /broke off.*Run this again/);
      await delay(600);
      await site.refusal(404, 'term/FISH:0500');
    }
    proxy.intercept = undefined;
    assert.match((await kb.publish('--chunk', '100')).stdout, /beside \d+ that were there already/);
    await until(
      async () => (await site.text('term/FISH:0010')) && (await site.get('term/FISH:0500')).ok,
    );
    await assertAsEmbedded(site);
  });

  it('keeps the snapshot in service and the one before, and no other', async () => {
    const versions = async () => {
      const query =
        `SELECT DISTINCT (SUBSTR(STR(?g), 1, 55) AS ?v) { GRAPH ?g { ?s ?p ?o } FILTER CONTAINS(STR(?g), "/case${count}/") }`.replace(
          '55',
          String(`http://phenokb.invalid/1/case${count}/data-`.length + 16),
        );
      return (
        await (
          await fetch(virtuoso.store.endpoint, {
            method: 'POST',
            body: new URLSearchParams({ query }),
            headers: { accept: 'application/sparql-results+json' },
          })
        ).json()
      ).results.bindings.length;
    };
    for (const [number, expected] of [1, 2, 2].entries()) {
      kb.addTerm(`FISH:060${number}`);
      await kb.publish();
      assert.equal(await versions(), expected);
    }
  });

  it('gives 502 or 504 when the engine is down, slow or partial, and then recovers', async () => {
    await kb.publish();
    kb.configure({ timeout: 3 });
    const site = await kb.serve();
    const expected = await site.text('term/FISH:0010');
    const changed = (change) => async (_, pass) => change(await pass());
    for (const [status, intercept] of [
      [502, async () => undefined],
      [502, async () => ({ status: 503, body: 'Down for repair' })],
      [502, changed((reply) => ({ ...reply, body: reply.body.slice(0, -30) }))],
      [
        504,
        changed((reply) => ({ ...reply, headers: { ...reply.headers, 'x-sql-state': 'S1TAT' } })),
      ],
      [504, () => new Promise(() => {})],
    ]) {
      proxy.intercept = intercept;
      await Promise.all([site.refusal(status, 'term/FISH:0010'), site.refusal(status, 'health')]);
      proxy.intercept = undefined;
      assert.equal(await site.text('term/FISH:0010'), expected);
    }
    await until(async () => (await site.json('health')).status === 'ok');
  });

  it('gives a new server all of a journal that has more records than that', async () => {
    await kb.publish();
    addUsers(kb.out);
    const embedded = await opened(kb.out);
    const ann = await editor(embedded);
    for (let count = 0; count < 3 * MAX_ROWS; count++) await ann.save([{ ...HERRING, count }]);
    await embedded.close();
    assert.match((await kb.publish()).stdout, /in service already.\nIt has 111 saved statements/);
    const [site, judge] = [await kb.serve(), await opened(kb.out, { base: BASE })];
    for (const path of ['statements', 'phenotypes?subject=TAXA:0051'])
      assert.equal(await site.text(path), await judge.text(path), path);
  });

  it('names a wrong password, and shows none', async () => {
    kb.configure({ auth: { user: 'dba', password: 'not-this-one' } });
    const { status, stderr } = await kb.publish();
    assert.equal(status, 1);
    assert.match(stderr, /401, so "auth" is missing or wrong/);
    assert.doesNotMatch(stderr, /not-this-one/);
    await assert.rejects(kb.serve(), /Nothing has been published/);
  });

  it('is served stale by a server that refreshes, if its sources cannot be built', async () => {
    await kb.publish();
    appendFileSync(join(dirname(kb.config), 'ontologies/fish.obo'), Buffer.from([0xff, 0x0a]));
    const site = await started(kb.config, ['--out', folderWith(), '--refresh', '24h']);
    try {
      const { status, failures } = await site.json('health');
      assert.deepEqual([status, failures[0].step], ['stale', 'build']);
      assert.ok((await site.get('term/FISH:0010')).ok);
    } finally {
      await site.kill('SIGTERM');
    }
  });

  it('is published to by a first server, and by one that refreshes, while another only follows', async () => {
    const first = await started(kb.config, ['--out', kb.out, '--refresh', '1s']);
    try {
      const second = await kb.serve();
      kb.addTerm('FISH:0700');
      await until(
        async () =>
          (await first.get('term/FISH:0700')).ok && (await second.get('term/FISH:0700')).ok,
      );
      assert.equal((await second.json('health')).built_at, (await first.json('health')).built_at);
    } finally {
      await first.kill('SIGTERM');
    }
  });
});
