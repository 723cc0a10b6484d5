import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compositionId, parseComposition } from '#dist/rdf/composition.js';
import { composition, holds, spelled } from '../support/arbitraries.js';

describe('the id of a post-composition', () => {
  it('reads back, with or without blanks', () =>
    holds(composition, fc.constantFrom('$&', ' $& '), (written, padding) => {
      const id = spelled(written).replace(/[()^]/g, padding);
      assert.deepEqual(parseComposition(id), JSON.parse(JSON.stringify(written)));
    }));

  it('is the same for qualifiers in any order', () =>
    holds(composition, (written) => {
      const reversed = { ...written, qualifiers: written.qualifiers.toReversed() };
      assert.equal(compositionId(reversed), compositionId(written));
    }));

  it('is refused when damaged, or read with nothing lost', () =>
    holds(composition, fc.nat(), fc.constantFrom('', ...'()^x'), (written, at, mark) => {
      const damaged = [...spelled(written)];
      damaged[at % damaged.length] = mark;
      const read = parseComposition(damaged.join(''));
      if (read) assert.equal(spelled(read), damaged.join(''));
    }));

  it('nests 50 deep at most', () => {
    const nested = (depth) => `${'A:1^r('.repeat(depth)}A:1${')'.repeat(depth)}`;
    assert.ok(parseComposition(nested(50)));
    for (const depth of [51, 50_000]) assert.equal(parseComposition(nested(depth)), undefined);
  });
});
