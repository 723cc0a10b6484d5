import type { Dataset } from '../rdf/dataset.js';
import type { Graph } from '../rdf/graph.js';
import { integer } from '../rdf/term.js';
import { dwc, owl, pk, rdf, rdfs } from '../rdf/vocabulary.js';
import type { Inferences } from './inferences.js';

/**
 * Marks the annotated taxa and all above them, which is the tree that results are grouped by. Use
 * makes a term a taxon, so no ontology has to be named as the taxonomy.
 */
export function describeTaxa(
  annotated: readonly string[],
  inferences: Inferences,
  ontologies: Dataset,
  graph: Graph,
): void {
  const lineage = (taxon: string): string[] =>
    inferences.superclasses(taxon).filter((iri) => iri !== owl.Nothing);
  const taxa = new Set(annotated.flatMap(lineage));
  for (const taxon of taxa) {
    graph.add(taxon, rdf.type, dwc.Taxon);
    graph.add(taxon, pk.depth, integer(lineage(taxon).length - 1));
    for (const parent of ontologies.objects(taxon, rdfs.subClassOf)) {
      if (parent !== taxon && taxa.has(parent)) graph.add(taxon, pk.parent_taxon, parent);
    }
  }
}
