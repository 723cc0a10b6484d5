import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { logUpperTail } from '#dist/similarity/enrichment.js';
import { assertNear } from '../similarity/engines.js';

/** Asserts that the p-values agree to 8 figures, and gives SciPy's logs of them. */
function agreed(rows) {
  const script = join(import.meta.dirname, 'scipy-tails.py');
  const logs = JSON.parse(
    execFileSync('/usr/bin/python3', [script], { input: JSON.stringify(rows) }),
  );
  rows.forEach((row, at) => assertNear(logUpperTail(...row), logs[at], row.join(), 1e-8));
  return logs;
}

describe('the hypergeometric tail, beside SciPy', () => {
  it('agrees on seeded random cases', () => {
    const between = (min, max) => fc.integer({ min, max });
    const cases = fc
      .oneof(between(1, 30), between(1, 20_000))
      .chain((all) => fc.tuple(between(1, Math.min(all, 3000)), between(1, all), fc.constant(all)))
      .chain((row) => between(1, Math.min(row[0], row[1])).map((count) => [count, ...row]));
    const logs = agreed(fc.sample(cases, { seed: 6, numRuns: 500, unbiased: true }));
    assert.ok(logs.filter((log) => log < -1).length > 100);
  });

  it('agrees where the p-value is too small for a double', () => {
    const logs = agreed([
      [300, 300, 300, 11_503],
      [900, 1000, 1200, 17_000],
      [2500, 3000, 2600, 20_000],
    ]);
    assert.ok(logs.every((log) => Math.exp(log) === 0));
  });
});
