import { entry } from '../../platform/collections.js';
import type { Dataset } from '../../rdf/dataset.js';
import { isBlank, isIri, type Term, type Triple } from '../../rdf/term.js';
import { NAMESPACES, owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import {
  NOTHING,
  THING,
  type Axiom,
  type Concept,
  type Id,
  type Theory,
} from '../../reason/axioms.js';

/** Gives IRIs the consecutive integers that the reasoner works with. */
export class Numbering {
  private readonly ids = new Map<string, Id>();

  /** Numberings that share `iris` share a range of ids, and never give out the same one. */
  constructor(readonly iris: string[] = []) {}

  find(iri: string): Id | undefined {
    return this.ids.get(iri);
  }

  id(iri: string): Id {
    return entry(this.ids, iri, () => this.iris.push(iri) - 1);
  }
}

/** The types that make an axiom which the rules have no use for, with what the summary calls it. */
const IGNORED_TYPES = new Map([
  ...[
    owl.AsymmetricProperty,
    owl.ReflexiveProperty,
    owl.IrreflexiveProperty,
    owl.FunctionalProperty,
    owl.InverseFunctionalProperty,
  ].map((type) => [type, 'relation characteristics'] as const),
  [owl.AllDisjointProperties, 'disjoint relations'],
  [owl.AllDifferent, 'same or different individuals'],
  [owl.NegativePropertyAssertion, 'negative assertions'],
  ['http://www.w3.org/2003/11/swrl#Imp', 'SWRL rules'],
]);

const IGNORED_PREDICATES = new Map([
  [owl.propertyDisjointWith, 'disjoint relations'],
  [owl.sameAs, 'same or different individuals'],
  [owl.differentFrom, 'same or different individuals'],
  [owl.hasKey, 'keys'],
  [owl.disjointUnionOf, 'unions'],
]);

/** For a class expression that cannot be used: the predicate that tells what kind it is. */
const EXPRESSION_KINDS = [
  [owl.allValuesFrom, 'universal restrictions'],
  [owl.hasValue, 'value restrictions'],
  [owl.unionOf, 'unions'],
  [owl.onClass, 'cardinalities'],
  [`${NAMESPACES.owl}onDataRange`, 'cardinalities'],
  [`${NAMESPACES.owl}cardinality`, 'cardinalities'],
  [`${NAMESPACES.owl}minCardinality`, 'cardinalities'],
  [`${NAMESPACES.owl}maxCardinality`, 'cardinalities'],
] as const;

/** Real expressions nest a few deep, and a much deeper one would overflow the stack. */
const MAX_DEPTH = 100;

/** The axioms that OWL triples state, as far as the reasoner can use them. */
export class OwlTheory implements Theory {
  readonly entities = new Numbering();
  readonly properties = new Numbering();
  /** As in OWL 2, a class and an individual are two things even if they have one IRI. */
  readonly individuals = new Numbering(this.entities.iris);
  readonly axioms: Axiom[] = [];
  /** The kind of each axiom, or part of one, that is beyond the rules. They stay in the graph. */
  readonly ignored: string[] = [];
  private readonly open = new Set<Term>();

  constructor(
    private readonly dataset: Dataset,
    subjects: Iterable<Term> = dataset.subjects(),
    /** Is given the triple that states each axiom. */
    private readonly origins?: Map<Axiom, Triple>,
  ) {
    // These come first, so as to be THING and NOTHING.
    this.entities.id(owl.Thing);
    this.entities.id(owl.Nothing);
    for (const subject of subjects) this.read(subject);
  }

  get size(): number {
    return this.entities.iris.length;
  }

  get relations(): number {
    return this.properties.iris.length;
  }

  private read(subject: Term): void {
    const { dataset } = this;
    const types = dataset.objects(subject, rdf.type);
    if (types.includes(owl.Class) && isIri(subject)) this.entities.id(subject);
    if (types.includes(owl.NamedIndividual) && isIri(subject)) this.readIndividual(subject, types);
    if (this.isRelation(subject, types)) this.readProperty(subject, types);

    for (const origin of this.triples(subject, rdfs.subClassOf))
      this.subclass(subject, origin[2], origin);
    for (const origin of this.triples(subject, owl.equivalentClass)) {
      this.subclass(subject, origin[2], origin);
      this.subclass(origin[2], subject, origin);
    }
    for (const origin of this.triples(subject, owl.disjointWith))
      this.disjoint([subject, origin[2]], origin);
    for (const origin of this.triples(subject, owl.disjointUnionOf)) {
      for (const member of dataset.members(origin[2])) this.subclass(member, subject, origin);
      this.disjoint(dataset.members(origin[2]), origin);
    }
    if (types.includes(owl.AllDisjointClasses)) {
      for (const origin of this.triples(subject, owl.members))
        this.disjoint(dataset.members(origin[2]), origin);
    }
    this.noteIgnored(subject, types);
  }

  private triples(subject: Term, predicate: Term): Triple[] {
    return this.dataset.objects(subject, predicate).map((object) => [subject, predicate, object]);
  }

  private state(axiom: Axiom, origin: Triple): void {
    this.axioms.push(axiom);
    this.origins?.set(axiom, origin);
  }

  private noteIgnored(subject: Term, types: readonly Term[]): void {
    const note = (predicate: Term, kind: string): void => {
      this.ignored.push(...this.dataset.objects(subject, predicate).map(() => kind));
    };
    for (const type of types)
      if (IGNORED_TYPES.has(type)) this.ignored.push(IGNORED_TYPES.get(type)!);
    for (const [predicate, kind] of IGNORED_PREDICATES) note(predicate, kind);
    if (!types.includes(owl.DatatypeProperty)) return;
    for (const predicate of [rdfs.domain, rdfs.range, rdfs.subPropertyOf])
      note(predicate, 'data properties');
  }

  private disjoint(classes: readonly Term[], origin: Triple): void {
    const concepts = classes.map((node) => this.exact(node));
    concepts.forEach((a, index) => {
      for (const b of concepts.slice(index + 1)) {
        if (a === undefined || b === undefined) this.ignored.push('disjoint expressions');
        else this.state({ kind: 'subclass', sub: { and: [a, b] }, sup: NOTHING }, origin);
      }
    });
  }

  /** A member of a union of relations gets a parent, whether or not anything declares it. */
  private isRelation(subject: Term, types: readonly Term[]): boolean {
    if (types.includes(owl.AnnotationProperty) || !isIri(subject)) return false;
    const parents = this.dataset.objects(subject, rdfs.subPropertyOf);
    return (
      types.includes(owl.ObjectProperty) ||
      parents.some((parent) => this.dataset.has(parent, rdf.type, owl.ObjectProperty))
    );
  }

  private readProperty(property: Term, types: readonly Term[]): void {
    const relation = this.properties.id(property);
    const areNamed = (others: readonly Term[]): boolean => {
      if (!others.every(isIri)) this.ignored.push('inverse expressions');
      return others.every(isIri);
    };
    const related = (predicate: Term): [Id, Triple][] =>
      this.triples(property, predicate)
        .filter((origin) => areNamed([origin[2]]))
        .map((origin) => [this.properties.id(origin[2]), origin]);

    for (const [sup, origin] of related(rdfs.subPropertyOf))
      this.state({ kind: 'chain', chain: [relation], sup }, origin);
    for (const [other, origin] of related(owl.equivalentProperty)) {
      this.state({ kind: 'chain', chain: [relation], sup: other }, origin);
      this.state({ kind: 'chain', chain: [other], sup: relation }, origin);
    }
    for (const origin of this.triples(property, owl.propertyChainAxiom)) {
      const links = this.dataset.members(origin[2]);
      if (!areNamed(links)) continue;
      const chain = links.map((link) => this.properties.id(link));
      this.state({ kind: 'chain', chain, sup: relation }, origin);
    }
    if (types.includes(owl.TransitiveProperty)) {
      const origin = [property, rdf.type, owl.TransitiveProperty] as const;
      this.state({ kind: 'chain', chain: [relation, relation], sup: relation }, origin);
    }
    for (const [inverse, origin] of related(owl.inverseOf))
      this.state({ kind: 'inverse', relation, inverse }, origin);
    if (types.includes(owl.SymmetricProperty)) {
      const origin = [property, rdf.type, owl.SymmetricProperty] as const;
      this.state({ kind: 'inverse', relation, inverse: relation }, origin);
    }
    for (const kind of ['domain', 'range'] as const) {
      for (const origin of this.triples(property, rdfs[kind]))
        this.state({ kind, relation, concept: this.implied(origin[2]) }, origin);
    }
  }

  private readIndividual(iri: Term, types: readonly Term[]): void {
    const { dataset } = this;
    const individual = this.individuals.id(iri);
    for (const type of types) {
      const concept =
        type === owl.NamedIndividual || type === owl.Class ? THING : this.implied(type);
      this.state({ kind: 'type', individual, concept }, [iri, rdf.type, type]);
    }
    for (const graph of dataset.graphsOf(iri)) {
      for (const [predicate, objects] of graph.properties(iri)) {
        if (predicate === rdf.type || predicate === rdfs.subClassOf) continue;
        if (dataset.has(predicate, rdf.type, owl.AnnotationProperty)) continue;
        for (const object of objects) this.readEdge(individual, [iri, predicate, object]);
      }
    }
  }

  private readEdge(subject: Id, origin: Triple): void {
    const [, predicate, object] = origin;
    if (this.dataset.has(object, rdf.type, owl.NamedIndividual)) {
      const relation = this.properties.id(predicate);
      this.state({ kind: 'edge', subject, relation, object: this.individuals.id(object) }, origin);
    } else if (this.dataset.has(predicate, rdf.type, owl.ObjectProperty))
      this.ignored.push('links from instances to classes');
  }

  private subclass(subject: Term, object: Term, origin: Triple): void {
    // A union is below something when each of its members is.
    const union = this.dataset.object(subject, owl.unionOf);
    for (const member of union && isBlank(subject) ? this.dataset.members(union) : [subject]) {
      const sub = this.exact(member);
      if (sub === undefined) this.ignored.push('definitions, in one direction');
      else this.state({ kind: 'subclass', sub, sup: this.implied(object) }, origin);
    }
  }

  /** The class expression, if all of it can be used. Leaving a part out would widen a condition. */
  private exact(node: Term): Concept | undefined {
    const before = this.ignored.length;
    const concept = this.implied(node);
    return this.ignored.splice(before).length === 0 ? concept : undefined;
  }

  /** As much of a class expression as can be used: a conclusion stays true with parts left out. */
  private implied(node: Term): Concept {
    if (isIri(node)) return this.entities.id(node);
    if (this.open.has(node) || this.open.size >= MAX_DEPTH) return this.unusable(node);
    this.open.add(node);
    const concept = this.expression(node);
    this.open.delete(node);
    return concept;
  }

  private expression(node: Term): Concept {
    const { dataset } = this;

    const filler = dataset.object(node, owl.someValuesFrom);
    const property = dataset.object(node, owl.onProperty);
    if (
      filler &&
      property &&
      isIri(property) &&
      !dataset.has(property, rdf.type, owl.DatatypeProperty)
    ) {
      return { relation: this.properties.id(property), some: this.implied(filler) };
    }
    const members = dataset.object(node, owl.intersectionOf);
    if (members) return { and: dataset.members(members).map((member) => this.implied(member)) };
    const complement = dataset.object(node, owl.complementOf);
    const negated = complement === undefined ? undefined : this.exact(complement);
    return negated === undefined ? this.unusable(node) : { not: negated };
  }

  private unusable(node: Term): Concept {
    const kind = EXPRESSION_KINDS.find(([predicate]) => this.dataset.object(node, predicate));
    this.ignored.push(kind?.[1] ?? 'other expressions');
    return THING;
  }
}
