/**
 * Classes and individuals share one range of integer ids, and no id is both. Relations have a range
 * of their own.
 */
export type Id = number;

export const THING: Id = 0;
export const NOTHING: Id = 1;

/** A class expression of OWL EL, plus a complement that is treated as one opaque class. */
export type Concept =
  | Id
  | { readonly and: readonly Concept[] }
  | { readonly relation: Id; readonly some: Concept }
  | { readonly not: Concept };

export type Axiom =
  | { readonly kind: 'subclass'; readonly sub: Concept; readonly sup: Concept }
  /** One relation in the chain makes a sub-property; `r` then `r` under `r` makes it transitive. */
  | { readonly kind: 'chain'; readonly chain: readonly Id[]; readonly sup: Id }
  | { readonly kind: 'domain' | 'range'; readonly relation: Id; readonly concept: Concept }
  /** A relation that is its own inverse is symmetric. */
  | { readonly kind: 'inverse'; readonly relation: Id; readonly inverse: Id }
  | { readonly kind: 'type'; readonly individual: Id; readonly concept: Concept }
  | { readonly kind: 'edge'; readonly subject: Id; readonly relation: Id; readonly object: Id };

export interface Theory {
  /** Classes and individuals have the ids below this. */
  readonly size: number;
  /** Relations have the ids below this. */
  readonly relations: number;
  readonly axioms: Iterable<Axiom>;
}
