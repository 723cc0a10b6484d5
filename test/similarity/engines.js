import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SimilarityEngine } from '#dist/similarity/engine.js';

export const ALL = { offset: 0, limit: Infinity };

export const methodOf = (changes) => ({
  corpus: 'diseases',
  basis: 'subjects',
  subsumers: 'entity_quality',
  measure: 'resnik',
  combine: 'fun_sim_avg',
  ...changes,
});

export const textOf = ({ entity, quality }) => (quality ? `${entity}|${quality}` : entity);

export function itemOf(text) {
  const [entity, quality] = text.split('|');
  return { entity, quality };
}

/** An engine for the same objects of lists that `Plain` takes. */
export function engineOf(parents, profiles) {
  return new SimilarityEngine({
    links: Object.entries(parents).flatMap(([child, all]) => all.map((parent) => [child, parent])),
    phenotypes: new Map(
      Object.values(profiles).flatMap((items) => items.map((text) => [text, itemOf(text)])),
    ),
    profiles: Object.entries(profiles).map(([subject, items]) => ({
      corpus: 'diseases',
      subject,
      phenotypes: items.join(' '),
    })),
  });
}

export function assertNear(actual, expected, what = '', tolerance = 1e-9) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what}: ${actual} is not ${expected}`);
}

/** Terms that each have up to two earlier ones as parents, so there may be several roots. */
const hierarchy = (prefix, size) =>
  fc
    .array(fc.array(fc.nat(), { maxLength: 2 }), { minLength: size, maxLength: size })
    .map((all) =>
      all.map((picks, at) => [
        prefix + at,
        at ? [...new Set(picks.map((n) => prefix + (n % at)))] : [],
      ]),
    );

const entity = fc.nat(9).map((n) => `e${n}`);
const item = fc.oneof(
  entity,
  fc.tuple(entity, fc.nat(3)).map(([id, n]) => `${id}|q${n}`),
);
const profile = fc.uniqueArray(item, { minLength: 1, maxLength: 5 });

export const worlds = fc.record({
  parents: fc
    .tuple(hierarchy('e', 10), hierarchy('q', 4))
    .map((both) => Object.fromEntries(both.flat())),
  profiles: fc
    .array(profile, { minLength: 1, maxLength: 6 })
    .map((all) => Object.fromEntries(all.map((items, at) => [`s${at}`, items]))),
  query: profile,
});

/**
 * The worked example. The numbers are how many of the four diseases, and of their six annotations,
 * are under each term.
 *
 *     all 4, 6 ─┬─ eye 3, 4 ─┬─ lens 2, 2 ── cataract 1, 1
 *               │            └─ iris 2, 2
 *               └─ ear 2, 2 ──── deaf 1, 1
 */
export const PARENTS = {
  eye: ['all'],
  ear: ['all'],
  lens: ['eye'],
  iris: ['eye'],
  cataract: ['lens'],
  deaf: ['ear'],
  unused: ['ear'],
};
export const PROFILES = { A: ['cataract', 'iris'], B: ['lens', 'deaf'], C: ['iris'], D: ['ear'] };
