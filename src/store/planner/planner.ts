import { entry } from '../../platform/collections.js';
import { literal } from '../../rdf/term.js';
import {
  aggregatesOf,
  contentsOf,
  expressionsOf,
  groupOf,
  isGrouped,
  isVariable,
  operationsOf,
  rewritten,
  type Expression,
  type Group,
  type Operation,
  type Pattern,
  type Query,
  type Select,
  type Variable,
} from '../sparql/algebra.js';
import { among, canLookUp, isVolatile, scopeOf, union, variablesIn } from '../sparql/scope.js';
import { COST, UNKNOWN, estimateTriple, estimateValues, sumOf } from './estimates.js';
import { Moves, type Inside, type Planned, type Wanted } from './moves.js';
import { countBy, sealedLimit, withRowsCarried } from './sealing.js';
import { bestChain, type Chain, type Given } from './search.js';
import type { Statistics } from './statistics.js';
import { pairings, stepsOf, type Step } from './steps.js';

/** The search takes time by the square of a group's length. A longer one is left to Oxigraph. */
const MOST_STEPS = 100;

/** Up to this LIMIT, a plan aims at its first rows. It is one plan for all, so that pages fit together. */
const FEW_ROWS = 1000;

const COSTLY = 8000;
const MOST_WAYS = 6;

type PlannedGroup = Planned<Group> & Pick<Chain, 'weight'>;

const ONE_EMPTY_ROW: Given = { maybe: union(), certain: union(), spreads: new Map(), rows: 1 };

/** The same solutions, by a query whose joins Oxigraph takes in the order and by the means that seem cheapest. */
export function planned({ solutions: select, fresh }: Query, statistics: Statistics): Select {
  const plan = new Planner(statistics, fresh).select(select, ONE_EMPTY_ROW, {}).make();
  return withRowsCarried({ ...plan, limit: select.limit });
}

class Planner implements Inside {
  private readonly plans = new Map<Pattern, Map<string, Planned<Pattern>>>();

  constructor(
    private readonly statistics: Statistics,
    private readonly fresh: () => Variable,
  ) {}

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
    const first = isWhole ? undefined : limit <= FEW_ROWS ? FEW_ROWS / 10 : wanted.rows;
    const where = this.group(select.where, given, { ...this.repeatsIn(select), rows: first });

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
      make: () => ({
        ...(where.weight ? withCounts(select, countBy(where.weight)) : select),
        where: where.make(),
        limit: sealedLimit(select.limit),
      }),
    };
  }

  /** Whether the repeats of a solution of its pattern make no difference to it, or only by their number. */
  private repeatsIn(select: Select): Wanted {
    const uncounted = withCounts(select, literal(''));
    const isOfSets = isGrouped(select)
      ? aggregatesOf(uncounted).every(ignoresRepeats)
      : select.isDistinct;
    if (!isOfSets || contentsOf(select).operations.some(isVolatile)) return {};
    const used = expressionsOf(uncounted).map(variablesIn);
    const only = union(scopeOf(select).maybe, ...used, select.values?.variables ?? []);
    const counts = aggregatesOf(select).length > aggregatesOf(uncounted).length;
    return { only, newWeight: counts ? this.fresh : undefined };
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
  private group(group: Group, given: Given, wanted: Wanted): PlannedGroup {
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
        wanted.newWeight ? {} : wanted,
      ),
    );
    const apart = sumOf(branches);
    return apart.cost < whole.cost * 0.85
      ? {
          ...apart,
          make: () => groupOf({ kind: 'union', branches: branches.map(({ make }) => make()) }),
        }
      : whole;
  }

  private ordered(group: Group, given: Given, wanted: Wanted): PlannedGroup {
    const steps = group.parts.length > MOST_STEPS ? undefined : stepsOf(group, given);
    if (!steps || steps.length > MOST_STEPS)
      return { rows: 1000, cost: 1_000_000, spreads: new Map(), make: () => group };
    const best = (each: readonly Step[], hashFactor = 1): Chain =>
      bestChain(each, given, new Moves(this, each, given, wanted, hashFactor));
    let chain = best(steps);
    const share = Math.min((wanted.rows ?? Infinity) / chain.rows, 1);
    if (share < 0.5 && steps.length > 1) chain = best(steps, 1 / share);
    else if (steps.length > 3 && chain.cost * given.rows > COSTLY / 10)
      for (const other of pairings(steps)
        .slice(0, MOST_WAYS)
        .map((paired) => best(paired)))
        if (other.cost < chain.cost * 0.95) chain = other;
    const { maybe } = scopeOf(group);
    return {
      rows: chain.rows,
      weight: chain.weight,
      // A search that finds nothing is not cut short.
      cost: chain.cost * Math.max(share, wanted.rows === 1 ? 0.4 : 0),
      spreads: new Map([...chain.spreads].filter(([variable]) => maybe.has(variable))),
      make: () => groupOf(...chain.parts()),
    };
  }
}

function ignoresRepeats({ operator, args, aggregate }: Operation): boolean {
  return /^(?:MIN|MAX|SAMPLE)$/.test(operator) || (aggregate!.isDistinct && args.length > 0);
}

/** With another expression for each aggregate that is just the number of a group's solutions. */
function withCounts(select: Select, count: Expression): Select {
  const { certain } = scopeOf(select.where);
  const isCount = ({ operator, args, aggregate }: Operation): boolean =>
    operator === 'COUNT' &&
    !aggregate!.isDistinct &&
    args.every((arg) => isVariable(arg) && certain.has(arg));
  const outer = rewritten(
    { ...select, where: groupOf() },
    {
      expression: (node, inner) =>
        typeof node === 'string' || node.group ? node : isCount(node) ? count : inner(node),
    },
  );
  return { ...outer, where: select.where };
}
