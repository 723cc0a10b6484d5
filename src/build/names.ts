import type { OboDocument } from '../formats/obo/reader.js';
import { Identifiers } from './identifiers.js';
import { RelationRegistry } from './relation-registry.js';
import type { Source } from './sources.js';
import { TermIndex } from './term-index.js';

/** What every id in every source means. It takes all the ontologies to know, so it comes first. */
export interface Names {
  readonly identifiers: Identifiers;
  readonly relations: RelationRegistry;
  readonly terms: TermIndex;
}

export function indexNames(ontologies: readonly Source<OboDocument>[]): Names {
  const identifiers = new Identifiers(ontologies);
  return {
    identifiers,
    relations: new RelationRegistry(ontologies, identifiers),
    terms: new TermIndex(ontologies, identifiers),
  };
}
