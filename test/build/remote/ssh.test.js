import assert from 'node:assert/strict';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { folderWith } from '../../support/folders.js';
import { named, project, repository, versionsIn } from '../../support/origins.js';

/** Notes how it was called, and runs here what it was asked to run on the host. */
const MOCK = `#!/bin/sh
echo "$(basename "$0") $*" >> "$(dirname "$0")/calls"
for last; do :; done
exec sh -c "$last"
`;
const PROGRAMS = ['ssh', 'configured', 'program', 'variable'];

describe('the ssh that git runs', () => {
  const saved = { ...process.env };
  afterEach(() => {
    for (const key of Object.keys(process.env)) delete process.env[key];
    Object.assign(process.env, saved);
  });

  /** The calls that one build makes. The first `ssh` on the PATH is a mock too. */
  async function callsWith({ config = '', ...variables }) {
    const bin = folderWith(Object.fromEntries(PROGRAMS.map((name) => [name, MOCK])));
    for (const name of PROGRAMS) chmodSync(join(bin, name), 0o755);
    writeFileSync(join(bin, 'config'), `[ssh]\nvariant = ssh\n[core]\n${config}\n`);
    const repo = repository();
    repo.commit({ 'a.obo': named('v1') });
    delete process.env.GIT_SSH;
    delete process.env.GIT_SSH_COMMAND;
    Object.assign(process.env, variables, {
      PATH: bin + delimiter + process.env.PATH,
      GIT_CONFIG_GLOBAL: join(bin, 'config'),
      GIT_CONFIG_NOSYSTEM: '1',
    });
    const kb = project([{ git: `ssh://git@mock.invalid${repo.folder}` }]);
    assert.deepEqual(versionsIn(await kb.build()), ['v1']);
    return readFileSync(join(bin, 'calls'), 'utf8').trim().split('\n');
  }

  const config = 'sshCommand = configured -i key';
  for (const [what, settings, call] of [
    ['one that asks no questions, by default', {}, /^ssh -o BatchMode=yes -o ConnectTimeout=60 /],
    ['that of core.sshCommand', { config }, /^configured -i key /],
    ['that of GIT_SSH', { GIT_SSH: 'program' }, /^program /],
    ['that of GIT_SSH_COMMAND', { GIT_SSH_COMMAND: 'variable -4' }, /^variable -4 /],
    ['the one git prefers', { config, GIT_SSH: 'program' }, /^configured -i key /],
  ]) {
    it(`is ${what}`, async () => {
      for (const line of await callsWith(settings)) assert.match(line, call);
    });
  }
});
