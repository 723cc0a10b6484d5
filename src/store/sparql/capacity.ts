import { QueryError } from '../../platform/query-error.js';
import {
  expressionsOf,
  type Expression,
  type Operation,
  type Path,
  type Pattern,
  type Query,
  type Select,
} from './algebra.js';

// Oxigraph recurses on a list as it does on nesting, and does not recover from a full stack. It has
// 1 MiB of its own and shares a worker's 4 MiB. The figures are the bytes of the first that a level
// takes in 0.5.11, or its like share of the second where that is more. docs/limits.md states the outcome.

const STACK = 980_000;
const PATTERN = 1264;
const BRANCH = 464;
const PATH_STEP = 784;
const BRACKET = 1200;
const BUILT_IN = 4400;
const ITEM = 100;

/** The list of an IN takes stack too, so a longer one is run in parts. */
export const MOST_ITEMS = 1000;

/** A request cannot spell out half as many, so only copying gets there. */
const MOST_TERMS = 1_000_000;

const BUILT_IN_NAME = /^(?!IN$|NOT IN$)[A-Z]/;

interface Need {
  readonly stack: number;
  readonly terms: number;
}

type Node = Pattern | Path | Expression;

const TERM: Need = { stack: 0, terms: 1 };

/** A repair may put one node in many places, which must not be walked once for each. */
const needs = new WeakMap<object, Need>();

/** Whether Oxigraph can take this with `spare`, a share of its stack, left over. */
export function fits(node: Node, spare = 0): boolean {
  const { stack, terms } = needOf(node);
  return stack <= STACK * (1 - spare) && terms <= MOST_TERMS;
}

export function checkCapacity({ solutions, described }: Query): void {
  if (needOf(solutions).terms > MOST_TERMS) {
    throw new QueryError(
      'refused',
      'The query has over a million terms once each use of a column, and the left side of each IN ' +
        'for each item, is written out. Use BIND to work such a value out once.',
    );
  }
  if (fits(solutions, (described.length * PATTERN) / STACK)) return;
  throw new QueryError(
    'refused',
    'The query is too long a chain for the engine, which has room for 750 patterns or columns, ' +
      '800 arithmetic operators, 1,200 steps of a path, or 2,000 UNIONs or FILTERs, and for fewer ' +
      'of each if one is inside another. Use VALUES or IN for a long list, or split the query.',
  );
}

function needOf(node: Node): Need {
  if (typeof node === 'string') return TERM;
  let need = needs.get(node);
  if (!need) needs.set(node, (need = measured(node)));
  return need;
}

function measured(node: Exclude<Node, string>): Need {
  if ('items' in node)
    return node.operator === '!' ? TERM : above(node.items, node.items.length * PATH_STEP);
  if ('operator' in node) return ofOperation(node);
  if ('expression' in node) return needOf(node.expression);
  if ('group' in node) return needOf(node.group);
  switch (node.kind) {
    case 'triple':
      return needOf(node.predicate);
    case 'values':
      return TERM;
    case 'union':
      return above(node.branches, node.branches.length * BRANCH);
    case 'select':
      return ofSelect(node);
    case 'group': {
      const filters = node.parts.filter(({ kind }) => kind === 'filter').length;
      return above(node.parts, filters * BRANCH + (node.parts.length - filters) * PATTERN);
    }
  }
}

function ofOperation({ operator, args, group }: Operation): Need {
  const chain = operator === '&&' || operator === '||' ? args.length * BRANCH : 0;
  const own = BUILT_IN_NAME.test(operator) ? BUILT_IN : BRACKET;
  const need = above(group ? [group] : args, own + chain);
  if (operator !== 'IN' && operator !== 'NOT IN') return need;
  const items = args.length - 1;
  return {
    stack: need.stack + Math.min(items, MOST_ITEMS) * ITEM,
    terms: need.terms + Math.max(items - 1, 0) * (needOf(args[0]!).terms - 1),
  };
}

function ofSelect(select: Select): Need {
  const { columns, groupBy, having, orderBy, isDistinct, limit, offset, values, where } = select;
  const binds = [...columns, ...groupBy].filter(({ expression }) => expression !== undefined);
  // Whatever is worked out may be an aggregate, and so bring a grouping.
  const clauses = [isDistinct, binds[0], orderBy[0], limit ?? offset, values];
  const levels = binds.length + clauses.filter(Boolean).length;
  return above([where, ...expressionsOf(select)], levels * PATTERN + having.length * BRANCH);
}

function above(parts: readonly Node[], own: number): Need {
  let [deepest, terms] = [0, 1];
  for (const need of parts.map(needOf)) {
    deepest = Math.max(deepest, need.stack);
    terms += need.terms;
  }
  return { stack: own + deepest, terms };
}
