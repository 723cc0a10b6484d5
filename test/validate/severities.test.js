import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { validate } from '#dist/index.js';
import { run } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { served } from '../support/served.js';
import { obo } from '../support/sources.js';

/** One error, two warnings and one note, and kb.yaml turns the warnings into notes. */
const FILES = {
  'x.obo': obo([
    ['X:1', 'name: one', 'alt_id: X:9'],
    ['X:2', 'is_a: X:9'],
  ]),
  'kb.yaml': 'sources: [x.obo]\nvalidate: {missing-definition: note}',
};

const counts = ({ valid, errors, warnings, notes }) => [valid, errors, warnings, notes];

describe('/validate', () => {
  const site = served(FILES);

  it('has the severities of kb.yaml, which a request outranks for itself alone', async () => {
    const set = 'missing-label:off,missing-definition:warning';
    assert.deepEqual(counts(await site.json(`validate?set=${set}`)), [true, 0, 2, 1]);
    assert.deepEqual(counts(await site.json('validate')), [false, 1, 0, 3]);
  });

  it('counts what passes the filters, on every page', async () => {
    for (const [query, expected] of Object.entries({
      'severity=note&limit=1': [true, 0, 0, 3],
      'check=missing-label': [false, 1, 0, 0],
      'term=X:1': [true, 0, 0, 1],
      'file=y.obo': [true, 0, 0, 0],
    }))
      assert.deepEqual(counts(await site.json(`validate?${query}`)), expected, query);
  });

  it('finds what the sources and the snapshot give without a server', async () => {
    const { findings } = await validate(folderWith(FILES));
    const messages = (list) => list.map(({ message }) => message);
    assert.deepEqual(messages((await site.json('validate')).findings), messages(findings));
    assert.deepEqual(messages((await validate(site.directory)).findings), messages(findings));
    await assert.rejects(validate(site.directory, { repair: { out: 'x' } }), /is a snapshot/);
  });

  it('refuses an unknown check or severity', async () => {
    for (const query of ['check=zz', 'set=zz:off', 'set=missing-label:fatal', 'set=toString:off'])
      assert.equal((await site.refusal(400, `validate?${query}`)).parameter, query.split('=')[0]);
  });
});

describe('phenokb validate', () => {
  for (const [flags, status] of [
    ['x.obo', 1],
    ['x.obo --fail-on never', 0],
    ['x.obo --severity missing-label=warning', 0],
    ['x.obo --severity missing-label=off --fail-on warning', 1],
    ['kb.yaml --severity missing-label=off --fail-on warning', 0],
    ['kb.yaml --severity missing-label=off --fail-on note', 1],
    ['kb.yaml --severity missing-label=off --severity missing-definition=error', 1],
    ['x.obo --severity nothing=off', 2],
    ['x.obo --dry-run', 2],
  ]) {
    it(`exits with ${status} for ${flags}`, async () => {
      const result = await run(['validate', ...flags.split(' ')], folderWith(FILES));
      assert.equal(result.status, status, result.stderr);
    });
  }

  it("prints a compiler's lines, or JSON", async () => {
    const { stdout } = await run(['validate', 'x.obo'], folderWith(FILES));
    assert.match(stdout, /^x\.obo:9: error: X:2 has no label\. \[missing-label\]\n/);
    assert.match(stdout, /\n1 error, 2 warnings and 1 note\.\n$/);
    const json = await run(['validate', 'x.obo', '--json'], folderWith(FILES));
    assert.deepEqual([json.status, ...counts(JSON.parse(json.stdout))], [1, false, 1, 2, 1]);
  });

  it('writes a repair, and in a dry run only tells of it', async () => {
    const folder = folderWith(FILES);
    const dry = await run(['validate', 'kb.yaml', '--repair', '--dry-run'], folder);
    assert.match(dry.stdout, /x\.obo +X:9 +X:1 +1\n\nA repair would replace 1 moved id\./);
    assert.deepEqual(readdirSync(folder).sort(), ['kb.yaml', 'x.obo']);
    await run(['validate', 'kb.yaml', '--repair'], folder);
    assert.deepEqual(readdirSync(`${folder}/repaired`).sort(), ['kb.yaml', 'x.obo']);
  });
});
