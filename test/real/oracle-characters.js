// Attributes and characters, as the contract of the services words them.
import { composedId } from './oracle.js';

const ROOT_QUALITY = 'PATO:0000001';

export class Characters {
  #terms;
  #known = new Map();

  constructor({ terms }) {
    this.#terms = terms;
  }

  /** The nearest term in attribute_slim: fewest steps, then lowest id, else the root. */
  attribute(quality) {
    for (let level = [quality]; level.length > 0;) {
      const found = level.filter((id) => this.#terms.get(id)?.subsets.includes('attribute_slim'));
      if (found.length > 0) return found.sort()[0];
      level = level.flatMap((id) => this.#terms.get(id)?.isA ?? []);
    }
    return ROOT_QUALITY;
  }

  /** The teleost term for a zebrafish one. A post-composition has one only if a source uses it. */
  bridged(entity) {
    const across = (id) => {
      const { isA, qualifiers, bridges = [] } = this.#terms.get(id) ?? {};
      if (!qualifiers) return bridges.toSorted()[0] ?? id;
      const translated = qualifiers.map(([relation, filler]) => [relation, across(filler)]);
      return composedId(across(isA[0]), translated);
    };
    return this.#terms.has(across(entity)) ? across(entity) : entity;
  }

  /** A statement's character, as its entity and attribute with a space between. */
  of({ entity, quality }) {
    const key = `${entity} ${quality}`;
    if (!this.#known.has(key))
      this.#known.set(key, `${this.bridged(entity)} ${this.attribute(quality)}`);
    return this.#known.get(key);
  }
}
