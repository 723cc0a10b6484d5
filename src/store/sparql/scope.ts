import {
  expressionsOf,
  isGrouped,
  isVariable,
  operationsOf,
  type Expression,
  type Group,
  type Pattern,
  type Select,
  type Variable,
} from './algebra.js';

export type Variables = ReadonlySet<Variable>;

/** What a pattern does with variables. */
export interface Scope {
  /** Those that some solution may bind. */
  readonly maybe: Variables;
  /** Those that every solution binds. */
  readonly certain: Variables;
  readonly mentioned: Variables;
  /**
   * Those for which a value from outside would change the pattern's meaning, where it should only
   * narrow its solutions, or which LATERAL may not be given. With `ANY`, all would.
   */
  readonly sensitive: Variables;
}

const ANY = '*';
const NONE: Variables = new Set();
const VOLATILE = ['RAND', 'UUID', 'STRUUID', 'BNODE'];

const scopes = new WeakMap<Pattern, Scope>();

export function scopeOf(pattern: Pattern): Scope {
  let scope = scopes.get(pattern);
  if (!scope) scopes.set(pattern, (scope = examine(pattern)));
  return scope;
}

export function variablesIn(expression: Expression): Variable[] {
  if (typeof expression === 'string') return isVariable(expression) ? [expression] : [];
  const { args, group } = expression;
  return [...args.flatMap(variablesIn), ...(group ? scopeOf(group).mentioned : [])];
}

/** Whether it has another value each time, so that how often it is worked out shows. */
export function isVolatile(expression: Expression): boolean {
  return operationsOf(expression).some(({ operator }) => VOLATILE.includes(operator));
}

/** Whether running it once for each row that binds these gives the same as joining it to the rows. */
export function canLookUp(pattern: Pattern, bound: Variables): boolean {
  const { sensitive } = scopeOf(pattern);
  return !sensitive.has(ANY) && !overlap(sensitive, bound);
}

export function overlap(some: Iterable<Variable>, others: Variables): boolean {
  for (const variable of some) if (others.has(variable)) return true;
  return false;
}

export function within(some: Iterable<Variable>, others: Variables): boolean {
  for (const variable of some) if (!others.has(variable)) return false;
  return true;
}

export function union(...sets: Iterable<Variable>[]): Set<Variable> {
  const all = new Set<Variable>();
  for (const set of sets) for (const variable of set) all.add(variable);
  return all;
}

export function among(some: Iterable<Variable>, others: Variables): Set<Variable> {
  return new Set([...some].filter((variable) => others.has(variable)));
}

export function without(some: Iterable<Variable>, others: Variables): Set<Variable> {
  return new Set([...some].filter((variable) => !others.has(variable)));
}

function examine(pattern: Pattern): Scope {
  switch (pattern.kind) {
    case 'triple': {
      const { subject, predicate, object, graph } = pattern;
      const all = new Set([subject, predicate, object, graph].filter(isVariable));
      return { maybe: all, certain: all, mentioned: all, sensitive: NONE };
    }
    case 'values': {
      const { variables, rows } = pattern;
      const all = new Set(variables);
      const certain = new Set(variables.filter((_, at) => rows.every((row) => row[at])));
      return { maybe: all, certain, mentioned: all, sensitive: all };
    }
    case 'bind':
    case 'filter': {
      const { expression } = pattern;
      const maybe = pattern.kind === 'bind' ? new Set([pattern.variable]) : NONE;
      const isConstant = typeof expression === 'string' && !isVariable(expression);
      const mentioned = union(maybe, variablesIn(expression));
      return { maybe, certain: isConstant ? maybe : NONE, mentioned, sensitive: maybe };
    }
    case 'union': {
      const all = pattern.branches.map(scopeOf);
      const ofAll = (key: keyof Scope): Variables => union(...all.map((scope) => scope[key]));
      return {
        maybe: ofAll('maybe'),
        certain: all.map(({ certain }) => certain).reduce(among),
        mentioned: ofAll('mentioned'),
        sensitive: ofAll('sensitive'),
      };
    }
    case 'optional': {
      const { sensitive } = scopeOf(withoutFilters(pattern.group));
      return { ...scopeOf(pattern.group), certain: NONE, sensitive };
    }
    case 'minus':
      return { ...scopeOf(pattern.group), maybe: NONE, certain: NONE };
    case 'lateral':
      return scopeOf(pattern.group);
    case 'graph':
    case 'service': {
      const { maybe, certain, mentioned, sensitive } = scopeOf(pattern.group);
      const name = variablesIn(pattern.name);
      return {
        maybe: union(maybe, name),
        certain: union(certain, name),
        mentioned: union(mentioned, name),
        sensitive,
      };
    }
    case 'group':
      return examineParts(pattern.parts);
    case 'select':
      return examineSelect(pattern);
  }
}

