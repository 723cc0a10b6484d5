import { entry } from '../../platform/collections.js';
import {
  groupOf,
  isVariable,
  type Expression,
  type Group,
  type Pattern,
  type Variable,
} from '../sparql/algebra.js';
import {
  among,
  canLookUp,
  isModifier,
  madeCertain,
  overlap,
  scopeOf,
  union,
  within,
  without,
  withoutFilters,
  type Variables,
} from '../sparql/scope.js';
import { COST, UNKNOWN, shareOf, spreadOf, type Estimate, type Spread } from './estimates.js';
import { counted, sealed } from './sealing.js';
import { isReady, type Chain, type Choices, type Given, type Move } from './search.js';
import { isAnchor, type Step } from './steps.js';

const MANY_ROWS = 1000;

const NOTHING = { maybe: union(), certain: union() };

export interface Planned<T> extends Estimate {
  readonly make: () => T;
}

/** What is wanted of a group's solutions. */
export interface Wanted {
  /** The only variables that matter, if repeats of a solution can be left out or counted. */
  readonly only?: Variables;
  /** Given if repeats matter only by their number, which may then be kept in a new variable. */
  readonly newWeight?: () => Variable;
  /** How many will be read. */
  readonly rows?: number;
}

/** Plans what is inside a step. */
export interface Inside {
  pattern(pattern: Pattern, given: Given, wanted?: Wanted): Planned<Pattern>;
  expression(expression: Expression, given: Given): Planned<Expression>;
}

const asGroup = (pattern: Pattern): Group =>
  pattern.kind === 'group' ? pattern : groupOf(pattern);
const lateral = (part: Pattern): Pattern => ({ kind: 'lateral', group: asGroup(part) });

/** The ways to take a group's steps: by a lookup for each row so far, or by running a step once and hashing. */
export class Moves implements Choices {
  /** Kept, since a pattern's plans are found by its identity. */
  private readonly pairs = new Map<Pattern, Map<Pattern, Group>>();

  constructor(
    private readonly inside: Inside,
    private readonly steps: readonly Step[],
    private readonly given: Given,
    private readonly wanted: Wanted,
    /** Hashing reads all the rows of a side, where only a share of the results may be wanted. */
    private readonly hashFactor: number,
  ) {}

  movesFrom(chain: Chain, left: readonly Step[], later: readonly Step[]): [Step, Move][] {
    const found: [Step, Move][] = [];
    const apart: [Step, Pattern][] = [];
    let isLinked = false;
    for (const step of left) {
      const { part, seed } = step;
      const isJoin = part.kind !== 'filter' && !isModifier(part);
      if (isReady(step, chain) && !isJoin) found.push([step, this.modify(chain, step)]);
      const pattern = isJoin ? part : seed?.pattern;
      if (!pattern || ((seed ?? step).after & ~chain.done) !== 0n) continue;
      if (chain.done === 0n || overlap(scopeOf(pattern).maybe, chain.maybe)) {
        found.push([step, this.join(chain, pattern, this.stillNeeded([...left, ...later], step))]);
        isLinked ||= isJoin;
      } else apart.push([step, pattern]);
    }
    // A cross product is a last resort, since a wrong guess at its size costs most.
    for (const [step, pattern] of apart)
      if (!isLinked || this.inside.pattern(pattern, this.given).rows <= 1)
        found.push([step, this.join(chain, pattern, undefined)]);
    return found;
  }

  thinned(chain: Chain, left: readonly Step[]): Chain {
    const needed = left.length > 0 && chain.rows > 20 && this.stillNeeded(left);
    if (!needed) return chain;
    const bound = among(chain.mentioned, chain.maybe);
    const kept = among(bound, union(needed, this.given.maybe));
    let most = 1;
    for (const variable of without(kept, this.given.maybe))
      most *= chain.spreads.get(variable)?.distinct ?? Infinity;
    // Real values repeat more than their averages say, and among few rows it costs little to find out.
    const { newWeight } = this.wanted;
    const isInsurance =
      !newWeight &&
      chain.rows < 1000 &&
      kept.size <= 2 &&
      kept.size < bound.size &&
      left.length > 1;
    if (kept.size === 0 || !(isInsurance || most < chain.rows * 0.7)) return chain;
    const rows = Math.min(most, chain.rows);
    const weight = newWeight?.();
    const added = weight ? [weight] : [];
    const fewer = (): Pattern =>
      weight
        ? counted(kept, chain.parts(), weight, chain.weight)
        : sealed(kept, chain.parts(), true);
    return {
      ...chain,
      rows,
      weight,
      cost: chain.cost + chain.rows * COST.test,
      maybe: union(chain.maybe, added),
      mentioned: union(kept, added),
      parts: () => [{ ...fewer(), expected: rows * this.given.rows }],
    };
  }

