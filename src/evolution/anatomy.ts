import type { Links } from '../ontology/links.js';
import { entry } from '../platform/collections.js';
import { DEVELOPS_FROM, PART_OF } from '../rdf/relations.js';
import type { Term } from '../rdf/term.js';
import { rdfs } from '../rdf/vocabulary.js';
import { claimOf, type Claim, type Facts } from '../reason/claims.js';
import type { Lexicon } from '../services/lexicon.js';
import type { Phenotype } from './evidence.js';

const IS_A = [rdfs.subClassOf];
const WITHIN = [rdfs.subClassOf, PART_OF];

/** A structure cannot be there without what it is a kind of, is part of, or develops from. */
export const NEEDS = [rdfs.subClassOf, PART_OF, DEVELOPS_FROM];

/** How terms bear on one another. A term and the term that it is bridged to count as one. */
export class Anatomy implements Facts {
  private readonly superclasses = new Map<Term, Term[]>();
  private readonly claims = new WeakMap<Phenotype, Claim>();

  constructor(
    readonly links: Links,
    readonly lexicon: Lexicon,
    readonly absent: readonly Term[],
  ) {}

  claimOf(phenotype: Phenotype): Claim {
    return entry(this.claims, phenotype, () => {
      const claim = claimOf(phenotype, this);
      return { ...claim, absent: [...new Set(claim.absent.map(this.lexicon.bridged))] };
    });
  }

  meansAbsent(quality: Term): boolean {
    return this.absent.some((other) => this.above(quality).includes(other));
  }

  above(term: Term): readonly Term[] {
    return entry(this.superclasses, term, () => [...this.links.reach([term], IS_A, 'up')]);
  }

  kinds(term: Term): Term[] {
    return [...this.within(term, false)].filter((kind) => this.lexicon.get(kind)?.kind === 'term');
  }

  wholes(term: Term): Term[] {
    return [...this.links.reach(this.nearestWholes(term), WITHIN, 'up')];
  }

  /** What it, or something that it is a kind of, is said to be part of. */
  nearestWholes(term: Term): Term[] {
    return this.above(term).flatMap((kind) =>
      this.links.from(kind).flatMap(({ relation, target }) => (relation === PART_OF ? target : [])),
    );
  }

  /** A term with its kinds, and perhaps its parts. */
  within(term: Term, withParts: boolean): Set<Term> {
    return this.links.reach([term], withParts ? WITHIN : IS_A, 'down');
  }

  /** The structures that have a presence and an absence of their own: it, and the plain terms within it. */
  structuresIn(entity: Term, withParts: boolean): Term[] {
    const top = this.lexicon.bridged(entity);
    return [...this.within(top, withParts)].filter((term) => term === top || this.isPlain(term));
  }

  /** Whether it is a term of an ontology that counts as itself. */
  isPlain(term: Term): boolean {
    return this.lexicon.get(term)?.kind === 'term' && this.lexicon.bridged(term) === term;
  }

  /** These, and all that they cannot be there without. */
  needs(terms: Iterable<Term>): Set<Term> {
    return this.links.reach(terms, NEEDS, 'up');
  }

  /** These, and all that cannot be there without them. */
  dependants(terms: Iterable<Term>): Set<Term> {
    return this.links.reach(terms, NEEDS, 'down');
  }
}
