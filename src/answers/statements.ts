import type { Call, Paging } from './options.js';

// Saved statements. docs/statements.md says what each field means.

export interface Statement extends Partial<
  Record<
    | 'subject_name'
    | 'organism'
    | 'entity'
    | 'quality'
    | 'related_entity'
    | 'phenotype'
    | 'unit'
    | 'publication'
    | 'tag'
    | 'genetic_context'
    | 'time'
    | 'character'
    | 'state'
    | 'comment',
    string
  >
> {
  subject: string;
  subject_type?: 'taxon' | 'gene' | 'genotype' | 'disease';
  genes?: readonly string[];
  count?: number;
  measurement?: number;
}

export interface SavedStatement extends Statement {
  id: string;
  version: number;
  author: string;
  created: string;
  modified: string;
}

export interface StatementFilters extends Paging {
  author?: string;
  taxa?: readonly string[];
  entities?: readonly string[];
  publication?: string;
  genotype?: string;
  subject?: string;
}

export interface StatementsAnswer {
  statements: SavedStatement[];
  total: number;
  queryable: string[];
}

export interface Login {
  token: string;
  expires: string;
}

export interface ChangeOptions extends Call {
  token: string;
  dry_run?: boolean;
}

export interface Remark {
  /** The statement's place in the batch, from 0. */
  index?: number;
  line?: number;
  field?: string;
  message: string;
}

export interface ChangeAnswer {
  dry_run: boolean;
  created: number;
  statements: {
    id: string;
    version: number;
    status: 'created' | 'unchanged' | 'replaced' | 'deleted';
  }[];
  warnings: Remark[];
}
