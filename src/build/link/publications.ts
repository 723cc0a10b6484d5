import type { Bibliography } from '../../formats/endnote.js';
import type { Publication } from '../../formats/nexml/study.js';
import { quote } from '../../formats/problem.js';
import { Graph } from '../../rdf/graph.js';
import { isFullIri } from '../../rdf/iri.js';
import { mint, sourceGraph } from '../../rdf/minted.js';
import { prefixOf, usualSpelling } from '../../rdf/prefixes.js';
import { dcterms, rdf, rdfs } from '../../rdf/vocabulary.js';
import type { Scope } from '../ids/scopes.js';
import type { Source } from '../read/sources.js';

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

/** One graph for an EndNote file. A record joins the annotations that cite its accession number. */
export function bibliographyGraph(
  { name, content, report }: Source<Bibliography>,
  scope: Scope,
): Graph {
  const graph = new Graph(sourceGraph(name));
  for (const {
    line,
    accession,
    doi,
    authors,
    year,
    title,
    label,
    citation,
  } of content.references) {
    const iri = publicationIri({ reference: asId(accession), identifier: doi, citation }, scope)!;
    if (!asId(accession) && !asId(doi)) {
      const message = `The record ${quote(citation)} has no id such as PSPUB:0000013 in its accession number, and no DOI, so no annotation can cite it.`;
      report({ kind: 'missing-publication', line, message });
    } else if (graph.objects(iri, dcterms.bibliographicCitation).length > 0) {
      const message = `The record ${quote(citation)} is not loaded: an earlier one has its id, ${asId(accession) ?? doi}.`;
      report({ kind: 'bad-value', line, message });
      continue;
    }
    describePublication(graph, iri, {
      reference: label || undefined,
      identifier: doi,
      title,
      citation,
    });
    graph.addText(iri, dcterms.issued, year);
    for (const author of authors) graph.addText(iri, dcterms.creator, author);
  }
  return graph;
}

/** The text as an id, if it is one. */
export function asId(text: string | undefined): string | undefined {
  const id = usualSpelling(text ?? '');
  return !/\s/.test(id) && (isFullIri(id) || prefixOf(id)) ? id : undefined;
}
