import assert from 'node:assert/strict';
import {
  and,
  chain,
  defined,
  disjoint,
  domain,
  edge,
  inverse,
  isA,
  range,
  reason,
  some,
  subProperty,
  transitive,
  type,
} from './notation.js';

/** Every `a` has an edge to some `b`, every `b` to some `c`, and so on, by these relations. */
const path = (...relations) => relations.map((by, n) => isA('abcde'[n], some(by, 'abcde'[n + 1])));

describe('the rules for relations', () => {
  describe('sub-property', () => {
    it('passes an edge to the relations above its own, and not to those below', () => {
      const found = reason([
        path('s'),
        subProperty('r', 's'),
        subProperty('s', 't'),
        subProperty('t', 'u'),
      ]);
      assert.deepEqual(found.fillers('a', 'u'), ['b']);
      assert.deepEqual(found.fillers('a', 'r'), []);
    });

    it('gives equivalent relations the same edges', () => {
      const found = reason([path('r', 's'), subProperty('r', 's'), subProperty('s', 'r')]);
      assert.deepEqual([found.fillers('a', 's'), found.fillers('b', 'r')], [['b'], ['c']]);
    });
  });

  describe('transitivity', () => {
    it('joins the edges of a transitive relation, and of no other', () => {
      const edges = path('r', 'r', 'r');
      assert.deepEqual(reason([edges, transitive('r')]).fillers('a', 'r'), ['b', 'c', 'd']);
      assert.deepEqual(reason([edges, transitive('s')]).fillers('a', 'r'), ['b']);
    });

    it('joins across an is_a link up from the filler, and not across one down', () => {
      const axioms = [transitive('r'), isA('a', some('r', 'b')), isA('c', some('r', 'd'))];
      assert.deepEqual(reason([...axioms, isA('b', 'c')]).fillers('a', 'r'), ['b', 'c', 'd']);
      assert.deepEqual(reason([...axioms, isA('c', 'b')]).fillers('a', 'r'), ['b']);
    });

    it('does not make a sub-property transitive', () => {
      const found = reason([path('r', 'r'), subProperty('r', 's'), transitive('s')]);
      assert.deepEqual(found.fillers('a', 's'), ['b', 'c']);
      assert.deepEqual(found.fillers('a', 'r'), ['b']);
    });

    it('relates a class to itself only through a cycle', () => {
      const found = reason([path('r', 'r'), isA('c', some('r', 'b')), transitive('r')]);
      assert.deepEqual(found.fillers('a', 'r'), ['b', 'c']);
      assert.deepEqual(found.fillers('b', 'r'), ['b', 'c']);
    });
  });

  describe('chain', () => {
    const ends = (links, edges) =>
      reason([chain(links, 'result'), path(...edges)], { wanted: ['result'] }).fillers(
        'a',
        'result',
      );

    it('joins its links in order, and not in reverse or in part', () => {
      assert.deepEqual(ends(['r', 's'], ['r', 's']), ['c']);
      assert.deepEqual(ends(['r', 's'], ['s', 'r']), []);
      assert.deepEqual(ends(['r', 's'], ['r']), []);
    });

    it('needs every link of a long chain', () => {
      assert.deepEqual(ends(['r', 's', 't', 'u'], ['r', 's', 't', 'u']), ['e']);
      assert.deepEqual(ends(['r', 's', 't', 'u'], ['r', 's', 'u']), []);
    });

    it('does not split an edge into links', () => {
      assert.deepEqual(reason([chain(['r', 's'], 't'), path('t')]).fillers('a', 'r'), []);
    });

    it('feeds a wanted relation through relations that are not wanted', () => {
      const axioms = [
        chain(['r', 's'], 'rs'),
        chain(['rs', 't'], 'rst'),
        subProperty('rst', 'wanted'),
        path('r', 's', 't'),
      ];
      assert.deepEqual(reason(axioms, { wanted: ['wanted'] }).fillers('a', 'wanted'), ['d']);
    });
  });

  describe('domain', () => {
    it('classifies what has an edge, and not its filler', () => {
      const found = reason([path('r'), domain('r', 'bearer')], { wanted: [] });
      assert.deepEqual(found.superclasses('a'), ['a', 'bearer']);
      assert.deepEqual(found.superclasses('b'), ['b']);
    });

    it('holds for a sub-property, and not for a super-property', () => {
      const axioms = [path('r'), domain('s', 'bearer')];
      assert.deepEqual(reason([...axioms, subProperty('r', 's')]).superclasses('a'), [
        'a',
        'bearer',
      ]);
      assert.deepEqual(reason([...axioms, subProperty('s', 'r')]).superclasses('a'), ['a']);
    });

    it('holds for the result of a chain that nobody asks for', () => {
      const axioms = [path('r', 's'), chain(['r', 's'], 't'), domain('t', 'bearer')];
      const found = reason(axioms, { wanted: [] });
      assert.deepEqual(found.superclasses('a'), ['a', 'bearer']);
      assert.deepEqual(found.superclasses('b'), ['b']);
    });
  });

  describe('range', () => {
    it('holds of the thing that an edge leads to, and not of its whole class', () => {
      const found = reason([path('r'), range('r', 'whole'), isA('x', some('s', 'b'))]);
      assert.deepEqual(found.fillers('a', 'r'), ['b', 'whole']);
      assert.deepEqual(found.superclasses('b'), ['b']);
      assert.deepEqual(found.fillers('x', 's'), ['b']);
    });

    it('combines with the filler to meet a definition', () => {
      const found = reason([path('r'), range('r', 'whole'), defined('both', and('b', 'whole'))]);
      assert.deepEqual(found.fillers('a', 'r'), ['b', 'both', 'whole']);
    });

    it('makes the source unsatisfiable when the filler is outside it, and not the filler', () => {
      const found = reason([path('r'), range('r', 'whole'), disjoint('b', 'whole')]);
      assert.deepEqual(found.unsatisfiable(), ['a']);
    });

    it('classifies the individual that an edge leads to, and not the one that it leaves', () => {
      const found = reason([edge('i', 'r', 'j'), range('r', 'whole')]);
      assert.deepEqual([found.superclasses('i'), found.superclasses('j')], [[], ['whole']]);
    });

    describe('of the result of a chain', () => {
      const axioms = [path('r', 's'), chain(['r', 's'], 't'), range('t', 'whole')];

      it("holds on the joined edge, and not on the last link's own", () => {
        assert.deepEqual(reason(axioms).fillers('a', 't'), ['c', 'whole']);
        assert.deepEqual(reason(axioms).fillers('b', 's'), ['c']);
      });

      it('is checked even if nobody asks for the result', () => {
        const found = reason([...axioms, disjoint('c', 'whole')], { wanted: [] });
        assert.deepEqual(found.unsatisfiable(), ['a']);
      });
    });
  });

  describe('inverse', () => {
    const inverses = inverse('part_of', 'has_part');

    it('turns round an edge between individuals, from either relation', () => {
      const found = reason([inverses, edge('i', 'part_of', 'j'), edge('j', 'has_part', 'k')]);
      assert.deepEqual(found.edges('j'), ['has_part i', 'has_part k']);
      assert.deepEqual(found.edges('k'), ['part_of j']);
    });

    it('says nothing of every B when every A is part of some B', () => {
      assert.deepEqual(reason([inverses, path('part_of')]).fillers('b', 'has_part'), []);
    });

    it('says nothing of every B when an individual is part of some B', () => {
      const found = reason([inverses, type('i', and('a', some('part_of', 'b')))]);
      assert.deepEqual(found.fillers('b', 'has_part'), []);
    });

    it('holds for a sub-property, and not for a super-property', () => {
      const back = (axiom) => reason([inverses, edge('i', 'r', 'j'), axiom]).edges('j');
      assert.deepEqual(back(subProperty('r', 'part_of')), ['has_part i']);
      assert.deepEqual(back(subProperty('part_of', 'r')), []);
    });

    it('shows no half-made link of a long chain among the edges', () => {
      const edges = [edge('i', 'r', 'j'), edge('j', 's', 'k'), edge('k', 't', 'l')];
      const found = reason([edges, chain(['r', 's', 't'], 'u'), inverse('u', 'v')]);
      assert.deepEqual([found.edges('i'), found.edges('l')], [['r j', 'u l'], ['v i']]);
    });
  });

  describe('symmetry', () => {
    it('holds between individuals, and not between classes', () => {
      const found = reason([inverse('near', 'near'), edge('i', 'near', 'j'), path('near')]);
      assert.deepEqual(found.edges('j'), ['near i']);
      assert.deepEqual(found.fillers('b', 'near'), []);
    });
  });
});
