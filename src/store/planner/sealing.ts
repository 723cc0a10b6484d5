import {
  call,
  groupOf,
  isGrouped,
  rewritten,
  selectOf,
  type Group,
  type Operation,
  type Pattern,
  type Select,
  type Variable,
} from '../sparql/algebra.js';
import { scopeOf, union, without, type Variables } from '../sparql/scope.js';

// Oxigraph has an optimiser of its own, which cannot be turned off. A plan is written so as to get past it.

/** The most rows that Oxigraph can count. */
const NO_LIMIT = 2 ** 32 - 1;

/** It moves no pattern or filter into or out of a subquery that has a LIMIT, and it joins two of those by hashing. */
export function sealed(
  variables: Variables,
  parts: readonly Pattern[],
  isDistinct = false,
): Pattern {
  if (parts.length === 1 && parts[0]!.kind === 'select' && !isDistinct) return parts[0]!;
  return { ...selectOf(variables, groupOf(...parts), isDistinct), limit: NO_LIMIT };
}

/** One row for each value of some variables, with how many it stands for as `weight`. */
export function counted(
  keys: Variables,
  parts: readonly Pattern[],
  weight: Variable,
  earlier?: Variable,
): Select {
  const { columns, ...select } = selectOf(keys, groupOf(...parts));
  return {
    ...select,
    columns: [...columns, { variable: weight, expression: countBy(earlier) }],
    groupBy: [...keys].map((expression) => ({ expression })),
    limit: NO_LIMIT,
  };
}

export function countBy(weight: Variable | undefined): Operation {
  return { ...(weight ? call('SUM', weight) : call('COUNT')), aggregate: { isDistinct: false } };
}

export function sealedLimit(limit: number | undefined): number {
  return Math.min(limit ?? NO_LIMIT, NO_LIMIT);
}

/**
 * It takes a variable to be unbound after any subquery that is run for each row and does not select
 * it, and drops the filters that use it. So each such subquery selects all that the row may bind.
 */
export function withRowsCarried<T extends Group | Select>(
  root: T,
  outside: Variables = union(),
): T {
  if (root.kind === 'select') {
    const extra = [...without(outside, scopeOf(root).maybe)];
    const { columns, groupBy, where } = root;
    const isOneGroup = groupBy.length === 0 && isGrouped(root);
    const carried = isOneGroup ? [] : extra;
    const inside = withRowsCarried(where, isOneGroup ? union() : outside);
    return {
      ...inExists(root, union(outside, scopeOf(where).maybe)),
      where: inside,
      columns: [...columns, ...carried.map((variable) => ({ variable }))],
      groupBy:
        groupBy.length > 0 ? [...groupBy, ...carried.map((expression) => ({ expression }))] : [],
    };
  }
  const bound = union(outside);
  const parts = root.parts.map((part): Pattern => {
    const done = carriedInto(part, outside, union(bound));
    for (const variable of scopeOf(part).maybe) bound.add(variable);
    return done;
  });
  return { ...root, parts };
}

function carriedInto(part: Pattern, outside: Variables, bound: Variables): Pattern {
  if (part.kind === 'group' || part.kind === 'select') return withRowsCarried(part, outside);
  if (part.kind === 'union')
    return { ...part, branches: part.branches.map((branch) => withRowsCarried(branch, outside)) };
  if ('group' in part)
    return {
      ...part,
      group: withRowsCarried(part.group, part.kind === 'lateral' ? bound : outside),
    };
  return 'expression' in part ? inExists(groupOf(part), bound).parts[0]! : part;
}

function inExists<T extends Group | Select>(root: T, bound: Variables): T {
  return rewritten(root.kind === 'select' ? { ...root, where: groupOf() } : root, {
    expression: (node, inner) =>
      typeof node !== 'string' && node.group
        ? { ...node, group: withRowsCarried(node.group, bound) }
        : inner(node),
  });
}
