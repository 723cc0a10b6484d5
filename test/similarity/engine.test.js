import assert from 'node:assert/strict';
import { ALL, PARENTS, PROFILES, assertNear, engineOf, methodOf } from './engines.js';
import { Plain } from './plain.js';

describe('the similarity engine', () => {
  const engine = engineOf(PARENTS, PROFILES);
  const terms = (count) => Array.from({ length: count }, (_, at) => `t${at}`);

  it('pages through ties in the order of the subjects', () => {
    const page = (offset) =>
      engine.search(methodOf({ combine: 'median' }), ['eye'], { offset, limit: 1 });
    assert.deepEqual(
      [0, 1, 2, 3, 4].map((offset) => page(offset).matches[0]?.subject),
      ['A', 'B', 'C', 'D', undefined],
    );
  });

  it('refuses what would be too large, and says what to do', () => {
    const compare = (x, y) => engine.compare(methodOf(), terms(x), terms(y), ALL);
    assert.throws(() => engine.search(methodOf(), terms(3001), ALL), /may have 3000/);
    assert.throws(() => compare(400, 400), /smaller limit/);
    assert.throws(() => compare(2000, 2000), /Compare smaller/);
  });

  describe('in the decay experiment', () => {
    const decay = (plan) => engine.decay(methodOf(), { queries: 2, size: 2, seed: 1, ...plan });
    const queryOf = ({ pairs }) => pairs.map(({ query }) => query.entity);

    it('starts from a real profile, replaces one term a step, and records the best match', () => {
      const [steps, plain] = [decay(), new Plain(PARENTS, PROFILES)];
      assert.deepEqual(
        steps.map(({ query, replaced }) => `${query} ${replaced}`),
        ['1 0', '1 1', '1 2', '2 0', '2 1', '2 2'],
      );
      steps.forEach((step, at) => {
        const query = queryOf(step);
        if (step.replaced === 0)
          assert.deepEqual(query.toSorted(), PROFILES[step.origin].toSorted());
        else assert.equal(query.filter((term) => !queryOf(steps[at - 1]).includes(term)).length, 1);
        const scores = Object.values(PROFILES).map((items) =>
          plain.score(methodOf(), query, items),
        );
        assertNear(step.score, Math.max(...scores));
      });
    });

    it('depends on the seed alone', () => {
      assert.deepEqual(decay(), decay());
      assert.notDeepEqual(decay(), decay({ seed: 2 }));
    });

    it('refuses a corpus that is too small', () => {
      assert.throws(() => decay({ size: 3 }), /too few/);
    });
  });
});
