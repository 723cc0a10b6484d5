import { isBuiltIn } from '../../formats/rdf/as-owl.js';
import { entry } from '../../platform/collections.js';
import type { Graph } from '../../rdf/graph.js';
import { CLASS_LINKS, linksOf, type Link } from '../../rdf/links.js';
import { isIri, type Term } from '../../rdf/term.js';
import { owl, pk, rdf, rdfs } from '../../rdf/vocabulary.js';
import type { TermIndex } from '../ids/terms.js';
import type { Loaded } from '../link/ontology-graphs.js';

const PROPERTY_TYPES = [owl.ObjectProperty, owl.AnnotationProperty, owl.DatatypeProperty];

/** States an ontology's roots, branches, singletons and dangling references, which take a query long to find. */
export function describeHierarchy(
  { graph, terms }: Loaded,
  node: string,
  index: TermIndex,
  derived: Graph,
): void {
  const properties = [...graph.subjects()].filter((iri) =>
    PROPERTY_TYPES.some((type) => graph.has(iri, rdf.type, type)),
  );
  const own = new Set([...terms, ...properties.filter(isIri)]);
  const linked = new Set<Term>();
  for (const term of own) {
    const links: Link[] = [
      ...linksOf(graph, term),
      ...instanceLinks(graph, term),
      ...graph.objects(term, rdfs.subPropertyOf).map((parent): Link => [rdfs.subClassOf, parent]),
    ];
    for (const [, target] of links) linked.add(term).add(target);
    const parents = links.filter(
      ([relation, target]) => relation === rdfs.subClassOf && target !== term && own.has(target),
    );
    if (parents.length === 0) derived.add(node, pk.root, term);
    for (const [, parent] of parents) derived.add(node, pk.branch, parent);
  }
  for (const term of own) if (!linked.has(term)) derived.add(node, pk.singleton, term);

  const references = new Map<Term, Term>();
  for (const [subject, said] of index.unresolved.size > 0 ? graph : []) {
    for (const [predicate, objects] of said) {
      if (!CLASS_LINKS.has(predicate) && predicate !== rdf.type) continue;
      for (const target of objects.flatMap((object) => [...graph.within(object)])) {
        if (!index.unresolved.has(target)) continue;
        const reference = entry(references, target, () => derived.node([pk.target, target]));
        derived.add(node, pk.dangling, reference);
        if (isIri(subject)) derived.add(reference, pk.referenced_by, subject);
      }
    }
  }
}

/** An instance's classes, and its links to other instances, as the named query `links` has them. */
function instanceLinks(graph: Graph, term: Term): Link[] {
  const isInstance = (iri: Term): boolean => graph.has(iri, rdf.type, owl.NamedIndividual);
  if (!isInstance(term)) return [];
  return [...graph.properties(term)].flatMap(([relation, targets]) =>
    targets
      .filter((target) => (relation === rdf.type ? !isBuiltIn(target) : isInstance(target)))
      .map((target): Link => [relation, target]),
  );
}
