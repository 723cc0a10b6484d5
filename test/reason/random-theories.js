import fc from 'fast-check';
import {
  and,
  chain,
  defined,
  disjoint,
  domain,
  edge,
  inverse,
  isA,
  not,
  range,
  some,
  subProperty,
  transitive,
  type,
} from './notation.js';

/** Few names, so that axioms meet each other often. */
export const NAMES = { classes: [...'ABCDEFGH'], relations: [...'rstu'], individuals: [...'ijk'] };

const name = fc.constantFrom(...NAMES.classes);
const relation = fc.constantFrom(...NAMES.relations);
const individual = fc.constantFrom(...NAMES.individuals);
const made = (make, ...parts) => fc.tuple(...parts).map((values) => make(...values));
const weighted = (...choices) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const existential = made(some, relation, name);
const concept = weighted(
  [6, name],
  [4, existential],
  [1, made(some, relation, fc.constant('Thing'))],
  [2, made(and, name, existential)],
  [1, made(and, name, name, name)],
  [1, made(some, relation, made(and, name, name))],
  [1, made(some, relation, existential)],
);
const links = (length) => fc.array(relation, { minLength: length, maxLength: length });

/** Each shape of statement, with how often it is drawn. */
export const SHAPES = {
  subclass: [4, made(isA, name, name)],
  existential: [10, made(isA, name, existential)],
  intersection: [2, made(defined, name, made(and, name, name))],
  definition: [3, made(defined, name, made(and, name, existential))],
  'general inclusion': [4, made(isA, concept, concept)],
  complement: [1, made(defined, name, made(and, name, made(not, name)))],
  disjointness: [1, made(disjoint, name, name)],
  'sub-property': [2, made(subProperty, relation, relation)],
  transitivity: [2, made(transitive, relation)],
  chain: [3, made(chain, links(2), relation)],
  'long chain': [2, made(chain, links(3), relation)],
  domain: [2, made(domain, relation, concept)],
  range: [2, made(range, relation, concept)],
  inverse: [2, made(inverse, relation, relation)],
  type: [2, made(type, individual, concept)],
  edge: [4, made(edge, individual, relation, individual)],
};

const statement = weighted(
  ...Object.entries(SHAPES).map(([shape, [weight, axioms]]) => [
    weight,
    axioms.map((drawn) => ({ shape, axioms: [drawn].flat() })),
  ]),
);

export const statements = fc.array(statement, { maxLength: 28, size: 'max' });

export const axiomsOf = (drawn) => [
  ...NAMES.individuals.map((it) => type(it, 'Thing')),
  ...drawn.flatMap(({ axioms }) => axioms),
];

/**
 * OWL 2 EL requires the last link of a chain to have the ranges of the chain's result, and the
 * rules are complete only then. Passing ranges down to last links brings any theory into line.
 */
export function withinEl(axioms) {
  const ranges = new Map();
  const note = (axiom) => ranges.set(JSON.stringify(axiom), axiom);
  axioms.filter(({ kind }) => kind === 'range').forEach(note);
  for (const axiom of ranges.values()) {
    for (const { kind, chain, sup } of axioms) {
      if (kind === 'chain' && sup === axiom.relation) note(range(chain.at(-1), axiom.concept));
    }
  }
  const isLastLink = ({ relation }) =>
    axioms.some(({ chain }) => chain?.length > 1 && chain.at(-1) === relation);
  return [...axioms, ...[...ranges.values()].filter(isLastLink)];
}
