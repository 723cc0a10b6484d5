import { entry } from '../platform/collections.js';
import { NOTHING, type Id } from './axioms.js';
import type { Entailments } from './entailments.js';

export const IS_A: Id = -1;

export type IdLink = readonly [relation: Id, target: Id];

/**
 * Finds the fewest links that, added to the asserted ones, let a walk reach all that is entailed. A
 * walk takes any number of is_a steps round one step of a relation, or several if it is transitive.
 */
export class NewLinks {
  private readonly closures = new Map<Id, Map<Id, readonly Id[]>>();

  /** No link to an `optional` class is relied on for reaching another, so a walk may leave them out. */
  constructor(
    private readonly entailments: Entailments,
    private readonly relations: readonly { id: Id; isTransitive: boolean }[],
    private readonly isOptional: (id: Id) => boolean,
  ) {}

  of(id: Id, asserted: readonly IdLink[]): IdLink[] {
    const links = [...asserted];
    for (const relation of [{ id: IS_A, isTransitive: false }, ...this.relations]) {
      const wanted = this.closure(id, relation.id);
      if (wanted.length === 0) continue;
      const reach = (link: IdLink): readonly Id[] => this.reach(id, link, relation);
      const reached = new Set(relation.id === IS_A ? [id, NOTHING] : []);
      for (const link of links) {
        const isAsserted = asserted.includes(link);
        if (isAsserted || !this.isOptional(link[1]))
          for (const target of reach(link)) reached.add(target);
      }
      const candidates = wanted
        .filter((target) => !reached.has(target))
        .map((target) => ({
          target,
          covers: reach([relation.id, target]),
          isOptional: Number(this.isOptional(target)),
        }))
        .sort(
          (a, b) =>
            a.isOptional - b.isOptional || b.covers.length - a.covers.length || a.target - b.target,
        );
      for (const { target, covers } of candidates) {
        if (reached.has(target)) continue;
        links.push([relation.id, target]);
        for (const covered of covers) reached.add(covered);
      }
    }
    return links.slice(asserted.length);
  }

  /** The classes that a walk which starts with this link is sure to find related by `relation`. */
  private reach(
    from: Id,
    [step, target]: IdLink,
    relation: { id: Id; isTransitive: boolean },
  ): readonly Id[] {
    if (step !== IS_A && step !== relation.id) return [];
    const [above, beyond] = [this.closure(target, IS_A), this.closure(target, relation.id)];
    // Classes in a circle must not each leave it to the other to have the links.
    const leadsBack = above.includes(from) || beyond.includes(from);
    if (step === IS_A) return leadsBack ? (relation.id === IS_A ? [target] : []) : beyond;
    return relation.isTransitive && !leadsBack ? [...above, ...beyond] : above;
  }

  private closure(id: Id, relation: Id): readonly Id[] {
    const { entailments } = this;
    return entry(
      entry(this.closures, relation, () => new Map()),
      id,
      () => (relation === IS_A ? entailments.superclasses(id) : entailments.fillers(id, relation)),
    );
  }
}
