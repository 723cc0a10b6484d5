import type { Call, Paging } from './options.js';
import type { DataObject } from './services.js';

// The similarity services. docs/similarity.md says what each parameter and key means.

export type CorpusName = 'taxa' | 'genes' | 'diseases' | 'variation';
export type ProfileMeasure =
  'median' | 'symmetric_median' | 'fun_sim_avg' | 'fun_sim_max' | 'best_match_average';

export interface SimilarityOptions extends Paging {
  corpus?: CorpusName;
  ic?: 'subjects' | 'annotations';
  subsumers?: 'entity_quality' | 'entity';
  measure?: 'resnik' | 'lin' | 'jiang_conrath' | 'graphic' | 'relevance' | 'jaccard' | 'path';
  combine?: ProfileMeasure;
  vague?: boolean;
}

export interface SufficiencyOptions extends Call, Pick<SimilarityOptions, 'corpus' | 'ic'> {
  categories?: readonly string[];
  absent_weight?: number;
}

export interface Feature {
  id: string;
  isPresent?: boolean;
}

export interface Pair {
  query: DataObject;
  query_quality?: DataObject;
  match: DataObject;
  match_quality?: DataObject;
  /** Absent if the two have none in common. */
  subsumer?: DataObject;
  subsumer_quality?: DataObject;
  ic: number;
  score: number;
}

export interface SimilarMatch extends DataObject {
  score: number;
  expect: number;
  pairs: Pair[];
}

export interface SimilarAnswer {
  corpus: CorpusName;
  matches: SimilarMatch[];
  unresolvable_classes: string[];
  total: number;
}

export interface ComparisonAnswer {
  corpus: CorpusName;
  score: number;
  scores: Record<ProfileMeasure, number>;
  pairs: Pair[];
  matrix: (Pick<Pair, 'query' | 'query_quality'> & {
    cells: Omit<Pair, 'query' | 'query_quality'>[];
  })[];
  total: number;
}

export type Depths = Record<
  'mean_ic' | 'max_ic' | 'sum_ic' | 'corpus_mean_ic' | 'corpus_max_ic' | 'corpus_sum_ic',
  number
>;

export interface SufficiencyAnswer {
  corpus: CorpusName;
  simple: number;
  categorical: number;
  scaled: number;
  statistics: Depths;
  categories: (DataObject & { simple: number; statistics: Depths })[];
  unresolvable_classes: string[];
}

export interface EnrichmentAnswer {
  corpus: CorpusName;
  population: number;
  sample: number;
  results: (DataObject &
    Record<
      'count' | 'term_count' | 'fold_enrichment' | 'p_value' | 'log10_p' | 'bonferroni' | 'fdr',
      number
    >)[];
  unannotated: DataObject[];
  unresolvable_classes: string[];
  total: number;
}

export interface DecayAnswer {
  corpus: CorpusName;
  steps: {
    trial: number;
    origin: DataObject;
    replaced: number;
    match: DataObject;
    score: number;
    expect: number;
    pairs: Pair[];
  }[];
}
