import assert from 'node:assert/strict';
import fc from 'fast-check';
import { logUpperTail } from '#dist/similarity/enrichment.js';
import {
  ALL,
  PARENTS,
  PROFILES,
  assertNear,
  engineOf,
  itemOf,
  methodOf,
  worlds,
} from './engines.js';
import { Plain, sum } from './plain.js';

const choose = (n, k) => (k > n || k < 0 ? 0 : k === 0 ? 1 : (n / k) * choose(n - 1, k - 1));

function upperTail(count, drawn, marked, population) {
  const ways = Array.from({ length: drawn + 1 }, (_, k) =>
    k < count ? 0 : choose(marked, k) * choose(population - marked, drawn - k),
  );
  return sum(ways) / choose(population, drawn);
}

describe('enrichment', () => {
  it('matches a worked example', () => {
    const found = engineOf(PARENTS, PROFILES).enrichment(
      methodOf(),
      ['cataract', 'iris', 'unused'],
      ALL,
    );
    assert.deepEqual([found.population, found.sample, found.unannotated], [7, 2, ['unused']]);
    // Of the 21 pairs of 7 terms, 10 are within A's 5, and 15 touch C's 3.
    const expected = [
      ['A', 2, 5, 7 / 5, 10 / 21],
      ['C', 1, 3, 7 / 6, 15 / 21],
    ];
    assert.equal(found.total, 2);
    expected.forEach(([subject, count, size, fold, p], rank) => {
      const result = found.results[rank];
      assert.deepEqual([result.subject, result.count, result.size], [subject, count, size]);
      assertNear(result.fold, fold);
      assertNear(Math.exp(result.logP), p);
    });
  });

  it('has a tail that is certain at one end and impossible past the other', () => {
    assert.equal(logUpperTail(0, 3, 4, 10), 0);
    assert.equal(logUpperTail(2, 8, 4, 10), 0);
    assert.equal(logUpperTail(4, 3, 4, 10), -Infinity);
  });

  it('agrees with plain counting, with both corrections over every subject', () => {
    let corrected = 0;
    const property = fc.property(worlds, ({ parents, profiles, query }) => {
      const plain = new Plain(parents, profiles);
      const population = plain.closure(Object.values(profiles).flat());
      const sample = [...new Set([...query, ...profiles.s0])].filter((it) => population.has(it));
      const tests = Object.entries(profiles).map(([subject, items]) => {
        const own = plain.closure(items);
        const count = sample.filter((item) => own.has(item)).length;
        return { subject, count, p: upperTail(count, sample.length, own.size, population.size) };
      });
      const ranked = tests.map(({ p }) => p).sort((a, b) => a - b);
      const { results } = engineOf(parents, profiles).enrichment(
        methodOf(),
        [...query.map(itemOf), 's0'],
        ALL,
      );
      assert.equal(results.length, tests.filter(({ count }) => count > 0).length);
      results.forEach(({ subject, logP, bonferroni, fdr }, rank) => {
        const { p } = tests.find((test) => test.subject === subject);
        assertNear(Math.exp(logP), p);
        assertNear(p, ranked[rank]);
        assertNear(bonferroni, Math.min(1, p * tests.length));
        const later = ranked.map((other, at) => (other * tests.length) / (at + 1)).slice(rank);
        assertNear(fdr, Math.min(...later));
        if (fdr < bonferroni) corrected++;
      });
    });
    fc.assert(property, { seed: 6, numRuns: 200 });
    assert.ok(corrected > 10);
  });
});
