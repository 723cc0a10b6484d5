// The embedded store, on the same snapshot and the same journal, is the judge of what must show.
import assert from 'node:assert/strict';
import { appendFileSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { publish } from '#dist/assembly/publish.js';
import { build } from '#dist/index.js';
import { publishSnapshot } from '#dist/store/remote/publish.js';
import { run, started } from '../support/cli.js';
import { HERRING, closeAll, demoFolder, editor, opened, sending } from '../support/editors.js';
import { DEMO, PROJECT, folderWith } from '../support/folders.js';
import { eventually } from '../support/origins.js';
import { proxyTo } from '../support/proxy.js';
import { EVERY_FIELD } from '../support/statements.js';
import { startVirtuoso } from '../support/virtuoso.js';

const BASE = 'http://example.org/';
const COMPOSED = { ...HERRING, entity: 'FISH:0021^part_of(FISH:0040)', comment: 'é 鱗 "a"\n_:n0' };

const PATHS = [
  'statements',
  'phenotypes?parts=true&entity=FISH:0003',
  'phenotypes/summary?examples=9',
  'matrix?entity=FISH:0001&variable_only=false&states=false',
  'term/search?text=r&compositions=true',
  'term/FISH:0001/graph?entailed=true&compositions=true&down=all',
  'taxon/TAXA:0051',
  'problems',
];

const isUpdate = ({ text }) => text.startsWith('update=');

/** Blank nodes have no names to compare, and Virtuoso's /sparql gives six digits of a double. */
function text({ type, value, datatype = '' } = {}) {
  if (datatype.endsWith('#double')) return Number(value).toPrecision(5);
  return type === 'bnode' ? '_' : value;
}

async function triplesOf(site) {
  const lines = [];
  for (const triple of ['?s ?p ?o', 'GRAPH ?g { ?s ?p ?o }']) {
    const { results } = await site.json(
      `sparql?query=${encodeURIComponent(`SELECT * { ${triple} }`)}`,
    );
    for (const { g, s, p, o } of results.bindings) lines.push([g, s, p, o].map(text).join(' '));
  }
  return lines.sort();
}

async function dumpOf(site) {
  const bytes = gunzipSync(await (await site.get('dumps/all.trig.gz')).arrayBuffer());
  return bytes.toString().replace(/_:\w+/g, '_').split('\n').sort();
}

async function assertAsEmbedded(folder, ...sites) {
  const copy = folderWith();
  cpSync(folder, copy, { recursive: true, filter: (path) => !path.endsWith('.lock') });
  const judge = await opened(copy, { base: BASE });
  const [expected, statements] = [await triplesOf(judge), await judge.text('statements')];
  for (const site of sites) {
    await eventually(async () => (await site.text('statements')) === statements);
    for (const path of PATHS) assert.deepEqual(await site.json(path), await judge.json(path), path);
    assert.deepEqual(await triplesOf(site), expected);
    assert.deepEqual(await dumpOf(site), await dumpOf(judge));
    assert.deepEqual((await site.json('')).counts, (await judge.json('')).counts);
  }
  await judge.close();
}

const healthOf = async (site) => (await site.get('health')).json();

const inStep = (site) =>
  eventually(async () => {
    const { status, unsent_saves: unsent } = await healthOf(site);
    return status === 'ok' && unsent === undefined;
  });

describe('saved statements on Virtuoso', function () {
  this.timeout(300_000);
  let virtuoso, proxy, store, config, folder;
  let count = 0;
  before(async () => {
    virtuoso = await startVirtuoso(folderWith(), { maxRows: 100_000 });
    proxy = await proxyTo(virtuoso.store.endpoint);
  });
  after(() => (proxy.close(), virtuoso.stop()));
  afterEach(() => ((proxy.intercept = undefined), closeAll()));

  beforeEach(async () => {
    store = {
      ...virtuoso.store,
      endpoint: `${proxy.url}sparql`,
      graphStore: `${proxy.url}sparql-graph-crud-auth`,
      name: `saves${++count}`,
      timeout: 60,
    };
    const sources = folderWith();
    cpSync(dirname(DEMO), sources, { recursive: true });
    config = join(sources, 'kb.yaml');
    appendFileSync(config, `store: ${JSON.stringify(store)}\n`);
    folder = await demoFolder();
  });

  const serve = (out = folderWith()) => opened(config, { base: BASE, out });

  it('are saved, replaced and deleted at one server, and show at the others', async () => {
    await publish(folder, store);
    const [holder, follower] = [await serve(folder), await serve()];
    const untouched = await triplesOf(follower);
    const ann = await editor(holder);
    const ids = await ann.save([COMPOSED, ...EVERY_FIELD]);
    assert.deepEqual(
      await holder.select(`SELECT ?v { <id/statement/${ids[0].slice(10)}> <vocab#version> ?v }`),
      [{ v: '1' }],
    );
    await assertAsEmbedded(folder, holder, follower);

    const refusal = await follower.refusal(403, 'statements', sending('POST', [HERRING]));
    assert.equal(refusal.save_at, holder.url);
    assert.ok(refusal.detail.includes(`save at ${holder.url}`));

    // Servers that start now must tell the snapshot's triples from the statements'.
    await holder.close();
    const [restarted, late] = [await serve(folder), await serve()];
    const again = await editor(restarted);
    assert.equal((await again.put(ids[0], { ...HERRING, entity: 'FISH:0022' }, '"1"')).status, 200);
    await again.remove(ids[1]);
    await assertAsEmbedded(folder, restarted, follower, late);
    for (const id of ids) await again.remove(id);
    assert.deepEqual(await triplesOf(restarted), untouched);
  });

  it('go with a snapshot in the released format, and stay when another folder publishes', async () => {
    const released = folderWith();
    cpSync(join(PROJECT, 'test/fixtures/format-1'), released, { recursive: true });
    const { statements } = await publish(released, store);
    const follower = await serve();
    assert.ok(statements > 0);
    assert.equal((await follower.json('statements')).statements.length, statements);
    await assertAsEmbedded(released, follower);

    const { builtAt } = JSON.parse(readFileSync(join(folder, 'manifest.json')));
    assert.equal((await publish(folder, store)).statements, statements);
    await eventually(async () => (await healthOf(follower)).built_at === builtAt);
    cpSync(join(released, 'journal.jsonl'), join(folder, 'journal.jsonl'));
    await assertAsEmbedded(folder, follower);
  });

  it('are taken by a snapshot that was published alone, and by the next while the holder runs', async () => {
    await publishSnapshot(folder, store);
    const holder = await serve(folder);
    const ann = await editor(holder);
    await ann.save([COMPOSED]);
    appendFileSync(join(dirname(config), 'ontologies/fish.obo'), '\n[Term]\nid: FISH:0500\n');
    await build(config, { out: folder });
    let during;
    proxy.intercept = async (request, pass) => {
      if (request.text.includes('/published>') && request.url.includes('graph='))
        await (during ??= ann.save([HERRING]));
      return pass();
    };
    await publish(folder, store);
    assert.equal((await during).length, 1);
    await eventually(async () => (await holder.get('term/FISH:0500')).ok);
    await inStep(holder);
    await assertAsEmbedded(folder, holder, await serve());
  });

  it('are kept while the engine is down or refuses, and /health tells until they are sent', async () => {
    await publish(folder, store);
    const [holder, follower] = [await serve(folder), await serve()];
    const ann = await editor(holder);
    proxy.intercept = async () => undefined;
    const { status, warnings } = await ann.post([COMPOSED]);
    assert.equal(status, 201);
    assert.match(warnings.at(-1).message, /will show once the SPARQL engine has taken it/);
    assert.equal((await holder.refusal(502, 'health')).unsent_saves, 1);

    proxy.intercept = async (request, pass) =>
      isUpdate(request) ? { status: 403, body: 'No updates' } : pass();
    await ann.save([HERRING]);
    const health = await eventually(async () => {
      const found = await healthOf(holder);
      return /No updates/.test(found.failures?.[0].message) && found;
    });
    assert.deepEqual([health.status, health.unsent_saves], ['degraded', 2]);

    proxy.intercept = undefined;
    await inStep(holder);
    await assertAsEmbedded(folder, holder, follower);
  });

  it('come right when any one write is lost, or its answer is, or an update is half done', async () => {
    await publish(folder, store);
    const holder = await serve(folder);
    const ann = await editor(holder);
    const [id] = await ann.save([HERRING]);
    const halfOf = (text) => {
      const steps = new URLSearchParams(text).get('update').split(' ;\n');
      return String(new URLSearchParams({ update: steps.slice(0, -2).join(' ;\n') }));
    };
    let [version, faults] = [1, 0];
    for (const how of ['lost', 'unanswered']) {
      for (let nth = 1, writes = Infinity; nth <= writes; nth++) {
        writes = 0;
        proxy.intercept = async (request, pass) => {
          if (!request.headers.authorization || request.text.startsWith('query=')) return pass();
          if (++writes !== nth) return pass();
          faults++;
          if (how === 'unanswered') await pass();
          else if (isUpdate(request)) await pass(halfOf(request.text));
        };
        const statement = { ...COMPOSED, entity: `FISH:002${version % 3}^part_of(FISH:0040)` };
        assert.equal((await ann.put(id, statement, `"${version++}"`)).status, 200);
        await inStep(holder);
      }
    }
    assert.ok(faults >= 12);
    proxy.intercept = undefined;
    await assertAsEmbedded(folder, holder);
  });

  it('are sent by the next server, if one is killed between the journal and the engine', async () => {
    await publish(folder, store);
    const killed = await started(config, ['--out', folder, '--base', BASE]);
    try {
      const ann = await editor(killed);
      proxy.intercept = async ({ text }, pass) => (text.startsWith('query=') ? pass() : undefined);
      await ann.save([COMPOSED]);
    } finally {
      await killed.kill();
    }
    proxy.intercept = undefined;
    const follower = await serve();
    assert.deepEqual((await follower.json('statements')).statements, []);
    await inStep(await serve(folder));
    await assertAsEmbedded(folder, follower);
  });

  it('are saved from one folder only, until another takes over', async () => {
    await publish(folder, store);
    const first = await serve(folder);
    const ann = await editor(first);
    await ann.save([HERRING]);

    const other = await demoFolder();
    const second = await serve(other);
    assert.equal((await second.refusal(403, 'login', sending('POST', {}))).save_at, first.url);
    assert.match((await healthOf(second)).failures[0].message, /another folder.*--take-over/);
    await second.close();

    const { stdout } = await run(['publish', config, '--out', other, '--take-over']);
    assert.match(stdout, /It has 1 saved statement\./);
    assert.deepEqual(...[other, folder].map((of) => readFileSync(join(of, 'journal.jsonl'))));
    const third = await serve(other);
    const refused = await ann.post([COMPOSED]);
    assert.deepEqual([refused.status, refused.save_at], [403, third.url]);
    await (await editor(third)).save([COMPOSED]);
    await eventually(async () => (await first.json('statements')).statements.length === 2);
  });

  it('are not saved from a copy of the folder too, nor from a journal that has gone its own way', async () => {
    await publish(folder, store);
    const first = await serve(folder);
    const ann = await editor(first);
    const copy = folderWith();
    cpSync(folder, copy, { recursive: true });
    rmSync(join(copy, 'journal.lock'));
    await (await editor(await serve(copy))).save([HERRING]);
    assert.equal((await ann.post([COMPOSED])).status, 403);
    await closeAll();

    await (await editor(await opened(folder))).save([COMPOSED]);
    await closeAll();
    assert.equal((await publish(folder, store)).isLeftOut, true);
    await assert.rejects(
      publish(folder, store, { takesOver: true }),
      /each have saves that the other lacks/,
    );
  });
});
