import type { Ontology, Source } from '../read/sources.js';
import { RelationRegistry } from './relations.js';
import { Identifiers } from './scopes.js';
import { TermIndex } from './terms.js';

/** What every id in every source means. It takes all the ontologies to know, so it comes first. */
export interface Names {
  readonly identifiers: Identifiers;
  readonly relations: RelationRegistry;
  readonly terms: TermIndex;
}

export function indexNames(
  ontologies: readonly Source<Ontology>[],
  prefixes: Readonly<Record<string, string>>,
): Names {
  const identifiers = new Identifiers(ontologies, prefixes);
  return {
    identifiers,
    relations: new RelationRegistry(ontologies, identifiers),
    terms: new TermIndex(ontologies, identifiers),
  };
}
