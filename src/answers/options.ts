// The parameters of the services. docs/services.md and docs/ontologies.md say what each means.

export interface Call {
  signal?: AbortSignal;
}

export interface Paging extends Call {
  limit?: number;
  offset?: number;
}

export interface Matching {
  parts?: boolean;
  related?: boolean;
  attribute?: boolean | 'only';
}

export interface Filters extends Matching, Paging {
  subject?: string;
  entity?: string;
  quality?: string;
  pub?: string;
  type?: 'evo' | 'devo';
  inherited?: boolean;
}

export interface SearchOptions extends Paging {
  name?: boolean;
  syn?: boolean;
  def?: boolean;
  obsolete?: boolean;
  compositions?: boolean;
  ontology?: readonly string[];
}

export interface GraphOptions extends Call {
  up?: number | 'all';
  down?: number | 'all';
  include?: readonly string[];
  exclude?: readonly string[];
  entailed?: boolean;
  compositions?: boolean;
}

export interface TermSelection extends Paging {
  name?: string;
  subset?: string;
  type?:
    'class' | 'object_property' | 'annotation_property' | 'datatype_property' | 'named_individual';
  select?: 'roots' | 'leaves' | 'singletons' | 'obsoletes' | 'dangling';
  obsolete?: boolean;
}

export interface MappingOptions extends Paging {
  direction?: 'both' | 'from' | 'to';
  prefix?: string;
}

export interface MatrixOptions extends Paging {
  taxon?: string;
  parts?: boolean;
  variable_only?: boolean;
  states?: boolean;
  sources?: boolean;
  columns?: number;
}
