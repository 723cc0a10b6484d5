import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { start } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { obo } from '../support/sources.js';

const terms = (length, clausesOf, prefix = 'X') =>
  Array.from({ length }, (_, n) => [`${prefix}:${n}`, ...clausesOf(n)]);
const chain = (length, link) => terms(length, (n) => (n > 0 ? [`${link} X:${n - 1}`] : []));
const circle = (length, link) => terms(length, (n) => [`${link} X:${(n + 1) % length}`]);
const [IS_A, PART_OF] = ['is_a:', 'relationship: part_of'];

/** A small heap has room for under a million links, which are soon reached. */
async function built(stanzas) {
  const out = join(folderWith(), 'kb');
  const args = ['build', folderWith({ 'a.obo': obo(stanzas) }), '--out', out, '--quiet'];
  const heap = ['env', 'NODE_OPTIONS=--max-old-space-size=128'];
  return { out, ...(await start(args, undefined, heap).ended) };
}

describe('a chain or a circle of terms', () => {
  const TOO_MANY =
    /entail more than [\d,]+ links.* the (\S+) links of \S+\/[XY]_\d+\.\n.*more memory/;
  const PART = 'http://purl.obolibrary.org/obo/BFO_0000050';
  for (const [what, stanzas, link] of [
    ['an is_a chain', chain(10_000, IS_A), 'is_a'],
    ['an is_a circle', circle(10_000, IS_A), 'is_a'],
    ['a circle whose closure alone would fit', circle(850, IS_A), 'is_a'],
    [
      'many parts of the end of a chain',
      [...chain(1000, IS_A), ...terms(5000, () => [`${PART_OF} X:999`], 'Y')],
      PART,
    ],
  ]) {
    it(`is refused before it fills the heap: ${what}`, async () => {
      const { status, stderr, out } = await built(stanzas);
      assert.deepEqual([status, TOO_MANY.exec(stderr)?.[1]], [1, link], stderr);
      assert.ok(!existsSync(out));
    });
  }

  it('is refused if a transitive relation takes too many steps', async () => {
    const { status, stderr } = await built(circle(500, PART_OF));
    assert.equal(status, 1);
    assert.match(stderr, /more than the limit of [\d,]+ steps.*BFO_0000050 links of \S+\/X_\d+/);
  });

  it('is built just inside the limit', async () => {
    const { status, stdout, stderr } = await built(chain(1250, IS_A));
    assert.equal(status, 0, stderr);
    const triples = Number(/([\d,]+) triples/.exec(stdout)[1].replaceAll(',', ''));
    assert.ok(triples > (1250 * 1251) / 2);
  });
});
