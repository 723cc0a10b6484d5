import assert from 'node:assert/strict';
import { scryptSync } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { Throttle } from '#dist/curation/throttle.js';
import { build } from '#dist/index.js';
import { start } from '../support/cli.js';
import {
  HERRING,
  addUsers,
  closeAll,
  demoFolder,
  editor,
  opened,
  passwordOf,
  sending,
  withToken,
} from '../support/editors.js';
import { folderWith } from '../support/folders.js';

function user(directory, args, input = '') {
  const { child, ended } = start(['user', ...args, '--kb', directory]);
  child.stdin.on('error', () => {}).end(input);
  return ended;
}

const logIn = (site, username, password) =>
  site.get('login', sending('POST', { username, password }));

describe('users', () => {
  afterEach(closeAll);

  it('turn writing on, with no restart, and are stored as scrypt hashes', async () => {
    const directory = await demoFolder();
    rmSync(join(directory, 'users.json'));
    const site = await opened(directory);
    assert.match(
      (await site.refusal(403, 'statements', sending('POST', [HERRING]))).detail,
      /Writing is off/,
    );
    assert.equal((await logIn(site, 'ann', 'x')).status, 403);
    assert.match(await site.text('curate'), /Writing is off/);
    assert.ok(!existsSync(join(directory, 'journal.jsonl')));

    assert.equal((await user(directory, ['add', 'ann'], `${passwordOf('ann')}\r\n`)).status, 0);
    assert.equal((await user(directory, ['list'])).stdout, 'ann\n');
    const [{ scrypt }] = JSON.parse(readFileSync(join(directory, 'users.json'))).users;
    assert.equal(
      scryptSync(passwordOf('ann'), Buffer.from(scrypt.salt, 'base64'), 32, {
        N: 32768,
        r: 8,
        p: 3,
        maxmem: 1e8,
      }).toString('base64'),
      scrypt.hash,
    );
    assert.equal(statSync(join(directory, 'users.json')).mode & 0o077, 0);
    assert.equal((await (await editor(site)).post([HERRING])).status, 201);
  });

  it('are refused with the cause', async () => {
    const directory = await demoFolder();
    const before = readFileSync(join(directory, 'users.json'), 'utf8');
    for (const [folder, args, input, pattern] of [
      [directory, ['add', 'Ann'], 'x', /ann exists already/],
      [directory, ['add', 'a b'], 'x', /may have up to 64 letters/],
      [directory, ['add', 'cy'], '', /No password was given/],
      [directory, ['remove', 'cy'], '', /has no user "cy"/],
      [folderWith({ 'kb.yaml': '' }), ['add', 'cy'], 'x', /holds no snapshot/],
      [folderWith({ 'users.json': '{"hash": "secret' }), ['list'], '', /^[^"]*is damaged/],
      [folderWith({ 'users.json': '{"formatVersion": 2}' }), ['add', 'cy'], 'x', /Upgrade/],
    ]) {
      const { status, stderr } = await user(folder, args, input);
      assert.equal(status, 1);
      assert.match(stderr, pattern);
    }
    assert.equal(readFileSync(join(directory, 'users.json'), 'utf8'), before);
  });

  it("change nothing with a token that is missing, wrong, expired, revoked or another author's", async () => {
    const directory = await demoFolder(['ann', 'bo', 'revoked', 'removed', 'changed']);
    const brief = await opened(directory, { tokenLifetime: '1s' });
    const { token: expired, expires } = await (await logIn(brief, 'ann', passwordOf('ann'))).json();
    await brief.close();
    const site = await opened(directory);
    const [ann, loggedOut, bo, ...others] = await Promise.all(
      ['ann', 'ann', 'bo', 'revoked', 'removed', 'changed'].map((name) => editor(site, name)),
    );
    const [id] = await ann.save([HERRING]);
    const state = async () => [
      readFileSync(join(directory, 'journal.jsonl'), 'utf8'),
      await site.text('statements'),
      await site.text('phenotypes'),
    ];
    const before = await state();

    assert.equal((await loggedOut.call('POST', 'logout')).status, 204);
    await user(directory, ['revoke', 'revoked']);
    await user(directory, ['remove', 'removed']);
    await user(directory, ['password', 'changed'], 'another');
    await delay(Math.max(Date.parse(expires) - Date.now(), 0) + 10);
    const changed = { ...HERRING, count: 1 };
    for (const stranger of [
      withToken(site, ''),
      withToken(site, '../users'),
      withToken(site, expired),
      loggedOut,
      ...others,
    ]) {
      for (const answer of [
        await stranger.post([changed]),
        await stranger.put(id, changed, '"1"'),
        await stranger.remove(id),
      ]) {
        assert.equal(answer.status, 401);
        assert.equal(answer.headers.get('www-authenticate'), 'Bearer');
      }
    }
    await site.refusal(401, 'statements', sending('POST', [changed]));
    assert.deepEqual(
      [(await bo.put(id, changed, '"1"')).status, (await bo.remove(id)).status],
      [403, 403],
    );
    assert.deepEqual(await state(), before);
    assert.equal((await ann.remove(id)).status, 200);
    assert.deepEqual(
      [
        (await logIn(site, 'changed', passwordOf('changed'))).status,
        (await logIn(site, 'changed', 'another')).status,
      ],
      [401, 200],
    );
  });

  it('are throttled after five failed logins, even those sent at once', async () => {
    const site = await opened(await demoFolder());
    const answers = await Promise.all(
      Array.from({ length: 8 }, (_, guess) => logIn(site, 'ann', String(guess))),
    );
    assert.deepEqual(
      answers.map(({ status }) => status).sort(),
      [401, 401, 401, 401, 401, 429, 429, 429],
    );
    const right = await logIn(site, 'ann', passwordOf('ann'));
    assert.equal(right.status, 429);
    assert.match(right.headers.get('retry-after'), /^\d+$/);
    assert.equal((await logIn(site, 'bo', passwordOf('bo'))).status, 200);
    assert.deepEqual(
      await (await logIn(site, 'nobody', 'x')).json(),
      await (await logIn(site, 'bo', 'x')).json(),
    );
  });

  it('wait twice as long after each further failure, up to a quarter of an hour', () => {
    let now = 0;
    const throttle = new Throttle(2, () => now);
    const waits = Array.from({ length: 9 }, () => {
      throttle.failed('ann');
      const seconds = throttle.secondsToWait('ann');
      now += seconds;
      assert.equal(throttle.secondsToWait('ann'), 0);
      return seconds;
    });
    assert.deepEqual(waits, [0, 15, 30, 60, 120, 240, 480, 900, 900]);
    now += 3600;
    throttle.failed('ann');
    assert.equal(throttle.secondsToWait('ann'), 0);
  });

  it('have no credential in the graph, a dump, a log or an answer, even if the folder is among the sources', async () => {
    const sources = folderWith({
      'a.obo': '[Term]\nid: T:1\n\n[Term]\nid: E:1\n\n[Term]\nid: Q:1\n',
    });
    const { directory } = await build(sources, { out: join(sources, 'kb') });
    addUsers(directory);
    const site = await opened(directory);
    const ann = await editor(site);
    await ann.save([{ subject: 'T:1', entity: 'E:1', quality: 'Q:1' }]);
    const broken = await site.get(
      'login',
      sending('POST', `{"username": "ann", "password": "${passwordOf('ann')}`),
    );
    assert.equal(broken.status, 400);
    assert.deepEqual(
      (await build(sources, { out: directory, force: true })).manifest.sources.map(
        ({ name }) => name,
      ),
      ['a.obo'],
    );

    const { hash, salt } = JSON.parse(readFileSync(join(directory, 'users.json'))).users[0].scrypt;
    const dump = gunzipSync(await (await site.get('dumps/all.trig.gz')).arrayBuffer()).toString();
    const shown = [
      dump,
      await broken.text(),
      JSON.stringify(await site.select('SELECT * { ?s ?p ?o }')),
      readFileSync(join(directory, 'journal.jsonl'), 'utf8'),
    ];
    writeFileSync(join(directory, 'users.json'), `{"hash": "${hash}`);
    await site.refusal(
      503,
      `login?password=${salt}`,
      sending('POST', { username: 'ann', password: passwordOf('ann') }),
    );
    shown.push(...site.logged.map(({ err, url }) => `${err?.stack} ${url}`));
    assert.match(dump, /"ann"/);
    for (const secret of [passwordOf('ann'), ann.token, hash, salt])
      assert.ok(!shown.join().includes(secret));
    for (const name of readdirSync(join(directory, 'tokens')))
      assert.ok(!(name + readFileSync(join(directory, 'tokens', name))).includes(ann.token));
  });
});
