import assert from 'node:assert/strict';
import fc from 'fast-check';
import { slicesOf } from '#dist/services/slices.js';

describe('slices', () => {
  it('together make exactly the page, and none is larger than it need be', () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 12 });
    const limit = fc.oneof(fc.nat(40), fc.constant(Infinity));
    const maxRows = fc.constantFrom(1, 5, 20, Infinity);
    fc.assert(
      fc.property(sizes, fc.nat(40), limit, maxRows, (rows, offset, count, most) => {
        const membersOf = (key) => Array.from({ length: rows[key] }, (_, n) => `${key}.${n}`);
        const parts = rows.map((size, key) => ({ key, rows: size, members: size }));
        const slices = slicesOf(parts, { offset, limit: count }, most);

        const pages = slices.map(({ keys, start, end }) =>
          keys.flatMap(membersOf).slice(start, end),
        );
        assert.deepEqual(
          pages.flat(),
          [...rows.keys()].flatMap(membersOf).slice(offset, offset + count),
        );
        assert.ok(pages.every((page) => page.length > 0));
        assert.ok(
          slices.every(({ keys }) => keys.length === 1 || keys.flatMap(membersOf).length <= most),
        );
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
