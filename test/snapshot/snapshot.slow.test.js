import assert from 'node:assert/strict';
import {
  existsSync,
  readFileSync,
  readdirSync,
  rmSync,
  truncateSync,
  watch,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Parser } from 'n3';
import { build, serve } from '#dist/index.js';
import { readSnapshot } from '#dist/snapshot/reader.js';
import { BASE, graphTexts } from '../support/built.js';
import { run, start } from '../support/cli.js';
import { DEMO, folderWith } from '../support/folders.js';
import { obo } from '../support/sources.js';

const sized = (terms) =>
  folderWith({
    'a.obo': obo(Array.from({ length: terms }, (_, n) => [`X:${n}`, `is_a: X:${n >> 1}`])),
  });

function editManifest(directory, change) {
  const path = join(directory, 'manifest.json');
  writeFileSync(path, JSON.stringify(change(JSON.parse(readFileSync(path, 'utf8')))));
}

describe('a snapshot', () => {
  it('is standard TriG, with as many triples as its manifest says', async () => {
    const shared = obo([['X:1', 'name: bone']]);
    const result = await build(folderWith({ 'a.obo': shared, 'b.obo': shared }), {
      out: folderWith(),
    });
    const { manifest } = result;
    const graphs = graphTexts(result).map((text) =>
      new Parser({ format: 'TriG', baseIRI: BASE }).parse(text),
    );
    const triples = graphs
      .flat()
      .map(({ subject, predicate, object }) => [subject.id, predicate.id, object.id].join(' '));

    assert.deepEqual(
      graphs.map((quads) => quads.length),
      manifest.graphs.map((graph) => graph.triples),
    );
    assert.equal(manifest.counts.triples, new Set(triples).size);
    assert.ok(triples.length > manifest.counts.triples);
    assert.equal(manifest.formatVersion, 1);
    assert.ok(Math.abs(Date.parse(manifest.builtAt) - Date.now()) < 3_600_000);
  });

  it('replaces the last one, and leaves other files alone', async () => {
    const out = folderWith({ 'notes.txt': 'mine', 'data-old/keep': 'mine' });
    await build(sized(1), { out });
    const { manifest } = await build(sized(2), { out });
    assert.deepEqual(
      readdirSync(out).sort(),
      [
        manifest.data,
        'data-old',
        'manifest.json',
        'notes.txt',
        'problems.json',
        'problems.txt',
      ].sort(),
    );
  });

  it('is not written over a manifest that is someone else’s', async () => {
    const out = folderWith({ 'manifest.json': '{"name": "my web app"}' });
    await assert.rejects(
      build(DEMO, { out }),
      /manifest\.json that is not part of a phenokb snapshot/,
    );
    assert.deepEqual(readdirSync(out), ['manifest.json']);
  });

  it('is left as it was by a build that fails', async () => {
    const out = folderWith();
    await build(sized(3), { out });
    const before = readdirSync(out);
    const broken = folderWith({ 'a.obo': '[Term]\nname: no id\n' });
    await assert.rejects(build(broken, { out }), /a\.obo:1/);
    assert.deepEqual(readdirSync(out), before);

    await assert.rejects(build(broken, { out: join(out, 'new') }), /a\.obo:1/);
    assert.ok(!existsSync(join(out, 'new')));
  });

  it('is whole, old or new, whenever a build is killed', async function () {
    this.timeout(180_000);
    const [out, large] = [folderWith(), sized(6000)];
    const outcomes = [];
    for (const wait of [0, 5, 20, 50, 100, 200, 'manifest.json']) {
      await build(sized(3), { out });
      const { child, ended, printed } = start(['build', large, '--out', out]);
      const watcher = watch(out, (_, name) => name === wait && child.kill('SIGKILL'));
      if (typeof wait === 'number') {
        await printed(/Writing/, 'stderr');
        await delay(wait);
        child.kill('SIGKILL');
      }
      await ended;
      watcher.close();
      // Reading checks every file against its checksum.
      outcomes.push((await readSnapshot(out)).manifest.counts.terms);
    }
    assert.deepEqual([...new Set(outcomes)].sort(), [3, 6000]);

    await build(sized(4), { out });
    assert.equal(readdirSync(out).filter((name) => name.startsWith('data-')).length, 1);
  });

  it('takes one build at a time', async () => {
    const out = folderWith();
    const results = await Promise.allSettled([build(DEMO, { out }), build(DEMO, { out })]);
    assert.deepEqual(results.map(({ status }) => status).sort(), ['fulfilled', 'rejected']);

    writeFileSync(join(out, 'build.lock'), `${process.pid}\n`);
    const { status, stderr } = await run(['build', DEMO, '--out', out]);
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`Another build \\(process ${process.pid}\\)`));
  });

  describe('is refused, with the cause, if', () => {
    const partOf = ({ directory, manifest }) =>
      join(directory, manifest.data, manifest.graphs[2].file);
    const cases = [
      [
        'a file is cut short',
        (kb) => truncateSync(partOf(kb), 40),
        /trig\.gz is damaged.*checksum/,
      ],
      ['a file is gone', (kb) => rmSync(partOf(kb)), /trig\.gz is damaged.*ENOENT/],
      [
        'its manifest is cut short',
        (kb) => truncateSync(join(kb.directory, 'manifest.json'), 60),
        /manifest\.json is damaged/,
      ],
      [
        'it has no manifest',
        (kb) => rmSync(join(kb.directory, 'manifest.json')),
        /holds no snapshot/,
      ],
      [
        'it names a file elsewhere',
        (kb) => editManifest(kb.directory, (m) => ({ ...m, data: '..' })),
        /damaged \(data/,
      ],
      [
        'it is too large for the store',
        (kb) =>
          editManifest(kb.directory, (m) => ({ ...m, counts: { ...m.counts, triples: 2e7 } })),
        /20000000 triples.*at most/,
      ],
    ];
    for (const [what, spoil, message] of cases) {
      it(what, async () => {
        const kb = await build(DEMO, { out: folderWith() });
        spoil(kb);
        await assert.rejects(serve(kb.directory, { port: 0 }), message);
      });
    }

    it('a later version wrote it, and is then not built over', async () => {
      const { directory } = await build(DEMO, { out: folderWith() });
      editManifest(directory, (manifest) => ({ ...manifest, formatVersion: 99 }));
      await assert.rejects(serve(directory, { port: 0 }), /format version 99.*Upgrade phenokb/);
      await assert.rejects(build(DEMO, { out: directory }), /format version 99/);
    });
  });
});
