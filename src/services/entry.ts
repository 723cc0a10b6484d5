import type { Term } from '../rdf/term.js';

/** Something that a request can name, or that an answer shows by id and name. */
export interface Entry {
  readonly iri: string;
  readonly kind:
    | 'term'
    | 'composition'
    | 'relation'
    | 'publication'
    | 'gene'
    | 'genotype'
    | 'stage'
    | 'ontology'
    | 'phenotype'
    | 'disease'
    | 'article';
  readonly id: string;
  /** Its label, or its id if it has none. */
  readonly name: string;
  /** Its labels that have a language. */
  readonly labels: readonly Term[];
  /** The name without case or accents. */
  readonly foldedName: string;
  readonly isObsolete: boolean;
  readonly alternateIds: readonly string[];
  readonly synonyms: readonly string[];
  readonly definitions: readonly string[];
  /** The IRIs of the ontologies that define it. */
  readonly ontologies: readonly string[];
  /** For a quality, the IRI of its attribute. */
  readonly attribute: string | undefined;
  /** For a taxon, the IRI or the text of its rank. */
  readonly rank: string | undefined;
  /** Whether only saved statements give it, and the snapshot lacks it. */
  readonly isSaved: boolean;
  /** Its place in the order of names, which is the order of every list. */
  position: number;
}

/** Each type of thing has a route of its name. */
export type ObjectType = Exclude<Entry['kind'], 'composition' | 'relation' | 'stage'> | 'taxon';

/** The places that a term can have in an annotation. */
export const ROLES = ['entity', 'quality', 'subject', 'taxon'] as const;

export type Role = (typeof ROLES)[number];

/** Those that can be searched for and listed. */
export const OBJECT_TYPES = [
  'term',
  'taxon',
  'gene',
  'genotype',
  'phenotype',
  'publication',
  'disease',
  'article',
] as const;
