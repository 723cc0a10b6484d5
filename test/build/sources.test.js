import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from '#dist/index.js';
import { built, problemsOf } from '../support/built.js';
import { folderWith } from '../support/folders.js';
import { obo } from '../support/sources.js';

const BONES = obo([['X:1', 'name: bone']], 'data-version: 2020-01-02');
const BROKEN = 'format-version: 1.4\n\n[Term]\nid: Y:1\nthis is no clause\n';

const names = ({ manifest }) => manifest.sources.map(({ name }) => name);

describe('sources', () => {
  it('are found in folders at any depth and by globs, once each, less hidden files', async () => {
    const kb = await built({
      'kb.yaml': 'sources: ["**/*.obo", deep/, "odd [1].txt"]',
      'a.obo': BONES,
      'deep/er/b.obo': BONES,
      'deep/.hidden': 'x',
      'odd [1].txt': BONES,
      'other.txt': BONES,
    });
    assert.deepEqual(names(kb), ['a.obo', 'deep/er/b.obo', 'odd [1].txt']);
  });

  it('each get a graph, a checksum and a version', async () => {
    const bytes = gzipSync(BONES);
    const kb = await built({ 'my ontologies/bones': bytes });
    const graph = 'graph/source/my%20ontologies/bones';
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    assert.deepEqual(JSON.parse(JSON.stringify(kb.manifest.sources)), [
      {
        name: 'my ontologies/bones',
        status: 'loaded',
        format: 'OBO',
        version: '2020-01-02',
        graph,
        sha256,
      },
    ]);
    assert.deepEqual(kb.select('?g', 'GRAPH ?g { obo:X_1 rdfs:label "bone" }'), [graph]);
  });

  it('of no known format are skipped, and of a format with no reader are reported', async () => {
    const { problems, manifest } = await built({
      'a.obo': BONES,
      'README.md': '# Our data\n',
      'matrix.nex': '#NEXUS\nBEGIN TAXA;\n',
    });
    assert.deepEqual(
      problems.map(({ file, kind }) => `${file} ${kind}`),
      ['README.md skipped-file', 'matrix.nex not-read'],
    );
    assert.match(problems[1].message, /NEXUS.*save it as NeXML/);
    assert.deepEqual(
      manifest.sources.map(({ status }) => status),
      ['skipped', 'loaded', 'not-read'],
    );
  });

  it('fail the build by name and line if broken', async () => {
    await assert.rejects(
      built({ 'a.obo': BONES, 'sub/b.obo': BROKEN }),
      /^PhenokbError: sub\/b\.obo:5: .*--keep-going/s,
    );
  });

  it('are left out whole if broken and the build keeps going', async () => {
    const kb = await built({ 'a.obo': BONES, 'b.obo': BROKEN }, { keepGoing: true });
    assert.deepEqual(kb.select('?t', '?t a owl:Class'), ['X:1']);
    assert.deepEqual(
      kb.problems.map(({ file, kind, line }) => [file, kind, line]),
      [['b.obo', 'broken-file', 5]],
    );
  });

  it('must hold something that can be read', async () => {
    await assert.rejects(
      built({ 'README.md': 'Hello' }),
      /no .*source that can be read.*README\.md/s,
    );
    await assert.rejects(
      built({ 'b.obo': BROKEN }, { keepGoing: true }),
      /b\.obo:5: Expected "tag: value"/,
    );
  });

  it('report a link to nowhere, without showing where the folder is', async () => {
    const folder = folderWith({ 'a.obo': BONES });
    symlinkSync('gone.obo', join(folder, 'b.obo'));
    symlinkSync('.', join(folder, 'loop'));
    const [problem, ...others] = problemsOf(
      await build(folder, { out: folderWith(), keepGoing: true }),
    );
    assert.deepEqual([problem.file, problem.kind, others], ['b.obo', 'broken-file', []]);
    assert.ok(!problem.message.includes(folder));
  });

  it('never include a snapshot that lies among them', async () => {
    const folder = folderWith({ 'a.obo': BONES });
    await build(folder, { out: join(folder, 'first') });
    await build(folder, { out: join(folder, 'second') });
    assert.deepEqual(names(await build(folder, { out: join(folder, 'second') })), ['a.obo']);
    await assert.rejects(build(folder, { out: folder }), /which is a source/);
  });

  it('may lie beside the snapshot if kb.yaml names them', async () => {
    const folder = folderWith({ 'kb.yaml': 'sources: ["*"]', 'a.obo': BONES });
    await build(folder, { out: folder });
    assert.deepEqual(names(await build(folder, { out: folder })), ['a.obo']);
  });

  it('satisfy each other’s imports', async () => {
    const header =
      'import: http://purl.obolibrary.org/obo/bones.owl\nimport: http://purl.obolibrary.org/obo/go.obo';
    const { problems } = await built({ 'bones.obo': BONES, 'b.obo': obo([['Y:1']], header) });
    assert.deepEqual(
      problems.map(({ kind, line }) => [kind, line]),
      [['unresolved-import', 3]],
    );
  });
});
