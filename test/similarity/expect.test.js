import assert from 'node:assert/strict';
import fc from 'fast-check';
import { expectOf, regress } from '#dist/similarity/expect.js';
import { ALL, PARENTS, PROFILES, assertNear, engineOf, methodOf } from './engines.js';
import { sum } from './plain.js';

const { E, exp, log, PI, sqrt } = Math;

describe('the expect score', () => {
  const model = { intercept: 1, slopes: [0.5, 0.25], deviation: 2 };
  /** At these sizes the model predicts 2.5. */
  const at = (z) => expectOf(model, { querySize: E, size: E ** 4, score: 2.5 + 2 * z }, 1000);

  it('is the Gumbel tail of the standardised residual, times the size of the corpus', () => {
    assertNear(at(0), 429.63, 'z = 0', 0.01);
    for (const z of [-2, 0.5, 3])
      assertNear(at(z), 1000 * (1 - exp(-exp(-((z * PI) / sqrt(6) + 0.5772)))));
  });

  it('does not round to 0 in the far tail', () => {
    assertNear(log(at(100)), log(1000) - (100 * PI) / sqrt(6) - 0.5772);
  });

  it('is finite where chance scores never vary', () => {
    const { matches } = engineOf({}, { A: ['x'], B: ['x'] }).search(methodOf(), ['x'], ALL);
    for (const { expect } of matches) assertNear(expect, 2 * 0.42963, '', 1e-4);
  });

  it('is the same from any engine, whatever it was asked before', () => {
    const [fresh, used] = [1, 2].map(() => engineOf(PARENTS, PROFILES));
    used.search(methodOf({ measure: 'lin' }), ['stray', 'deaf'], ALL);
    assert.deepEqual(used.search(methodOf(), ['A'], ALL), fresh.search(methodOf(), ['A'], ALL));
  });
});

describe('the regression of chance scores', () => {
  const observed = (rows) => rows.map(([querySize, size, score]) => ({ querySize, size, score }));

  it('fits a worked example', () => {
    const rows = [
      [1, 1, 1.1],
      [E, 1, 2.9],
      [1, E, 3.9],
      [E, E, 6.1],
    ];
    const { intercept, slopes, deviation } = regress(observed(rows));
    [intercept, ...slopes, deviation].forEach((value, at) => assertNear(value, [1, 2, 3, 0.2][at]));
  });

  it('gives no slope to a size that never varies', () => {
    const { intercept, slopes } = regress(
      observed([
        [1, 7, 1],
        [E, 7, 3],
      ]),
    );
    [intercept, ...slopes].forEach((value, at) => assertNear(value, [1, 2, 0][at]));
  });

  it('solves the normal equations', () => {
    const size = fc.integer({ min: 1, max: 200 });
    const rows = fc.array(fc.tuple(size, size, fc.nat(100)), { minLength: 4, maxLength: 40 });
    const property = fc.property(rows, (all) => {
      const { intercept, slopes, deviation } = regress(observed(all));
      const residuals = all.map(
        ([x, y, z]) => z - intercept - slopes[0] * log(x) - slopes[1] * log(y),
      );
      for (const column of [() => 1, ([x]) => log(x), ([, y]) => log(y)])
        assertNear(sum(all.map((row, at) => column(row) * residuals[at])), 0, '', 1e-6);
      assertNear(deviation, sqrt(sum(residuals.map((r) => r * r)) / (all.length - 3)), '', 1e-6);
    });
    fc.assert(property, { seed: 6 });
  });
});
