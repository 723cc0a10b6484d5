import type { Term } from '../../rdf/term.js';

// A query as plain values, with every IRI in full. Wherever a term may be a variable, it is `?name`.

export type Variable = string;

export interface Path {
  readonly operator: '/' | '|' | '^' | '*' | '+' | '?' | '!';
  readonly items: readonly (Term | Path)[];
}

export interface Triple {
  readonly kind: 'triple';
  readonly subject: Term;
  readonly predicate: Term | Path;
  readonly object: Term;
  /** Where it is matched, once GRAPH has been brought down to the triples. */
  readonly graph?: Term;
}

export interface Values {
  readonly kind: 'values';
  readonly variables: readonly Variable[];
  readonly rows: readonly (readonly (Term | undefined)[])[];
}

export interface Group {
  readonly kind: 'group';
  readonly parts: readonly Pattern[];
}

export interface Column {
  readonly variable: Variable;
  readonly expression?: Expression;
}

export interface Select {
  readonly kind: 'select';
  readonly isDistinct: boolean;
  readonly columns: readonly Column[];
  readonly where: Group;
  readonly groupBy: readonly { readonly expression: Expression; readonly variable?: Variable }[];
  readonly having: readonly Expression[];
  /** Joined after the grouping. Without one, it is a part of `where`. */
  readonly values?: Values;
  readonly orderBy: readonly { readonly expression: Expression; readonly isDescending: boolean }[];
  readonly offset?: number;
  readonly limit?: number;
}

export type Pattern = (
  | Triple
  | Values
  | Group
  | Select
  | { readonly kind: 'union'; readonly branches: readonly Group[] }
  /** Only a plan has LATERAL, which runs its group once for each row so far. */
  | { readonly kind: 'optional' | 'minus' | 'lateral'; readonly group: Group }
  | { readonly kind: 'graph' | 'service'; readonly name: Term; readonly group: Group }
  | { readonly kind: 'bind'; readonly variable: Variable; readonly expression: Expression }
  | { readonly kind: 'filter'; readonly expression: Expression }
) & {
  /** How many rows a plan expects after it. */
  readonly expected?: number;
};

export interface Operation {
  /** A sign, a keyword in capitals, or a function's IRI in angle brackets. */
  readonly operator: string;
  readonly args: readonly Expression[];
  /** Of EXISTS and NOT EXISTS. */
  readonly group?: Group;
  readonly aggregate?: { readonly isDistinct: boolean; readonly separator?: string };
}

export type Expression = Term | Operation;

export interface Dataset {
  readonly defaultGraphs: string[];
  readonly namedGraphs: string[];
}

export interface Query {
  readonly form: 'select' | 'ask' | 'construct' | 'describe';
  readonly base: string;
  readonly prefixes: Readonly<Record<string, string>>;
  /** What its FROM clauses name. */
  readonly dataset?: Dataset;
  /** The triples that CONSTRUCT makes of each solution. */
  readonly template: readonly Triple[];
  readonly described: readonly Term[];
  readonly solutions: Select;
  /** Gives a variable that the query does not use, and that no result shows. */
  readonly fresh: () => Variable;
}

export function isVariable(node: Expression | Path | undefined): node is `?${string}` {
  return typeof node === 'string' && node.startsWith('?');
}

export function groupOf(...parts: Pattern[]): Group {
  return { kind: 'group', parts };
}

export function selectOf(variables: Iterable<Variable>, where: Group, isDistinct = false): Select {
  const columns = [...variables].map((variable) => ({ variable }));
  return { kind: 'select', isDistinct, columns, where, groupBy: [], having: [], orderBy: [] };
}

export function call(operator: string, ...args: Expression[]): Operation {
  return { operator, args };
}

/** The expressions of a SELECT that are outside its WHERE. */
export function expressionsOf({ columns, groupBy, having, orderBy }: Select): Expression[] {
  return [...columns, ...groupBy, ...orderBy]
    .flatMap(({ expression }) => expression ?? [])
    .concat(having);
}

/** An expression's operations at any depth, but not those in the pattern of an EXISTS. */
export function operationsOf(expression: Expression): Operation[] {
  return typeof expression === 'string'
    ? []
    : [expression, ...expression.args.flatMap(operationsOf)];
}

export function aggregatesOf(select: Select): Operation[] {
  return expressionsOf(select)
    .flatMap(operationsOf)
    .filter(({ aggregate }) => aggregate);
}

export function isGrouped(select: Select): boolean {
  return select.groupBy.length > 0 || aggregatesOf(select).length > 0;
}

/** Each method is given the nodes of its sort, outermost first, and `inner` to go on inside one. */
export interface Rewriter {
  readonly pattern?: (pattern: Pattern, inner: (pattern: Pattern) => Pattern) => Pattern;
  /** The parts of each group, once they are rewritten. */
  readonly parts?: (parts: Pattern[]) => Pattern[];
  readonly expression?: (node: Expression, inner: (node: Expression) => Expression) => Expression;
}

/** A group stays a group, and a rewriter must give a SELECT for a SELECT. */
export function rewritten<T extends Group | Select>(root: T, rewriter: Rewriter): T {
  const pattern = (node: Pattern): Pattern =>
    rewriter.pattern?.(node, inPattern) ?? inPattern(node);
  const expression = (node: Expression): Expression =>
    rewriter.expression?.(node, inExpression) ?? inExpression(node);
  const { parts: together = (parts) => parts } = rewriter;
  const group = ({ parts }: Group): Group => ({
    kind: 'group',
    parts: together(parts.map(pattern)),
  });
  const holder = <H extends { expression?: Expression }>(node: H): H =>
    node.expression === undefined ? node : { ...node, expression: expression(node.expression) };

  function inExpression(node: Expression): Expression {
    if (typeof node === 'string') return node;
    return { ...node, args: node.args.map(expression), group: node.group && group(node.group) };
  }

  function inPattern(node: Pattern): Pattern {
    if (node.kind === 'group') return group(node);
    if (node.kind === 'union') return { ...node, branches: node.branches.map(group) };
    if ('group' in node) return { ...node, group: group(node.group) };
    if ('expression' in node) return holder(node);
    if (node.kind !== 'select') return node;
    return {
      ...node,
      columns: node.columns.map(holder),
      where: group(node.where),
      groupBy: node.groupBy.map(holder),
      having: node.having.map(expression),
      orderBy: node.orderBy.map(holder),
    };
  }

  return (root.kind === 'group' ? group(root) : pattern(root)) as T;
}

/** With a change made to every SELECT, the innermost first. */
export function withSelects(root: Select, change: (select: Select) => Select): Select {
  return rewritten(root, {
    pattern(pattern, inner) {
      const done = inner(pattern);
      return done.kind === 'select' ? change(done) : done;
    },
  });
}

/** Every pattern and every operation in a pattern, at any depth. */
export function contentsOf(root: Group | Select): { patterns: Pattern[]; operations: Operation[] } {
  const [patterns, operations]: [Pattern[], Operation[]] = [[], []];
  rewritten(root, {
    pattern: (node, inner) => (patterns.push(node), inner(node)),
    expression: (node, inner) => (typeof node !== 'string' && operations.push(node), inner(node)),
  });
  return { patterns, operations };
}