  private stillNeeded(left: readonly Step[], taken?: Step): Variables | undefined {
    const others = left.filter((step) => step !== taken);
    const { only } = this.wanted;
    return only && union(only, ...others.map(({ part }) => scopeOf(part).mentioned));
  }

  private after(chain: Chain): Given {
    const { maybe, certain, spreads } = chain;
    return { maybe, certain, spreads, rows: chain.rows * this.given.rows };
  }

  /** The cost of a lookup for each row. After the first step there may be more rows than were guessed. */
  private forEach({ done, rows }: Chain, { cost }: Estimate): number {
    return done === 0n ? cost : (rows + 1 / this.given.rows) * cost;
  }

  /** Rows that find nothing may all come first, and are then read however few results are wanted. */
  private missFactor({ spreads }: Chain, each: Estimate): number {
    if (this.hashFactor === 1) return 1;
    const shares = [...each.spreads].map(
      ([name, { distinct }]) => distinct / (spreads.get(name)?.distinct ?? 0),
    );
    const missing = 1 - Math.min(1, ...shares.filter(Number.isFinite));
    return 1 + missing * (this.hashFactor - 1) * 0.5;
  }

  /** What it costs to run a pattern once and match its rows to the chain's, and how many each then has. */
  private hashed(chain: Chain, pattern: Pattern): Planned<Pattern> {
    const { maybe, certain } = scopeOf(pattern);
    const own = this.inside.pattern(pattern, this.given);
    const spreads = new Map(own.spreads);
    let { rows } = own;
    for (const [variable, spread] of own.spreads) {
      const known = chain.spreads.get(variable);
      if (!known || this.given.maybe.has(variable)) continue;
      rows /= Math.max(known.distinct, Math.min(spread.distinct, own.rows), 1);
      spreads.set(variable, known.distinct < spread.distinct ? known : spread);
    }
    const hasKey = overlap(without(certain, this.given.certain), chain.certain);
    const matching = hasKey
      ? (chain.rows + own.rows) * COST.hash
      : chain.rows * own.rows * COST.walk;
    const cost = (own.cost + matching + 5) * this.hashFactor + chain.rows * rows * COST.row;
    return { rows, cost, spreads, make: () => sealed(maybe, asGroup(own.make()).parts) };
  }

  /** A pattern with a test that the rows so far have passed, so that it need not be run whole. */
  private anchored({ done, rows }: Chain, pattern: Pattern): Group[] {
    // With two steps, the pair would be this group again.
    if (this.steps.length <= 2 || rows < MANY_ROWS) return [];
    const { certain } = scopeOf(pattern);
    return this.steps
      .filter(({ bit, part }) => done & bit && part.kind === 'triple')
      .filter(({ part }) => isAnchor(part) && within(scopeOf(part).maybe, certain))
      .slice(0, 2)
      .map(({ part }) =>
        entry(
          entry(this.pairs, pattern, () => new Map<Pattern, Group>()),
          part,
          () => groupOf(part, pattern),
        ),
      );
  }

  private join(chain: Chain, pattern: Pattern, needed: Variables | undefined): Move {
    const binds = scopeOf(pattern);
    const move = (each: Estimate, cost: number, parts: () => Pattern[]): Move => {
      const { mentioned } = binds;
      return { rows: chain.rows * each.rows, cost, spreads: each.spreads, binds, mentioned, parts };
    };
    if (chain.done === 0n) {
      const first = this.inside.pattern(pattern, this.given);
      return move(first, first.cost, () => [first.make()]);
    }
    const hashing = (each?: Estimate): Move => {
      const once = [pattern, ...this.anchored(chain, pattern)]
        .map((side) => this.hashed(chain, side))
        .reduce((best, other) => (other.cost < best.cost * 0.8 ? other : best));
      return move(each ?? once, once.cost, () => [
        sealed(among(chain.mentioned, chain.maybe), chain.parts()),
        once.make(),
      ]);
    };
    if (!canLookUp(pattern, chain.maybe)) return hashing();
    const each = this.inside.pattern(pattern, this.after(chain));
    if (
      needed &&
      !this.wanted.newWeight &&
      each.rows > 2 &&
      !overlap(without(binds.maybe, chain.certain), needed)
    ) {
      const exists = { operator: 'EXISTS', args: [], group: asGroup(pattern) };
      const test = this.filter(chain, exists, binds.mentioned);
      return { ...test, rows: chain.rows };
    }
    const looking = move(each, this.forEach(chain, each) * this.missFactor(chain, each), () => [
      ...chain.parts(),
      lateral(each.make()),
    ]);
    return cheaper(looking, () => hashing(each));
  }

