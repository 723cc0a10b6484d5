import assert from 'node:assert/strict';
import {
  chmodSync,
  chownSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Journal } from '#dist/curation/journal.js';
import { Users } from '#dist/curation/users.js';
import { takeLock } from '#dist/snapshot/lock.js';
import { HERRING, closeAll, demoFolder, editor, opened, sending } from '../support/editors.js';
import { folderWith } from '../support/folders.js';

async function healthOnce(site, status) {
  for (; ; await delay(50)) {
    const health = await site.json('health');
    if (health.status === status) return health;
  }
}

describe('when saving is out of order', () => {
  afterEach(closeAll);

  it('a server starts with damaged users, serves reads, and recovers by itself', async () => {
    const directory = await demoFolder();
    const path = join(directory, 'users.json');
    const whole = readFileSync(path);
    writeFileSync(path, '{');
    const site = await opened(directory);
    assert.equal((await site.json('term/FISH:0010')).id, 'FISH:0010');
    for (const route of ['login', 'statements']) {
      const init = sending('POST', { username: 'ann', password: 'x' });
      assert.match((await site.refusal(503, route, init)).detail, /: users.json is damaged/);
    }
    const { status, failures } = await site.json('health');
    assert.deepEqual([status, failures.map(({ step }) => step)], ['degraded', ['users']]);
    assert.ok(!failures[0].message.includes(directory));
    writeFileSync(path, whole);
    await healthOnce(site, 'ok');
    assert.equal((await (await editor(site)).post([HERRING])).status, 201);
  });

  it('/health tells of a journal that is removed or replaced, and nothing is saved', async () => {
    const site = await opened(await demoFolder());
    const ann = await editor(site);
    await ann.save([HERRING]);
    const path = join(site.directory, 'journal.jsonl');
    const other = readFileSync(path, 'utf8').replace(/"sum":"\w+/, '"sum":"0000000000000000');
    for (const [count, [content, pattern]] of [
      [undefined, /journal.jsonl has been removed/],
      [other, /journal.jsonl has been replaced/],
    ].entries()) {
      renameSync(path, `${path}.away`);
      if (content) writeFileSync(path, content);
      const [{ step, message }] = (await healthOnce(site, 'degraded')).failures;
      assert.equal(step, 'saving');
      assert.match(message, pattern);
      const { status, detail } = await ann.post([{ ...HERRING, count }]);
      assert.equal(status, 503);
      assert.match(detail, pattern);
      assert.equal(existsSync(path) ? readFileSync(path, 'utf8') : undefined, content);
      renameSync(`${path}.away`, path);
      await healthOnce(site, 'ok');
      assert.equal((await ann.post([{ ...HERRING, count }])).status, 201);
    }
  });

  it('a save is refused if the journal goes while it is being written', async () => {
    const directory = folderWith();
    const path = join(directory, 'journal.jsonl');
    const journal = await Journal.open(directory);
    await journal.claim();
    const file = await open(path);
    const handles = Object.getPrototypeOf(file);
    await file.close();
    const { datasync } = handles;
    handles.datasync = function () {
      rmSync(path, { force: true });
      return datasync.call(this);
    };
    try {
      await assert.rejects(
        journal.commit('ann', () => [{ id: 'a', statement: HERRING }]),
        { fault: 'unavailable', message: /has been removed/ },
      );
    } finally {
      handles.datasync = datasync;
      await journal.close();
    }
    assert.equal(journal.saved.live.size, 0);
  });

  it('the journal tells that it cannot be written to', async () => {
    const directory = folderWith();
    const journal = await Journal.open(directory);
    await journal.claim();
    await journal.check({ isWriting: true });
    chmodSync(directory, 0o755);
    chmodSync(join(directory, 'journal.jsonl'), 0o444);
    // No mode holds root back.
    const isRoot = process.geteuid?.() === 0;
    if (isRoot) process.seteuid(4321);
    try {
      await assert.rejects(journal.check({ isWriting: true }), /cannot write \(E(ACCES|PERM)/);
    } finally {
      if (isRoot) process.seteuid(0);
      await journal.close();
    }
  });
});

describe('what root writes', () => {
  const ownerOf = (...path) => {
    const { uid, gid, mode } = statSync(join(...path));
    return [uid, gid, mode & 0o777];
  };

  it("belongs to the old file's owner, or else to the folder's", async function () {
    if (process.geteuid?.() !== 0) this.skip();
    const home = folderWith();
    chownSync(home, 4321, 4322);
    const directory = join(home, 'new/kb');
    const users = new Users(directory);
    await users.add('ann', 'x');
    assert.deepEqual(ownerOf(directory).slice(0, 2), [4321, 4322]);
    assert.deepEqual(ownerOf(directory, 'users.json'), [4321, 4322, 0o600]);

    chownSync(join(directory, 'users.json'), 5000, 5001);
    chmodSync(join(directory, 'users.json'), 0o644);
    await users.revoke('ann');
    assert.deepEqual(ownerOf(directory, 'users.json'), [5000, 5001, 0o640]);

    const lock = await takeLock(join(directory, 'users.lock'), String);
    assert.deepEqual(ownerOf(directory, 'users.lock').slice(0, 2), [4321, 4322]);
    await lock.release();
  });
});
