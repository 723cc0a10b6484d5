import { quote } from '../formats/problem.js';
import { CONTROL } from '../formats/text.js';
import { PhenokbError } from '../platform/errors.js';

export interface NewTerm {
  readonly id: string;
  readonly name: string;
  readonly definition?: string;
  /** The ids of its is_a parents. */
  readonly parents?: readonly string[];
}

/**
 * Gives the id that a moved one now has, and the name that goes with it. A parent that has moved to
 * its own `child` has none, since that would make a cycle.
 */
export type Successor = (
  id: string,
  child?: string,
) => { readonly id: string; readonly name?: string } | undefined;

/** Changes one ontology file in memory. It is given only requests that have been checked. */
export interface Editor {
  has(id: string): boolean;
  /** The term or relation that has this for an id of any kind, such as an alt_id. */
  ownerOf(id: string): string | undefined;
  /** The ids of the other terms whose axioms use this one. */
  usersOf(id: string): string[];
  create(term: NewTerm): void;
  relabel(id: string, name: string): void;
  /** Removes the term, and every axiom that uses it. */
  remove(id: string): void;
  /** Replaces moved ids in the axioms of live terms. */
  follow(successorOf: Successor): void;
  text(): Promise<string>;
}

export function checkText(what: string, text: unknown): void {
  if (typeof text !== 'string' || text.trim() === '')
    throw new PhenokbError(`The ${what} must be text, and not empty.`);
  if (text.search(CONTROL) >= 0 || !text.isWellFormed()) {
    throw new PhenokbError(
      `The ${what} ${quote(text.toWellFormed())} has a control character or half a character in it.`,
    );
  }
}
