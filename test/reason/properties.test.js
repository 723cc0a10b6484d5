import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { naiveModel } from './naive-model.js';
import { reason } from './notation.js';
import { NAMES, SHAPES, axiomsOf, statements, withinEl } from './random-theories.js';

const seed = 20_100_914;
const someRelations = fc.subarray(NAMES.relations);

/** All that a reasoner says of the names, less what it says of those in `skipped`. */
function answers(found, wanted, skipped = []) {
  const all = { unsatisfiable: found.unsatisfiable() };
  for (const name of [...NAMES.classes, ...NAMES.individuals]) {
    if (skipped.includes(name)) continue;
    all[name] = { superclasses: found.superclasses(name) };
    for (const relation of wanted) all[name][relation] = found.fillers(name, relation);
    if (NAMES.individuals.includes(name)) all[name].edges = found.edges(name);
  }
  return all;
}

/** Logic leaves open what to list for an unsatisfiable class, so the model has no say there. */
const logicalAnswers = (found, wanted) => answers(found, wanted, found.unsatisfiable());

const reasoned = (axioms, wanted) => reason(axioms, { wanted, names: NAMES.classes });

describe('the reasoner on random theories', () => {
  it('entails just what holds in a naive model', () => {
    const agrees = (drawn, wanted) => {
      const axioms = withinEl(axiomsOf(drawn));
      assert.deepEqual(
        logicalAnswers(reasoned(axioms, wanted), wanted),
        logicalAnswers(naiveModel(axioms, NAMES), wanted),
      );
    };
    fc.assert(fc.property(statements, someRelations, agrees), { seed, numRuns: 1500 });
  });

  it('answers the same in any order of axioms and ids', () => {
    const reordered = statements
      .map(axiomsOf)
      .chain((axioms) =>
        fc.tuple(fc.constant(axioms), fc.shuffledSubarray(axioms, { minLength: axioms.length })),
      );
    const agrees = ([axioms, shuffled], wanted) =>
      assert.deepEqual(
        answers(reasoned(shuffled, wanted), wanted),
        answers(reasoned(axioms, wanted), wanted),
      );
    fc.assert(fc.property(reordered, someRelations, agrees), { seed, numRuns: 500 });
  });

  it('answers the same whichever other relations are wanted', () => {
    const agrees = (drawn, wanted) =>
      assert.deepEqual(
        answers(reasoned(axiomsOf(drawn), wanted), wanted),
        answers(reasoned(axiomsOf(drawn), NAMES.relations), wanted),
      );
    fc.assert(fc.property(statements, someRelations, agrees), { seed, numRuns: 500 });
  });

  it('is tried on theories in which every shape of axiom decides answers', () => {
    const modelled = (drawn) =>
      logicalAnswers(naiveModel(withinEl(axiomsOf(drawn)), NAMES), NAMES.relations);
    const decides = (shape, drawn) => {
      const rest = drawn.filter((statement) => statement.shape !== shape);
      return rest.length < drawn.length && !isDeepStrictEqual(modelled(drawn), modelled(rest));
    };
    const theories = fc.sample(statements, { seed, numRuns: 80 });
    for (const shape of Object.keys(SHAPES)) {
      const count = theories.filter((drawn) => decides(shape, drawn)).length;
      assert.ok(count >= 4, `${shape} decides an answer in only ${count} of 80 theories`);
    }
  });
});
