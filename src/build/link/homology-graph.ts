import type { HomologyTable } from '../../formats/homology.js';
import { Graph } from '../../rdf/graph.js';
import { mint, sourceGraph } from '../../rdf/minted.js';
import { TRUE } from '../../rdf/term.js';
import { dcterms, pk, rdf } from '../../rdf/vocabulary.js';
import type { Source } from '../read/sources.js';
import type { Corpus } from './corpus.js';

/** Homologies are opinions that sources dispute, so they are recorded and never reasoned with. */
export function homologyGraph(
  { name, content, report }: Source<HomologyTable>,
  { names, compositions }: Corpus,
): Graph {
  const graph = new Graph(sourceGraph(name));
  for (const { line, sides, isNegated, publication, evidence, date } of content.homologies) {
    const place = { scope: names.identifiers.shared, report, line };
    const homologs = sides.map((side) => {
      const entity = compositions.resolve(side.entity, place).iri;
      const taxon = names.terms.annotated(side.taxon, place);
      const homolog = mint('homolog', entity, taxon);
      graph.add(homolog, pk.structure, entity);
      graph.add(homolog, pk.in_taxon, taxon);
      return homolog;
    });
    const code = evidence && names.terms.annotated(evidence, place);
    const statement = mint('homology', ...homologs.toSorted(), publication, code);
    graph.add(statement, rdf.type, pk.Homology);
    for (const homolog of homologs) graph.add(statement, pk.homolog, homolog);
    if (isNegated) graph.add(statement, pk.negated, TRUE);
    if (code) graph.add(statement, pk.evidence, code);
    graph.addText(statement, pk.citation, publication);
    graph.addText(statement, dcterms.created, date);
  }
  return graph;
}
