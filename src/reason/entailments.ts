import { entry } from '../platform/collections.js';
import { NOTHING, THING, type Id, type Theory } from './axioms.js';
import type { Budget } from './budget.js';
import { NormalForm } from './normal-form.js';
import { Saturation, type Node } from './saturation.js';

/** What follows from a theory, in terms of its own ids. Each class is worked out when it is first asked about. */
export class Entailments {
  private readonly form: NormalForm;
  private readonly saturation: Saturation;
  /** By relation: the classes whose fillers the budget has been told of. */
  private readonly counted = new Map<Id, Set<Id>>();

  /** `wanted` lists the relations that `fillers` will be asked about. */
  constructor(
    private readonly theory: Theory,
    wanted: readonly Id[],
    private readonly budget: Budget,
  ) {
    this.form = new NormalForm(theory);
    this.saturation = new Saturation(this.form, wanted, budget);
  }

  isUnsatisfiable(id: Id): boolean {
    return this.node(id).superclasses.has(NOTHING);
  }

  /** The classes that a class is a kind of, itself included, or that an individual belongs to. */
  superclasses(id: Id): Id[] {
    return this.namedClasses(this.node(id), id);
  }

  /** Rule filler: an edge to B is an edge to all that B is a kind of. */
  fillers(id: Id, relation: Id): Id[] {
    const targets = [...(this.node(id).outgoing?.get(relation) ?? [])];
    if (targets.length === 0) return [];
    const classes = new Set<Id>();
    let steps = 0;
    for (const target of targets) {
      steps += target.superclasses.size;
      for (const above of this.namedClasses(target)) classes.add(above);
    }
    classes.delete(NOTHING);
    const counted = entry(this.counted, relation, () => new Set());
    if (!counted.has(id)) {
      counted.add(id);
      this.budget.addLinks(classes.size, id, relation);
      this.budget.addSteps(steps, id, relation);
    }
    return [...classes];
  }

  /** Every edge from an individual to an individual. */
  *edges(individual: Id): Generator<[relation: Id, object: Id]> {
    for (const [relation, targets] of this.node(individual).outgoing ?? []) {
      if (relation >= this.theory.relations) continue;
      for (const target of targets) if (target.isIndividual) yield [relation, target.id];
    }
  }

  private node(id: Id): Node {
    return this.saturation.saturate(id);
  }

  /**
   * In logic an unsatisfiable class is a kind of everything. Here it gets only what the rules
   * derive for it, less what it is said not to be, so that queries stay meaningful.
   */
  private namedClasses(node: Node, alwaysKept?: Id): Id[] {
    const classes = [...node.superclasses].filter(
      (id) => id !== THING && id < this.theory.size && !this.form.individuals.has(id),
    );
    if (!node.superclasses.has(NOTHING)) return classes;
    const complements = [...node.superclasses].filter((id) => this.form.complements.has(id));
    const isDenied = (sup: Id): boolean => complements.some((not) => this.denies(not, sup));
    return classes.filter((sup) => sup === alwaysKept || sup === NOTHING || !isDenied(sup));
  }

  /** Whether `not X` rules a class out: it is X, or a kind of X that isn't itself a `not X`. */
  private denies(complement: Id, id: Id): boolean {
    const negated = this.form.complements.get(complement)!;
    const { superclasses } = this.node(id);
    return id === negated || (superclasses.has(negated) && !superclasses.has(complement));
  }
}
