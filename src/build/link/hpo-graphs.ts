import type { HpoTable } from '../../formats/hpo.js';
import { entry } from '../../platform/collections.js';
import { Graph } from '../../rdf/graph.js';
import { sourceGraph } from '../../rdf/minted.js';
import { HAS_PHENOTYPE } from '../../rdf/relations.js';
import { pk, rdf, rdfs, so } from '../../rdf/vocabulary.js';
import type { Names } from '../ids/meanings.js';
import type { Source } from '../read/sources.js';

const PREDICATES = {
  present: HAS_PHENOTYPE,
  absent: pk.lacks_phenotype,
  other: pk.clinical_feature,
};

/** A disease or a gene is linked straight to each of its terms, which are phenotypes as they stand. */
export function hpoGraphs(
  tables: readonly Source<HpoTable>[],
  { terms, identifiers }: Names,
): Graph[] {
  const { shared: scope } = identifiers;
  const named = new Set<string>();
  return tables.map(({ name: file, content, report }) => {
    const graph = new Graph(sourceGraph(file));
    const resolved = new Map<string, string>();
    for (const { line, subject, name, term, kind, disease } of content.associations) {
      const iri = scope.iri(subject);
      graph.add(
        iri,
        PREDICATES[kind],
        entry(resolved, term, () => terms.annotated(term, { scope, report, line })),
      );
      graph.add(iri, rdf.type, content.subjects === 'gene' ? so.gene : pk.Disease);
      if (name && !named.has(iri) && named.add(iri)) graph.addText(iri, rdfs.label, name);
      if (!disease) continue;
      graph.add(iri, pk.disease, scope.iri(disease));
      graph.add(scope.iri(disease), rdf.type, pk.Disease);
    }
    return graph;
  });
}

/** Each graph's distinct links from a disease or a gene to a term, be it present, absent or other. */
export function countHpoAnnotations(graphs: readonly Graph[]): number {
  const predicates: readonly string[] = Object.values(PREDICATES);
  let count = 0;
  for (const graph of graphs)
    for (const [, properties] of graph)
      for (const [predicate, terms] of properties)
        if (predicates.includes(predicate)) count += new Set(terms).size;
  return count;
}
