import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { graphTexts, problemsOf } from '../../support/built.js';
import { run } from '../../support/cli.js';
import {
  file,
  filesUnder,
  named,
  project,
  status,
  versionsIn,
  webServers,
} from '../../support/origins.js';

const JANUARY = 'Wed, 01 Jan 2020 00:00:00 GMT';
const JUNE = 'Mon, 01 Jun 2020 00:00:00 GMT';

const names = ({ manifest }) => manifest.sources.map(({ name }) => name);
const downloads = ({ out }) => filesUnder(out).filter((path) => path.endsWith('download'));

describe('a URL as a source', () => {
  const webServer = webServers();

  for (const [header, before, after] of [
    ['etag', '"1"', '"2"'],
    ['last-modified', JANUARY, JUNE],
  ]) {
    it(`is downloaded again only when its ${header} changes`, async () => {
      const web = await webServer({ '/a.obo': file(named('v1'), { [header]: before }) });
      const kb = project([`${web.url}/a.obo`]);
      assert.deepEqual(versionsIn(await kb.build()), ['v1']);
      assert.equal((await kb.build()).built, false);
      web.routes['/a.obo'] = file(named('v2'), { [header]: after });
      assert.deepEqual(versionsIn(await kb.build()), ['v2']);
      assert.deepEqual(web.statuses(), [200, 304, 200]);
      assert.equal(downloads(kb).length, 1);
    });
  }

  it('causes no rebuild if it is sent again unchanged', async () => {
    const web = await webServer({ '/my%20bones.gz': file(gzipSync(named('v1'))) });
    const kb = project([`${web.url}/my%20bones.gz`]);
    assert.deepEqual(names(await kb.build()), [`${web.host}/my bones.gz`]);
    assert.equal((await kb.build()).built, false);
    assert.deepEqual(web.statuses(), [200, 200]);
  });

  it('keeps its name through a PURL, and notices when that moves to an older file', async () => {
    const releases = await webServer({
      '/june.obo': file(named('v2'), { 'last-modified': JUNE }),
      '/january.obo': file(named('v1'), { 'last-modified': JANUARY }),
    });
    const purl = await webServer({
      '/x.obo': status(301, { location: 'latest' }),
      '/latest': status(302, { location: `${releases.url}/june.obo` }),
    });
    const kb = project([`${purl.url}/x.obo`]);
    await kb.build();
    await kb.build();
    purl.routes['/latest'] = status(302, { location: `${releases.url}/january.obo` });
    const result = await kb.build();
    assert.deepEqual([names(result), versionsIn(result)], [[`${purl.host}/x.obo`], ['v1']]);
    assert.deepEqual(releases.statuses(), [200, 304, 200]);
  });

  it('is found after 20 redirects, to a name in UTF-8', async () => {
    const hops = Array.from({ length: 20 }, (_, n) => [
      `/${n}`,
      status(302, { location: n < 19 ? `/${n + 1}` : Buffer.from('/é').toString('latin1') }),
    ]);
    const web = await webServer({ ...Object.fromEntries(hops), '/%C3%A9': file(named('v1')) });
    assert.deepEqual(versionsIn(await project([`${web.url}/0`]).build()), ['v1']);
  });

  it('gives its credentials to its own server, and to nothing else', async () => {
    const other = await webServer({ '/b': file(named('v1')) });
    const web = await webServer({ '/a.obo': status(307, { location: `${other.url}/b` }) });
    const kb = project([`http://ann:s3cret%40@${web.host}/a.obo?token=s3cret`]);
    const result = await kb.build();
    assert.equal(web.requests[0].headers.authorization, `Basic ${btoa('ann:s3cret@')}`);
    assert.equal(web.requests[0].url, '/a.obo?token=s3cret');
    assert.equal(other.requests[0].headers.authorization, undefined);
    assert.equal(
      result.manifest.sources[0].graph,
      `graph/source/${web.host.replace(':', '%3A')}/a.obo`,
    );
    const written = [
      ...filesUnder(kb.out).map((path) => readFileSync(path)),
      ...graphTexts(result),
    ];
    assert.doesNotMatch(written.join(), /s3cret|\.cache/);

    await web.close();
    await assert.rejects(kb.build(), ({ message }) => !message.includes('s3cret'));
  });

  it('is told from one that differs only in its query, and is read once if listed twice', async () => {
    const web = await webServer({
      '/get': ({ url }, response) => response.end(named(url.slice(5))),
    });
    const result = await project(['v1', 'v2', 'v1'].map((v) => `${web.url}/get?${v}`)).build();
    assert.deepEqual(versionsIn(result), ['v1', 'v2']);
    assert.equal(new Set(names(result)).size, 2);
    assert.equal(web.requests.length, 2);
  });

  const cut = (_, response) => {
    response.writeHead(200, { 'content-length': 9999 });
    response.write(named('v2'), () => response.destroy());
  };
  const faults = [
    ['is gone', status(404), /answered 404 Not Found/],
    ['is cut short', cut, /cut short/],
    ['never answers', () => {}, /timed out/, 0.2],
    ['stops halfway', (_, response) => response.write(named('v2')), /timed out/, 0.2],
    ['is empty', file(''), /the answer is empty/],
    ['is a notice', file('<!DOCTYPE html><p>Back soon'), /a web page/],
    ['redirects in a circle', status(302, { location: '/a.obo' }), /more than 20 times/],
    ['redirects off the web', status(302, { location: 'data:,x' }), /not an http or https URL/],
  ];
  for (const [what, route, cause, timeout = 60] of faults) {
    it(`fails the build if it ${what}, and its good copy is kept`, async () => {
      const web = await webServer({ '/a.obo': file(named('v1')) });
      const sources = [`${web.url}/a.obo`];
      const kb = project(sources);
      await kb.build();
      const before = filesUnder(kb.out);
      web.routes['/a.obo'] = route;
      await assert.rejects(
        project(sources, { fetch: { retries: 0, timeout } }).build({ out: kb.out }),
        ({ name, message }) => {
          assert.equal(name, 'PhenokbError');
          assert.ok(message.includes(`The source ${web.host}/a.obo cannot be fetched`), message);
          assert.match(message, cause);
          return message.includes('add --offline');
        },
      );
      assert.deepEqual(filesUnder(kb.out), before);
      assert.deepEqual(versionsIn(await kb.build({ offline: true, force: true })), ['v1']);
    });
  }

  it('is tried again after a fault that may pass, and not after one that will not', async () => {
    const answers = [status(503), file(named('v1')), status(403), status(500), status(502)];
    const web = await webServer({ '/a.obo': (...exchange) => answers.shift()(...exchange) });
    const kb = project([`${web.url}/a.obo`], { fetch: { retries: 1 } });
    assert.deepEqual(versionsIn(await kb.build()), ['v1']);
    await assert.rejects(kb.build(), /403 Forbidden\./);
    await assert.rejects(kb.build(), /502 Bad Gateway \(tried 2 times\)/);
  });

  it('comes from the cache when offline, which is logged', async () => {
    const web = await webServer({ '/a.obo': file(named('v1')) });
    const kb = project([`${web.url}/a.obo`, 'b.obo'], { files: { 'b.obo': named('v2') } });
    await assert.rejects(kb.build({ offline: true }), /is offline\.\nThe cache has no intact copy/);
    assert.ok(!existsSync(kb.out));
    await kb.build();

    const same = await run(['build', kb.input, '--out', kb.out, '--offline']);
    assert.equal(same.status, 0);
    assert.match(same.stderr, /using the cached copy of 127\.0\.0\.1:\d+\/a\.obo/);
    assert.match(same.stdout, /is up to date/);
    assert.equal(web.requests.length, 1);

    await web.close();
    writeFileSync(join(kb.folder, 'b.obo'), named('v3'));
    await assert.rejects(kb.build(), /a\.obo cannot be fetched: .*ECONNREFUSED|other side closed/);
    const result = await kb.build({ offline: true });
    assert.deepEqual(versionsIn(result), ['v1', 'v3']);
    assert.deepEqual(result.fromCache, [`${web.host}/a.obo`]);
    assert.deepEqual(
      problemsOf(result).map((problem) => [problem.file, problem.kind]),
      [[`${web.host}/a.obo`, 'cached-source']],
    );
  });

  it('is downloaded in full if its copy is damaged, and forgotten when no longer listed', async () => {
    const web = await webServer({ '/a.obo': file(named('v1'), { etag: '"1"' }) });
    const kb = project([`${web.url}/a.obo`], { files: { 'b.obo': named('v2') } });
    await kb.build();
    writeFileSync(downloads(kb)[0], named('v9'));
    await assert.rejects(kb.build({ offline: true }), /no intact copy/);
    assert.deepEqual(versionsIn(await kb.build()), ['v1']);
    assert.deepEqual(web.statuses(), [200, 200]);

    kb.list(['b.obo']);
    await kb.build();
    assert.deepEqual(downloads(kb), []);
  });
});
