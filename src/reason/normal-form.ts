import { append, entry } from '../platform/collections.js';
import { NOTHING, THING, type Axiom, type Concept, type Id, type Theory } from './axioms.js';
import { Relations } from './relations.js';

/**
 * A theory cut into axioms of four small shapes, each indexed by the class that sets it off.
 * Nested expressions get ids of their own, above the theory's; equal ones share an id.
 */
export class NormalForm {
  /** A ⊑ B, under A. */
  readonly parents = new Map<Id, Id[]>();
  /** A ⊓ B ⊑ C, under A then B, and under B then A. */
  readonly intersections = new Map<Id, Map<Id, Id>>();
  /** A ⊑ r some B, under A. */
  readonly existentials = new Map<Id, [relation: Id, filler: Id][]>();
  /** r some A ⊑ B, under A then r. */
  readonly definitions = new Map<Id, Map<Id, Id>>();
  /** The class that each complement negates. */
  readonly complements = new Map<Id, Id>();

  readonly individuals = new Set<Id>();
  readonly edges: [subject: Id, relation: Id, object: Id][] = [];
  readonly relations: Relations;

  private readonly names = new Map<string, Id>();
  private size: number;

  constructor(theory: Theory) {
    this.size = theory.size;
    this.relations = new Relations(theory.relations);
    for (const axiom of theory.axioms) this.add(axiom);
  }

  /** The id of a class that is below all of `classes`, and of which nothing else is known. */
  below(classes: readonly Id[]): Id {
    return this.named(`below ${classes.join()}`, (id) => this.parents.set(id, [...classes]));
  }

  private add(axiom: Axiom): void {
    switch (axiom.kind) {
      case 'subclass':
        return this.putBelow(this.recognised(axiom.sub), axiom.sup);
      case 'chain':
        return this.relations.addChain(axiom.chain, axiom.sup);
      case 'domain':
        return append(this.relations.domains, axiom.relation, this.implying(axiom.concept));
      case 'range':
        return append(this.relations.ranges, axiom.relation, this.implying(axiom.concept));
      case 'inverse':
        append(this.relations.inverses, axiom.relation, axiom.inverse);
        return append(this.relations.inverses, axiom.inverse, axiom.relation);
      case 'type':
        this.individuals.add(axiom.individual);
        return this.putBelow(axiom.individual, axiom.concept);
      case 'edge':
        this.individuals.add(axiom.subject).add(axiom.object);
        this.edges.push([axiom.subject, axiom.relation, axiom.object]);
    }
  }

  private putBelow(sub: Id, sup: Concept): void {
    if (typeof sup === 'number') append(this.parents, sub, sup);
    else if ('and' in sup) for (const part of sup.and) this.putBelow(sub, part);
    else if ('not' in sup) append(this.parents, sub, this.complement(sup.not));
    else append(this.existentials, sub, [sup.relation, this.implying(sup.some)]);
  }

  /** An id that passes on everything that `concept` says. */
  private implying(concept: Concept): Id {
    if (typeof concept === 'number') return concept;
    return this.named(`implying ${JSON.stringify(concept)}`, (id) => this.putBelow(id, concept));
  }

  /** An id that a class gains when it is found to meet `concept`. */
  private recognised(concept: Concept): Id {
    if (typeof concept === 'number') return concept;
    if ('not' in concept) return this.complement(concept.not);
    if ('and' in concept) {
      const [first = THING, ...rest] = concept.and.map((part) => this.recognised(part));
      return rest.reduce((a, b) => this.both(a, b), first);
    }
    const byRelation = entry(this.definitions, this.recognised(concept.some), () => new Map());
    this.relations.observed.add(concept.relation);
    return entry(byRelation, concept.relation, () => this.size++);
  }

  private both(a: Id, b: Id): Id {
    const id = entry(
      entry(this.intersections, a, () => new Map()),
      b,
      () => this.size++,
    );
    entry(this.intersections, b, () => new Map()).set(a, id);
    return id;
  }

  /** Rule complement: `not X` shares nothing with X, and is otherwise a class like any other. */
  private complement(concept: Concept): Id {
    const negated = this.recognised(concept);
    return this.named(`not ${negated}`, (id) => {
      this.complements.set(id, negated);
      append(this.parents, this.both(id, negated), NOTHING);
    });
  }

  private named(key: string, define: (id: Id) => void): Id {
    return entry(this.names, key, () => {
      const id = this.size++;
      define(id);
      return id;
    });
  }
}
