import { entry } from '../collections.js';
import type { Dataset } from '../rdf/dataset.js';
import { isBlank, isIri, type Term } from '../rdf/term.js';
import { owl, rdf, rdfs } from '../rdf/vocabulary.js';
import {
  NOTHING,
  THING,
  type Axiom,
  type Concept,
  type Id,
  type Theory,
} from '../reason/axioms.js';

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

/** Types that declare a thing to be a property of a kind that the rules make no use of. */
const IGNORED_TYPES = [
  owl.AsymmetricProperty,
  owl.ReflexiveProperty,
  owl.FunctionalProperty,
  owl.InverseFunctionalProperty,
];

/** The axioms that OWL triples state, as far as the reasoner can use them. */
export class OwlTheory implements Theory {
  readonly entities = new Numbering();
  readonly properties = new Numbering();
  /** As in OWL 2, a class and an individual are two things even if they have one IRI. */
  readonly individuals = new Numbering(this.entities.iris);
  readonly axioms: Axiom[] = [];
  /** How many axioms, or parts of one, are beyond the rules. They stay in the graph. */
  ignored = 0;

  constructor(private readonly dataset: Dataset) {
    // These come first, so as to be THING and NOTHING.
    this.entities.id(owl.Thing);
    this.entities.id(owl.Nothing);
    for (const subject of dataset.subjects()) this.read(subject);
  }

  get size(): number {
    return this.entities.iris.length;
  }

  get relations(): number {
    return this.properties.iris.length;
  }

  private read(subject: Term): void {
    const types = this.dataset.objects(subject, rdf.type);
    if (types.includes(owl.Class) && isIri(subject)) this.entities.id(subject);
    if (types.includes(owl.NamedIndividual)) this.readIndividual(subject, types);
    if (this.isRelation(subject, types)) this.readProperty(subject, types);

    for (const sup of this.dataset.objects(subject, rdfs.subClassOf)) this.subclass(subject, sup);
    for (const other of this.dataset.objects(subject, owl.equivalentClass)) {
      this.subclass(subject, other);
      this.subclass(other, subject);
    }
    for (const other of this.dataset.objects(subject, owl.disjointWith)) {
      const [a, b] = [this.exact(subject), this.exact(other)];
      if (a === undefined || b === undefined) this.ignored++;
      else this.axioms.push({ kind: 'subclass', sub: { and: [a, b] }, sup: NOTHING });
    }
  }

  /** A member of a union of relations gets a parent, whether or not anything declares it. */
  private isRelation(subject: Term, types: readonly Term[]): boolean {
    if (types.includes(owl.AnnotationProperty)) return false;
    const parents = this.dataset.objects(subject, rdfs.subPropertyOf);
    return (
      types.includes(owl.ObjectProperty) ||
      parents.some((parent) => this.dataset.has(parent, rdf.type, owl.ObjectProperty))
    );
  }

  private readProperty(property: Term, types: readonly Term[]): void {
    const { dataset, axioms } = this;
    const relation = this.properties.id(property);
    const related = (predicate: Term): Id[] =>
      dataset.objects(property, predicate).map((other) => this.properties.id(other));

    for (const sup of related(rdfs.subPropertyOf))
      axioms.push({ kind: 'chain', chain: [relation], sup });
    for (const other of related(owl.equivalentProperty)) {
      axioms.push({ kind: 'chain', chain: [relation], sup: other });
      axioms.push({ kind: 'chain', chain: [other], sup: relation });
    }
    for (const list of dataset.objects(property, owl.propertyChainAxiom)) {
      const chain = dataset.list(list).map((link) => this.properties.id(link));
      axioms.push({ kind: 'chain', chain, sup: relation });
    }
    if (types.includes(owl.TransitiveProperty)) {
      axioms.push({ kind: 'chain', chain: [relation, relation], sup: relation });
    }
    const inverses = [
      ...related(owl.inverseOf),
      ...(types.includes(owl.SymmetricProperty) ? [relation] : []),
    ];
    for (const inverse of inverses) axioms.push({ kind: 'inverse', relation, inverse });
    for (const kind of ['domain', 'range'] as const) {
      for (const object of dataset.objects(property, rdfs[kind])) {
        axioms.push({ kind, relation, concept: this.implied(object) });
      }
    }
    this.ignored += types.filter((type) => IGNORED_TYPES.includes(type)).length;
    this.ignored += dataset.objects(property, owl.propertyDisjointWith).length;
  }

  private readIndividual(iri: Term, types: readonly Term[]): void {
    const { dataset, axioms } = this;
    const individual = this.individuals.id(iri);
    for (const type of types) {
      const concept =
        type === owl.NamedIndividual || type === owl.Class ? THING : this.implied(type);
      axioms.push({ kind: 'type', individual, concept });
    }
    for (const graph of dataset.graphsOf(iri)) {
      for (const [predicate, objects] of graph.properties(iri)) {
        if (predicate === rdf.type || predicate === rdfs.subClassOf) continue;
        if (dataset.has(predicate, rdf.type, owl.AnnotationProperty)) continue;
        for (const object of objects) this.readEdge(individual, predicate, object);
      }
    }
  }

  private readEdge(subject: Id, predicate: Term, object: Term): void {
    if (this.dataset.has(object, rdf.type, owl.NamedIndividual)) {
      const relation = this.properties.id(predicate);
      this.axioms.push({ kind: 'edge', subject, relation, object: this.individuals.id(object) });
    } else if (this.dataset.has(predicate, rdf.type, owl.ObjectProperty)) this.ignored++;
  }

  private subclass(subject: Term, object: Term): void {
    // A union is below something when each of its members is.
    const union = this.dataset.object(subject, owl.unionOf);
    for (const member of union && isBlank(subject) ? this.dataset.list(union) : [subject]) {
      const sub = this.exact(member);
      if (sub === undefined) this.ignored++;
      else this.axioms.push({ kind: 'subclass', sub, sup: this.implied(object) });
    }
  }

  /** The class expression, if all of it can be used. Leaving a part out would widen a condition. */
  private exact(node: Term): Concept | undefined {
    const before = this.ignored;
    const concept = this.implied(node);
    const isWhole = this.ignored === before;
    this.ignored = before;
    return isWhole ? concept : undefined;
  }

  /** As much of a class expression as can be used: a conclusion stays true with parts left out. */
  private implied(node: Term): Concept {
    if (!isBlank(node)) return this.entities.id(node);
    const { dataset } = this;

    const filler = dataset.object(node, owl.someValuesFrom);
    const property = dataset.object(node, owl.onProperty);
    if (filler && property && isIri(property)) {
      return { relation: this.properties.id(property), some: this.implied(filler) };
    }
    const members = dataset.object(node, owl.intersectionOf);
    if (members) return { and: dataset.list(members).map((member) => this.implied(member)) };
    const complement = dataset.object(node, owl.complementOf);
    const negated = complement === undefined ? undefined : this.exact(complement);
    if (negated !== undefined) return { not: negated };
    this.ignored++;
    return THING;
  }
}
