import type { Graph } from '../rdf/graph.js';
import { isMinted } from '../rdf/minted.js';
import { isIri, literal, type Term } from '../rdf/term.js';
import { dcterms, dwc, pk, rdf, rdfs, so } from '../rdf/vocabulary.js';
import type { Row } from '../store/store.js';

const KINDS = new Map([
  [pk.UnresolvedTerm, 'term'],
  [pk.PostComposition, 'composition'],
  [dcterms.BibliographicResource, 'publication'],
  [so.gene, 'gene'],
  [so.genotype, 'genotype'],
  [pk.Phenotype, 'phenotype'],
  [pk.Disease, 'disease'],
]);

const VARIABLES = new Map([
  [rdfs.label, 'label'],
  [pk.id, 'id'],
  [pk.spelling, 'spelling'],
  [pk.attribute, 'attribute'],
]);

/** The rows that the named query `lexicon` would give for these triples. It takes seconds to run that again. */
export function lexiconRows(graph: Graph, absolute: (iri: Term) => Term): Row[] {
  return [...graph.triples()].flatMap<Row>(([subject, predicate, object]) => {
    if (!isIri(subject) || isMinted(subject, 'statement')) return [];
    const [term, value] = [absolute(subject), isIri(object) ? absolute(object) : object];
    if (predicate === pk.character_entity) return { term: value, role: literal('entity') };
    if (VARIABLES.has(predicate)) return { term, [VARIABLES.get(predicate)!]: value };
    if (predicate !== rdf.type) return [];
    if (object === dwc.Taxon) return { term, role: literal('taxon') };
    return KINDS.has(object) ? { term, kind: literal(KINDS.get(object)!) } : [];
  });
}
