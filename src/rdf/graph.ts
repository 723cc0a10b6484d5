import { append, distinct, entry } from '../platform/collections.js';
import { isBlank, literal, type Term, type Triple } from './term.js';
import { owl, rdf } from './vocabulary.js';

/** Everything said of one subject: each predicate with its distinct objects. */
export type Description = readonly [
  subject: Term,
  properties: Iterable<readonly [predicate: Term, objects: readonly Term[]]>,
];

export type Property = readonly [predicate: Term, object: Term];

const NONE: readonly Term[] = [];

// Shared by all graphs, so that two of them can be read as one without blank nodes colliding.
let blankNodes = 0;

/** A set of triples that is being built, indexed by subject. */
export class Graph implements Iterable<Description> {
  private readonly bySubject = new Map<Term, Map<Term, Term[]>>();

  constructor(readonly name: string) {}

  add(subject: Term, predicate: Term, object: Term): void {
    append(
      entry(this.bySubject, subject, () => new Map()),
      predicate,
      object,
    );
  }

  addAll([subject, properties]: Description): void {
    for (const [predicate, objects] of properties)
      for (const object of objects) this.add(subject, predicate, object);
  }

  /** Replaces all that a subject has under a predicate. */
  set(subject: Term, predicate: Term, objects: readonly Term[]): void {
    entry(this.bySubject, subject, () => new Map()).set(predicate, [...objects]);
  }

  /** Adds a plain literal, unless there is no text. */
  addText(subject: Term, predicate: Term, text: string | undefined): void {
    if (text) this.add(subject, predicate, literal(text));
  }

  /** A new blank node with these properties. */
  node(...properties: Property[]): Term {
    const node = `_:b${blankNodes++}`;
    for (const [predicate, object] of properties) this.add(node, predicate, object);
    return node;
  }

  list(members: readonly Term[]): Term {
    return members.reduceRight(
      (rest, first) => this.node([rdf.first, first], [rdf.rest, rest]),
      rdf.nil,
    );
  }

  /** The OWL class expression `property some filler`. */
  some(property: Term, filler: Term): Term {
    return this.restriction(property, [owl.someValuesFrom, filler]);
  }

  restriction(property: Term, ...constraints: Property[]): Term {
    return this.node([rdf.type, owl.Restriction], [owl.onProperty, property], ...constraints);
  }

  /** The OWL class expression that `operator`, such as owl:intersectionOf, makes of `operand`. */
  expression(operator: Term, operand: Term): Term {
    return this.node([rdf.type, owl.Class], [operator, operand]);
  }

  /** A node that stands for a triple, as OWL annotates axioms. */
  reify(subject: Term, predicate: Term, object: Term, type: Term = owl.Axiom): Term {
    return this.node(
      [rdf.type, type],
      [owl.annotatedSource, subject],
      [owl.annotatedProperty, predicate],
      [owl.annotatedTarget, object],
    );
  }

  subjects(): Iterable<Term> {
    return this.bySubject.keys();
  }

  objects(subject: Term, predicate: Term): readonly Term[] {
    return distinct(this.bySubject.get(subject)?.get(predicate) ?? NONE);
  }

  has(subject: Term, predicate: Term, object: Term): boolean {
    return this.bySubject.get(subject)?.get(predicate)?.includes(object) ?? false;
  }

  /** It goes through every subject. */
  subjectsOfType(type: Term): Term[] {
    return [...this.subjects()].filter((subject) => this.has(subject, rdf.type, type));
  }

  /** A term, and if it is a blank node, all that it and the blank nodes under it mention. */
  within(term: Term): Set<Term> {
    const nodes = new Set([term]);
    for (const node of nodes) {
      if (!isBlank(node)) continue;
      for (const [, objects] of this.properties(node))
        for (const object of objects) nodes.add(object);
    }
    return nodes;
  }

  /** The nodes that make up an RDF list. */
  cells(head: Term): Term[] {
    const cells = new Set([head]);
    for (const cell of cells) for (const rest of this.objects(cell, rdf.rest)) cells.add(rest);
    cells.delete(rdf.nil);
    return [...cells];
  }

  members(head: Term): Term[] {
    return this.cells(head).flatMap((cell) => this.objects(cell, rdf.first));
  }

  *properties(subject: Term): Generator<readonly [predicate: Term, objects: readonly Term[]]> {
    for (const [predicate, objects] of this.bySubject.get(subject) ?? []) {
      yield [predicate, distinct(objects)];
    }
  }

  *triples(): Generator<Triple> {
    for (const [subject, properties] of this) {
      for (const [predicate, objects] of properties)
        for (const object of objects) yield [subject, predicate, object];
    }
  }

  joinedWith(others: readonly Graph[]): Graph {
    const all = new Graph(this.name);
    for (const graph of [this, ...others]) for (const triple of graph.triples()) all.add(...triple);
    return all;
  }

  *[Symbol.iterator](): Generator<Description> {
    for (const subject of this.bySubject.keys()) yield [subject, this.properties(subject)];
  }
}
