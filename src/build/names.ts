import { Identifiers } from './identifiers.js';
import { RelationRegistry } from './relation-registry.js';
import type { Ontology, Source } from './sources.js';
import { TermIndex } from './term-index.js';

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
