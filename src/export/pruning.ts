import { append } from '../platform/collections.js';
import { Graph } from '../rdf/graph.js';
import { CLASS_LINKS, joinedRelation, linksOf, type Link } from '../rdf/links.js';
import { isBlank, isIri, type Term } from '../rdf/term.js';
import { owl, rdf, rdfs } from '../rdf/vocabulary.js';

/**
 * A copy of an ontology without some of its terms. A logical axiom that uses one of them goes too,
 * and the links that ran through them are joined up, so that a slim is still a hierarchy.
 */
export function slimmed(graph: Graph, dropped: ReadonlySet<Term>): Graph {
  const kept = without(
    graph,
    dropped,
    (predicate) => CLASS_LINKS.has(predicate) || predicate === rdf.type,
  );
  for (const term of kept.subjectsOfType(owl.Class).filter(isIri)) {
    const has = new Set(linksOf(kept, term).map((link) => link.join(' ')));
    for (const [relation, target] of nearestKept(graph, term, dropped)) {
      if (has.has(`${relation} ${target}`) || target === term) continue;
      kept.add(
        term,
        rdfs.subClassOf,
        relation === rdfs.subClassOf ? target : kept.some(relation, target),
      );
    }
  }
  return kept;
}

/** `isCut` tells the predicates whose triples go when their object does. */
export function without(
  graph: Graph,
  dropped: ReadonlySet<Term>,
  isCut: (predicate: Term) => boolean,
): Graph {
  const kept = new Graph(graph.name);
  const copied = new Set<Term>();
  const uses = (term: Term): boolean => [...graph.within(term)].some((node) => dropped.has(node));
  const survives = (subject: Term, predicate: Term, object: Term): boolean =>
    !uses(subject) && !((isBlank(object) || isCut(predicate)) && uses(object));

  const annotations = new Map<Term, Term[]>();
  const mentioned = new Set<Term>();
  for (const [subject, properties] of graph) {
    for (const [predicate, objects] of properties) {
      for (const object of objects.filter(isBlank))
        if (predicate !== owl.annotatedSource) mentioned.add(object);
    }
    for (const source of graph.objects(subject, owl.annotatedSource))
      append(annotations, source, subject);
  }

  function copy(subject: Term): void {
    for (const node of graph.within(subject)) {
      if (copied.has(node) || (isIri(node) && node !== subject)) continue;
      copied.add(node);
      for (const [predicate, objects] of graph.properties(node))
        for (const object of objects) kept.add(node, predicate, object);
    }
  }

  function copyAnnotations(source: Term): void {
    for (const axiom of annotations.get(source) ?? []) {
      const [predicate = '', target = ''] = [owl.annotatedProperty, owl.annotatedTarget].map(
        (key) => graph.objects(axiom, key)[0],
      );
      if (!survives(source, predicate, target)) continue;
      copy(axiom);
      copyAnnotations(axiom);
    }
  }

  for (const [subject, properties] of graph) {
    if (isBlank(subject)) {
      const isAxiom =
        !mentioned.has(subject) && graph.objects(subject, owl.annotatedSource).length === 0;
      if (!isAxiom || uses(subject)) continue;
      copy(subject);
    } else if (!dropped.has(subject)) {
      for (const [predicate, objects] of properties) {
        for (const object of objects.filter((term) => survives(subject, predicate, term))) {
          kept.add(subject, predicate, object);
          if (isBlank(object)) copy(object);
        }
      }
    }
    copyAnnotations(subject);
  }

  return kept;
}

/** The links that a term's paths through dropped terms entail, each to the first term that is kept. */
function nearestKept(graph: Graph, term: Term, dropped: ReadonlySet<Term>): Link[] {
  const links = new Map(linksOf(graph, term).map((link) => [link.join(' '), link]));
  for (const [first, through] of links.values()) {
    for (const [second, target] of dropped.has(through) ? linksOf(graph, through) : []) {
      const relation = joinedRelation(first, second, (iri) =>
        graph.has(iri, rdf.type, owl.TransitiveProperty),
      );
      if (relation) links.set(`${relation} ${target}`, [relation, target]);
    }
  }
  return [...links.values()].filter(([, target]) => !dropped.has(target));
}
