import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { Freshness } from '#dist/http/freshness.js';
import { parseInterval } from '#dist/server/interval.js';
import { pauseAfter } from '#dist/server/refresh-schedule.js';
import { PhenokbError, serve } from '#dist/index.js';
import { run, start, started } from '../support/cli.js';
import { eventually, file, named, project, status, webServers } from '../support/origins.js';
import { nexml, obo } from '../support/sources.js';

const LABEL =
  'SELECT ?name { <http://purl.obolibrary.org/obo/X_1> <http://www.w3.org/2000/01/rdf-schema#label> ?name }';
const SPARQL = `sparql?query=${encodeURIComponent(LABEL)}`;

/** The body of an answer that must be a 200. */
async function get({ url }, path) {
  const response = await fetch(url + path);
  const body = await response.text();
  assert.equal(response.status, 200, `${path}: ${body}`);
  return body;
}
const versionOf = (body) => /"(v\d)"/.exec(body)[1];
const version = async (server, path = 'term/X:1') => versionOf(await get(server, path));
const health = async (server) => JSON.parse(await get(server, 'health'));
const reaches = (server, wanted) => eventually(async () => (await version(server)) === wanted);
const becomes = (server, wanted) =>
  eventually(() => health(server).then((found) => found.status === wanted && found));
const workers = () => process.report.getReport().workers.length;

