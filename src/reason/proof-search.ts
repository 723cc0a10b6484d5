import { append, entry } from '../platform/collections.js';
import { NOTHING, THING, type Axiom, type Id } from './axioms.js';
import type { Expression, Grounds, Join, Premises } from './premises.js';

/** That a class is a kind of the target, or with a relation that it has such an edge to it. */
export interface Goal {
  readonly relation?: Id;
  readonly target: Id;
}

/** How a fact follows. Its cost is the number of axioms, counted wherever they are used. */
interface Derivation {
  readonly cost: number;
  readonly from: readonly Derivation[];
  readonly grounds: Grounds;
}

/** What is known so far of one class expression, or of one within the ranges of an edge to it. */
interface Node {
  readonly expression: Expression;
  readonly ranges: readonly (readonly [Expression, Grounds])[];
  readonly classes: Map<Expression, Derivation>;
  readonly outgoing: Map<Id, Map<Node, Derivation>>;
  readonly incoming: Map<Id, [Node, Derivation][]>;
  isOpen: boolean;
}

export interface Found {
  /** Places in the lists of starts and of goals. */
  readonly start: number;
  readonly goal: number;
  /** From the start on, each once. */
  readonly axioms: Axiom[];
}

/**
 * Applies the rules of `Saturation`, the cheapest fact first, and stops at a goal. So the first
 * derivation of each fact is a shortest one.
 */
export class ProofSearch {
  private readonly nodes = new Map<string, Node>();
  /** By cost: the facts that have been derived and not yet drawn on. */
  private readonly waiting: { facts: (() => void)[]; next: number }[] = [];
  private cheapest = 0;
  private readonly tracked: ReadonlySet<Id>;
  private readonly nothing: Expression;
  private readonly goalsAt = new Map<Expression, number[]>();
  private readonly starts = new Map<Node, number>();
  private best: { start: number; goal: number; derivation: Derivation } | undefined;

  constructor(
    private readonly premises: Premises,
    private readonly goals: readonly Goal[],
  ) {
    this.tracked = premises.relations.tracked(goals.flatMap(({ relation }) => relation ?? []));
    this.nothing = premises.expression(NOTHING);
    goals.forEach(({ target }, at) => append(this.goalsAt, premises.expression(target), at));
  }

  from(starts: readonly Expression[]): Found | undefined {
    starts.forEach((start, at) => entry(this.starts, this.opened(this.node(start)), () => at));
    while (!this.best && this.cheapest < this.waiting.length) {
      const queue = this.waiting[this.cheapest];
      if (queue && queue.next < queue.facts.length) queue.facts[queue.next++]!();
      else this.cheapest++;
    }
    return this.best && { ...this.best, axioms: axiomsOf(this.best.derivation) };
  }

  private queue(
    from: readonly Derivation[],
    grounds: Grounds,
    use: (how: Derivation) => void,
  ): void {
    const cost = from.reduce((sum, premise) => sum + premise.cost, grounds.length);
    (this.waiting[cost] ??= { facts: [], next: 0 }).facts.push(() => use({ cost, from, grounds }));
    this.cheapest = Math.min(this.cheapest, cost);
  }

  private node(expression: Expression, ranges: Node['ranges'] = [], key = ''): Node {
    return entry(this.nodes, `${expression.id}${key}`, () => ({
      expression,
      ranges,
      classes: new Map(),
      outgoing: new Map(),
      incoming: new Map(),
      isOpen: false,
    }));
  }

  private opened(node: Node): Node {
    if (node.isOpen) return node;
    node.isOpen = true;
    this.addClass(node, node.expression, []);
    this.addClass(node, this.premises.expression(THING), []);
    for (const [range, grounds] of node.ranges) this.addClass(node, range, [], grounds);
    for (const [subject, relation, object, grounds] of this.premises.edges.get(node.expression) ??
      [])
      this.queue([], [], () => {
        const [source, target] = [this.opened(this.node(subject)), this.opened(this.node(object))];
        this.addEdge(source, relation, target, [], grounds);
      });
    return node;
  }

  private addClass(node: Node, of: Expression, from: Derivation[], grounds: Grounds = []): void {
    if (node.classes.has(of)) return;
    this.queue(from, grounds, (how) => {
      if (node.classes.has(of)) return;
      node.classes.set(of, how);
      this.onClass(node, of, how);
    });
  }