export function withoutFilters({ parts }: Group): Group {
  return { kind: 'group', parts: parts.filter(({ kind }) => kind !== 'filter') };
}

/** Whether a part works on the rows of the parts before it, where the others are only joined to them. */
export function isModifier({ kind }: Pattern): boolean {
  return kind === 'optional' || kind === 'minus' || kind === 'bind';
}

/** What a part makes certain, where these are so before it. */
export function madeCertain(part: Pattern, before: Variables): Variables {
  const isAlias =
    part.kind === 'bind' && isVariable(part.expression) && before.has(part.expression);
  return scopeOf(part)[isAlias ? 'maybe' : 'certain'];
}

/** Whether these parts mean the same with others beside them, in one group, that bind these variables. */
export function canJoinWithin(parts: readonly Pattern[], bound: Variables): boolean {
  const { loose } = examineParts(parts);
  return !loose.has(ANY) && !overlap(loose, bound);
}

/** `loose` has the variables that an OPTIONAL, MINUS, BIND or FILTER of its own looks at while they may be unbound. */
function examineParts(parts: readonly Pattern[]): Scope & { loose: Variables } {
  const scope = {
    maybe: union(),
    certain: union(),
    mentioned: union(),
    sensitive: union(),
    loose: union(),
  };
  const add = (key: keyof typeof scope, variables: Iterable<Variable>): void => {
    for (const variable of variables) scope[key].add(variable);
  };
  const isFilter = ({ kind }: Pattern): number => Number(kind === 'filter');
  for (const part of parts.toSorted((a, b) => isFilter(a) - isFilter(b))) {
    const { maybe, mentioned, sensitive } = scopeOf(part);
    if (isModifier(part) || isFilter(part)) add('loose', without(mentioned, scope.certain));
    if ('expression' in part && isVolatile(part.expression)) add('loose', [ANY]);
    // MINUS takes nothing from rows with which it shares no variable, and would share any from outside.
    if (part.kind === 'minus' && !overlap(scopeOf(part.group).certain, scope.certain))
      add('loose', [ANY]);
    add('sensitive', sensitive);
    add('certain', madeCertain(part, scope.certain));
    add('maybe', maybe);
    add('mentioned', mentioned);
  }
  add('sensitive', scope.loose);
  return scope;
}

function examineSelect(select: Select): Scope {
  const { columns, groupBy, values, limit, offset } = select;
  const inner = scopeOf(select.where);
  const maybe = new Set(columns.map(({ variable }) => variable));
  const named = union(...expressionsOf(select).map(variablesIn), values?.variables ?? []);
  const mentioned = union(
    maybe,
    inner.mentioned,
    named,
    groupBy.flatMap((key) => key.variable ?? []),
  );
  const certain = among(maybe, inner.certain);
  const isWhole = limit === undefined && !offset && !expressionsOf(select).some(isVolatile);
  const passed = isWhole && !(isGrouped(select) && values) ? certain : NONE;
  // Oxigraph cannot carry a row through an aggregate that has no GROUP BY.
  const isOneGroup = groupBy.length === 0 && isGrouped(select);
  const sensitive = union(without(mentioned, passed), inner.sensitive, isOneGroup ? [ANY] : []);
  return { maybe, certain, mentioned, sensitive };
}
