import { append, entry } from '../../platform/collections.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Description, Graph } from '../../rdf/graph.js';
import type { Link } from '../../rdf/links.js';
import { isMinted } from '../../rdf/minted.js';
import { DEVELOPS_FROM, INHERES_IN, INHERES_IN_PART_OF, PART_OF } from '../../rdf/relations.js';
import type { Term } from '../../rdf/term.js';
import { owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import { NOTHING, THING, type Concept, type Id } from '../../reason/axioms.js';
import { Budget } from '../../reason/budget.js';
import { Entailments } from '../../reason/entailments.js';
import { IS_A, NewLinks, type IdLink } from '../../reason/new-links.js';
import { overBudget } from './over-budget.js';
import { OwlTheory } from './owl-theory.js';

/** Each becomes a node of a graph, and in a circle every term has one to every other. */
const LINKS_PER_NEW_LINK = 8;

/** What RO says of the relations that phenotypes rest on, for sources that come without it. */
export function addRelationAxioms(graph: Graph): void {
  for (const relation of [PART_OF, DEVELOPS_FROM, INHERES_IN, INHERES_IN_PART_OF]) {
    graph.add(relation, rdf.type, owl.ObjectProperty);
  }
  graph.add(PART_OF, rdf.type, owl.TransitiveProperty);
  graph.add(DEVELOPS_FROM, rdf.type, owl.TransitiveProperty);
  graph.add(INHERES_IN_PART_OF, owl.propertyChainAxiom, graph.list([INHERES_IN, PART_OF]));
}

/** The triples that follow from a dataset, and that it does not already hold. */
export class Inferences implements Iterable<Description> {
  readonly theory: OwlTheory;
  private readonly entailments: Entailments;
  private readonly budget: Budget;
  private readonly materialised: Id[];
  /** The edges that axioms state outright, which are all that the other relations get. */
  private readonly stated = new Map<Id, [relation: Id, filler: Id][]>();

  /**
   * `terms` lists classes that no axiom need mention; `relations` are written out in full. With
   * `subjects`, only their axioms are read.
   */
  constructor(
    private readonly dataset: Dataset,
    terms: Iterable<string>,
    relations: readonly string[],
    subjects?: Iterable<Term>,
  ) {
    const theory = (this.theory = new OwlTheory(dataset, subjects));
    for (const term of terms) theory.entities.id(term);
    this.materialised = relations
      .filter((relation) => relation !== rdfs.subClassOf)
      .map((relation) => theory.properties.id(relation));
    this.budget = new Budget((excess) => overBudget(excess, theory));
    this.entailments = new Entailments(theory, this.materialised, this.budget);
    for (const axiom of theory.axioms) {
      if (axiom.kind === 'subclass' && typeof axiom.sub === 'number')
        this.noteEdges(axiom.sub, axiom.sup);
    }
  }

  superclasses(iri: string): string[] {
    // Numbering a new IRI now would hand it an id that the reasoner has taken for an expression.
    const id = this.theory.entities.find(iri) ?? this.theory.individuals.find(iri);
    return id === undefined ? [iri] : this.iris(this.entailments.superclasses(id));
  }

  /** All that a class has an edge to, of a relation that is written out. */
  fillers(iri: string, relation: string): string[] {
    const [id, step] = [this.theory.entities.find(iri), this.theory.properties.find(relation)];
    return id === undefined || step === undefined
      ? []
      : this.iris(this.entailments.fillers(id, step));
  }

  /** The links that the reasoner adds to those that `assertedOf` gives. Phenotypes get none. */
  *newLinks(
    assertedOf: (iri: string) => readonly Link[],
    only?: readonly string[],
  ): Generator<[iri: string, links: Link[]]> {
    const { entities, properties } = this.theory;
    const relations = this.materialised.map((id) => ({
      id,
      isTransitive: this.dataset.has(properties.iris[id]!, rdf.type, owl.TransitiveProperty),
    }));
    const finder = new NewLinks(this.entailments, relations, (id) => isMinted(entities.iris[id]!));
    for (const id of only?.flatMap((iri) => entities.find(iri) ?? []) ?? this.ids()) {
      const iri = entities.iris[id]!;
      if (entities.find(iri) !== id || isMinted(iri, 'phenotype')) continue;
      const asserted = assertedOf(iri).flatMap(([relation, target]): IdLink[] => {
        const [step, end] = [
          relation === rdfs.subClassOf ? IS_A : properties.find(relation),
          entities.find(target),
        ];
        return step === undefined || end === undefined ? [] : [[step, end]];
      });
      const found = finder.of(id, asserted);
      for (const [relation] of found)
        this.budget.addLinks(LINKS_PER_NEW_LINK, id, relation === IS_A ? undefined : relation);
      if (found.length > 0)
        yield [
          iri,
          found.map(([relation, target]) => [
            properties.iris[relation] ?? rdfs.subClassOf,
            entities.iris[target]!,
          ]),
        ];
    }
  }

  unsatisfiable(): string[] {
    return this.iris(this.ids().filter((id) => this.entailments.isUnsatisfiable(id)));
  }

  *[Symbol.iterator](): Generator<Description> {
    for (const id of this.ids()) yield this.describe(id);
  }

  /** What follows of one IRI, as a class and as an individual. */
  about(iri: string): Description[] {
    const { entities, individuals } = this.theory;
    return [entities.find(iri), individuals.find(iri)].flatMap((id) =>
      id === undefined ? [] : [this.describe(id)],
    );
  }

  private describe(id: Id): Description {
    const subject = this.theory.entities.iris[id]!;
    const properties = [...this.propertiesOf(id)].map(([predicate, objects]) => {
      const known = this.dataset.objects(subject, predicate);
      return [predicate, this.iris([...objects]).filter((iri) => !known.includes(iri))] as const;
    });
    return [subject, properties];
  }

  private propertiesOf(id: Id): Map<Term, Set<Id>> {
    const { entailments, theory } = this;
    const isIndividual = theory.individuals.find(theory.entities.iris[id]!) === id;
    const properties = new Map<Term, Set<Id>>();
    const objects = (relation: Id): Set<Id> =>
      entry(properties, theory.properties.iris[relation]!, () => new Set());

    properties.set(
      isIndividual ? rdf.type : rdfs.subClassOf,
      new Set(entailments.superclasses(id)),
    );
    if (isIndividual) {
      for (const [relation, object] of entailments.edges(id)) objects(relation).add(object);
      return properties;
    }
    for (const relation of this.materialised) {
      for (const filler of entailments.fillers(id, relation)) objects(relation).add(filler);
    }
    for (const [relation, filler] of this.stated.get(id) ?? []) objects(relation).add(filler);
    return properties;
  }

  private noteEdges(id: Id, concept: Concept): void {
    if (typeof concept === 'number') return;
    if ('and' in concept) for (const part of concept.and) this.noteEdges(id, part);
    else if ('some' in concept && typeof concept.some === 'number' && concept.some !== THING) {
      append(this.stated, id, [concept.relation, concept.some]);
    }
  }

  private ids(): Id[] {
    return [...this.theory.entities.iris.keys()].filter((id) => id !== THING && id !== NOTHING);
  }

  private iris(ids: readonly Id[]): string[] {
    return ids.map((id) => this.theory.entities.iris[id]!);
  }
}
