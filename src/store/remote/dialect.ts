import { quote } from '../../formats/problem.js';
import { QueryError } from '../../platform/query-error.js';
import { FALSE, TRUE, integer, isIri, type Term } from '../../rdf/term.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { withoutRepeats } from '../repairs/graphs.js';
import {
  call,
  contentsOf,
  groupOf,
  isGrouped,
  rewritten,
  type Expression,
  type Pattern,
  type Query,
  type Select,
} from '../sparql/algebra.js';
import { canLookUp, scopeOf, within } from '../sparql/scope.js';
import type { Row } from '../store.js';

// What a query needs before an external engine, and above all Virtuoso, answers it as the embedded store does.

/** Virtuoso refuses a few thousand. */
export const MOST_VALUES = 1000;

const IS_TEST =
  /^(?:[=<>!&|]{1,2}|(?:NOT )?(?:IN|EXISTS)|IS\w+|STR(?:STARTS|ENDS)|CONTAINS|REGEX|BOUND|SAMETERM|LANGMATCHES)$/;

const TRUTHS = new Map<Term | undefined, Term>([
  [integer(0), FALSE],
  [integer(1), TRUE],
]);

/** On Virtuoso these reach SQL, and the network. */
export function refuseExtensions({ solutions }: Query): void {
  for (const { operator } of contentsOf(solutions).operations) {
    if (!/^<.+>$/.test(operator) || operator.startsWith(`<${NAMESPACES.xsd}`)) continue;
    const name = quote(operator.slice(1, -1), 200);
    throw new QueryError('refused', `The function ${name} is not one of SPARQL's own.`);
  }
}

/** Virtuoso gives the result of a test as 1 or 0. */
export function withTruths(rows: Row[], { solutions }: Query): Row[] {
  const named = contentsOf(solutions).patterns.flatMap((pattern) =>
    pattern.kind === 'select' ? pattern.columns : pattern.kind === 'bind' ? [pattern] : [],
  );
  for (const { variable, expression = '' } of named) {
    if (typeof expression === 'string' || !IS_TEST.test(expression.operator)) continue;
    const name = variable.slice(1);
    for (const row of rows)
      if (TRUTHS.has(row[name])) Object.assign(row, { [name]: TRUTHS.get(row[name]) });
  }
  return rows;
}

/** Queries whose rows together are this one's, and that each have a part of its longest list of values. */
export function inParts(query: Query): Query[] {
  const { solutions } = query;
  const { parts } = solutions.where;
  const long = parts.find((part) => part.kind === 'values' && part.rows.length > MOST_VALUES);
  if (long?.kind !== 'values' || isGrouped(solutions) || solutions.limit !== undefined)
    return [query];
  return Array.from({ length: Math.ceil(long.rows.length / MOST_VALUES) }, (_, at) => {
    const some = { ...long, rows: long.rows.slice(at * MOST_VALUES, (at + 1) * MOST_VALUES) };
    const where = groupOf(...parts.map((part) => (part === long ? some : part)));
    return { ...query, solutions: { ...solutions, where } };
  });
}

/**
 * Virtuoso loses rows of a DISTINCT or grouped subquery that it runs for each row of another pattern.
 * It does not do so if it is made to keep the written order, and the subquery comes first.
 */
export function joinsSubquery({ solutions }: Query): boolean {
  let isFound = false;
  const isSubquery = (part: Pattern): boolean =>
    part.kind === 'select' || (part.kind === 'group' && part.parts.some(isSubquery));
  rewritten(solutions, {
    parts: (parts) => ((isFound ||= parts.length > 1 && parts.some(isSubquery)), parts),
  });
  return isFound;
}

/** Virtuoso cannot compile a MINUS of only VALUES. Where triples bind its variables, a filter does the same. */
export function withoutMinusValues(select: Select): Select {
  const asFilter = (part: Pattern, at: number, parts: Pattern[]): Pattern => {
    const [only, other] = part.kind === 'minus' ? part.group.parts : [];
    if (only?.kind !== 'values' || other || only.rows.length === 0) return part;
    const { variables, rows } = only;
    const isPlain = rows.flat().every((term) => term && isIri(term)) && variables.length > 1;
    if (!isPlain || !within(variables, scopeOf(groupOf(...parts.slice(0, at))).certain))
      return part;
    const differs = (row: readonly (Term | undefined)[]): Expression =>
      call('||', ...row.map((term, column) => call('!=', variables[column]!, term!)));
    return { kind: 'filter', expression: call('&&', TRUE, ...rows.map(differs)) };
  };
  return rewritten(select, { parts: (parts) => parts.map(asFilter) });
}

/** Virtuoso may fail on a literal that reaches one branch of a UNION as a subject, unless each has its own VALUES. */
export function withValuesInBranches(select: Select): Select {
  return rewritten(select, {
    parts(parts) {
      const [values, next, ...rest] = parts;
      if (values?.kind !== 'values' || next?.kind !== 'union') return parts;
      const isMixed = values.rows.flat().some((term) => term && !isIri(term));
      if (!isMixed || !canLookUp(next, scopeOf(values).maybe)) return parts;
      const branches = next.branches.map((branch) => groupOf(values, ...branch.parts));
      return [{ kind: 'union', branches }, ...rest];
    },
  });
}

/** A DISTINCT hides repeats by itself, unless an aggregate or a subquery counts them first. */
export function withSetsOfTriples(query: Query): Select {
  const { solutions } = query;
  const selects = contentsOf(solutions).patterns.filter(({ kind }) => kind === 'select');
  return solutions.isDistinct && !isGrouped(solutions) && selects.length === 1
    ? solutions
    : withoutRepeats(query, () => true, { inBlocks: true });
}
