import assert from 'node:assert/strict';
import { build } from '#dist/index.js';
import { DEMO, folderWith } from '../support/folders.js';
import { underLoad } from '../support/load.js';

describe('64 clients', () => {
  it('get every answer right through a runaway query, a killed worker and a new snapshot', async () => {
    const [directory, next] = [folderWith(), folderWith()];
    for (const out of [directory, next]) await build(DEMO, { out });
    const paths = [
      'term/FISH:0010',
      'phenotypes',
      'phenotypes/summary',
      'term/search?text=a',
      'matrix?entity=FISH:0001',
      'analyze/phenotypes?subject=TAXA:0011',
    ];
    const { milliseconds, failed, wrong, runaway, replacements } = await underLoad({
      directory,
      next,
      paths,
      seconds: 8,
    });
    assert.ok(milliseconds.length > 64);
    assert.deepEqual(
      { failed, wrong, runaway, replacements },
      { failed: 0, wrong: 0, runaway: 504, replacements: 2 },
    );
  });
});
