import { append, entry } from '../platform/collections.js';
import { NOTHING, THING, type Id } from './axioms.js';
import type { Budget } from './budget.js';
import type { NormalForm } from './normal-form.js';

/** What is known so far of one class or individual. */
export class Node {
  readonly superclasses = new Set<Id>();
  /** By relation: the nodes that this one has an edge to. */
  outgoing: Map<Id, Set<Node>> | undefined;
  /** By relation: the nodes that have an edge to this one. */
  incoming: Map<Id, Node[]> | undefined;
  /** The nodes that cannot exist unless this one does. */
  dependants: Set<Node> | undefined;

  constructor(
    readonly id: Id,
    readonly isIndividual: boolean,
    /** The classes that this node is the intersection of: more than one only under rule range. */
    readonly parts: readonly Id[],
  ) {}
}

/**
 * Applies the rules until nothing new follows. Each fact is stored when it is found and queued;
 * taking it from the queue joins it with every fact stored by then, so no pair is missed.
 *
 * An edge from A to B stands for "every A is related to some B". It is kept to B alone, and passed
 * up to B's superclasses only when it is read.
 */
export class Saturation {
  private readonly nodes: (Node | undefined)[] = [];
  private readonly newSuperclasses: [Node, Id][] = [];
  private readonly newEdges: [Node, Id, Node][] = [];
  private readonly tracked: Set<Id>;

  constructor(
    private readonly form: NormalForm,
    wanted: readonly Id[],
    private readonly budget: Budget,
  ) {
    this.tracked = form.relations.tracked(wanted);
    for (const [subject, relation, object] of form.edges) {
      this.addEdge(this.node(subject), relation, this.node(object));
    }
  }

  /** The node of `id`, with all that is entailed of it. Only what it leads to is worked out. */
  saturate(id: Id): Node {
    const node = this.node(id);
    for (;;) {
      const superclass = this.newSuperclasses.pop();
      const edge = superclass ? undefined : this.newEdges.pop();
      if (superclass) this.onSuperclass(...superclass);
      else if (edge) this.onEdge(...edge);
      else return node;
    }
  }

  /** Rule reflexivity: every class is a kind of itself. */
  private node(id: Id, parts?: readonly Id[]): Node {
    let node = this.nodes[id];
    if (!node) {
      node = this.nodes[id] = new Node(id, this.form.individuals.has(id), parts ?? [id]);
      this.addSuperclass(node, id);
      this.addSuperclass(node, THING);
    }
    return node;
  }

  private addSuperclass(node: Node, id: Id): void {
    if (node.superclasses.has(id)) return;
    this.budget.addLinks(1, node.id);
    node.superclasses.add(id);
    this.newSuperclasses.push([node, id]);
  }

  private onSuperclass(node: Node, id: Id): void {
    // Rule subclass: a kind of A is a kind of all that A is a kind of.
    for (const parent of this.form.parents.get(id) ?? []) this.addSuperclass(node, parent);

    // Rule inheritance: a kind of A has A's edges.
    for (const [relation, filler] of this.form.existentials.get(id) ?? []) {
      this.addEdge(node, relation, this.node(filler));
    }

    this.intersect(node, id);

    // Rule definition, for the edges that were there before this superclass was.
    for (const [relation, defined] of this.form.definitions.get(id) ?? []) {
      for (const source of node.incoming?.get(relation) ?? []) this.addSuperclass(source, defined);
    }

    // Rule unsatisfiable filler: what needs an impossible thing is impossible.
    if (id === NOTHING) for (const source of node.dependants ?? []) this.addSuperclass(source, id);
  }

  /** Rule intersection: what is both an A and a B is an "A and B". Disjointness is a case of it. */
  private intersect(node: Node, id: Id): void {
    const partners = this.form.intersections.get(id);
    if (!partners) return;
    // A genus such as "region" has thousands of partners, so walk whichever side is shorter.
    const fewer = partners.size < node.superclasses.size ? partners.keys() : node.superclasses;
    for (const other of fewer) {
      const both = partners.get(other);
      if (both !== undefined && node.superclasses.has(other)) this.addSuperclass(node, both);
    }
  }

  private addEdge(source: Node, relation: Id, filler: Node): void {
    this.budget.addSteps(1, source.id, relation);
    const { ancestors, domains, ranges, inverses } = this.form.relations.of(relation);
    const target = this.withinRanges(filler, ranges);
    if (source.outgoing?.get(relation)?.has(target)) return;

    // Rule domain: what has an edge is in the relation's domain.
    for (const domain of domains) this.addSuperclass(source, domain);

    if (!(target.dependants ??= new Set()).has(source)) {
      this.budget.addLinks(1, source.id, relation);
      target.dependants.add(source);
    }
    if (target.superclasses.has(NOTHING)) this.addSuperclass(source, NOTHING);

    // Rule sub-property: an edge is also one of each relation above its own.
    for (const ancestor of ancestors) {
      if (!target.isIndividual && !this.tracked.has(ancestor)) continue;
      const targets = entry(
        (source.outgoing ??= new Map<Id, Set<Node>>()),
        ancestor,
        () => new Set(),
      );
      if (targets.has(target)) continue;
      this.budget.addLinks(1, source.id, relation);
      targets.add(target);
      append((target.incoming ??= new Map<Id, Node[]>()), ancestor, source);
      this.newEdges.push([source, ancestor, target]);
    }

    // Rule inverse: an edge between individuals, and no other, holds the other way round too.
    if (target.isIndividual) for (const inverse of inverses) this.addEdge(target, inverse, source);
  }

  /** Rule range: the B that an edge leads to is in the relation's range, though not every B is. */
  private withinRanges(filler: Node, ranges: readonly Id[]): Node {
    if (ranges.length === 0) return filler;
    if (filler.isIndividual) {
      for (const range of ranges) this.addSuperclass(filler, range);
      return filler;
    }
    if (ranges.every((range) => filler.superclasses.has(range))) return filler;
    const parts = [...new Set([...filler.parts, ...ranges])].sort((a, b) => a - b);
    if (parts.length === filler.parts.length) return filler;
    return this.node(this.form.below(parts), parts);
  }

  private onEdge(source: Node, relation: Id, target: Node): void {
    // Rule definition: what has an edge to a kind of B meets "relation some B".
    if (this.form.relations.observed.has(relation)) {
      for (const id of target.superclasses) {
        const defined = this.form.definitions.get(id)?.get(relation);
        if (defined !== undefined) this.addSuperclass(source, defined);
      }
    }

    // Rule chain: two edges in a row make one. Transitivity is a case of it.
    const { chainsByFirst, chainsBySecond } = this.form.relations;
    for (const [second, result] of chainsByFirst.get(relation) ?? []) {
      for (const end of target.outgoing?.get(second) ?? []) this.addEdge(source, result, end);
    }
    for (const [first, result] of chainsBySecond.get(relation) ?? []) {
      for (const start of source.incoming?.get(first) ?? []) this.addEdge(start, result, target);
    }
  }
}
