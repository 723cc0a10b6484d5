import type { Dataset } from '../../rdf/dataset.js';
import type { Graph } from '../../rdf/graph.js';
import { linkOf, linksOf, type Link } from '../../rdf/links.js';
import { isMinted } from '../../rdf/minted.js';
import { isIri, type Term } from '../../rdf/term.js';
import { owl, pk, rdfs } from '../../rdf/vocabulary.js';
import type { Inferences } from './inferences.js';

/**
 * Writes the direct links that no subclass axiom states: those in logical definitions, whose RDF lists
 * are slow to query in bulk, and those that only the reasoner finds.
 */
export function addLinks(
  derived: Graph,
  { all: dataset, ontologies }: { all: Dataset; ontologies: Dataset },
  inferences: Inferences,
  only?: readonly string[],
): void {
  const asserted = (iri: Term): Link[] => linksOf(isMinted(iri) ? dataset : ontologies, iri);
  const add = (iri: Term, kind: Term, [relation, target]: Link): void =>
    derived.add(iri, kind, derived.node([pk.relation, relation], [pk.target, target]));

  for (const iri of only ?? dataset.subjects()) {
    if (!isIri(iri) || dataset.object(iri, owl.equivalentClass) === undefined) continue;
    const stated = ontologies
      .objects(iri, rdfs.subClassOf)
      .map((parent) => linkOf(ontologies, parent)?.join());
    for (const link of asserted(iri))
      if (!stated.includes(link.join())) add(iri, pk.operand_link, link);
  }
  for (const [iri, links] of inferences.newLinks(asserted, only))
    for (const link of links) add(iri, pk.inferred_link, link);
}
