import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { serve } from '#dist/index.js';
import { DEMO } from '../support/folders.js';
import { post, served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

describe('a request that the store never answers', () => {
  const workers = [];
  const note = (worker) => workers.push(worker);
  before(() => process.on('worker', note));
  after(() => process.off('worker', note));
  const site = served(DEMO, { timeoutSeconds: 1, cacheMegabytes: 0 });

  it('gets 504 at the deadline on every kind of route, and the worker is replaced', async () => {
    const expected = await site.text('timestamp', { headers: { accept: 'application/json' } });
    for (const worker of workers) worker.postMessage = () => {};
    const paths = [
      'term/FISH:0010',
      'phenotypes.csv',
      'resource/FISH:0010',
      'queries/phenotypes',
      'id/phenotype/0',
      'analyze/phenotypes?subject=TAXA:0011',
    ];
    // Once the first is given up, the rest may be answered by the worker that takes over.
    const statuses = await Promise.all(paths.map(async (path) => (await site.get(path)).status));
    assert.deepEqual([statuses[0], statuses.at(-1)], [504, 504]);
    assert.ok(statuses.every((status) => [200, 404, 504].includes(status)));

    let response;
    while ((response = await site.get('timestamp')).status === 504);
    assert.equal(await response.text(), expected);
    assert.deepEqual(
      [...new Set(site.logged.map(({ message }) => message))],
      ['Replacing a query worker'],
    );
  });

  it('must have a deadline that is a time', async () => {
    await assert.rejects(serve(site.directory, { timeoutSeconds: 0 }), /timeoutSeconds is 0/);
  });
});

describe('a query for the endpoint', () => {
  const site = served(DEMO, { timeoutSeconds: 0.5, sparql: { timeoutSeconds: 1 } });

  it('gets 408 if its body stands still', async () => {
    const socket = connect(new URL(site.url).port, '127.0.0.1');
    socket.write(
      'POST /sparql HTTP/1.1\r\nHost: kb\r\nContent-Type: application/sparql-query\r\nContent-Length: 9\r\n\r\nA',
    );
    assert.match(await text(socket), /^HTTP\/1.1 408/);
    assert.deepEqual(site.logged, []);
  });

  it('waits for no longer than both limits together', async () => {
    const runaway = post('SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }');
    const problems = await Promise.all([1, 2, 3].map(() => site.refusal(504, 'sparql', runaway)));
    assert.ok(
      problems.some(({ detail }) => /request took longer than the limit of 1.5 s/.test(detail)),
    );
  });
});

describe('an answer of 60 MB', () => {
  const phenotypes = Array.from({ length: 10 }, (_, count) => ({ e: 'X:1', q: 'Q:1', count }));
  const site = served(
    {
      'a.obo': obo([
        ['X:1', 'name: bone'],
        ['Q:1', `name: ${'long '.repeat(6000)}`],
      ]),
      's.xml': nexml({
        characters: [{ states: [phenotypes] }],
        otus: Array.from({ length: 200 }, (_, n) => ({ taxon: `T:${n}`, row: '0' })),
      }),
    },
    { timeoutSeconds: 3 },
  );
  const inHand = async () =>
    /^phenokb_requests_in_flight (\d+)/m.exec(await site.text('metrics'))[1];

  it('is cut off, as its client can tell, if that stops reading', async () => {
    const [response] = await once(get(`${site.url}phenotypes`), 'response');
    while ((await inHand()) !== '1') await delay(100);
    await assert.rejects(text(response), { code: 'ECONNRESET' });
  });

  it('frees the requests that wait behind it on a connection, when that closes', async () => {
    const socket = connect(new URL(site.url).port, '127.0.0.1');
    const paths = ['phenotypes', 'phenotypes', ...Array(20).fill('timestamp')];
    socket.write(paths.map((path) => `GET /${path} HTTP/1.1\r\nHost: kb\r\n\r\n`).join(''));
    while ((await inHand()) !== '23') await delay(20);
    socket.destroy();
    while ((await inHand()) !== '1') await delay(20);
    assert.deepEqual(site.logged, []);
  });

  it('makes a page of only its first members, whose next page goes on from there', async () => {
    const page = await site.text('phenotypes.html?shape=flat&limit=1000');
    const [, shown] = /1 to (\d+) of 2,000/.exec(page);
    assert.ok(page.length < 10_000_000 && shown < 1000);
    assert.match(page, new RegExp(`rel="next" href="[^"]*offset=${shown}"`));
  });
});
