import type { Pattern, Variable } from '../sparql/algebra.js';
import { union, within, type Variables } from '../sparql/scope.js';
import { COST, type Estimate, type Spread, type Spreads } from './estimates.js';
import type { Outside, Step } from './steps.js';

/** How many of the best partial orders are kept at each length, where a greedy one is not cheap enough. */
const BREADTH = 24;

/** The rows that a pattern is run for. */
export interface Given extends Outside {
  readonly rows: number;
  readonly spreads: Spreads;
}

/** Some of a group's steps in an order. Its rows and its cost are for one row from outside. */
export interface Chain extends Estimate, Outside {
  readonly done: bigint;
  readonly previous?: Chain;
  /** The variable that says how many solutions each row stands for, once some have been counted. */
  readonly weight?: Variable;
  readonly mentioned: Variables;
  readonly parts: () => Pattern[];
}

/** A way to take one more step. */
export interface Move extends Estimate {
  readonly binds: Outside;
  readonly mentioned: Variables;
  readonly parts: () => Pattern[];
}

export interface Choices {
  /** The ways to take the steps that may come next. */
  movesFrom(chain: Chain, steps: readonly Step[], later: readonly Step[]): [Step, Move][];
  /** A chain that gives as good an answer from fewer rows, or else the same one. */
  thinned(chain: Chain, left: readonly Step[]): Chain;
}

/**
 * The cheapest order that is found. The search takes no longer than a share of what it could save.
 * An OPTIONAL or a BIND that nothing waits for is left out of it, since its many cheap places would
 * crowd out the orders that matter, and then goes where there are fewest rows.
 */
export function bestChain(steps: readonly Step[], given: Given, choices: Choices): Chain {
  const core: Step[] = [];
  const extras: Step[] = [];
  for (const step of steps.toReversed()) {
    const adds = step.part.kind === 'optional' || step.part.kind === 'bind';
    (adds && !core.some((other) => waitsFor(other, step)) ? extras : core).unshift(step);
  }
  const searched = (breadth: number): Chain => search(core, extras, given, choices, breadth);
  let best = searched(1);
  const breadth = Math.min((best.cost * given.rows) / (20 * core.length ** 2), BREADTH);
  if (core.length > 1 && breadth >= 2) {
    const broad = searched(Math.floor(breadth));
    if (broad.cost < best.cost) best = broad;
  }
  return extras.length > 0 ? search(withExtras(best, core, extras), [], given, choices, 1) : best;
}

function waitsFor(step: Step, other: Step): boolean {
  const isAfter = ((step.after | (step.seed?.after ?? 0n)) & other.bit) !== 0n;
  return isAfter || (other.part.kind === 'bind' && step.needs.has(other.part.variable));
}

/** All the steps, each bound to follow the one before. */
function withExtras(chain: Chain, core: readonly Step[], extras: readonly Step[]): Step[] {
  const stages: Chain[] = [];
  for (let stage: Chain | undefined = chain; stage; stage = stage.previous) stages.unshift(stage);
  const places = new Map<Step, number>();
  for (const extra of extras) {
    const awaited = [...places].filter(([other]) => waitsFor(extra, other));
    const bits = awaited.reduce((all, [{ bit }]) => all | bit, 0n);
    const bound = union(
      ...awaited.map(([{ part }]) => (part.kind === 'bind' ? [part.variable] : [])),
    );
    let place = stages.length - 1;
    for (let at = place - 1; at >= Math.max(0, ...awaited.map(([, own]) => own)); at--) {
      const { done, certain, rows } = stages[at]!;
      if (!isReady(extra, { done: done | bits, certain: union(certain, bound) })) break;
      if (at > 0 && rows < stages[place]!.rows) place = at;
    }
    places.set(extra, place);
  }
  const ordered = stages.flatMap(({ done, previous }, at) => [
    ...core.filter(({ bit }) => bit === (done ^ (previous?.done ?? 0n))),
    ...extras.filter((extra) => places.get(extra) === at),
  ]);
  return ordered.map((step, at) => {
    const last = ordered[at - 1]?.bit ?? 0n;
    const seed = step.seed && { ...step.seed, after: step.seed.after | last };
    return { ...step, after: step.after | last, seed };
  });
}

export function isReady(
  { after, needs }: Step,
  { done, certain }: Pick<Chain, 'done' | 'certain'>,
): boolean {
  return (after & ~done) === 0n && within(needs, certain);
}

function search(
  steps: readonly Step[],
  later: readonly Step[],
  given: Given,
  choices: Choices,
  breadth: number,
): Chain {
  const leftOf = ({ done }: Chain): Step[] => steps.filter(({ bit }) => !(done & bit));
  let chains: Chain[] = [
    { ...given, done: 0n, rows: 1, cost: 0, mentioned: union(), parts: () => [] },
  ];
  for (let left = steps.length - 1; left >= 0; left--) {
    const best = new Map<bigint, { chain: Chain; move: Move; rank: number }>();
    for (const chain of chains) {
      for (const [{ bit }, move] of choices.movesFrom(chain, leftOf(chain), later)) {
        // Each row will cost about a lookup in each step that is left.
        const rank = chain.cost + move.cost + move.rows * (left + later.length) * COST.lookup;
        if (!best.has(chain.done | bit) || rank < best.get(chain.done | bit)!.rank)
          best.set(chain.done | bit, { chain, move, rank });
      }
    }
    chains = [...best]
      .sort(([, a], [, b]) => a.rank - b.rank)
      .slice(0, breadth)
      .map(([done, { chain, move }]) => extended(chain, move, done, given))
      .map((chain) => choices.thinned(chain, [...leftOf(chain), ...later]));
  }
  return chains[0]!;
}

function extended(chain: Chain, move: Move, done: bigint, given: Given): Chain {
  // Fewer rows than one would make any further step seem free.
  const rows = Math.max(move.rows, Math.min(1 / given.rows, 1));
  const spreads = new Map<string, Spread>(chain.spreads);
  for (const [variable, spread] of move.spreads) spreads.set(variable, spread);
  const distinct = rows * given.rows;
  for (const [variable, spread] of spreads)
    if (spread.distinct > distinct) spreads.set(variable, { ...spread, distinct });
  return {
    done,
    previous: chain,
    weight: chain.weight,
    rows,
    cost: chain.cost + move.cost,
    spreads,
    maybe: union(chain.maybe, move.binds.maybe),
    certain: union(chain.certain, move.binds.certain),
    mentioned: union(chain.mentioned, move.mentioned),
    parts() {
      const parts = move.parts();
      return [...parts.slice(0, -1), { ...parts.at(-1)!, expected: rows * given.rows }];
    },
  };
}