describe('a running server', () => {
  const webServer = webServers();
  let server;
  let logged;
  afterEach(() => server?.close());

  async function serving(kb, options) {
    await kb.build();
    logged = [];
    const record = (_, message) => logged.push(message);
    server = await serve(kb.out, { port: 0, log: { warn: record, error: record }, ...options });
  }
  const local = () => project(['a.obo'], { files: { 'a.obo': named('v1') } });
  function rebuild(kb, name) {
    writeFileSync(join(kb.folder, 'a.obo'), named(name));
    return kb.build();
  }

  it('takes up each new snapshot without failing a request, and frees the old', async () => {
    const kb = local();
    await serving(kb);
    // A small snapshot starts the endpoint's worker at its first query.
    await version(server, SPARQL);
    const before = workers();
    const clients = ['term/X:1', SPARQL, SPARQL].map(async (path) => {
      const seen = [];
      while (seen.at(-1) !== 'v3') {
        const found = await version(server, path);
        if (found !== seen.at(-1)) seen.push(found);
        assert.equal((await health(server)).status, 'ok');
      }
      return seen;
    });
    await rebuild(kb, 'v2');
    await reaches(server, 'v2');
    const { manifest } = await rebuild(kb, 'v3');
    assert.deepEqual(await Promise.all(clients), Array(3).fill(['v1', 'v2', 'v3']));
    assert.equal((await health(server)).built_at, manifest.builtAt);
    await eventually(() => workers() === before);
    assert.deepEqual(logged, []);
  });

  it('finishes a long stream and a waiting query on the old data', async () => {
    const [taxa, characters] = [150, 100];
    const ids = (prefix, length) => Array.from({ length }, (_, n) => `${prefix}:${n}`);
    const long = (id) => [id, `name: ${id} ${'long '.repeat(100)}`];
    const kb = project(['.'], {
      files: {
        'a.obo': named('v1'),
        'b.obo': obo([...ids('T', taxa), ...ids('E', characters), 'Q:1'].map(long)),
        'study.xml': nexml({
          characters: ids('E', characters).map((e) => ({ states: [{ e, q: 'Q:1' }] })),
          otus: ids('T', taxa).map((taxon) => ({ taxon, row: '0 '.repeat(characters).trim() })),
        }),
      },
    });
    await serving(kb);
    const headers = { 'content-type': 'application/sparql-query' };
    const query = request(`${server.url}sparql`, { method: 'POST', headers });
    query.write(LABEL.slice(0, 10));
    // Over 20 MB, which is more than the sockets hold, so the server cannot finish until it is read.
    const [stream] = await once(request(`${server.url}phenotypes?shape=flat`).end(), 'response');

    kb.list(['a.obo']);
    await rebuild(kb, 'v2');
    await reaches(server, 'v2');
    const [answer] = await once(query.end(LABEL.slice(10)), 'response');
    assert.equal(versionOf(await text(answer)), 'v1');
    const body = await text(stream);
    assert.ok(body.length > 20e6);
    assert.equal(JSON.parse(body).phenotypes.length, taxa * characters);
  });

  it('keeps the old data while a new snapshot will not load, and says so', async () => {
    const [kb, other] = [local(), local()];
    await serving(kb);
    const { manifest } = await rebuild(other, 'v2');
    renameSync(join(other.out, 'manifest.json'), join(kb.out, 'manifest.json'));
    const { failures } = await becomes(server, 'stale');
    assert.deepEqual(
      failures.map(({ step }) => step),
      ['load'],
    );
    assert.match(failures[0].message, /^The snapshot file …\/1-vocabulary\.trig\.gz is damaged/);
    assert.doesNotMatch(failures[0].message, /phenokb-test/);
    assert.equal(await version(server), 'v1');
    assert.match(logged[0], /cannot be loaded/);

    cpSync(join(other.out, manifest.data), join(kb.out, manifest.data), { recursive: true });
    assert.equal((await becomes(server, 'ok')).failures, undefined);
    assert.equal(await version(server), 'v2');
  });

  it('with --refresh follows its sources, and shows a failure until it has passed', async () => {
    const web = await webServer({ '/a.obo': file(named('v1')) });
    const kb = project([`http://ann:s3cret@${web.host}/a.obo`]);
    const cli = start(['serve', kb.input, '--out', kb.out, '--port', '0', '--refresh', '1s']);
    try {
      const site = { url: /Serving at (\S+)/.exec(await cli.printed(/Try:/))[1] };
      web.routes['/a.obo'] = status(503);
      const { failures, refresh } = await becomes(site, 'stale');
      web.routes['/a.obo'] = file(named('v2'));
      assert.deepEqual([failures[0].step, refresh.every_seconds], ['build', 1]);
      assert.match(failures[0].message, /a\.obo cannot be fetched: .*503/);
      assert.doesNotMatch(failures[0].message, /s3cret/);
      assert.equal(await version(site), 'v1');

      await reaches(site, 'v2');
      assert.ok((await becomes(site, 'ok')).refresh.succeeded_at > failures[0].at);
    } finally {
      cli.child.kill('SIGTERM');
    }
    assert.equal((await cli.ended).status, 0);
  });

  it('with --refresh starts stale if a source is down, and tries again soon', async () => {
    const web = await webServer({ '/a.obo': status(503) });
    const kb = project([`${web.url}/a.obo`]);
    const flags = ['--out', kb.out, '--refresh', '24h'];
    const withNoData = await run(['serve', kb.input, '--port', '0', ...flags]);
    assert.equal(withNoData.status, 1);
    assert.match(withNoData.stderr, /a\.obo cannot be fetched: .*503/);

    web.routes['/a.obo'] = file(named('v1'));
    await kb.build();
    web.routes['/a.obo'] = status(503);
    const site = await started(kb.input, flags);
    try {
      const { status: state, failures, refresh } = await health(site);
      assert.deepEqual([state, refresh.succeeded_at], ['stale', undefined]);
      assert.match(failures[0].message, /a\.obo cannot be fetched: .*503/);
      assert.equal(await version(site), 'v1');

      web.routes['/a.obo'] = file(named('v2'));
      await reaches(site, 'v2');
      const later = await eventually(async () => {
        const found = await health(site);
        return found.refresh.succeeded_at && found;
      });
      const pause = Date.parse(later.refresh.next_at) - Date.parse(later.refresh.succeeded_at);
      assert.deepEqual([later.status, Math.round(pause / 3_600_000)], ['ok', 24]);
    } finally {
      await site.kill('SIGTERM');
    }
  });

  it('with --offline follows local files, and never claims to have refreshed the rest', async () => {
    const web = await webServer({ '/b.obo': file(obo([['Y:1', 'name: far']])) });
    const kb = project(['a.obo', `${web.url}/b.obo`], { files: { 'a.obo': named('v1') } });
    await kb.build();
    const site = await started(kb.input, ['--out', kb.out, '--refresh', '1s', '--offline']);
    try {
      assert.equal((await health(site)).status, 'stale');
      writeFileSync(join(kb.folder, 'a.obo'), named('v2'));
      await reaches(site, 'v2');
      const { failures, refresh } = await eventually(async () => {
        const found = await health(site);
        return !found.refresh.running && found;
      });
      assert.match(failures[0].message, /offline, so these may be out of date: [\d.:]+\/b\.obo\./);
      assert.deepEqual([refresh.succeeded_at, web.requests.length], [undefined, 1]);
    } finally {
      await site.kill('SIGTERM');
    }
  });

  it('answers during a refresh, starts no second one, and stops it on closing', async () => {
    const web = await webServer({ '/a.obo': file(named('v1')) });
    const kb = project([`${web.url}/a.obo`]);
    await serving(kb, { refresh: { input: kb.input, every: '1s' } });
    web.routes['/a.obo'] = () => {};
    await eventually(() => web.requests.length === 2);
    const builder = parseInt(readFileSync(join(kb.out, 'build.lock'), 'utf8'));
    await delay(1500);
    assert.equal(await version(server), 'v1');
    assert.deepEqual([(await health(server)).refresh.running, web.requests.length], [true, 2]);

    await server.close();
    assert.throws(() => process.kill(builder, 0), { code: 'ESRCH' });
    assert.deepEqual(logged, []);
    assert.equal((await kb.build({ offline: true })).built, false);
  });
});

