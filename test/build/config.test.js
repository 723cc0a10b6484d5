import assert from 'node:assert/strict';
import { join } from 'node:path';
import { PhenokbError, build } from '#dist/index.js';
import { built } from '../support/built.js';
import { folderWith } from '../support/folders.js';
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

  it('is not confused with a source file, or with nothing', async () => {
    const folder = folderWith({ 'a.obo': BONES });
    await assert.rejects(build(join(folder, 'a.obo')), /is not a kb\.yaml/);
    await assert.rejects(build(join(folder, 'none')), /There is no file or folder/);
  });
});
