import { NOTHING, type Axiom, type Concept, type Id, type Theory } from './axioms.js';
import { Premises } from './premises.js';
import { ProofSearch, type Found, type Goal } from './proof-search.js';

/** Each axiom costs a search of all the others, and a proof this long is one plain chain. */
const LONGEST_PRUNED = 200;

/** Finds the axioms that something follows from. */
export class Justifier {
  private readonly premises: Premises;

  /** `rules` hold like the theory's axioms, and are left out of proofs. */
  constructor(
    private readonly theory: Theory,
    private readonly rules: readonly Axiom[] = [],
  ) {
    this.premises = new Premises(theory, rules);
  }

  /** The axioms that make a class unsatisfiable, or none if it is not. */
  justify(id: Id): Axiom[] {
    return this.prove([id], [{ target: NOTHING }])?.axioms ?? [];
  }

  /** A shortest proof that one of the classes meets one of the goals. It has no axiom to spare. */
  prove(starts: readonly Concept[], goals: readonly Goal[]): Found | undefined {
    const found = search(this.premises, starts, goals);
    if (!found || found.axioms.length > LONGEST_PRUNED) return found;
    const { size, relations } = this.theory;
    const suffice = (axioms: Axiom[]): boolean =>
      search(
        new Premises({ size, relations, axioms }, this.rules),
        [starts[found.start]!],
        [goals[found.goal]!],
      ) !== undefined;
    // One axiom that is needed anyway may do the work of another, at a greater cost.
    const axioms = found.axioms.reduce((kept, axiom) => {
      const others = kept.filter((other) => other !== axiom);
      return suffice(others) ? others : kept;
    }, found.axioms);
    return { ...found, axioms };
  }
}

function search(
  premises: Premises,
  starts: readonly Concept[],
  goals: readonly Goal[],
): Found | undefined {
  return new ProofSearch(premises, goals).from(starts.map((start) => premises.expression(start)));
}
