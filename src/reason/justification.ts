import { append } from '../collections.js';
import { NOTHING, THING, type Axiom, type Concept, type Id, type Theory } from './axioms.js';
import { NormalForm } from './normal-form.js';
import { Saturation } from './saturation.js';

/** A class is its id, and a relation the complement of its id, so that the two never meet. */
type Name = number;

/** Finds the axioms that make a class unsatisfiable. */
export class Justifier {
  /** By each name that an axiom needs before it can have any effect. */
  private readonly waiting = new Map<Name, Axiom[]>();

  constructor(private readonly theory: Theory) {
    for (const axiom of theory.axioms) {
      for (const name of new Set(needsOf(axiom))) append(this.waiting, name, axiom);
    }
  }

  /** A set that is enough, and that has no axiom to spare. There may be others. */
  justify(id: Id): Axiom[] {
    const fails = (axioms: readonly Axiom[]): boolean =>
      new Saturation(
        new NormalForm({ size: this.theory.size, relations: this.theory.relations, axioms }),
        [],
      )
        .saturate(id)
        .superclasses.has(NOTHING);
    const near: Axiom[] = [];
    let checkAt = 64;
    for (const axiom of this.inReach(id)) {
      if (near.push(axiom) < checkAt) continue;
      if (fails(near)) break;
      checkAt *= 2;
    }
    return fails(near) ? fewest([], near, fails) : [];
  }

  /** The axioms that can bear on a class, nearest first. */
  private *inReach(id: Id): Generator<Axiom> {
    const reached = new Set([id, THING]);
    const given = new Set<Axiom>();
    for (const name of reached) {
      for (const axiom of this.waiting.get(name) ?? []) {
        const needs = needsOf(axiom);
        // These two work from either end.
        const applies =
          axiom.kind === 'edge' ||
          axiom.kind === 'inverse' ||
          needs.every((need) => reached.has(need));
        if (!applies || given.has(axiom)) continue;
        given.add(axiom);
        for (const brought of bringsOf(axiom)) reached.add(brought);
        yield axiom;
      }
    }
  }
}

/** QuickXplain: the least part of `candidates` with which `kept` fails, given that it fails with all. */
function fewest(
  kept: readonly Axiom[],
  candidates: readonly Axiom[],
  fails: (axioms: readonly Axiom[]) => boolean,
): Axiom[] {
  if (candidates.length < 2) return [...candidates];
  const [near, far] = [
    candidates.slice(0, candidates.length >> 1),
    candidates.slice(candidates.length >> 1),
  ];
  if (fails([...kept, ...near])) return fewest(kept, near, fails);
  const ofFar = fewest([...kept, ...near], far, fails);
  return fails([...kept, ...ofFar])
    ? ofFar
    : [...fewest([...kept, ...ofFar], near, fails), ...ofFar];
}

function namesIn(concept: Concept): Name[] {
  if (typeof concept === 'number') return [concept];
  if ('and' in concept) return concept.and.flatMap(namesIn);
  return 'not' in concept ? namesIn(concept.not) : [~concept.relation, ...namesIn(concept.some)];
}

function needsOf(axiom: Axiom): Name[] {
  switch (axiom.kind) {
    case 'subclass':
      return namesIn(axiom.sub);
    case 'chain':
      return axiom.chain.map((relation) => ~relation);
    case 'type':
      return [axiom.individual];
    case 'edge':
      return [axiom.subject, axiom.object];
    case 'inverse':
      return [~axiom.relation, ~axiom.inverse];
    default:
      return [~axiom.relation];
  }
}

function bringsOf(axiom: Axiom): Name[] {
  switch (axiom.kind) {
    case 'subclass':
      return namesIn(axiom.sup);
    case 'chain':
      return [~axiom.sup];
    case 'inverse':
      return [~axiom.relation, ~axiom.inverse];
    case 'edge':
      return [axiom.subject, ~axiom.relation, axiom.object];
    default:
      return namesIn(axiom.concept);
  }
}
