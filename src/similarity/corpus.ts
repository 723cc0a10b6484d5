import { entry } from '../platform/collections.js';
import type { Hierarchy, Key } from './hierarchy.js';
import { TERM_MEASURES, type Measures, type Totals } from './measures.js';

/** What information content is counted over. */
export type Basis = 'subjects' | 'annotations';

/** The items that one subsumer is above, and how many steps above each. */
interface Members {
  readonly items: number[];
  readonly steps: number[];
  count: number;
  /** The last subject that was counted, so that none counts twice. */
  last: number;
}

/** The profiles of one kind of subject, with the information content that they give each subsumer. */
export class Corpus {
  readonly subjects: readonly string[];
  /** Each distinct item. A profile is a list of places in this. */
  readonly items: Key[] = [];
  readonly profiles: readonly Int32Array[];
  private readonly totals: readonly Totals[];
  private readonly members = new Map<Key, Members>();
  private readonly total: number;

  /** A profile has a key for each annotation, so one may come twice where only entities are compared. */
  constructor(
    readonly hierarchy: Hierarchy,
    annotations: ReadonlyMap<string, readonly Key[]>,
    basis: Basis,
  ) {
    const places = new Map<Key, number>();
    const above: Members[][] = [];
    const placeOf = (key: Key): number =>
      entry(places, key, () => {
        above.push(
          [...hierarchy.subsumers(key)].map(([subsumer, steps]) => {
            const members = entry(this.members, subsumer, () => ({
              items: [],
              steps: [],
              count: 0,
              last: -1,
            }));
            members.items.push(this.items.length);
            members.steps.push(steps);
            return members;
          }),
        );
        return this.items.push(key) - 1;
      });

    this.subjects = [...annotations.keys()];
    this.profiles = [...annotations.values()].map((keys, subject) => {
      const own = keys.map(placeOf);
      for (const place of own) {
        for (const members of above[place]!) {
          if (basis === 'annotations' || members.last !== subject) members.count++;
          members.last = subject;
        }
      }
      return Int32Array.from(new Set(own));
    });
    this.total =
      basis === 'subjects'
        ? annotations.size
        : [...annotations.values()].reduce((all, { length }) => all + length, 0);
    this.totals = this.items.map((key, place) => ({
      ic: this.ic(key),
      sum: above[place]!.reduce((all, { count }) => all + Math.log(this.total / count), 0),
      size: above[place]!.length,
    }));
  }

  /** In nats. What nothing is annotated to counts as if one thing were, and so has the most. */
  ic(key: Key): number {
    return Math.log(this.total / (this.members.get(key)?.count ?? 1));
  }

  /** Every subsumer that some annotation is under. */
  get subsumers(): ReadonlyMap<
    Key,
    { readonly items: readonly number[]; readonly steps: readonly number[] }
  > {
    return this.members;
  }

  /** One item's score against every item. Each of its subsumers is visited once, with all that is under it. */
  scoresOf(key: Key, measure: Measures['measure']): Float64Array {
    const { statistic, score } = TERM_MEASURES[measure];
    const subsumers = this.hierarchy.subsumers(key);
    const shared = new Float64Array(this.items.length);
    for (const [subsumer, up] of subsumers) {
      const { items = [], steps = [] } = this.members.get(subsumer) ?? {};
      const value = statistic === 'count' ? 1 : this.ic(subsumer);
      if (statistic === 'nearness') {
        for (let at = 0; at < items.length; at++)
          shared[items[at]!] = Math.max(shared[items[at]!]!, 1 / (1 + up + steps[at]!));
      } else if (statistic === 'most') {
        for (let at = 0; at < items.length; at++)
          if (value > shared[items[at]!]!) shared[items[at]!] = value;
      } else for (let at = 0; at < items.length; at++) shared[items[at]!]! += value;
    }
    const own = this.totalsOf(key, subsumers);
    for (let at = 0; at < shared.length; at++)
      shared[at] = score(shared[at]!, own, this.totals[at]!);
    return shared;
  }

  private totalsOf(key: Key, subsumers: ReadonlyMap<Key, number>): Totals {
    let sum = 0;
    for (const subsumer of subsumers.keys()) sum += this.ic(subsumer);
    return { ic: this.ic(key), sum, size: subsumers.size };
  }
}
