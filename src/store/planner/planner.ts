import { entry } from '../../platform/collections.js';
import {
  aggregatesOf,
  contentsOf,
  expressionsOf,
  groupOf,
  isGrouped,
  operationsOf,
  type Expression,
  type Group,
  type Pattern,
  type Select,
} from '../sparql/algebra.js';
import { among, canLookUp, isVolatile, scopeOf, union, variablesIn } from '../sparql/scope.js';
import { COST, UNKNOWN, estimateTriple, estimateValues, sumOf } from './estimates.js';
import { Moves, type Inside, type Planned, type Wanted } from './moves.js';
import { sealedLimit, withRowsCarried } from './sealing.js';
import { bestChain, type Chain, type Given } from './search.js';
import type { Statistics } from './statistics.js';
import { stepsOf } from './steps.js';

/** The search takes time by the square of a group's length. A longer one is left to Oxigraph. */
const MOST_STEPS = 100;

/** Up to this LIMIT, a plan aims at its first rows. It is one plan for all, so that pages fit together. */
const FEW_ROWS = 1000;

const COSTLY = 30_000;
const MOST_WAYS = 6;

const ONE_EMPTY_ROW: Given = { maybe: union(), certain: union(), spreads: new Map(), rows: 1 };

/** The same solutions, by a query whose joins Oxigraph takes in the order and by the means that seem cheapest. */
export function planned(select: Select, statistics: Statistics): Select {
  const plan = new Planner(statistics).select(select, ONE_EMPTY_ROW, {}).make();
  return withRowsCarried({ ...plan, limit: select.limit });
}

class Planner implements Inside {
  private readonly plans = new Map<Pattern, Map<string, Planned<Pattern>>>();

  constructor(private readonly statistics: Statistics) {}

  pattern(pattern: Pattern, given: Given, wanted: Wanted = {}): Planned<Pattern> {
    if (pattern.kind === 'triple')
      return { ...estimateTriple(pattern, given.spreads, this.statistics), make: () => pattern };
    // One plan serves for rows that bind the same variables, and are about as many.
    const size = (count = 0): number => Math.round(Math.log10(count));
    let key = `${size(given.rows)} ${wanted.rows}`;
    for (const variable of scopeOf(pattern).mentioned)
      if (given.maybe.has(variable))
        key += `${variable} ${given.certain.has(variable)} ${size(given.spreads.get(variable)?.distinct)}`;
    const plans = entry(this.plans, pattern, () => new Map<string, Planned<Pattern>>());
    return entry(plans, key, () => this.plan(pattern, given, wanted));
  }

  /** Its rows are those of the pattern, if it is an EXISTS. */
  expression(node: Expression, given: Given): Planned<Expression> {
    const { spreads } = ONE_EMPTY_ROW;
    if (typeof node === 'string' || !operationsOf(node).some(({ group }) => group))
      return { rows: 1, cost: COST.test, spreads, make: () => node };
    const inner = node.group && this.pattern(node.group, given, { rows: 1 });
    const args = node.args.map((arg) => this.expression(arg, given));
    return {
      rows: inner?.rows ?? 1,
      cost: args.reduce((sum, { cost }) => sum + cost, inner?.cost ?? 0),
      spreads,
      make: () => ({
        ...node,
        args: args.map(({ make }) => make()),
        group: inner?.make() as Group,
      }),
    };
  }