describe('the time between refreshes', () => {
  it('doubles from 5 s after a failure, up to an hour or the interval', () => {
    const pauses = (every) => [0, 1, 2, 3, 2000].map((failures) => pauseAfter(failures, every));
    assert.deepEqual(pauses(86400), [86400, 5, 10, 20, 3600]);
    assert.deepEqual(pauses(8), [8, 5, 8, 8, 8]);
  });

  it('is a number and a unit', () => {
    assert.deepEqual(['30s', '1.5m', '24h', '30d'].map(parseInterval), [30, 90, 86400, 2592000]);
    for (const bad of ['', '24', 'h', '0s', '-1h', '1w', '1 h', '1h30m', '366d']) {
      assert.throws(() => parseInterval(bad), /a number and a unit/, bad);
    }
  });
});

describe('a failure in /health', () => {
  const fresh = () => new Freshness({ error: () => {} }, ['/srv/my data']);

  it('shows no path of the machine and no credentials', () => {
    for (const [error, shown] of [
      [new PhenokbError('/srv/my data/kb.yaml:3: bad'), '…/kb.yaml:3: bad'],
      [new PhenokbError("open '/var/a b/c.obo' (/opt/d)"), "open '…/c.obo' (…/d)"],
      [new PhenokbError('at https://a:b@example.org/x?key=c now'), 'at https://example.org/x now'],
      [new PhenokbError('nexml/a.xml:4: bad'), 'nexml/a.xml:4: bad'],
      [new TypeError('secret'), "It failed unexpectedly. The cause is in the server's log."],
    ]) {
      const freshness = fresh();
      freshness.failed('build', error);
      assert.equal(freshness.failures[0].message, shown);
    }
  });

  it('lasts until what failed has succeeded', () => {
    const freshness = fresh();
    const steps = () => freshness.failures.map(({ step }) => step);
    freshness.failed('load', new Error());
    freshness.succeeded('build');
    assert.deepEqual(steps(), ['load']);
    freshness.failed('build', new Error());
    freshness.switchedTo({ builtAt: '2000-01-01T00:00:00Z' });
    assert.deepEqual(steps(), ['build']);
    freshness.switchedTo({ builtAt: '3000-01-01T00:00:00Z' });
    assert.deepEqual(steps(), []);
  });
});
