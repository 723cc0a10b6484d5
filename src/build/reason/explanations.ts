import { NOTHING, THING, type Axiom, type Concept } from '../../reason/axioms.js';
import { Justifier } from '../../reason/justification.js';
import type { OwlTheory } from './owl-theory.js';

/** Puts axioms in words. */
export class Explanations {
  private justifier: Justifier | undefined;

  constructor(
    private readonly theory: OwlTheory,
    private readonly termName: (iri: string) => string,
    private readonly relationName: (iri: string) => string,
  ) {}

  /** Those that make a class unsatisfiable. */
  of(iri: string): string[] {
    const { theory } = this;
    this.justifier ??= new Justifier(theory);
    const id = theory.entities.find(iri) ?? theory.individuals.find(iri)!;
    return this.justifier.justify(id).map((axiom) => this.axiom(axiom));
  }

  axiom(axiom: Axiom): string {
    switch (axiom.kind) {
      case 'subclass': {
        const { sub, sup } = axiom;
        const isPair =
          sup === NOTHING && typeof sub === 'object' && 'and' in sub && sub.and.length === 2;
        if (isPair) return sub.and.map((part) => this.operand(part)).join(' is disjoint from ');
        return `${this.operand(sub)} is_a ${this.concept(sup)}`;
      }
      case 'chain':
        return `${axiom.chain.map((id) => this.relation(id)).join(' then ')} implies ${this.relation(axiom.sup)}`;
      case 'inverse':
        return `${this.relation(axiom.relation)} is the inverse of ${this.relation(axiom.inverse)}`;
      case 'type':
        return `${this.concept(axiom.individual)} instance_of ${this.concept(axiom.concept)}`;
      case 'edge':
        return `${this.concept(axiom.subject)} ${this.relation(axiom.relation)} ${this.concept(axiom.object)}`;
      default:
        return `${this.relation(axiom.relation)} has the ${axiom.kind} ${this.concept(axiom.concept)}`;
    }
  }

  concept(concept: Concept): string {
    if (concept === THING || concept === NOTHING)
      return concept === THING ? 'owl:Thing' : 'owl:Nothing';
    if (typeof concept === 'number') return this.termName(this.theory.entities.iris[concept]!);
    if ('and' in concept) return concept.and.map((part) => this.operand(part)).join(' and ');
    if ('not' in concept) return `not ${this.operand(concept.not)}`;
    return `${this.relation(concept.relation)} some ${this.operand(concept.some)}`;
  }

  private operand(concept: Concept): string {
    return typeof concept === 'number' ? this.concept(concept) : `(${this.concept(concept)})`;
  }

  private relation(id: number): string {
    return this.relationName(this.theory.properties.iris[id]!).replaceAll(' ', '_');
  }
}
