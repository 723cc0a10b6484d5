import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Corpus } from '#dist/similarity/corpus.js';
import { Hierarchy } from '#dist/similarity/hierarchy.js';
import { scoreAll } from '#dist/similarity/scoring.js';
import {
  ALL,
  PARENTS,
  PROFILES,
  assertNear,
  engineOf,
  itemOf,
  methodOf,
  textOf,
  worlds,
} from './engines.js';
import { COMBINATIONS, MEASURES, Plain } from './plain.js';

const { log } = Math;
const [EYE, HALF, QUARTER] = [log(4 / 3), log(2), log(4)];

describe('the similarity measures', () => {
  const engine = engineOf(PARENTS, PROFILES);
  const pairOf = (changes, a, b, own = engine) =>
    own.compare(methodOf(changes), [itemOf(a)], [itemOf(b)], ALL).pairs[0];

  for (const [measure, expected] of Object.entries({
    resnik: EYE,
    lin: (2 * EYE) / (QUARTER + HALF),
    jiang_conrath: 1 / (1 + QUARTER + HALF - 2 * EYE),
    graphic: EYE / (EYE + HALF + QUARTER + HALF),
    relevance: ((2 * EYE) / (QUARTER + HALF)) * (1 - 3 / 4),
    jaccard: 2 / 5,
    path: 1 / (1 + 3),
  })) {
    it(`gives cataract and iris their worked ${measure}`, () => {
      const { score, subsumer, ic } = pairOf({ measure }, 'cataract', 'iris');
      assertNear(score, expected);
      assertNear(ic, EYE);
      assert.equal(subsumer.entity, 'eye');
    });
  }

  // The best matches are cataract-lens, deaf-deaf and iris-lens, and back lens-cataract and deaf-deaf.
  const [forward, backward] = [HALF + QUARTER + EYE, HALF + QUARTER];
  for (const [combine, expected] of Object.entries({
    median: HALF,
    symmetric_median: (HALF + backward / 2) / 2,
    fun_sim_avg: (forward / 3 + backward / 2) / 2,
    fun_sim_max: backward / 2,
    best_match_average: (forward + backward) / 5,
  })) {
    it(`gives two profiles their worked ${combine}`, () => {
      const { scores } = engine.compare(methodOf(), ['cataract', 'deaf', 'iris'], ['B'], ALL);
      assertNear(scores[combine], expected);
    });
  }

  it('counts information content over annotations if asked', () => {
    assertNear(pairOf({ basis: 'annotations' }, 'cataract', 'iris').ic, log(6 / 4));
  });

  it('counts a term that nothing has as if one thing had it', () => {
    assertNear(pairOf({}, 'unused', 'unused').ic, QUARTER);
  });

  it('gives terms with nothing in common no subsumer', () => {
    const { subsumer, score } = pairOf({ measure: 'path' }, 'iris', 'stray');
    assert.deepEqual([subsumer, score], [undefined, 0]);
  });

  it('subsumes by entity and quality together, or by the entity alone', () => {
    const own = engineOf(
      { ...PARENTS, small: ['size'], large: ['size'], size: ['quality'], red: ['quality'] },
      { A: ['lens|small'], B: ['iris|large'], C: ['iris|red'], D: ['ear|small'] },
    );
    const found = (subsumers) => pairOf({ subsumers }, 'lens|small', 'iris|large', own);
    assert.equal(textOf(found('entity_quality').subsumer), 'eye|size');
    assertNear(found('entity_quality').score, HALF);
    assert.equal(textOf(found('entity').subsumer), 'eye');
    assertNear(found('entity').score, EYE);
  });

  for (const basis of ['subjects', 'annotations']) {
    for (const subsumers of ['entity_quality', 'entity']) {
      describe(`over ${basis} and by ${subsumers}, beside the plain implementation`, () => {
        it('agrees on every pair of terms and every comparison', () => {
          const property = fc.property(worlds, ({ parents, profiles, query }) => {
            const plain = new Plain(parents, profiles, { basis, subsumers });
            const own = engineOf(parents, profiles);
            for (const measure of MEASURES) {
              const method = methodOf({ basis, subsumers, measure });
              const { scores, matrix } = own.compare(method, query.map(itemOf), ['s0'], ALL);
              assert.equal(
                matrix.flat().length,
                plain.items(query).length * plain.items(profiles.s0).length,
              );
              for (const cell of matrix.flat()) {
                const [a, b] = [textOf(cell.query), textOf(cell.match)];
                assertNear(cell.score, plain.term(measure, a, b), measure);
                assertNear(cell.ic, plain.term('resnik', a, b));
                if (!cell.subsumer) continue;
                const subsumer = textOf(cell.subsumer);
                assert.ok(plain.above(a).has(subsumer) && plain.above(b).has(subsumer));
                assertNear(cell.ic, plain.ic(subsumer));
              }
              for (const combine in COMBINATIONS)
                assertNear(
                  scores[combine],
                  plain.score({ measure, combine }, query, profiles.s0),
                  combine,
                );
            }
          });
          fc.assert(property, { seed: 6, numRuns: 100 });
        });

        it('agrees on the score of every subject, by the path that a search takes', () => {
          const property = fc.property(worlds, ({ parents, profiles, query }) => {
            const plain = new Plain(parents, profiles, { basis, subsumers });
            const { corpus, keysOf } = corpusOf(plain, basis);
            for (const measure of MEASURES) {
              for (const combine in COMBINATIONS) {
                const scores = scoreAll(corpus, keysOf(plain.items(query)), { measure, combine });
                Object.values(profiles).forEach((items, at) =>
                  assertNear(
                    scores[at],
                    plain.score({ measure, combine }, query, items),
                    `${measure} ${combine}`,
                  ),
                );
              }
            }
          });
          fc.assert(property, { seed: 6, numRuns: 60 });
        });

        it('agrees on the ranking and the pairs of a search', () => {
          const methods = fc.record({
            measure: fc.constantFrom(...MEASURES),
            combine: fc.constantFrom(...Object.keys(COMBINATIONS)),
          });
          const property = fc.property(worlds, methods, ({ parents, profiles, query }, chosen) => {
            const plain = new Plain(parents, profiles, { basis, subsumers });
            const method = methodOf({ basis, subsumers, ...chosen });
            const { matches } = engineOf(parents, profiles).search(method, query.map(itemOf), ALL);
            const scores = Object.values(profiles).map((items) =>
              plain.score(chosen, query, items),
            );
            scores
              .sort((a, b) => b - a)
              .forEach((score, rank) => assertNear(matches[rank].score, score));
            for (const { subject, score, pairs } of matches) {
              assertNear(score, plain.score(chosen, query, profiles[subject]));
              assert.deepEqual(
                pairs.map((pair) => textOf(pair.query)),
                plain.items(query),
              );
              for (const pair of pairs) {
                const against = (item) => plain.term(chosen.measure, textOf(pair.query), item);
                assertNear(pair.score, Math.max(...plain.items(profiles[subject]).map(against)));
                assertNear(pair.score, against(textOf(pair.match)));
              }
            }
          });
          fc.assert(property, { seed: 6, numRuns: 8 });
        });
      });
    }
  }
});

/** A bare corpus, which spares each case the fitting of an expect model. */
function corpusOf(plain, basis) {
  const hierarchy = new Hierarchy(
    Object.entries(plain.parents).flatMap(([child, all]) => all.map((parent) => [child, parent])),
  );
  const keysOf = (items) => items.map((text) => hierarchy.keyOf(itemOf(plain.item(text))));
  const profiles = Object.entries(plain.profiles).map(([subject, items]) => [
    subject,
    keysOf(items),
  ]);
  return { corpus: new Corpus(hierarchy, new Map(profiles), basis), keysOf };
}
