import { append, entry } from '../platform/collections.js';
import { NOTHING, type Axiom, type Concept, type Id, type Theory } from './axioms.js';
import { Relations } from './relations.js';

/** The axioms that a step of a proof rests on. A rule that holds whatever the sources say has none. */
export type Grounds = readonly Axiom[];

/** A class expression. Equal ones are one object. */
export interface Expression {
  readonly id: number;
  readonly parts?: readonly Expression[];
  readonly relation?: Id;
  readonly filler?: Expression;
  /** What it is said to be a kind of. */
  readonly parents: [Expression, Grounds][];
  /** The expressions that an axiom tests for, and that have this as a part or as their filler. */
  readonly uses: Expression[];
  isTested?: boolean;
  isIndividual?: boolean;
}

/** Two links of a chain, and the relation that they make. `links` are all those of the axiom. */
export interface Join {
  readonly first: Id;
  readonly second: Id;
  readonly result: Id;
  readonly links: readonly Id[];
  readonly grounds: Grounds;
}

/** A theory indexed for proofs. Unlike the normal form, it keeps which axiom says each thing. */
export class Premises {
  readonly parents = new Map<Id, [Id, Grounds][]>();
  readonly inverses = new Map<Id, [Id, Grounds][]>();
  readonly domains = new Map<Id, [Expression, Grounds][]>();
  readonly joinsByFirst = new Map<Id, Join[]>();
  readonly joinsBySecond = new Map<Id, Join[]>();
  /** By each individual at either end. */
  readonly edges = new Map<Expression, [Expression, Id, Expression, Grounds][]>();
  readonly relations: Relations;

  private readonly expressions = new Map<Id | string, Expression>();
  private readonly ranges = new Map<Id, [Expression, Grounds][]>();
  private readonly inheritedRanges = new Map<Id, [Expression, Grounds][]>();
  private relationCount: number;

  /** `rules` hold like the theory's axioms, and are left out of proofs. */
  constructor({ relations, axioms }: Theory, rules: readonly Axiom[]) {
    this.relationCount = relations;
    this.relations = new Relations(relations);
    for (const rule of rules) this.add(rule, []);
    for (const axiom of axioms) this.add(axiom, [axiom]);
  }

  expression(concept: Concept): Expression {
    const made = (key: Id | string, own: Partial<Expression> = {}): Expression =>
      entry(this.expressions, key, () => ({
        id: this.expressions.size,
        parents: [],
        uses: [],
        ...own,
      }));
    if (typeof concept === 'number') return made(concept);
    if ('and' in concept) {
      const parts = [...new Set(concept.and.map((part) => this.expression(part)))];
      return made(
        `and ${parts
          .map(({ id }) => id)
          .sort()
          .join()}`,
        { parts },
      );
    }
    if ('some' in concept) {
      const [{ relation }, filler] = [concept, this.expression(concept.some)];
      return made(`${relation} some ${filler.id}`, { relation, filler });
    }
    const key = `not ${this.expression(concept.not).id}`;
    if (!this.expressions.has(key)) {
      made(key);
      this.add({ kind: 'subclass', sub: { and: [concept, concept.not] }, sup: NOTHING }, []);
    }
    return made(key);
  }

  /** A relation's ranges, with those of the relations above it. */
  rangesOf(relation: Id): readonly [Expression, Grounds][] {
    return entry(this.inheritedRanges, relation, () => {
      const above = new Map<Id, Grounds>([[relation, []]]);
      for (const [id, soFar] of above) {
        for (const [parent, grounds] of this.parents.get(id) ?? [])
          if (!above.has(parent)) above.set(parent, [...soFar, ...grounds]);
      }
      return [...above].flatMap(([id, soFar]) =>
        (this.ranges.get(id) ?? []).map(([range, grounds]): [Expression, Grounds] => [
          range,
          [...soFar, ...grounds],
        ]),
      );
    });
  }

  private add(axiom: Axiom, grounds: Grounds): void {
    switch (axiom.kind) {
      case 'subclass':
        this.tested(this.expression(axiom.sub)).parents.push([this.expression(axiom.sup), grounds]);
        return;
      case 'chain':
        return this.addChain(axiom.chain, axiom.sup, grounds);
      case 'domain':
      case 'range': {
        const [key, concept] = [`${axiom.kind}s` as const, this.expression(axiom.concept)];
        append(this.relations[key], axiom.relation, concept.id);
        return append(this[key], axiom.relation, [concept, grounds]);
      }
      case 'inverse':
        append(this.inverses, axiom.relation, [axiom.inverse, grounds]);
        return append(this.inverses, axiom.inverse, [axiom.relation, grounds]);
      case 'type':
        this.individual(axiom.individual).parents.push([this.expression(axiom.concept), grounds]);
        return;
      case 'edge': {
        const [subject, object] = [this.individual(axiom.subject), this.individual(axiom.object)];
        for (const end of new Set([subject, object]))
          append(this.edges, end, [subject, axiom.relation, object, grounds]);
      }
    }
  }

  private individual(id: Id): Expression {
    return Object.assign(this.expression(id), { isIndividual: true });
  }

  /** A longer chain is joined two links at a time, through relations made for the purpose. */
  private addChain(links: readonly Id[], sup: Id, grounds: Grounds): void {
    this.relations.addChain(links, sup);
    let [first] = links;
    if (links.length === 1) append(this.parents, first!, [sup, grounds]);
    links.slice(1).forEach((second, at) => {
      const isLast = at === links.length - 2;
      const result = isLast ? sup : this.relationCount++;
      const join = { first: first!, second, result, links, grounds: isLast ? grounds : [] };
      append(this.joinsByFirst, join.first, join);
      append(this.joinsBySecond, second, join);
      first = result;
    });
  }

  private tested(expression: Expression): Expression {
    const { parts = [], relation, filler, isTested } = expression;
    if (isTested) return expression;
    expression.isTested = true;
    for (const part of filler ? [filler] : parts) this.tested(part).uses.push(expression);
    if (relation !== undefined) this.relations.observed.add(relation);
    return expression;
  }
}
