import type { Basis } from './corpus.js';
import type { Item } from './hierarchy.js';
import type { Measures } from './measures.js';

// What passes between the services and the thread that computes similarity.

export const CORPORA = ['diseases', 'genes', 'taxa', 'variation'] as const;

export type CorpusName = (typeof CORPORA)[number];

export interface SimilarityData {
  readonly links: readonly (readonly [child: string, parent: string])[];
  /** The structures that so much is a kind of that to share one says nothing. */
  readonly vague?: ReadonlySet<string>;
  /** The parts of each phenotype that has some. Any other is a term. */
  readonly phenotypes: ReadonlyMap<string, Item>;
  /** In the order that breaks ties. A profile is the IRIs of its phenotypes, with spaces between. */
  readonly profiles: readonly { corpus: CorpusName; subject: string; phenotypes: string }[];
}

export interface Method extends Measures {
  readonly corpus: CorpusName;
  readonly basis: Basis;
  readonly subsumers: 'entity' | 'entity_quality';
  readonly ignoresVague?: boolean;
}

/** A member of a profile: an item, or the IRI of a term, of a phenotype, or of a subject for all of its own. */
export type Member = Item | string;

export interface Explanation {
  readonly query: Item;
  readonly match: Item;
  readonly subsumer: Item | undefined;
  readonly ic: number;
  readonly score: number;
}

export interface Match {
  readonly subject: string;
  readonly score: number;
  readonly expect: number;
  readonly pairs: readonly Explanation[];
}

export interface DecayPlan {
  readonly queries: number;
  readonly size: number;
  readonly seed: number;
}

export interface DecayStep extends Match {
  /** Which query this is, from 1, and whose profile it started as. */
  readonly query: number;
  readonly origin: string;
  readonly replaced: number;
}
