import assert from 'node:assert/strict';
import {
  appendFileSync,
  copyFileSync,
  cpSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { Journal } from '#dist/curation/journal.js';
import { build } from '#dist/index.js';
import { run, started } from '../support/cli.js';
import {
  HERRING,
  addUsers,
  closeAll,
  demoFolder,
  editor,
  opened,
  withToken,
} from '../support/editors.js';
import { DEMO, folderWith } from '../support/folders.js';

const batchOf = (comment, size) =>
  Array.from({ length: size }, (_, count) => ({ ...HERRING, count, comment }));
const journalIn = (directory) => join(directory, 'journal.jsonl');
const commentsOf = async (site) =>
  (await site.json('statements')).statements.map(({ comment }) => comment);

async function until(condition) {
  while (!(await condition())) await delay(50);
}

describe('the journal', () => {
  afterEach(closeAll);

  it('holds every acknowledged batch whole, and none in part, after 50 kills under concurrent saves', async function () {
    this.timeout(600_000);
    const directory = await demoFolder();
    const SIZE = 3;
    const acknowledged = new Set();
    let [sent, cutShort, token] = [0, 0, undefined];
    for (const milliseconds of [
      ...fc.sample(fc.noBias(fc.nat(120)), { seed: 1, numRuns: 50 }),
      undefined,
    ]) {
      const site = await started(directory);
      try {
        const sizes = new Map();
        for (const comment of await commentsOf(site))
          sizes.set(comment, (sizes.get(comment) ?? 0) + 1);
        assert.deepEqual(
          [...sizes].filter(([, size]) => size !== SIZE),
          [],
        );
        assert.deepEqual(
          [...acknowledged].filter((name) => !sizes.has(name)),
          [],
        );
        if (milliseconds === undefined) break;

        token ??= (await editor(site)).token;
        const before = acknowledged.size;
        const writers = Array.from({ length: 6 }, async () => {
          for (;;) {
            const name = `batch ${sent++} ${'x'.repeat(sent % 7 ? 0 : 9000)}`.trim();
            const answer = await withToken(site, token)
              .post(batchOf(name, SIZE))
              .catch(() => undefined);
            if (!answer) return cutShort++;
            assert.equal(answer.status, 201);
            acknowledged.add(name);
          }
        });
        // Every other kill waits for a first answer, so that on any machine some come in the thick of it.
        if (milliseconds % 2)
          await Promise.race([until(() => acknowledged.size > before), Promise.all(writers)]);
        await delay(milliseconds);
        await site.kill();
        await Promise.all(writers);
      } finally {
        await site.kill();
      }
    }
    assert.ok(acknowledged.size >= 20);
    assert.equal(cutShort, 300);
  });

  it('reads whole batches only, wherever its last record is torn', async () => {
    const directory = folderWith();
    const journal = await Journal.open(directory);
    const changes = (name) =>
      [1, 2].map((number) => ({ id: `${name}${number}`, statement: { subject: 'é' } }));
    await journal.commit('ann', () => changes('a'));
    const { length } = readFileSync(journalIn(directory));
    await journal.commit('ann', () => changes('b'));
    await journal.close();
    const whole = readFileSync(journalIn(directory));
    for (let end = length; end <= whole.length; end++) {
      writeFileSync(journalIn(directory), whole.subarray(0, end));
      assert.deepEqual(
        [...(await Journal.open(directory)).saved.live.keys()],
        end < whole.length ? ['a1', 'a2'] : ['a1', 'a2', 'b1', 'b2'],
      );
    }
  });

  for (const [name, tail] of Object.entries({
    'cut short': '{"sum":"0123456789abcdef","record":{"num',
    'of zeros': '\0\0\0\0\0\0\n',
  })) {
    it(`sets aside a last record ${name}, and goes on`, async () => {
      let site = await opened(await demoFolder());
      await (await editor(site)).save(batchOf('first', 1));
      await site.close();
      appendFileSync(journalIn(site.directory), tail);
      site = await opened(site.directory);
      assert.match(site.logged[0].message, /set aside/);
      assert.equal(readFileSync(site.logged[0].file, 'utf8'), tail);
      await (await editor(site)).save(batchOf('second', 1));
      await site.close();
      assert.deepEqual(await commentsOf(await opened(site.directory)), ['first', 'second']);
    });
  }

  it('sets aside an earlier line that is damaged, keeps it, and goes on', async () => {
    let site = await opened(await demoFolder());
    const ann = await editor(site);
    for (const name of ['first', 'second', 'third']) await ann.save(batchOf(name, 1));
    await site.close();
    const text = readFileSync(journalIn(site.directory), 'utf8');
    for (const [changed, shown] of [
      [text.replace('second', 'sekond'), ['first', 'third']],
      [text.replace(/.*second.*\n/, 'a note\n$&'), ['first', 'second', 'third']],
    ]) {
      writeFileSync(journalIn(site.directory), changed);
      site = await opened(site.directory);
      await (await editor(site)).save(batchOf('fourth', 1));
      await site.close();
      site = await opened(site.directory);
      assert.deepEqual(await commentsOf(site), [...shown, 'fourth']);
      assert.match(
        await site.text('problems?file=journal.jsonl'),
        /Line 3 of the journal is damaged/,
      );
      await until(async () => (await site.json('health')).status === 'degraded');
      assert.ok(readFileSync(journalIn(site.directory), 'utf8').startsWith(changed));
      await site.close();
    }
  });

  it('is refused, untouched, if a record is missing or repeated, or its format is newer', async () => {
    const site = await opened(await demoFolder());
    const ann = await editor(site);
    for (const name of ['first', 'second', 'third']) await ann.save(batchOf(name, 1));
    await site.close();
    const text = readFileSync(journalIn(site.directory), 'utf8');
    for (const [changed, pattern] of [
      [text.replace(/.*second.*\n/, '$&$&'), /Line 4 .* missing or repeated/],
      [text.replace(/.*second.*\n/, ''), /Line 3 .* a record is missing/],
      [text.replace('"formatVersion":1', '"formatVersion":2'), /format version 2.*Upgrade/],
      ['my notes', /is not a phenokb journal/],
    ]) {
      writeFileSync(journalIn(site.directory), changed);
      const { status, stderr } = await run(['serve', site.directory, '--port', '0']);
      assert.equal(status, 1);
      assert.match(stderr, pattern);
      assert.equal(readFileSync(journalIn(site.directory), 'utf8'), changed);
    }
  });

  it('refuses with 507 a batch that the disk has no room for, and takes one that fits', async function () {
    if (process.platform === 'win32') this.skip();
    const directory = await demoFolder();
    // With a limit on the size of files, a write stops part of the way, as on a full disk.
    const site = await started(directory, [], ['sh', '-c', 'ulimit -f 16; exec "$@"', 'sh']);
    try {
      const ann = await editor(site);
      await ann.save(batchOf('first', 1));
      const answer = await ann.post(batchOf('too large', 200));
      assert.deepEqual([answer.status, answer.fault], [507, 'disk-full']);
      assert.deepEqual(await commentsOf(site), ['first']);
      await ann.save(batchOf('second', 1));
    } finally {
      await site.kill();
    }
    assert.deepEqual(await commentsOf(await opened(directory)), ['first', 'second']);
    assert.deepEqual(
      readdirSync(directory).filter((name) => name.includes('torn')),
      [],
    );
  });

  it('has one writer, which a second server follows and then takes over from', async () => {
    const directory = await demoFolder();
    const first = await started(directory);
    try {
      const second = await opened(directory);
      const { token, save } = await editor(first);
      await save(batchOf('first', 1));
      const refused = await withToken(second, token).post(batchOf('refused', 1));
      assert.equal(refused.status, 503);
      assert.match(refused.detail, /Another server is writing/);
      await until(async () => (await commentsOf(second)).length === 1);
      await save(batchOf('last', 1));
      await first.kill();
      await withToken(second, token).save(batchOf('taken over', 1));
      assert.deepEqual(await commentsOf(second), ['first', 'last', 'taken over']);
    } finally {
      await first.kill();
    }
  });

  it('is not written to once another file has taken its place, and can be restored from a copy', async () => {
    const site = await opened(await demoFolder());
    const ann = await editor(site);
    await ann.save(batchOf('first', 1));
    const backup = join(folderWith(), 'backup');
    copyFileSync(journalIn(site.directory), backup);
    await ann.save(batchOf('second', 1));
    copyFileSync(backup, journalIn(site.directory));
    assert.equal((await ann.post(batchOf('third', 1))).status, 503);
    assert.match(site.logged.at(-1).err.message, /has been replaced/);
    await site.close();
    assert.deepEqual(await commentsOf(await opened(site.directory)), ['first']);
  });

  it('outlasts a refresh, with saves going on throughout, and follows the terms that it changes', async () => {
    const sources = folderWith();
    cpSync(dirname(DEMO), sources, { recursive: true });
    const { directory } = await build(sources, { out: folderWith() });
    addUsers(directory);
    const site = await opened(directory, { refresh: { input: sources, every: '1s' } });
    const ann = await editor(site);
    const [moved, dropped] = ['FISH:0021', 'FISH:0012'].map((entity) => ({ ...HERRING, entity }));
    await ann.save([moved, dropped]);

    const fish = join(sources, 'ontologies/fish.obo');
    const edited = readFileSync(fish, 'utf8')
      .replace('id: FISH:0021', 'id: FISH:0221\nalt_id: FISH:0021')
      .replace('id: FISH:0012', 'id: FISH:0212')
      .replace('id: FISH:0006', 'id: FISH:0006\nis_obsolete: true');
    writeFileSync(fish, edited);
    let count = 0;
    for (let after = 0; after < 3; after += Number((await site.get('term/FISH:0221')).ok)) {
      await ann.save([{ ...HERRING, count: ++count }]);
      assert.equal(
        (
          await site.json(
            'phenotypes?subject=TAXA:0051&entity=FISH:0031&quality=PATO:0000587&shape=flat&limit=0',
          )
        ).total,
        count,
      );
      await delay(30);
    }
    assert.equal((await site.json('statements')).total, count + 2);
    assert.equal(
      (await site.json('statements?entities=FISH:0221')).statements[0].entity,
      'FISH:0021',
    );
    assert.equal((await ann.post([moved])).created, 0);
    assert.equal((await site.json('phenotypes?subject=TAXA:0051&entity=FISH:0012')).total, 1);
    assert.match((await ann.post([{ ...HERRING, entity: 'FISH:0006' }])).detail, /is obsolete/);
    assert.deepEqual(site.logged, []);
  });

  it('keeps a statement whose term has gone, and logs it', async () => {
    const sources = folderWith({
      'a.obo': '[Term]\nid: T:1\n\n[Term]\nid: E:1\n\n[Term]\nid: E:2\n\n[Term]\nid: Q:1\n',
    });
    const { directory } = await build(sources, { out: folderWith() });
    addUsers(directory);
    const first = await opened(directory);
    await (
      await editor(first)
    ).save([{ subject: 'T:1', entity: 'E:1^part_of(E:2)', quality: 'Q:1' }]);
    assert.equal((await first.json('taxon/T:1')).phenotypes.length, 1);
    await first.close();
    writeFileSync(join(sources, 'a.obo'), '[Term]\nid: E:1\n\n[Term]\nid: Q:1\n');
    await build(sources, { out: directory });
    const site = await opened(directory);
    assert.equal((await site.json('phenotypes?entity=E:2&parts=true&subject=T:1')).total, 1);
    const [{ problems }] = (await site.json('problems?file=journal.jsonl')).files;
    assert.deepEqual(
      problems.map(({ message }) => /: (\S+) is in no loaded ontology/.exec(message)[1]),
      ['T:1', 'E:2'],
    );
  });
});
