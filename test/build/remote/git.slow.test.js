import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { repositoryAt } from '#dist/build/fetch/locations.js';
import { problemsOf } from '../../support/built.js';
import { folderWith } from '../../support/folders.js';
import {
  filesUnder,
  folderRoute,
  named,
  project,
  repository,
  status,
  versionsIn,
  webServers,
} from '../../support/origins.js';

const names = ({ manifest }) => manifest.sources.map(({ name }) => name);

/** A project with a repository called `data` beside its kb.yaml. */
function withRepository(...sources) {
  const kb = project(sources.map((source) => ({ git: 'data', ...source })));
  return [kb, repository(join(kb.folder, 'data'))];
}

describe('a git repository as a source', () => {
  const webServer = webServers();

  it('follows its branch, and rebuilds only when the listed files change', async () => {
    const [kb, repo] = withRepository({ path: 'obo' });
    const first = repo.commit({ 'obo/a.obo': named('v1'), 'other.obo': named('v7') });
    const { manifest } = await kb.build();
    assert.deepEqual(
      manifest.sources.map(({ name, graph, commit }) => [name, graph, commit]),
      [['data/obo/a.obo', 'graph/source/data/obo/a.obo', first]],
    );

    const before = filesUnder(kb.out);
    assert.equal((await kb.build()).built, false);
    assert.deepEqual(filesUnder(kb.out), before);
    repo.commit({ 'other.obo': named('v8') });
    assert.equal((await kb.build()).built, false);

    rmSync(join(repo.folder, 'obo/a.obo'));
    const last = repo.commit({ 'obo/b.obo': named('v2') });
    const result = await kb.build();
    assert.deepEqual([versionsIn(result), result.manifest.sources[0].commit], [['v2'], last]);
  });

  it('is read at a branch, a tag or a commit, whole or shortened', async () => {
    const repo = repository();
    const first = repo.commit({ 'a.obo': named('v1') });
    const second = repo.commit({ 'a.obo': named('v2') });
    repo.git('tag', '--annotate', '--message=Release', 'release');
    const third = repo.commit({ 'a.obo': named('v3') });
    repo.git('branch', 'work/next');
    repo.commit({ 'a.obo': named('v4') });
    for (const [ref, version, commit] of [
      [first, 'v1', first],
      [first.slice(0, 9), 'v1', first],
      ['release', 'v2', second],
      ['work/next', 'v3', third],
    ]) {
      const result = await project([{ git: pathToFileURL(repo.folder).href, ref }]).build();
      assert.deepEqual(
        [versionsIn(result), result.manifest.sources[0].commit],
        [[version], commit],
      );
    }
  });

  it('gives files and globs once each, and tells two refs apart', async () => {
    const [kb, repo] = withRepository(
      { path: '**/*.obo' },
      { path: 'a.obo' },
      { path: 'a.obo', ref: 'old' },
    );
    repo.commit({ 'a.obo': named('v1'), 'deep/b.obo': named('v3'), 'c.txt': named('v9') });
    repo.git('tag', 'old');
    repo.commit({ 'a.obo': named('v2') });
    const result = await kb.build();
    assert.deepEqual(names(result), ['data/deep/b.obo', 'data@HEAD/a.obo', 'data@old/a.obo']);
    assert.deepEqual(versionsIn(result), ['v1', 'v2', 'v3']);
  });

  it('gives the bytes that were committed, whatever its attributes say', async () => {
    const [kb, repo] = withRepository({});
    repo.commit({ 'a.obo': named('v1'), '.gitattributes': '*.obo text eol=crlf' });
    assert.deepEqual(
      (await kb.build()).manifest.sources.map(({ sha256 }) => sha256),
      [createHash('sha256').update(named('v1')).digest('hex')],
    );
  });

  it('has none of its links followed', async () => {
    const outside = folderWith({ 'private.obo': named('v9') });
    const [kb, repo] = withRepository({});
    symlinkSync(join(outside, 'private.obo'), join(repo.folder, 'b.obo'));
    symlinkSync(outside, join(repo.folder, 'more'));
    repo.commit({ 'a.obo': named('v1') });
    const result = await kb.build();
    assert.deepEqual(versionsIn(result), ['v1']);
    assert.deepEqual(
      problemsOf(result).map(({ file, kind }) => `${file} ${kind}`),
      ['data/b.obo not-read', 'data/more not-read'],
    );
    for (const path of ['b.obo', 'more/private.obo', 'more/*']) {
      kb.list([{ git: 'data', path }]);
      await assert.rejects(kb.build(), /matches no file in data.*links are not followed/);
    }
  });

  it('fails the build with the cause if it, its ref or its path is missing', async () => {
    const [kb, repo] = withRepository({});
    await assert.rejects(kb.build(), /has no default branch/);
    repo.commit({ 'a.obo': named('v1') });
    for (const [source, message] of [
      [{ git: 'none' }, /The source none cannot be fetched: .*does not appear to be a git repo/],
      [{ ref: 'mian' }, /The source data cannot be fetched: .*no branch, tag or commit "mian"/],
      [{ ref: 'a'.repeat(40) }, /no branch, tag or commit "a{40}"/],
      [{ path: 'b' }, /The path "b" matches no file in data at HEAD/],
    ]) {
      kb.list([{ git: 'data', ...source }]);
      await assert.rejects(kb.build(), message);
    }
  });

  it('is fetched over HTTP, keeps its password secret, and is cached for when it is down', async () => {
    const folder = folderWith();
    const repo = repository(join(folder, 'data'));
    const commit = repo.commit({ 'a.obo': named('v1') });
    repo.git('clone', '--bare', '.', '../data.git');
    repo.git('--git-dir=../data.git', 'update-server-info');
    const web = await webServer({ '*': folderRoute(folder) });
    const git = `http://ann:s3cret@${web.host}/data.git`;
    const [kb, pinned] = [project([{ git }]), project([{ git, ref: commit }])];
    assert.deepEqual(names(await kb.build()), [`${web.host}/data/a.obo`]);
    await pinned.build();
    assert.doesNotMatch(
      filesUnder(kb.out)
        .map((path) => readFileSync(path))
        .join(),
      /s3cret/,
    );

    await web.close();
    await assert.rejects(kb.build(), ({ message }) => {
      assert.match(message, /\/data cannot be fetched: git says: .*connect.*\n.*--offline/);
      return !message.includes('s3cret');
    });
    const offline = await kb.build({ offline: true, force: true });
    assert.deepEqual([versionsIn(offline), offline.fromCache], [['v1'], [`${web.host}/data`]]);
    assert.equal((await pinned.build()).built, false);
  });

  it('neither asks for a password nor waits for ever', async () => {
    const web = await webServer({ '*': status(401, { 'www-authenticate': 'Basic realm="x"' }) });
    const sources = [{ git: `${web.url}/data.git` }];
    await assert.rejects(project(sources).build(), /terminal prompts disabled/);
    web.routes['*'] = () => {};
    const hasty = project(sources, { fetch: { retries: 0, timeout: 0.3 } });
    await assert.rejects(hasty.build(), /timed out, with no answer for 0\.3 s/);
  });

  it('has the same name by any protocol', () => {
    for (const address of [
      'https://token@example.org/lab/data.git',
      'ssh://git@example.org/lab/data',
      'git@example.org:lab/data.git',
    ]) {
      assert.equal(repositoryAt(address, '/kb').name, 'example.org/lab/data');
    }
  });
});