  private onClass(node: Node, of: Expression, how: Derivation): void {
    this.reach(node, undefined, of, [how]);
    // Rules subclass and inheritance.
    for (const [parent, grounds] of of.parents) this.addClass(node, parent, [how], grounds);
    for (const part of of.parts ?? []) this.addClass(node, part, [how]);
    if (of.filler) this.addEdge(node, of.relation!, this.node(of.filler), [how]);
    // Rule intersection.
    for (const use of of.uses) {
      if (use.parts?.every((part) => node.classes.has(part)))
        this.addClass(
          node,
          use,
          use.parts.map((part) => node.classes.get(part)!),
        );
    }
    if (of.uses.length === 0 && of !== this.nothing && !this.goalsAt.has(of)) return;
    for (const [relation, edges] of node.incoming)
      for (const [source, edge] of edges) this.onFiller(source, relation, of, [edge, how]);
  }

  /** Rules filler, definition and unsatisfiable filler: `source` has an edge to something that is `of`. */
  private onFiller(source: Node, relation: Id, of: Expression, from: Derivation[]): void {
    this.reach(source, relation, of, from);
    if (of === this.nothing) this.addClass(source, of, from);
    for (const use of of.uses) if (use.relation === relation) this.addClass(source, use, from);
  }

  private addEdge(
    source: Node,
    relation: Id,
    filler: Node,
    from: Derivation[],
    grounds: Grounds = [],
  ): void {
    const target = this.withinRanges(filler, relation);
    if (source.outgoing.get(relation)?.has(target)) return;
    this.queue(from, grounds, (how) => {
      const targets = entry(source.outgoing, relation, () => new Map());
      if (targets.has(target)) return;
      targets.set(target, how);
      append(target.incoming, relation, [source, how]);
      this.onEdge(source, relation, target, how);
    });
  }

  /** Rule range. */
  private withinRanges(filler: Node, relation: Id): Node {
    const more = this.premises
      .rangesOf(relation)
      .filter(([range]) => !filler.ranges.some(([known]) => known === range));
    if (more.length === 0 || filler.expression.isIndividual) return filler;
    const ranges = [...filler.ranges, ...more];
    const key = filler.ranges.map(([{ id }]) => id).join();
    return this.node(filler.expression, ranges, ` ${key} ${relation}`);
  }

  private onEdge(source: Node, relation: Id, target: Node, how: Derivation): void {
    const { premises, tracked } = this;
    const { isIndividual } = target.expression;
    // Rules domain and sub-property.
    for (const [domain, grounds] of premises.domains.get(relation) ?? [])
      this.addClass(source, domain, [how], grounds);
    for (const [parent, grounds] of premises.parents.get(relation) ?? [])
      this.addEdge(source, parent, target, [how], grounds);
    if (isIndividual) {
      // Rules inverse and range.
      for (const [inverse, grounds] of premises.inverses.get(relation) ?? [])
        this.addEdge(target, inverse, source, [how], grounds);
      for (const [range, grounds] of premises.rangesOf(relation))
        this.addClass(target, range, [how], grounds);
    }

    // What an edge leads to matters only where something tests for the edge.
    if (tracked.has(relation) || this.goalsAt.has(this.nothing)) this.opened(target);
    for (const [of, known] of target.classes) this.onFiller(source, relation, of, [how, known]);

    // Rule chain.
    const matters = ({ links }: Join): boolean =>
      isIndividual === true || links.every((link) => tracked.has(link));
    for (const { second, result, grounds } of premises.joinsByFirst
      .get(relation)
      ?.filter(matters) ?? []) {
      this.opened(target);
      for (const [end, next] of target.outgoing.get(second) ?? [])
        this.addEdge(source, result, end, [how, next], grounds);
    }
    for (const { first, result, grounds } of premises.joinsBySecond
      .get(relation)
      ?.filter(matters) ?? []) {
      for (const [start, before] of source.incoming.get(first) ?? [])
        this.addEdge(start, result, target, [before, how], grounds);
    }
  }

  private reach(node: Node, relation: Id | undefined, of: Expression, from: Derivation[]): void {
    const start = this.starts.get(node);
    if (start === undefined) return;
    const goal = this.goalsAt.get(of)?.find((at) => this.goals[at]!.relation === relation);
    if (goal !== undefined)
      this.queue(from, [], (derivation) => (this.best = { start, goal, derivation }));
  }
}

function axiomsOf(last: Derivation): Axiom[] {
  const axioms = new Set<Axiom>();
  const seen = new Set<Derivation>();
  const stack: (Derivation | Grounds)[] = [last];
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (!('cost' in next)) for (const axiom of next) axioms.add(axiom);
    else if (!seen.has(next)) {
      seen.add(next);
      stack.push(next.grounds, ...next.from.toReversed());
    }
  }
  return [...axioms];
}