  private modify(chain: Chain, { part, needs, unless }: Step): Move {
    const { maybe, mentioned } = scopeOf(part);
    if (part.kind === 'filter') {
      const test = this.filter(chain, part.expression, mentioned);
      return unless ? cheaper(test, () => this.minus(chain, unless.group, test.rows)) : test;
    }
    if (part.kind === 'bind') {
      const { expression, variable } = part;
      const value = this.inside.expression(expression, this.after(chain));
      let spread: Spread = typeof expression === 'string' ? spreadOf([expression]) : UNKNOWN;
      if (isVariable(expression)) spread = chain.spreads.get(expression) ?? UNKNOWN;
      return {
        rows: chain.rows,
        cost: chain.rows * value.cost,
        spreads: new Map([[variable, spread]]),
        binds: { maybe, certain: madeCertain(part, chain.certain) },
        mentioned,
        parts: () => [...chain.parts(), { ...part, expression: value.make() }],
      };
    }
    const { group } = part as { group: Group };
    if (part.kind === 'optional') return this.optional(chain, part, group);
    if (!overlap(needs, scopeOf(group).certain) || !canLookUp(group, chain.maybe))
      return this.minus(chain, group, chain.rows * 0.7);
    const test = this.filter(chain, { operator: 'NOT EXISTS', args: [], group }, mentioned);
    return cheaper(test, () => this.minus(chain, group, test.rows));
  }

  private filter(chain: Chain, condition: Expression, mentioned: Variables): Move {
    const test = this.inside.expression(condition, this.after(chain));
    const operator = typeof condition === 'string' ? '' : condition.operator;
    const share =
      { EXISTS: Math.min(test.rows, 1), 'NOT EXISTS': Math.max(1 - test.rows, 0.5) }[operator] ??
      shareOf(condition, chain.spreads);
    return {
      rows: chain.rows * share,
      cost: chain.rows * test.cost,
      spreads: new Map(),
      binds: NOTHING,
      mentioned,
      // A FILTER of the group itself would wait for the end of it.
      parts: () => [...chain.parts(), lateral({ kind: 'filter', expression: test.make() })],
    };
  }

  private minus(chain: Chain, group: Group, rows: number): Move {
    const once = this.hashed(chain, group);
    return {
      rows,
      cost: once.cost,
      spreads: new Map(),
      binds: NOTHING,
      mentioned: scopeOf(group).mentioned,
      parts: () => [...chain.parts(), { kind: 'minus', group: groupOf(once.make()) }],
    };
  }

  private optional(chain: Chain, part: Pattern, group: Group): Move {
    const binds = scopeOf(part);
    const move = (each: Estimate, cost: number, last: () => Pattern): Move => ({
      rows: chain.rows * Math.max(each.rows, 1),
      cost,
      spreads: new Map([...each.spreads].filter(([variable]) => !chain.spreads.has(variable))),
      binds,
      mentioned: binds.mentioned,
      parts: () => [...chain.parts(), last()],
    });
    const hashing = (each?: Estimate): Move => {
      // Its own filters can see the rows so far.
      const { certain } = scopeOf(group);
      const conditions = group.parts.filter(
        (each) => each.kind === 'filter' && !within(scopeOf(each).mentioned, certain),
      );
      const once = this.hashed(chain, conditions.length > 0 ? withoutFilters(group) : group);
      const filters =
        conditions.length > 0 ? group.parts.filter(({ kind }) => kind === 'filter') : [];
      return move(each ?? once, once.cost, () => ({
        kind: 'optional',
        group: groupOf(once.make(), ...filters),
      }));
    };
    if (!canLookUp(part, chain.maybe)) return hashing();
    const each = this.inside.pattern(group, this.after(chain));
    const looking = move(each, this.forEach(chain, each), () =>
      lateral({ kind: 'optional', group: asGroup(each.make()) }),
    );
    return cheaper(looking, () => hashing(each));
  }
}

/** The other way is not worth planning if the first is next to free. */
function cheaper(first: Move, other: () => Move): Move {
  if (first.cost < 100) return first;
  const second = other();
  return second.cost < first.cost ? second : first;
}
