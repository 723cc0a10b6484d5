import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { problemsOf } from '../../support/built.js';
import { file, filesUnder, project, versionsIn, webServers } from '../../support/origins.js';
import { obo } from '../../support/sources.js';

/** Any first part of it that ends with a line is sound OBO, and lacks the version. */
const ontology = (version) =>
  Buffer.from(
    obo([
      ...Array.from({ length: 60 }, (_, n) => [`Y:${n}`, `name: bone ${n ** 5}`]),
      ['X:1', `name: ${version}`],
    ]),
  );
const [OLD, NEW] = [ontology('v1'), ontology('v2')];
const FIRST_PART = NEW.subarray(0, NEW.indexOf('[Term]', NEW.length / 2));
const MEMBERS = [gzipSync(FIRST_PART), gzipSync(NEW.subarray(FIRST_PART.length))];

const half = (bytes) => bytes.subarray(0, bytes.length >> 1);
const chunk = (bytes) => Buffer.concat([Buffer.from(`${bytes.length.toString(16)}\r\n`), bytes]);

/** Exactly these headers and bytes, and then the connection is closed. */
const raw =
  (headers, body, etag = '"2"') =>
  ({ socket }) => {
    const head = ['HTTP/1.1 200 OK', `etag: ${etag}`, ...headers, '', ''].join('\r\n');
    socket.end(Buffer.concat([Buffer.from(head), body]));
  };
const CLOSE = 'connection: close';
const CHUNKED = 'transfer-encoding: chunked';

const ENCODINGS = [
  ['gzip', 'gzip', gzipSync(NEW)],
  ['gzip of two members', 'gzip', Buffer.concat(MEMBERS)],
  ['deflate', 'deflate', deflateSync(NEW)],
  ['bare deflate', 'deflate', deflateRawSync(NEW)],
  ['brotli', 'br', brotliCompressSync(NEW)],
  ['brotli over gzip', 'x-gzip, BR', brotliCompressSync(gzipSync(NEW))],
  ['a gzip file', 'identity', gzipSync(NEW)],
  ['a gzip file in gzip', 'gzip', gzipSync(gzipSync(NEW))],
];

describe('a download that is cut short', () => {
  const webServer = webServers();
  async function fetchedOnce() {
    const web = await webServer({ '/a': file(OLD, { etag: '"1"' }) });
    const kb = project([`${web.url}/a`]);
    await kb.build();
    return [web, kb];
  }
  const contents = ({ out }) => filesUnder(out).map((path) => [path, readFileSync(path, 'hex')]);

  it('fails the build, and leaves the copy and its ETag alone', async () => {
    const [web, kb] = await fetchedOnce();
    const before = contents(kb);
    const lastChunk = Buffer.concat([chunk(FIRST_PART), Buffer.from('\r\n')]);
    const cuts = {
      'between chunks': raw([CHUNKED], lastChunk),
      'between the chunks of a last reply': raw([CHUNKED, CLOSE], lastChunk),
      'in a chunk': raw([CHUNKED, CLOSE], half(chunk(NEW))),
      'short of its length': raw([`content-length: ${NEW.length}`, CLOSE], FIRST_PART),
      'by too small a length': raw([`content-length: ${FIRST_PART.length}`], NEW),
      'by too small a last length': raw([`content-length: ${FIRST_PART.length}`, CLOSE], NEW),
      'in its checksum': raw(['content-encoding: gzip'], gzipSync(NEW).subarray(0, -1)),
      'in a second member': raw([], Buffer.concat([MEMBERS[0], half(MEMBERS[1])])),
      'one byte into a member': raw([], Buffer.concat([MEMBERS[0], MEMBERS[1].subarray(0, 1)])),
      'between members': raw([`content-length: ${Buffer.concat(MEMBERS).length}`], MEMBERS[0]),
      'to less than the same version was': raw([CLOSE], FIRST_PART, '"1"'),
    };
    for (const [what, coding, bytes] of ENCODINGS) {
      cuts[`${what}, with no length`] = raw([`content-encoding: ${coding}`], half(bytes));
      cuts[`${what}, before it was sent`] = file(half(bytes), { 'content-encoding': coding });
    }
    for (const [what, route] of Object.entries(cuts)) {
      web.routes['/a'] = route;
      await assert.rejects(kb.build(), /cannot be fetched: the download was cut short/, what);
      assert.deepEqual(contents(kb), before, what);
      assert.equal(web.requests.at(-1).headers['if-none-match'], '"1"');
    }
  });

  it('is told from a whole one in each encoding', async () => {
    const [web, kb] = await fetchedOnce();
    for (const [what, coding, bytes] of [...ENCODINGS, ['a slip', 'UTF-8', NEW]]) {
      web.routes['/a'] = file(bytes, { 'content-encoding': coding });
      const result = await kb.build();
      assert.deepEqual([versionsIn(result), result.manifest.counts.terms], [['v2'], 61], what);
    }
    web.routes['/a'] = file(NEW, { 'content-encoding': 'zstd' });
    await assert.rejects(kb.build(), /encoded as "zstd", which was not asked for/);
  });

  it('is warned of where it cannot be told, and is not kept by its ETag', async () => {
    const [web, kb] = await fetchedOnce();
    const kinds = (result) => problemsOf(result).map(({ kind }) => kind);
    web.routes['/a'] = raw([CLOSE], FIRST_PART);
    assert.deepEqual(kinds(await kb.build()), ['unconfirmed-download']);
    web.routes['/a'] = file(NEW, { etag: '"2"' });
    const result = await kb.build();
    assert.deepEqual([versionsIn(result), kinds(result)], [['v2'], []]);
  });

  it('is replaced if an earlier release has cached it', async () => {
    const web = await webServer({ '/a': file(FIRST_PART, { etag: '"2"' }) });
    const kb = project([`${web.url}/a`]);
    await kb.build();
    const path = filesUnder(kb.out).find((found) => found.endsWith('entry.json'));
    const entry = JSON.parse(readFileSync(path));
    const { etag, target, targetPath } = entry.origin;
    writeFileSync(path, JSON.stringify({ ...entry, origin: { etag, target, targetPath } }));
    assert.equal((await kb.build({ offline: true })).built, false);

    web.routes['/a'] = file(NEW, { etag: '"2"' });
    assert.deepEqual(versionsIn(await kb.build()), ['v2']);
    await kb.build();
    assert.deepEqual(web.statuses(), [200, 200, 304]);
  });
});
