import type { Publication } from '../formats/nexml/study.js';
import type { Graph } from '../rdf/graph.js';
import { isFullIri } from '../rdf/iri.js';
import { mint } from '../rdf/minted.js';
import { prefixOf, usualSpelling } from '../rdf/prefixes.js';
import { dcterms, rdf, rdfs } from '../rdf/vocabulary.js';
import type { Scope } from './identifiers.js';

/** A publication's IRI: from its id if it has one, or else minted from what is said of it. */
export function publicationIri(publication: Publication, scope: Scope): string | undefined {
  const { reference, identifier, citation, title } = publication;
  const id = [reference, identifier].map(asId).find(Boolean);
  if (id) return scope.iri(id);
  const text = citation ?? title ?? reference ?? identifier;
  return text && mint('publication', text);
}

export function describePublication(graph: Graph, iri: string, publication: Publication): void {
  const { reference, identifier, citation, title } = publication;
  graph.add(iri, rdf.type, dcterms.BibliographicResource);
  graph.addText(iri, rdfs.label, asId(reference) ? title : (reference ?? title));
  graph.addText(iri, dcterms.title, title);
  graph.addText(iri, dcterms.bibliographicCitation, citation);
  graph.addText(iri, dcterms.identifier, identifier);
}

function asId(text: string | undefined): string | undefined {
  const id = usualSpelling(text ?? '');
  return !/\s/.test(id) && (isFullIri(id) || prefixOf(id)) ? id : undefined;
}
