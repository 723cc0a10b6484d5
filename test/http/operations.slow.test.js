import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { listen } from '#dist/server/address.js';
import { start, started } from '../support/cli.js';
import { HERRING, closeAll, demoFolder, editor, opened } from '../support/editors.js';

/** A query whose body has not all been sent, and so stays in hand until `finish`. */
async function held(site) {
  const sent = request(`${site.url}sparql`, {
    method: 'POST',
    headers: { 'content-type': 'application/sparql-query', expect: '100-continue' },
  });
  const answered = once(sent, 'response');
  await once(sent, 'continue');
  return async () => {
    sent.end('ASK { ?s ?p ?o }');
    return JSON.parse(await text((await answered)[0])).boolean;
  };
}

const metric = async (site, name) =>
  Number(
    (await site.text('metrics'))
      .split('\n')
      .find((line) => line.startsWith(`${name} `))
      ?.split(' ')
      .at(-1),
  );

describe('a server in operation', () => {
  afterEach(closeAll);

  it('gives a cached answer as it gave the first, for that form alone, until the data changes', async () => {
    const site = await opened(await demoFolder());
    const path = 'phenotypes?subject=TAXA:0051';
    async function whole(accept) {
      const response = await site.get(path, { headers: { accept } });
      return [
        Object.fromEntries(
          [...response.headers].filter(
            ([name]) => !/^(date|content-length|transfer-encoding)$/.test(name),
          ),
        ),
        await response.text(),
      ];
    }
    const forms = ['application/json', 'text/turtle', 'text/html'];
    const first = [];
    for (const accept of forms) first.push(await whole(accept));
    for (const [index, accept] of forms.entries())
      assert.deepEqual(await whole(accept), first[index]);
    assert.equal(await metric(site, 'phenokb_cache_total{result="hit"}'), 3);
    await (await editor(site)).save([HERRING]);
    assert.match((await whole(forms[0]))[1], /decreased size/);
    assert.doesNotMatch(first[0][1], /decreased size/);
  });

  it('counts requests by route and status, and logs each as JSON with no query', async () => {
    const site = await started(await demoFolder(), ['--access-log', '--quiet']);
    try {
      for (const path of [
        'term/FISH:0010?lang=secret',
        'term/FISH:0020',
        'term/FISH:9999',
        'nowhere',
      ])
        await (await site.get(path)).text();
      assert.equal(
        await metric(site, 'phenokb_requests_total{route="/term/{id}",status="200"}'),
        2,
      );
      assert.equal(await metric(site, 'phenokb_requests_total{route="other",status="404"}'), 1);
      assert.equal(await metric(site, 'phenokb_request_seconds_count{route="/term/{id}"}'), 3);
    } finally {
      await site.kill('SIGTERM');
    }
    const lines = (await site.ended).stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      lines.slice(0, 3).map(({ path, status }) => [path, status]),
      [
        ['/term/FISH:0010', 200],
        ['/term/FISH:0020', 200],
        ['/term/FISH:9999', 404],
      ],
    );
  });

  it('refuses with 503 and Retry-After when it has too much in hand, and still shows its health', async () => {
    const site = await opened(await demoFolder(), { maxRequests: 2 });
    const finishers = [await held(site), await held(site)];
    const refused = await site.get('timestamp');
    assert.deepEqual([refused.status, refused.headers.get('retry-after')], [503, '5']);
    assert.equal((await site.json('health')).status, 'ok');
    for (const finish of finishers) assert.equal(await finish(), true);
    assert.equal((await site.get('timestamp')).status, 200);
  });

  it('on SIGTERM takes no new connection, answers what it has in hand, and ends with 0', async () => {
    const site = await started(await demoFolder());
    const finish = await held(site);
    site.kill('SIGTERM');
    while (
      await site.get('health', { headers: { connection: 'close' } }).then(Boolean, () => false)
    )
      await delay(20);
    assert.equal(await finish(), true);
    assert.equal((await site.ended).status, 0);
  });

  it('does the same from the moment that it is healthy, and leaves no lock', async () => {
    const [directory, { server, url }] = [await demoFolder(), await listen('127.0.0.1', 0)];
    await once(server.close(), 'close');
    const { child, ended } = start(['serve', directory, '--port', new URL(url).port]);
    while (
      !(await fetch(`${url}health`).then(
        ({ ok }) => ok,
        () => false,
      ))
    )
      await delay(5);
    child.kill('SIGTERM');
    assert.equal((await ended).status, 0);
    assert.ok(!existsSync(join(directory, 'journal.lock')));
  });

  it('gives the blank nodes of saved statements labels that the snapshot has not', async () => {
    const directory = await demoFolder();
    const site = await started(directory);
    try {
      const entity = 'FISH:0010^BFO:0000050(FISH:0020)';
      await (await editor(site)).save([{ ...HERRING, entity }]);
      const labelsIn = (bytes) => new Set(gunzipSync(bytes).toString().match(/_:\w+/g));
      const dump = async (name) =>
        Buffer.from(await (await site.get(`dumps/${name}`)).arrayBuffer());
      const { data, graphs } = JSON.parse(readFileSync(join(directory, 'manifest.json')));
      const built = labelsIn(
        Buffer.concat(graphs.map(({ file }) => readFileSync(join(directory, data, file)))),
      );
      const added = [...labelsIn(await dump('all.trig.gz'))].filter((label) => !built.has(label));
      // One for each of the post-composition's operands at least.
      assert.ok(added.length >= 2 && added.every((label) => !/^_:b\d+$/.test(label)), added.join());
    } finally {
      await site.kill();
    }
  });

  it('answers a request whose worker is killed under it', async () => {
    const workers = [];
    const note = (worker) => workers.push(worker);
    process.on('worker', note);
    const site = await opened(await demoFolder(), { cacheMegabytes: 0 }).finally(() =>
      process.off('worker', note),
    );
    const expected = await site.text('phenotypes');
    for (const worker of workers) worker.postMessage = () => worker.terminate();
    assert.equal(await site.text('phenotypes'), expected);
    assert.equal(await metric(site, 'phenokb_worker_replacements_total'), 1);
  });
});
