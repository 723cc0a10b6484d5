import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PARENTS, PROFILES, assertNear, engineOf, itemOf, methodOf, worlds } from './engines.js';
import { Plain, mean } from './plain.js';

const present = (...terms) => terms.map((text) => ({ member: itemOf(text), weight: 1 }));

describe('annotation sufficiency', () => {
  const engine = engineOf(PARENTS, PROFILES);
  const rate = (features, categories) => engine.sufficiency(methodOf(), features, categories);

  // In bits the profiles are [2, 1], [1, 2], [1] and [1], and under eye [2, 1], [1] and [1].
  it('matches a worked example', () => {
    const { simple, categorical, scaled, categories } = rate(present('iris'));
    const [whole, eye] = [mean([1 / 1.25, 1 / 2, 1 / 2]), mean([6 / 7, 1 / 2, 3 / 5])];
    assert.deepEqual(categories.map(({ category }) => category).sort(), ['ear', 'eye']);
    assertNear(simple, whole);
    assertNear(categorical, eye / 2);
    assertNear(scaled, (whole + eye / 4) / 1.5);
  });

  it('is 0 for nothing, and at most 1', () => {
    assert.equal(rate([]).scaled, 0);
    assert.equal(rate(present('cataract', 'deaf', 'unused', 'iris')).scaled, 1);
  });

  it('weighs a feature, and counts one that is given twice once', () => {
    const { profile } = rate([...present('iris', 'iris'), { member: 'deaf', weight: 0.25 }]);
    assertNear(profile.sum / Math.LN2, 1.5);
    assertNear(profile.mean / Math.LN2, 1.5 / 1.25);
    assertNear(profile.max / Math.LN2, 1);
  });

  it('takes the large roots as categories if there is no one root, and not the strays', () => {
    const many = Array.from({ length: 200 }, (_, at) => [`s${at}`, [at % 2 ? 'lens' : 'deaf']]);
    const own = engineOf(
      { lens: ['eye'], deaf: ['ear'] },
      { ...Object.fromEntries(many), odd: ['stray'] },
    );
    const { categories } = own.sufficiency(methodOf(), [], undefined);
    assert.deepEqual(categories.map(({ category }) => category).sort(), ['ear', 'eye']);
  });

  it('agrees with the plain implementation', () => {
    const bases = fc.constantFrom('subjects', 'annotations');
    const property = fc.property(worlds, bases, ({ parents, profiles, query }, basis) => {
      const method = methodOf({ basis, subsumers: 'entity' });
      const plain = new Plain(parents, profiles, method);
      const found = engineOf(parents, profiles).sufficiency(method, present(...query), [
        'e0',
        'e1',
      ]);
      assertNear(found.simple, plain.simple(query));
      assertNear(found.categorical, mean(['e0', 'e1'].map((it) => plain.simple(query, it))));
    });
    fc.assert(property, { seed: 6, numRuns: 200 });
  });
});
