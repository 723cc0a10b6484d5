import { setImmediate as pause } from 'node:timers/promises';
import { Inferences } from '../build/reason/inferences.js';
import { addLinks } from '../build/reason/links.js';
import { PresenceWriter } from '../build/reason/presence.js';
import { sharedTexts } from '../platform/collections.js';
import { Dataset } from '../rdf/dataset.js';
import { Graph } from '../rdf/graph.js';
import { acrossBridges } from '../rdf/links.js';
import { BUILD_GRAPH, INFERRED_GRAPH, isMinted } from '../rdf/minted.js';
import { isBlank, isLiteral, type Term } from '../rdf/term.js';
import { owl, pk, rdf, rdfs } from '../rdf/vocabulary.js';
import type { Row } from '../store/store.js';

/** The axioms that can apply to a class which does not lead to their subject. */
const GENERAL = [
  owl.equivalentClass,
  owl.disjointWith,
  owl.disjointUnionOf,
  rdf.type,
  rdfs.subPropertyOf,
];

const CLASSES_A_TURN = 200;

/**
 * Works out what follows from new classes, with the build's own reasoner. A new definition changes
 * nothing among the classes that were there, so only the triples that name a new one are sought.
 */
export class Classifier {
  private readonly axioms = new Graph('');
  private readonly general: readonly Term[];

  /** `rows` are those of the named query `axioms`. */
  constructor(rows: readonly Row[], relative: (term: Term) => Term) {
    const shared = sharedTexts();
    const own = (term: Term): Term => shared(relative(term));
    for (const { subject, predicate, object } of rows)
      this.axioms.add(own(subject!), own(predicate!), own(object!));
    this.general = [...this.axioms.subjects()].filter((subject) =>
      [...GENERAL, ...(isBlank(subject) ? [rdfs.subClassOf] : [])].some(
        (predicate) => this.axioms.objects(subject, predicate).length > 0,
      ),
    );
  }

  get rootQuality(): Term | undefined {
    return this.setting(pk.root_quality)[0];
  }

  readonly bridged = (term: Term): Term =>
    acrossBridges(term, (from) => this.axioms.objects(from, pk.bridged_to));

  /**
   * By class, the triples that `added` brings. `definitions` has those of every saved class, and
   * `related` lists the classes that may be below one of `added`, or have an edge to it.
   */
  async classify(
    definitions: readonly Graph[],
    added: readonly Term[],
    related: readonly Term[],
  ): Promise<Map<Term, Graph>> {
    const dataset = new Dataset([this.axioms, ...definitions]);
    const compositions = definitions.flatMap((graph) => graph.subjectsOfType(pk.PostComposition));
    const inferences = new Inferences(
      dataset,
      added,
      this.setting(pk.materialised),
      reached(dataset, [...this.general, ...compositions, ...added, ...related]),
    );
    const presence = new PresenceWriter(this.setting(pk.absent_quality), inferences, this.bridged);
    const isAdded = new Set(added);
    const found = new Map<Term, Graph>();
    for (const [index, iri] of [...new Set([...added, ...related])].entries()) {
      if (index % CLASSES_A_TURN === 0) await pause();
      const graph = new Graph(INFERRED_GRAPH);
      const matters = (object: Term): boolean => isAdded.has(iri) || isAdded.has(object);
      for (const [, properties] of inferences.about(iri))
        graph.addAll([
          iri,
          [...properties].map(([predicate, objects]) => [predicate, objects.filter(matters)]),
        ]);
      if ([...graph.subjects()].length === 0) continue;
      found.set(iri, graph);

      if (!isMinted(iri, 'phenotype')) {
        const links = new Graph('');
        addLinks(links, { all: dataset, ontologies: this.ontologies(iri, dataset) }, inferences, [
          iri,
        ]);
        for (const [kind, nodes] of links.properties(iri)) {
          for (const node of nodes.filter((link) => matters(links.objects(link, pk.target)[0]!))) {
            graph.add(iri, kind, node);
            graph.addAll([node, links.properties(node)]);
          }
        }
      } else if (isAdded.has(iri)) presence.write(iri, dataset.graphsOf(iri).at(-1)!, graph);
    }
    return found;
  }

  /** A post-composition's links are all in its definition, and no ontology states them. */
  private ontologies(iri: Term, dataset: Dataset): Dataset {
    return isMinted(iri) ? new Dataset([]) : dataset;
  }

  private setting(key: Term): readonly Term[] {
    return this.axioms.objects(BUILD_GRAPH, key);
  }
}

/** All that these lead to by any axiom. The rest, such as a whole taxonomy, has no bearing on them. */
function reached(dataset: Dataset, starts: readonly Term[]): Set<Term> {
  const found = new Set(starts);
  for (const subject of found) {
    for (const graph of dataset.graphsOf(subject)) {
      for (const [, objects] of graph.properties(subject))
        for (const object of objects) if (!isLiteral(object)) found.add(object);
    }
  }
  return found;
}
