import assert from 'node:assert/strict';
import { validate } from '#dist/index.js';
import { folderWith } from '../support/folders.js';
import { obo } from '../support/sources.js';

describe('a synonym that is written twice with one scope', () => {
  it('is a duplicate, whatever its xrefs', async () => {
    const term = [
      'X:1',
      'name: fin',
      'synonym: "pinna" EXACT [A:1]',
      'synonym: "pinna" EXACT []',
      'synonym: "flipper" EXACT []',
    ];
    const { findings } = await validate(folderWith({ 'a.obo': obo([term]) }));
    assert.deepEqual(
      findings.filter(({ check }) => check === 'duplicate-synonym').map(({ message }) => message),
      ['X:1 "fin" has "pinna" more than once as EXACT.'],
    );
  });
});
