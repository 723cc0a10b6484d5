import assert from 'node:assert/strict';
import {
  appendFileSync,
  cpSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { PROJECT, folderWith } from '../support/folders.js';
import { named, project } from '../support/origins.js';

const small = () =>
  project(['obo'], { files: { 'obo/a.obo': named('v1'), 'obo/b.obo': named('v2') } });

describe('building again', () => {
  it('leaves the snapshot alone if nothing has changed, unless forced', async () => {
    const kb = small();
    const state = () => [readdirSync(kb.out), readFileSync(join(kb.out, 'manifest.json'), 'utf8')];
    const first = await kb.build();
    const before = state();
    writeFileSync(join(kb.folder, 'obo/a.obo'), named('v1'));
    kb.list(['obo/b.obo', 'obo/*.obo']);
    appendFileSync(kb.input, '\n# A comment\n');
    const second = await kb.build({ keepGoing: true });
    assert.deepEqual([first.built, second.built, state()], [true, false, before]);
    assert.equal(second.manifest.builtAt, first.manifest.builtAt);

    const forced = await kb.build({ force: true });
    assert.deepEqual([forced.built, forced.manifest.data === first.manifest.data], [true, false]);
  });

  const at = ({ folder }, name) => join(folder, 'obo', name);
  const changes = {
    'a file is edited': (kb) => writeFileSync(at(kb, 'a.obo'), named('v3')),
    'a file is added': (kb) => writeFileSync(at(kb, 'c.obo'), named('v3')),
    'a file is removed': (kb) => rmSync(at(kb, 'a.obo')),
    'a file is renamed': (kb) => renameSync(at(kb, 'a.obo'), at(kb, 'c.obo')),
    'a setting changes': (kb) =>
      writeFileSync(kb.input, 'sources: [obo]\nmaterialise: [is_a, part_of]'),
    'a graph is damaged': (kb, { data, graphs }) =>
      appendFileSync(join(kb.out, data, graphs[0].file), 'x'),
    'the problem log is not this snapshot’s': (kb) =>
      writeFileSync(join(kb.out, 'problems.txt'), 'old'),
  };
  for (const [what, change] of Object.entries(changes)) {
    it(`makes a new snapshot if ${what}`, async () => {
      const kb = small();
      change(kb, (await kb.build()).manifest);
      assert.deepEqual([(await kb.build()).built, (await kb.build()).built], [true, false]);
    });
  }

  it('still fails on a broken file that the last build left out', async () => {
    const kb = small();
    writeFileSync(at(kb, 'b.obo'), '[Term]\nname: no id\n');
    await kb.build({ keepGoing: true });
    assert.equal((await kb.build({ keepGoing: true })).built, false);
    await assert.rejects(kb.build(), /b\.obo:1/);
  });

  it('makes a new snapshot if the code has changed under the same version', async () => {
    const copy = folderWith();
    for (const name of ['dist', 'ontologies', 'package.json']) {
      cpSync(join(PROJECT, name), join(copy, name), { recursive: true });
    }
    symlinkSync(join(PROJECT, 'node_modules'), join(copy, 'node_modules'));
    const kb = small();
    const command = [join(copy, 'dist/cli/main.js'), 'build', kb.input, '--out', kb.out, '--quiet'];
    const output = (...flags) => execFileSync(process.execPath, [...command, ...flags]).toString();
    await kb.build();
    assert.match(output(), /is up to date/);
    assert.match(output('--force'), /^Built/);
    appendFileSync(join(copy, 'dist/reason/saturation.js'), '\n// Changed\n');
    assert.match(output(), /^Built/);
  });
});
