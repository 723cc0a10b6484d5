// The JSON that the services answer with. docs/services.md says what each key means.

/** A term, taxon, gene or genotype. One with no label has its id for a name. */
export interface Term {
  id: string;
  name: string;
}

/** Anything that has a page. `url` is where. */
export interface DataObject {
  id: string;
  label: string;
  type: string;
  url: string;
}

export interface Link {
  relation: Term;
  target: Term;
}

export interface Synonym {
  name: string;
  scope: string;
  synonym_type?: string;
  language?: string;
  xrefs: string[];
}

export interface PropertyValue {
  property: Term;
  value?: string | number | boolean;
  target?: Term;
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
  comments: string[];
  namespace: string | null;
  parents: Link[];
  children: Link[];
  intersection_of: Link[];
  union_of: Term[];
  equivalent_to: Term[];
  disjoint_from: Term[];
  synonyms: Synonym[];
  xrefs: string[];
  subsets: string[];
  alt_ids: string[];
  obsolete: boolean;
  replaced_by: Term[];
  consider: Term[];
  property_values: PropertyValue[];
  url: string;
  articles: DataObject[];
  see_also: { iri: string; about: string }[];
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
  /** Only if they are asked for. */
  sources?: Citation[];
}

/** A paper, with a taxon's character and state, or a gene's genotype. */
export interface Citation {
  publication?: string;
  publication_id?: string;
  character_text?: string;
  state_text?: string;
  genotype?: Term;
}

export interface ListedPhenotype extends Phenotype {
  /** The annotation's, where the phenotype was asserted of that very subject. */
  id?: string;
  inherited_from?: Term;
  /** For an absence: whether it is of the entity that was asked for, or only of a kind or a part of it. */
  absence?: 'structure' | 'kind' | 'part';
}

export interface PhenotypesAnswer {
  subjects: (Term & { leaf: boolean; phenotypes: ListedPhenotype[] })[];
  unplaced?: Term[];
  total: number;
}

export interface TreeAnswer {
  /** Each is followed by those below it. */
  nodes: {
    taxon: Term;
    parent?: Term;
    level: number;
    leaf: boolean;
    taxon_count: number;
    /** `partial_count` of the taxa lack only a kind or a part of the entity. */
    marks: { quality: Term; taxon_count: number; partial_count?: number }[];
  }[];
  unplaced: Term[];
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

export interface MatrixAnswer {
  taxon?: Term;
  entity: Term;
  entities: Term[];
  /** How many there are in all, if `columns` is given. */
  column_count?: number;
  taxa: (Term & {
    cells: {
      entity: Term;
      value: '0' | '1' | '0&1';
      states?: {
        state: string;
        implies: '0' | '1';
        entity: Term;
        quality: Term;
        related_entity?: Term;
        character_text?: string;
        state_text?: string;
        publication?: string;
        publication_id?: string;
      }[];
    }[];
  })[];
  total: number;
}

export interface Ontology extends Term {
  title: string | null;
  ontology_iri?: string;
  version: string | null;
  license: string | null;
  description: string | null;
  categories: string[];
  file: string;
  counts: Record<'term_count' | 'obsolete_count' | 'instance_count' | 'relation_count', number>;
}

export interface OntologiesAnswer {
  ontologies: Ontology[];
  total: number;
}

export interface OntologyAnswer extends Ontology {
  id_prefixes: string[];
  imports: Term[];
  unresolved_imports: string[];
  subsets: { name: string; description?: string; term_count: number }[];
  metadata: PropertyValue[];
}

export interface ListedTerm extends Term {
  obsolete?: boolean;
  replaced_by?: Term[];
  consider?: Term[];
  referenced_by?: Term[];
}

export interface OntologyTermsAnswer {
  terms: ListedTerm[];
  total: number;
}

export interface LabelsAnswer {
  terms: (Term & { requested: string; definition: string | null; obsolete: boolean })[];
  unknown: string[];
}

export interface Edge extends Link {
  subject: Term;
  inferred: boolean;
  metadata: PropertyValue[];
}

export interface Relative extends Term {
  /** The fewest links to it. */
  level: number;
  /** The relations that some path to it entails. */
  relations: Term[];
}

export interface GraphAnswer extends Term {
  parents: Link[];
  children: Link[];
  ancestors: Relative[];
  descendants: Relative[];
  edges: Edge[];
}

export interface Mapping {
  subject: Term;
  relation: Term;
  /** The id that the subject is mapped to, as it is written. */
  object: string;
  /** The term with that id, if there is one. */
  target?: Term;
}

export interface MappingsAnswer {
  mappings: Mapping[];
  total: number;
}

export interface PrefixesAnswer {
  prefixes: { prefix: string; expansion: string }[];
  total: number;
}

export interface IdsAnswer {
  ids: { requested: string; curie: string; expansion: string }[];
  unknown: string[];
}

export interface ValidationAnswer {
  valid: boolean;
  errors: number;
  warnings: number;
  notes: number;
  findings: {
    check: string;
    severity: 'error' | 'warning' | 'note';
    file: string;
    line?: number;
    term?: string;
    message: string;
    count: number;
    axioms: string[];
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
