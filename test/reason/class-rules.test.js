import assert from 'node:assert/strict';
import { and, defined, disjoint, isA, not, range, reason, some, type } from './notation.js';

describe('the rules for classes', () => {
  describe('reflexivity', () => {
    it('makes a class a kind of itself and of nothing else, owl:Thing left unsaid', () => {
      assert.deepEqual(reason([], { names: ['bone', 'fin'] }).superclasses('bone'), ['bone']);
    });

    it('does not make an individual its own type', () => {
      assert.deepEqual(reason([type('nemo', 'fish')]).superclasses('nemo'), ['fish']);
    });
  });

  describe('subclass', () => {
    const axioms = [isA('opercle', 'bone'), isA('vomer', 'bone'), isA('bone', 'organ')];

    it('leads up, and neither down nor sideways', () => {
      assert.deepEqual(reason(axioms).superclasses('opercle'), ['bone', 'opercle', 'organ']);
      assert.deepEqual(reason(axioms).superclasses('bone'), ['bone', 'organ']);
    });

    it('follows a line of 1,500 links to its end', () => {
      const nested = Array.from({ length: 1500 }, (_, n) => isA(`c${n}`, `c${n + 1}`));
      assert.equal(reason(nested).superclasses('c0').length, 1501);
    });

    it('puts every class below what owl:Thing is below', () => {
      const found = reason([isA('Thing', 'entity')], { names: ['fin'] });
      assert.deepEqual(found.superclasses('fin'), ['entity', 'fin']);
    });
  });

  describe('equivalence', () => {
    it('makes the classes of a cycle kinds of each other, and not of their children', () => {
      const found = reason([isA('a', 'b'), isA('b', 'c'), isA('c', 'a'), isA('child', 'a')]);
      for (const name of 'abc') assert.deepEqual(found.superclasses(name), ['a', 'b', 'c']);
    });
  });

  describe('inheritance', () => {
    const axioms = [
      isA('opercle', 'skull bone'),
      isA('skull bone', 'bone'),
      isA('skull bone', some('part_of', 'skull')),
    ];

    it('passes an edge down is_a, and not up', () => {
      assert.deepEqual(reason(axioms).fillers('opercle', 'part_of'), ['skull']);
      assert.deepEqual(reason(axioms).fillers('bone', 'part_of'), []);
    });

    it('does not make a part a kind of its whole', () => {
      assert.deepEqual(reason(axioms).superclasses('skull bone'), ['bone', 'skull bone']);
    });
  });

  describe('filler', () => {
    it('passes an edge up the filler, and not down', () => {
      const found = reason([
        isA('ray', some('part_of', 'fin')),
        isA('fin', 'appendage'),
        isA('anal fin', 'fin'),
      ]);
      assert.deepEqual(found.fillers('ray', 'part_of'), ['appendage', 'fin']);
    });

    it('names the classes that an unnamed filler falls under, and not its own fillers', () => {
      const found = reason([
        isA('spine', some('part_of', and('ray', some('part_of', 'fin')))),
        defined('fin ray', and('ray', some('part_of', 'fin'))),
      ]);
      assert.deepEqual(found.fillers('spine', 'part_of'), ['fin ray', 'ray']);
    });
  });

  describe('intersection', () => {
    it('takes every operand to meet one', () => {
      const found = reason([
        defined('abc', and('a', 'b', 'c')),
        isA('all', and('c', 'a', 'b')),
        isA('two', and('a', 'c')),
      ]);
      assert.deepEqual(found.superclasses('all'), ['a', 'abc', 'all', 'b', 'c']);
      assert.deepEqual(found.superclasses('two'), ['a', 'c', 'two']);
    });

    it('reads a repeated operand as one', () => {
      assert.deepEqual(reason([isA(and('a', 'a'), 'b')]).superclasses('a'), ['a', 'b']);
    });

    it('reads no operands as owl:Thing', () => {
      assert.deepEqual(reason([isA(and(), 'b')], { names: ['a'] }).superclasses('a'), ['a', 'b']);
    });
  });

  describe('definition', () => {
    const finRay = defined('fin ray', and('ray', some('part_of', 'fin')));
    const isFinRay = (...axioms) =>
      reason([finRay, ...axioms])
        .superclasses('x')
        .includes('fin ray');

    it('gives a defined class its genus and its edge', () => {
      assert.deepEqual(reason([finRay]).superclasses('fin ray'), ['fin ray', 'ray']);
      assert.deepEqual(reason([finRay]).fillers('fin ray', 'part_of'), ['fin']);
    });

    it('classifies what has the genus and an edge to a kind of the filler', () => {
      const x = isA('x', and('ray', some('part_of', 'anal fin')));
      assert.equal(isFinRay(x, isA('anal fin', 'fin')), true);
    });

    it('does not classify without the genus, by another relation or by a wider filler', () => {
      assert.equal(isFinRay(isA('x', some('part_of', 'fin'))), false);
      assert.equal(isFinRay(isA('x', and('ray', some('near', 'fin')))), false);
      const wider = isA('x', and('ray', some('part_of', 'appendage')));
      assert.equal(isFinRay(wider, isA('fin', 'appendage')), false);
    });

    it('does not read a description as a definition', () => {
      const description = and('ray', some('part_of', 'fin'));
      const found = reason([isA('x', description), isA('y', description)]);
      assert.deepEqual(found.superclasses('x'), ['ray', 'x']);
    });

    it('does not merge two fillers into one', () => {
      const found = reason([
        defined('both', some('r', and('a', 'b'))),
        isA('x', and(some('r', 'a'), some('r', 'b'))),
      ]);
      assert.deepEqual(found.superclasses('x'), ['x']);
    });

    it('classifies by a relation whose fillers nobody asks for', () => {
      const found = reason([finRay, isA('x', and('ray', some('part_of', 'fin')))], { wanted: [] });
      assert.deepEqual(found.superclasses('x'), ['fin ray', 'ray', 'x']);
    });
  });

  describe('disjointness', () => {
    const axioms = [disjoint('bone', 'muscle'), isA('vomer', 'bone'), isA('odd', 'vomer')];

    it('finds what is below both classes, and its subclasses, but not its superclasses', () => {
      const found = reason([...axioms, isA('odd', 'muscle'), isA('odder', 'odd')]);
      assert.deepEqual(found.unsatisfiable(), ['odd', 'odder']);
    });

    it('lets one thing have edges to both', () => {
      const edges = and(some('has_part', 'bone'), some('has_part', 'muscle'));
      assert.deepEqual(reason([...axioms, isA('head', edges)]).unsatisfiable(), []);
    });

    it('does not make an unsatisfiable class a kind of everything', () => {
      const found = reason([...axioms, isA('odd', 'muscle')], { names: ['fin'] });
      assert.deepEqual(found.superclasses('odd'), ['Nothing', 'bone', 'muscle', 'odd', 'vomer']);
    });
  });

  describe('unsatisfiable filler', () => {
    const axioms = [
      isA('tip', some('part_of', 'spur')),
      isA('spur', some('near', 'odd')),
      isA('odd', and('Nothing', some('part_of', 'head'))),
    ];

    it('spreads back along edges, and not forward, whichever relations are wanted', () => {
      for (const wanted of [[], ['part_of', 'near']]) {
        assert.deepEqual(reason(axioms, { wanted }).unsatisfiable(), ['odd', 'spur', 'tip']);
      }
    });

    it('does not list owl:Nothing as a filler', () => {
      assert.deepEqual(reason(axioms).fillers('spur', 'near'), ['odd']);
    });
  });

  describe('complement', () => {
    const shapes = [isA('round', 'shape'), isA('circular', 'round')];
    const notRound = defined('not round', and('shape', not('round')));

    it('keeps the genus, and is neither above nor below what it negates', () => {
      const found = reason([...shapes, notRound]);
      assert.deepEqual(found.superclasses('not round'), ['not round', 'shape']);
      assert.deepEqual(found.superclasses('round'), ['round', 'shape']);
      assert.deepEqual(found.unsatisfiable(), []);
    });

    it('classifies by the same complement, and by no other', () => {
      const found = reason([
        ...shapes,
        notRound,
        isA('x', and('shape', not('round'))),
        isA('y', and('shape', not('circular'))),
      ]);
      assert.deepEqual(found.superclasses('x'), ['not round', 'shape', 'x']);
      assert.deepEqual(found.superclasses('y'), ['shape', 'y']);
    });

    describe('of a class that the genus is below', () => {
      const axioms = [
        ...shapes,
        defined('odd', and('circular', not('round'))),
        isA('odder', 'odd'),
        isA('x', some('has_quality', 'odd')),
      ];

      it('is unsatisfiable, and still no kind of that class', () => {
        assert.deepEqual(reason(axioms).superclasses('odd'), ['Nothing', 'odd', 'shape']);
      });

      it('keeps its own subclasses', () => {
        const expected = ['Nothing', 'odd', 'odder', 'shape'];
        assert.deepEqual(reason(axioms).superclasses('odder'), expected);
      });

      it('passes no edge up to that class', () => {
        assert.deepEqual(reason(axioms).fillers('x', 'has_quality'), ['odd', 'shape']);
      });
    });

    it('passes no edge to a class that negates itself, whether or not a range narrows it', () => {
      const axioms = [isA('a', and('b', not('a'))), isA('x', some('r', 'a'))];
      assert.deepEqual(reason(axioms).fillers('x', 'r'), ['b']);
      assert.deepEqual(reason([...axioms, range('r', 'b')]).fillers('x', 'r'), ['b']);
    });

    it('leaves a class that negates itself a kind of itself, with nothing else below it', () => {
      const found = reason([isA('a', not('a')), isA('b', 'a')]);
      assert.deepEqual(found.superclasses('a'), ['Nothing', 'a']);
      assert.deepEqual(found.superclasses('b'), ['Nothing', 'b']);
    });
  });
});
