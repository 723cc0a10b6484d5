import { append, entry } from '../platform/collections.js';

/** A term, or an entity with a quality. */
export interface Item {
  readonly entity: string;
  readonly quality?: string;
}

/** An item or one of its subsumers, as one number. */
export type Key = number;

/** Stands above every quality, so that a bare term subsumes all the phenotypes of it. */
const ANY_QUALITY = 0;

/** The is_a links, and from them the subsumers of any item. */
export class Hierarchy {
  private readonly iris = [''];
  private readonly ids = new Map<string, number>();
  private readonly parents = new Map<number, number[]>();
  private readonly closures = new Map<number, Map<number, number>>();

  constructor(links: Iterable<readonly [child: string, parent: string]>) {
    for (const [child, parent] of links) append(this.parents, this.id(child), this.id(parent));
  }

  keyOf({ entity, quality }: Item): Key {
    return pair(this.id(entity), quality === undefined ? ANY_QUALITY : this.id(quality));
  }

  itemOf(key: Key): Item {
    const [entity, quality] = unpair(key);
    return quality === ANY_QUALITY
      ? { entity: this.iris[entity]! }
      : { entity: this.iris[entity]!, quality: this.iris[quality] };
  }

  /** Each subsumer, the item included, with the fewest steps up to it. A step changes the entity or the quality. */
  subsumers(key: Key): Map<Key, number> {
    const [entity, quality] = unpair(key);
    const qualities = quality === ANY_QUALITY ? [] : [...this.closure(quality)];
    const tops = qualities.filter(([id]) => !this.parents.has(id)).map(([, steps]) => steps + 1);
    qualities.push([ANY_QUALITY, tops.length > 0 ? Math.min(...tops) : qualities.length]);
    const found = new Map<Key, number>();
    for (const [above, steps] of this.closure(entity)) {
      for (const [broader, more] of qualities) found.set(pair(above, broader), steps + more);
    }
    return found;
  }

  private closure(id: number): Map<number, number> {
    return entry(this.closures, id, () => {
      const steps = new Map([[id, 0]]);
      for (const [term, soFar] of steps)
        for (const parent of this.parents.get(term) ?? [])
          if (!steps.has(parent)) steps.set(parent, soFar + 1);
      return steps;
    });
  }

  private id(iri: string): number {
    return entry(this.ids, iri, () => this.iris.push(iri) - 1);
  }
}

/** More than there can be terms. The entity is the low part, so that a bare term's key is a small integer. */
const RANGE = 2 ** 24;

function pair(entity: number, quality: number): Key {
  return quality * RANGE + entity;
}

function unpair(key: Key): [entity: number, quality: number] {
  return [key % RANGE, Math.floor(key / RANGE)];
}
