import { isIri, type Term } from '../../rdf/term.js';
import {
  groupOf,
  isVariable,
  selectOf,
  type Expression,
  type Group,
  type Pattern,
  type Variable,
} from '../sparql/algebra.js';
import {
  among,
  canJoinWithin,
  canLookUp,
  isModifier,
  isVolatile,
  madeCertain,
  overlap,
  scopeOf,
  union,
  within,
  without,
  type Variables,
} from '../sparql/scope.js';

/** One part of a group, with what holds it in place. Sets of steps are bits, by their order in the query. */
export interface Step {
  readonly bit: bigint;
  readonly part: Pattern;
  /** The variables that must be certain before it. */
  readonly needs: Variables;
  /** The steps that must come before it. */
  readonly after: bigint;
  /** A pattern that a join with does the same as this filter, and so can start the group. */
  readonly seed?: { readonly pattern: Pattern; readonly after: bigint };
  /** A group that MINUS with does the same as this filter, once these variables are certain. */
  readonly unless?: { readonly group: Group; readonly shared: Variables };
}

/** The variables that rows from outside a group bind. */
export interface Outside {
  readonly maybe: Variables;
  readonly certain: Variables;
}

/**
 * A group's parts, free to be taken in any order that keeps its meaning. Joins commute. OPTIONAL,
 * MINUS, BIND and FILTER each do something to one row by the values of some variables, and so may
 * go wherever those have the same values: anywhere that a variable is certain, if it was where they
 * stood, and otherwise on the same side of all that may bind it.
 */
export function stepsOf(group: Group, outside: Outside): Step[] {
  const all = flattened(group);
  const parts = all.filter(({ kind }) => kind !== 'filter');
  const certain = union();
  const placed = parts.map((part) => {
    const { mentioned } = scopeOf(part);
    const needs = among(isModifier(part) ? mentioned : [], certain);
    for (const variable of madeCertain(part, certain)) certain.add(variable);
    const isFixed = part.kind === 'bind' && isVolatile(part.expression);
    return { part, needs, loose: without(isModifier(part) ? mentioned : [], needs), isFixed };
  });
  const before = (count: number, holds: (other: (typeof placed)[number]) => boolean): bigint =>
    placed.reduce((bits, other, at) => (at < count && holds(other) ? bits | bit(at) : bits), 0n);
  const following = (count: number, binds: Variables, loose: Variables, isFixed = false): bigint =>
    before(
      count,
      (other) =>
        isFixed ||
        other.isFixed ||
        overlap(other.loose, binds) ||
        overlap(loose, scopeOf(other.part).maybe),
    );
  const steps: Step[] = placed.map(({ part, needs, loose, isFixed }, at) => ({
    bit: bit(at),
    part,
    needs,
    after: following(at, scopeOf(part).maybe, loose, isFixed),
  }));

  const sure = union(certain, outside.certain);
  const bound = union(outside.maybe, ...parts.map((part) => scopeOf(part).maybe));
  for (const part of all) {
    if (part.kind !== 'filter') continue;
    const { expression } = part;
    const { mentioned } = scopeOf(part);
    const shared = among(mentioned, bound);
    const inner = typeof expression === 'string' ? undefined : expression.group;
    const isJoinable =
      inner &&
      shared.size > 0 &&
      within(shared, sure) &&
      within(shared, scopeOf(inner).certain) &&
      canLookUp(inner, shared);
    const isNegated = typeof expression !== 'string' && expression.operator === 'NOT EXISTS';
    const seed =
      isJoinable && !isNegated
        ? selectOf(shared, inner, true)
        : valuesFor(expression, without(certain, outside.maybe));
    steps.push({
      bit: bit(steps.length),
      part,
      needs: among(mentioned, sure),
      after: following(parts.length, union(), without(mentioned, sure), isVolatile(expression)),
      seed: seed && { pattern: seed, after: following(parts.length, shared, union()) },
      unless: isJoinable && isNegated ? { group: inner, shared } : undefined,
    });
  }
  return steps;
}

/** The same steps, in each way that a triple with a fixed end and one that goes on from it can be taken as one. */
export function pairings(steps: readonly Step[]): Step[][] {
  const triples = steps.filter(({ part }) => part.kind === 'triple');
  return triples.flatMap((anchor) => {
    const { maybe } = scopeOf(anchor.part);
    const links = triples.filter(
      ({ part }) => scopeOf(part).maybe.size > 1 && overlap(maybe, scopeOf(part).maybe),
    );
    // A step that must come between the two keeps them apart.
    const isFree = (link: Step): boolean => anchor.after === link.after;
    return (maybe.size === 1 ? links.filter(isFree) : []).map((link) => {
      const pair = { ...link, bit: anchor.bit | link.bit, part: groupOf(anchor.part, link.part) };
      const [first, second] = anchor.bit < link.bit ? [anchor, link] : [link, anchor];
      return steps.filter((step) => step !== second).map((step) => (step === first ? pair : step));
    });
  });
}

/** A triple that only tests one variable, and so gives each value once however often it is joined. */
export function isAnchor(part: Pattern): boolean {
  return (
    part.kind === 'triple' && typeof part.predicate === 'string' && scopeOf(part).maybe.size === 1
  );
}

function bit(index: number): bigint {
  return 1n << BigInt(index);
}

/** With each condition of an && as a filter of its own, and without the braces that change nothing. */
function flattened({ parts }: Group): Pattern[] {
  return parts.flatMap((part): Pattern[] => {
    if (part.kind === 'filter') {
      const { expression } = part;
      const isAnd = typeof expression !== 'string' && expression.operator === '&&';
      return isAnd ? expression.args.map((each) => ({ kind: 'filter', expression: each })) : [part];
    }
    if (part.kind !== 'group') return [part];
    const inner = flattened(part);
    const beside = union(...parts.map((other) => (other === part ? [] : scopeOf(other).maybe)));
    return canJoinWithin(inner, beside) ? inner : [part];
  });
}

/** The VALUES that a condition amounts to, if it lets one of these variables be only some given terms. */
function valuesFor(condition: Expression, variables: Variables): Pattern | undefined {
  const choices = choicesOf(condition);
  const variable = choices?.[0]?.[0];
  if (!variable || !variables.has(variable) || choices.some(([other]) => other !== variable))
    return;
  const terms = new Set(choices.map(([, term]) => term));
  return { kind: 'values', variables: [variable], rows: [...terms].map((term) => [term]) };
}

function choicesOf(condition: Expression): [Variable, Term][] | undefined {
  if (typeof condition === 'string') return;
  const { operator, args } = condition;
  if (operator === '||') {
    const each = args.map(choicesOf);
    return each.every((choices) => choices !== undefined) ? each.flat() : undefined;
  }
  if (!['=', 'SAMETERM', 'IN'].includes(operator)) return;
  const [variable, ...terms] = operator === 'IN' || isVariable(args[0]) ? args : args.toReversed();
  return isVariable(variable) && terms.every(equalsOnlyItself)
    ? terms.map((term) => [variable, term])
    : undefined;
}

/** An IRI or a string does. A number does not, since 1 = 1.0. */
function equalsOnlyItself(node: Expression): node is Term {
  return typeof node === 'string' && !isVariable(node) && (isIri(node) || !node.endsWith('>'));
}
