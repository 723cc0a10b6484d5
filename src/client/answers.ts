// The JSON that the services answer with. docs/services.md says what each key means.

/** A term, taxon, gene or genotype. One with no label has its id for a name. */
export interface Term {
  id: string;
  name: string;
}

export interface Link {
  relation: Term;
  target: Term;
}

export interface Timestamp {
  timestamp: string;
  built_at: string;
}

export interface TermAnswer extends Term {
  kind: 'term' | 'instance' | 'relation' | 'gene' | 'genotype';
  definition: string | null;
  definition_xrefs: string[];
  comment: string | null;
  namespace: string | null;
  parents: Link[];
  children: Link[];
  intersection_of: Link[];
  synonyms: { name: string; scope: string; synonym_type?: string; xrefs: string[] }[];
  xrefs: string[];
  subsets: string[];
  alt_ids: string[];
  obsolete: boolean;
  replaced_by: Term[];
  consider: Term[];
  property_values: { property: Term; value?: string | number | boolean; target?: Term }[];
  rank?: Term;
  extinct?: boolean;
}

export interface SearchAnswer {
  matches: (Term & { match_type: 'name' | 'syn' | 'def'; match_text: string })[];
  search_term: string;
  total: number;
}

export interface HomologyAnswer {
  homologies: {
    subject: { entity: Term; taxon: Term };
    target: { entity: Term; taxon: Term };
    source: { publication: string; evidence?: Term };
    negated: boolean;
  }[];
}

export interface Phenotype {
  entity: Term;
  quality: Term;
  related_entity?: Term;
  count: number | '';
  /** Text where a JSON number could not hold it faithfully. */
  measurement?: number | string;
  unit?: Term;
}

export interface ListedPhenotype extends Phenotype {
  /** The annotation's, where the phenotype was asserted of that very subject. */
  id?: string;
  inherited_from?: Term;
}

export interface PhenotypesAnswer {
  subjects: (Term & { leaf: boolean; phenotypes: ListedPhenotype[] })[];
  unplaced?: Term[];
  total: number;
}

export interface Counted {
  count: number;
  examples: Term[];
}

export interface SummaryAnswer {
  characters: {
    entity: Term;
    character_quality: Term;
    qualities: Counted;
    taxa: Counted;
    genes: Counted;
  }[];
  total: number;
}

export interface SourceAnswer {
  phenotype: Phenotype & { id: string; subject: Term };
  sources: {
    publication: string;
    publication_id?: string;
    character_number?: number;
    character_text: string;
    character_comment: string;
    state_text: string;
    state_comment?: string;
    comment?: string;
    curated_by: string;
    genotype?: Term;
    start_stage?: Term;
    end_stage?: Term;
    environment?: string;
    figures: string[];
    tag?: string;
  }[];
}

export interface AnatomySummaryAnswer {
  term: Term;
  qualities: (Term & {
    taxon_annotations: { annotation_count: number; taxon_count: number };
    genotype_annotations: { annotation_count: number; genotype_count: number };
  })[];
}

export interface AnatomyAnswer<Subject> {
  entity: Term;
  quality: Term;
  annotations: (Subject & Phenotype)[];
  total: number;
}

export interface GeneSummaryAnswer {
  gene: Term;
  annotations: (Phenotype & { id: string; teleost_entity?: Term; genotypes: Term[] })[];
  total: number;
}

export interface ProblemsAnswer {
  files: {
    file: string;
    problems: {
      severity: 'error' | 'warning' | 'note';
      kind: string;
      line?: number;
      message: string;
      count: number;
    }[];
  }[];
  total: number;
}

/** The SPARQL 1.1 JSON results of a SELECT, or of an ASK. */
export interface SparqlAnswer {
  head: { vars?: string[] };
  results?: {
    bindings: Record<
      string,
      | { type: 'uri' | 'literal' | 'bnode'; value: string; datatype?: string; 'xml:lang'?: string }
      | undefined
    >[];
  };
  boolean?: boolean;
}
