import type { Citation, DataObject, Term } from './services.js';

// The data objects. docs/linked-data.md says what each section holds.

export interface ObjectPhenotype extends DataObject {
  entity?: DataObject;
  quality?: DataObject;
  source_url?: string;
  /** These two only if they are asked for. */
  region?: DataObject;
  sources?: Citation[];
}

export interface Specimen extends DataObject {
  collection?: DataObject;
  catalog_number?: string;
  taxon?: DataObject;
}

export interface TaxonAnswer extends DataObject {
  rank?: DataObject;
  parents: DataObject[];
  children: DataObject[];
  phenotypes: ObjectPhenotype[];
  publications: DataObject[];
  specimens: Specimen[];
}

export interface GeneAnswer extends DataObject {
  genotypes: DataObject[];
  phenotypes: ObjectPhenotype[];
  diseases: DataObject[];
  publications: DataObject[];
}

export interface GenotypeAnswer extends DataObject {
  genes: DataObject[];
  phenotypes: ObjectPhenotype[];
  publications: DataObject[];
}

export interface PhenotypeAnswer
  extends
    ObjectPhenotype,
    Record<'taxa' | 'genes' | 'genotypes' | 'diseases' | 'publications', DataObject[]> {
  related_entity?: DataObject;
  count?: number;
  measurement?: number | string;
  unit?: DataObject;
}

export type DiseaseAnswer = DataObject &
  Record<'phenotypes' | 'excluded' | 'features' | 'genes', DataObject[]>;

export interface StudyMatrix extends DataObject {
  /** Its name in the problem log. */
  file: string;
  curators: string[];
  comments: string[];
  characters: (DataObject & {
    character_number: number;
    states: (DataObject & { symbol?: string; phenotypes: DataObject[] })[];
  })[];
  /** By the ids of OTUs and states. */
  rows: { otu: string; scored: string[]; uncertain: string[] }[];
}

export interface PublicationAnswer extends DataObject {
  citation?: string;
  title?: string;
  year?: string;
  authors: string[];
  identifier?: string;
  matrix: StudyMatrix[];
  otus: (DataObject & { taxon?: DataObject; specimens: Specimen[] })[];
  specimens: Specimen[];
  genotypes: DataObject[];
}

export interface ArticleAnswer extends DataObject {
  abstract?: string;
  description?: string;
  authors: string[];
  status?: string;
  cited_by: DataObject[];
}

export interface ResultsAnswer {
  search_term?: string;
  results: (DataObject & { match_type?: string; match_text?: string })[];
  /** For a search: the traits that the text may mean. */
  traits?: { label: string; url: string; entity: Term; quality: Term }[];
  total: number;
}

/** The answer for each type of data object. */
export interface Objects {
  taxon: TaxonAnswer;
  gene: GeneAnswer;
  genotype: GenotypeAnswer;
  phenotype: PhenotypeAnswer;
  publication: PublicationAnswer;
  disease: DiseaseAnswer;
  article: ArticleAnswer;
}