  select(select: Select, outside: Given, wanted: Wanted): Planned<Select> {
    const { columns, groupBy, orderBy, limit = Infinity } = select;
    const shown = scopeOf(select).maybe;
    const given = {
      maybe: among(outside.maybe, shown),
      certain: among(outside.certain, shown),
      spreads: new Map([...outside.spreads].filter(([variable]) => shown.has(variable))),
      rows: outside.rows,
    };
    const hasGroups = isGrouped(select);
    const isWhole = hasGroups || orderBy.length > 0;
    const only = ignoresRepeats(select)
      ? union(shown, ...expressionsOf(select).map(variablesIn), select.values?.variables ?? [])
      : undefined;
    const first = isWhole ? undefined : limit <= FEW_ROWS ? FEW_ROWS / 10 : wanted.rows;
    const where = this.group(select.where, given, { only, rows: first });

    const keys = hasGroups ? groupBy.flatMap((key) => variablesIn(key.expression)) : [...shown];
    const most = keys
      .filter((variable) => !given.maybe.has(variable))
      .reduce(
        (product, variable) => product * (where.spreads.get(variable)?.distinct ?? Infinity),
        1,
      );
    const rows = Math.min(where.rows, limit, hasGroups || select.isDistinct ? most : Infinity);
    const spreads = columns.map(
      ({ variable }) => [variable, where.spreads.get(variable) ?? UNKNOWN] as const,
    );
    return {
      rows,
      cost: where.cost + COST.lookup + where.rows * COST.test,
      spreads: new Map(spreads),
      make: () => ({ ...select, where: where.make(), limit: sealedLimit(select.limit) }),
    };
  }

  private plan(pattern: Pattern, given: Given, wanted: Wanted): Planned<Pattern> {
    switch (pattern.kind) {
      case 'group':
        return this.group(pattern, given, wanted);
      case 'select':
        return this.select(pattern, given, wanted);
      case 'values':
        return { ...estimateValues(pattern), make: () => pattern };
      case 'union': {
        const branches = pattern.branches.map((branch) => this.pattern(branch, given, wanted));
        return {
          ...sumOf(branches),
          make: () => ({ kind: 'union', branches: branches.map(({ make }) => make() as Group) }),
        };
      }
      default: {
        const rows = this.statistics.graphCount;
        return { rows, cost: rows, spreads: new Map(), make: () => pattern };
      }
    }
  }

  /** A costly group may do better with the rest of it taken into each branch of a UNION. */
  private group(group: Group, given: Given, wanted: Wanted): Planned<Group> {
    const whole = this.ordered(group, given, wanted);
    const unions = group.parts.filter((part) => part.kind === 'union');
    const ways = unions.reduce((product, { branches }) => product * branches.length, 1);
    const isWorthIt =
      whole.cost * given.rows > COSTLY && group.parts.length > 1 && ways <= MOST_WAYS;
    if (!unions[0] || !isWorthIt || !canLookUp(group, union())) return whole;
    const branches = unions[0].branches.map((branch) =>
      this.group(
        groupOf(...group.parts.map((part) => (part === unions[0] ? branch : part))),
        given,
        wanted,
      ),
    );
    const apart = sumOf(branches);
    return apart.cost < whole.cost * 0.7
      ? {
          ...apart,
          make: () => groupOf({ kind: 'union', branches: branches.map(({ make }) => make()) }),
        }
      : whole;
  }

  private ordered(group: Group, given: Given, wanted: Wanted): Planned<Group> {
    const steps = group.parts.length > MOST_STEPS ? undefined : stepsOf(group, given);
    if (!steps || steps.length > MOST_STEPS)
      return { rows: 1000, cost: 1_000_000, spreads: new Map(), make: () => group };
    const best = (hashFactor: number): Chain =>
      bestChain(steps, given, new Moves(this, given, wanted.only, hashFactor));
    let chain = best(1);
    const share = Math.min((wanted.rows ?? Infinity) / chain.rows, 1);
    if (share < 0.5 && steps.length > 1) chain = best(1 / share);
    const { maybe } = scopeOf(group);
    return {
      rows: chain.rows,
      // A search that finds nothing is not cut short.
      cost: chain.cost * Math.max(share, wanted.rows === 1 ? 0.4 : 0),
      spreads: new Map([...chain.spreads].filter(([variable]) => maybe.has(variable))),
      make: () => groupOf(...chain.parts()),
    };
  }
}

/** Whether it gives the same however often each solution of its pattern comes. */
function ignoresRepeats(select: Select): boolean {
  const isOfSets = isGrouped(select)
    ? aggregatesOf(select).every(
        ({ operator, args, aggregate }) =>
          /^(?:MIN|MAX|SAMPLE)$/.test(operator) || (aggregate!.isDistinct && args.length > 0),
      )
    : select.isDistinct;
  return isOfSets && !contentsOf(select).operations.some(isVolatile);
}
