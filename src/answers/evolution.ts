// The parameters and answers of the services about traits. docs/traits.md says what each means.
import type { Call, Paging } from './options.js';
import type { Link, Term } from './services.js';

export type Presence = '0' | '1' | '0&1';

export interface ChangeFilters extends Paging {
  entity?: string;
  parts?: boolean;
  taxon?: string;
  kind?: 'presence' | 'character';
}

/** One state of a character where it changes. A state of a study has `state`, and a presence or absence `value`. */
export interface Side {
  value?: '0' | '1';
  state?: string;
  state_text?: string;
  phenotypes?: Term[];
  /** The children that have it, and the taxon itself if it does. */
  taxa: Term[];
  publications: Term[];
}

export interface CharacterChange {
  taxon: Term;
  kind: 'presence' | 'character';
  entity?: Term;
  character_id?: string;
  character_number?: number;
  character_text?: string;
  sides: Side[];
}

export interface ChangesAnswer {
  changes: CharacterChange[];
  total: number;
}

/** It needs an `entity` or a `taxon`. */
export interface CandidateQuestion extends Paging {
  entity?: string;
  quality?: string;
  taxon?: string;
  profile?: 'variation' | 'own';
  examples?: number;
}

export type CandidateMatch = 'same' | 'implies' | 'lesser' | 'related';

export interface CandidateEvidence {
  match_type: CandidateMatch;
  genotype?: Term;
  phenotype: Term;
  entity: Term;
  quality: Term;
  publication?: string;
  publication_id?: string;
  query: Term;
  query_quality?: Term;
}

export interface Candidate extends Term {
  score: number;
  match_type: CandidateMatch;
  evidence_count: number;
  evidence: CandidateEvidence[];
}

export interface CandidatesAnswer {
  entity?: Term;
  quality?: Term;
  taxon?: Term;
  genes: Candidate[];
  /** Why there are none. */
  message?: string;
  total: number;
}

/** An edge, or a cell of the matrix. */
export type WhyQuestion = Call &
  ({ subject: string; relation: string; target: string } | { taxon: string; entity: string });

export interface WhyStep {
  position: number;
  kind:
    'state' | 'link' | 'bridge' | 'definition' | 'composition' | 'phenotype' | 'chain' | 'axiom';
  text: string;
  implies?: '0' | '1';
  subject?: Term;
  relation?: Term;
  target?: Term;
  intersection_of: Link[];
  relations: Term[];
  ontology?: Term;
  taxon?: Term;
  phenotype?: Term;
  entity?: Term;
  quality?: Term;
  related_entity?: Term;
  state?: string;
  publication?: string;
  publication_id?: string;
  character_number?: number;
  character_text?: string;
  state_text?: string;
}

export interface WhyAnswer {
  subject?: Term;
  relation?: Term;
  target?: Term;
  taxon?: Term;
  entity?: Term;
  holds: boolean;
  value?: Presence;
  steps: WhyStep[];
}

export interface TraitOptions extends Call {
  quality?: string;
  taxon?: string;
}

export interface TraitCounts {
  present_count: number;
  absent_count: number;
  both_count: number;
}

export interface TraitNode extends TraitCounts {
  taxon: Term;
  parent?: Term;
  level: number;
  leaf: boolean;
  /** What is said of the taxon itself. */
  value?: Presence;
  changes_here: boolean;
}

export interface TraitAnswer extends TraitCounts {
  entity: Term;
  quality?: Term;
  taxon?: Term;
  /** Whether "present" is of the structure, or of the quality in it. */
  kind: 'presence' | 'quality';
  taxa: { taxon: Term; value: Presence }[];
  /** Each is followed by those below it. */
  nodes: TraitNode[];
  unplaced: Term[];
  changes: Pick<CharacterChange, 'taxon' | 'sides'>[];
  papers: (TraitCounts & { source: Term })[];
  lesser_absences: { entity: Term; absent_count: number }[];
}
