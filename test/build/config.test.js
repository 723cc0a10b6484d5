import assert from 'node:assert/strict';
import { join } from 'node:path';
import { PhenokbError, build } from '#dist/index.js';
import { readConfig } from '#dist/build/config.js';
import { built } from '../support/built.js';
import { PROJECT, folderWith } from '../support/folders.js';
import { obo } from '../support/sources.js';

const BONES = obo([['X:1', 'name: bone']]);

describe('kb.yaml', () => {
  const refusals = [
    [
      'a misspelt key',
      'title: T\nsources: [a.obo]\nbridge: []',
      /kb\.yaml:3: "bridge" is not a known key/,
    ],
    ['no sources', 'title: T', /kb\.yaml:1: sources: must be a list/],
    ['an empty file', '', /sources: must be a list/],
    ['an empty list', 'sources: []', /must list at least one/],
    ['bad YAML', 'title: T\nsources: [a.obo\n', /kb\.yaml:\d: Not valid YAML/],
    ['a repeated key', 'sources: [a.obo]\nsources: [b.obo]', /kb\.yaml:2: Not valid YAML/],
    ['an unquoted glob', 'sources:\n  - *.obo', /Put quotes round text that starts with \*/],
    [
      'half a bridge',
      'sources: [a.obo]\nbridges:\n  - {from: A}',
      /kb\.yaml:3: bridges, item 1, to/,
    ],
    ['a bridge to itself', 'sources: [a.obo]\nbridges: [{from: A, to: A}]', /two different/],
    ['an FTP URL', 'sources: ["ftp://127.0.0.1/a.obo"]', /item 1: is not a valid http or https/],
    ['a number as a source', 'sources: [1]', /item 1: must be a file, a folder, a glob, a URL/],
    ['no repository', 'sources: [{ref: main}]', /item 1, git: must be the URL or the path/],
    ['a misspelt git key', 'sources:\n  - git: r\n    branch: b', /:3: "branch" is not a known/],
    ['an option as a repository', 'sources: [{git: --version}]', /git: must be a path, or/],
    ['a git helper', 'sources: [{git: "helper::r"}]', /git: must be a path, or/],
    ['an option as a ref', 'sources: [{git: r, ref: --all}]', /ref: must be the name of/],
    ['a refspec as a ref', 'sources: [{git: r, ref: "a:b"}]', /ref: must be the name of/],
    ['a number as a ref', 'sources: [{git: r, ref: 1.10}]', /Put quotes round a number/],
    ['a path out of a repository', 'sources: [{git: r, path: a/../..}]', /inside the repository/],
    ['no time to fetch', 'sources: [a.obo]\nfetch: {timeout: 0}', /:2: fetch, timeout: must be/],
    ['a missing source', 'sources: [a.obo, b.obo]', /The source "b\.obo" does not exist/],
    ['a glob with no match', 'sources: [a.obo, "*.xml"]', /"\*\.xml" matches no file/],
    [
      'no part_of closure',
      'sources: [a.obo]\nmaterialise: [is_a]',
      /must include is_a and part_of/,
    ],
  ];
  for (const [what, yaml, message] of refusals) {
    it(`is refused with ${what}`, async () => {
      const isExpected = (error) => error instanceof PhenokbError && message.test(error.message);
      await assert.rejects(built({ 'kb.yaml': yaml, 'a.obo': BONES }), isExpected);
    });
  }

  it('may be saved by Windows, as UTF-16 with CRLF', async () => {
    const yaml = Buffer.from('\ufefftitle: Écailles\r\nsources:\r\n  - a.obo\r\n', 'utf16le');
    const { manifest } = await built({ 'kb.yaml': yaml, 'a.obo': BONES });
    assert.equal(manifest.title, 'Écailles');
  });

  it('is used when its folder is given', async () => {
    const { manifest } = await built({
      'kb.yaml': 'sources: [a.obo]',
      'a.obo': BONES,
      'b.obo': BONES,
    });
    assert.deepEqual(
      manifest.sources.map(({ name }) => name),
      ['a.obo'],
    );
  });

  it('logs a setting that has no effect', async () => {
    const yaml =
      'sources: [a.obo]\nbridges: [{from: X, to: Y}]\nmaterialise: [is_a, part_of, prat_of]';
    const { problems } = await built({ 'kb.yaml': yaml, 'a.obo': BONES });
    assert.deepEqual(
      problems.map(({ file, kind }) => `${file} ${kind}`),
      Array(2).fill('kb.yaml unused-setting'),
    );
    assert.match(problems[0].message, /"prat_of"/);
    assert.match(problems[1].message, /from X to Y joins nothing/);
  });

  it('for the public Phenoscape sources is valid', async () => {
    const { sources } = await readConfig(join(PROJECT, 'examples/phenoscape.yaml'));
    assert.deepEqual(
      sources.filter((source) => source.git),
      [
        {
          git: 'https://github.com/phenoscape/phenoscape-data.git',
          path: 'curation-files/completed-phenex-files',
        },
      ],
    );
    assert.ok(sources.includes('https://purl.obolibrary.org/obo/pato.obo'));
  });

  it('may be left out for one source, but not be missing', async () => {
    const folder = folderWith({ 'a.obo': BONES });
    const { manifest } = await build(join(folder, 'a.obo'), { out: folderWith() });
    assert.deepEqual([manifest.title, manifest.sources.map(({ name }) => name)], ['a', ['a.obo']]);
    await assert.rejects(build(join(folder, 'none')), /There is no file or folder/);
  });
});
