import { append, entry } from '../platform/collections.js';
import type { Id } from './axioms.js';

/** One side of `first` then `second` ⊑ `result`, seen from the other. */
export type ChainStep = readonly [other: Id, result: Id];

/** All that an edge of one relation implies, worked out once. */
export interface RelationFacts {
  /** The relation itself and those above it. */
  readonly ancestors: readonly Id[];
  readonly domains: readonly Id[];
  readonly ranges: readonly Id[];
  readonly inverses: readonly Id[];
}

/** The axioms about relations. */
export class Relations {
  readonly domains = new Map<Id, Id[]>();
  readonly ranges = new Map<Id, Id[]>();
  readonly inverses = new Map<Id, Id[]>();
  readonly chainsByFirst = new Map<Id, ChainStep[]>();
  readonly chainsBySecond = new Map<Id, ChainStep[]>();
  /** Relations that a definition tests for. */
  readonly observed = new Set<Id>();

  private readonly parents = new Map<Id, Id[]>();
  private readonly facts = new Map<Id, RelationFacts>();

  constructor(private size: number) {}

  /** A longer chain is folded, two links at a time, through relations made for the purpose. */
  addChain(chain: readonly Id[], sup: Id): void {
    const [first, second, ...rest] = chain;
    if (first === undefined) return;
    if (second === undefined) return append(this.parents, first, sup);
    const result = rest.length === 0 ? sup : this.size++;
    append(this.chainsByFirst, first, [second, result]);
    append(this.chainsBySecond, second, [first, result]);
    if (rest.length > 0) this.addChain([result, ...rest], sup);
  }

  /** Call only once every axiom is in. */
  of(relation: Id): RelationFacts {
    return entry(this.facts, relation, () => {
      const found = new Set([relation]);
      for (const id of found) for (const parent of this.parents.get(id) ?? []) found.add(parent);
      const ancestors = [...found];
      const inherited = (facts: Map<Id, Id[]>): Id[] => [
        ...new Set(ancestors.flatMap((id) => facts.get(id) ?? [])),
      ];
      return {
        ancestors,
        domains: inherited(this.domains),
        ranges: inherited(this.ranges),
        inverses: inherited(this.inverses),
      };
    });
  }

  /**
   * The relations whose class-level edges must be kept, because they are wanted, or a definition
   * tests for them, or they are links in a chain that leads to something new. Leaving out the rest
   * changes no answer, and spares closures such as that of `overlaps`, which is quadratic.
   */
  tracked(wanted: readonly Id[]): Set<Id> {
    const tracked = new Set([...wanted, ...this.observed]);
    for (let before = -1; before !== tracked.size;) {
      before = tracked.size;
      for (const [first, steps] of this.chainsByFirst) {
        for (const [second, result] of steps) {
          const { ancestors, domains, ranges } = this.of(result);
          const matters =
            ancestors.some((id) => tracked.has(id)) ||
            domains.some((id) => !this.of(first).domains.includes(id)) ||
            ranges.some((id) => !this.of(second).ranges.includes(id));
          if (matters) tracked.add(first).add(second);
        }
      }
    }
    return tracked;
  }
}
