import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Justifier } from '#dist/reason/justification.js';
import { naiveModel } from './naive-model.js';
import { disjoint, isA, numbered } from './notation.js';
import { NAMES, axiomsOf, statements, withinEl } from './random-theories.js';

/** Gives a function from a name to its justification, as members of `axioms`. */
function justifierOf(axioms, classes = NAMES.classes) {
  const entities = ['Thing', 'Nothing', ...classes, ...NAMES.individuals];
  const entity = (name) => entities.indexOf(name);
  const ids = axioms.map((axiom) => numbered(axiom, entity, (r) => NAMES.relations.indexOf(r)));
  const justifier = new Justifier({
    size: entities.length,
    relations: NAMES.relations.length,
    axioms: ids,
  });
  return (name) => justifier.justify(entity(name)).map((axiom) => axioms[ids.indexOf(axiom)]);
}

describe('a justification', () => {
  it('is enough, and has no axiom to spare, in random theories', () => {
    let judged = 0;
    const fails = (axioms, name) => naiveModel(axioms, NAMES).unsatisfiable().includes(name);
    const property = fc.property(statements, (drawn) => {
      const axioms = withinEl([...axiomsOf(drawn), disjoint('A', 'B'), disjoint('C', 'D')]);
      const justify = justifierOf(axioms);
      const unsatisfiable = naiveModel(axioms, NAMES).unsatisfiable();
      for (const name of NAMES.classes)
        if (!unsatisfiable.includes(name)) assert.deepEqual(justify(name), []);
      for (const name of unsatisfiable) {
        const reasons = justify(name);
        assert.ok(fails(reasons, name), `The reasons for ${name} are not enough.`);
        for (const spared of reasons) {
          const rest = reasons.filter((axiom) => axiom !== spared);
          assert.ok(!fails(rest, name), `${name} can spare ${JSON.stringify(spared)}.`);
        }
        judged++;
      }
    });
    fc.assert(property, { seed: 4, numRuns: 600 });
    assert.ok(judged > 500, `Only ${judged} were judged.`);
  });

  it('proves just the edges that hold, by axioms that are enough, in random theories', () => {
    const entities = ['Thing', 'Nothing', ...NAMES.classes, ...NAMES.individuals];
    const [entity, relation] = [entities, NAMES.relations].map((all) => (it) => all.indexOf(it));
    const reached = (model, name, by) => (by ? model.fillers(name, by) : model.superclasses(name));
    let proved = 0;
    const property = fc.property(statements, (drawn) => {
      const axioms = withinEl(axiomsOf(drawn));
      const ids = axioms.map((axiom) => numbered(axiom, entity, relation));
      const justifier = new Justifier({
        size: entities.length,
        relations: NAMES.relations.length,
        axioms: ids,
      });
      const model = naiveModel(axioms, NAMES);
      const names = ['A', 'B', 'i'].filter((name) => !model.unsatisfiable().includes(name));
      for (const [name, by] of names.flatMap((it) => [[it], [it, 'r'], [it, 's']])) {
        for (const target of NAMES.classes) {
          const found = justifier.prove(
            [entity(name)],
            [{ target: entity(target), relation: by && relation(by) }],
          );
          assert.equal(
            !!found,
            reached(model, name, by).includes(target),
            `${name} ${by} ${target}`,
          );
          if (!found?.axioms.length) continue;
          const reasons = [
            ...axiomsOf([]),
            ...found.axioms.map((axiom) => axioms[ids.indexOf(axiom)]),
          ];
          assert.ok(reached(naiveModel(reasons, NAMES), name, by).includes(target));
          proved++;
        }
      }
    });
    fc.assert(property, { seed: 5, numRuns: 400 });
    assert.ok(proved > 500, `Only ${proved} were proved.`);
  });

  it('reaches a cause that is far away', () => {
    const classes = Array.from({ length: 150 }, (_, at) => `C${at}`);
    const needed = [
      ...classes.slice(1).map((name, at) => isA(classes[at], name)),
      disjoint('C0', 'C149'),
    ];
    const justify = justifierOf([isA('C0', 'Other'), ...needed], [...classes, 'Other']);
    assert.deepEqual(new Set(justify('C0')), new Set(needed));
  });
});
