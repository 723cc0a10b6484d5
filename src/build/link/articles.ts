import type { Dataset } from '../../rdf/dataset.js';
import type { Graph } from '../../rdf/graph.js';
import { inBestLanguage } from '../../rdf/language.js';
import { isIri, isLiteral, textOf, type Term } from '../../rdf/term.js';
import { NAMESPACES, dc, dcterms, oboInOwl, owl, pk, rdf } from '../../rdf/vocabulary.js';

const TITLE = [dcterms.title, dc.title];
const TEXT = [dcterms.abstract, `${NAMESPACES.dc}abstract`, dcterms.description, dc.description];

/** Marks the individuals with which ontologies document themselves, and the terms that cite them. */
export function markArticles(
  dataset: Dataset,
  derived: Graph,
  idOf: (iri: string) => string,
): void {
  const valuesOf = (subject: Term, keys: readonly Term[]): Term[] =>
    keys.flatMap((key) => dataset.objects(subject, key));
  /** By its IRI and by its id, which is how an xref names it. */
  const articles = new Map<string, Term>();
  for (const subject of dataset.subjects()) {
    if (!isIri(subject) || !dataset.has(subject, rdf.type, owl.NamedIndividual)) continue;
    const [title] = inBestLanguage(valuesOf(subject, TITLE));
    if (title === undefined || valuesOf(subject, TEXT).length === 0) continue;
    derived.add(subject, rdf.type, pk.Article);
    derived.set(subject, pk.name, [title]);
    articles.set(subject, subject).set(idOf(subject), subject);
  }
  for (const graph of articles.size > 0 ? dataset.graphs : []) {
    for (const [subject, properties] of graph) {
      const [citer = subject] = graph.objects(subject, owl.annotatedSource);
      if (!isIri(citer) || graph.has(citer, rdf.type, owl.Ontology)) continue;
      for (const [predicate, objects] of properties) {
        for (const object of predicate === oboInOwl.id ? [] : objects) {
          const article = articles.get(isLiteral(object) ? textOf(object) : object);
          if (article && article !== citer) derived.add(citer, pk.cites, article);
        }
      }
    }
  }
}
