// A small reasoner over the facts of oracle-facts.js. It works only on the terms it is asked about.
export const NEEDS = ['is_a', 'part_of', 'develops_from'];

const NONE = new Set();
const DEFINING = ['definition', 'composition'];
const TRANSITIVE = ['part_of', 'develops_from'].map((relation) => ({
  kind: 'chain',
  relations: [relation, relation],
  implied: relation,
}));

/** Sets of values, by two keys. */
class Table {
  #rows = new Map();

  get(row, column) {
    return this.#rows.get(row)?.get(column) ?? NONE;
  }

  columns(row) {
    return this.#rows.get(row) ?? [];
  }

  /** Tells whether the value is new. */
  add(row, column, value) {
    if (!this.#rows.has(row)) this.#rows.set(row, new Map());
    const columns = this.#rows.get(row);
    if (!columns.has(column)) columns.set(column, new Set());
    const values = columns.get(column);
    return !values.has(value) && Boolean(values.add(value));
  }
}

export class Entailments {
  #stated = new Table();
  /** By the target and the relation of each of their links. */
  #definitions = new Table();
  #chains;
  #domains;
  #outward = new Table();
  #inward = new Table();
  #pending = [];
  #needed = new Map();

  constructor(facts) {
    this.#chains = [...facts.filter(({ kind }) => kind === 'chain'), ...TRANSITIVE];
    this.#domains = facts.filter(({ domain }) => domain);
    for (const fact of facts) {
      for (const [relation, target] of fact.links ?? []) {
        this.#stated.add(fact.subject, relation, target);
        if (DEFINING.includes(fact.kind)) this.#definitions.add(target, relation, fact);
      }
    }
  }

  /** All that the term has this relation to. Every term is_a itself. */
  targets(term, relation) {
    this.#reasonAbout(term);
    const ends = [...this.#outward.get(term, relation)];
    return new Set(ends.flatMap((end) => [...this.#outward.get(end, 'is_a')]));
  }

  /** All that any mix of is_a, part_of and develops_from leads to. */
  needs(term) {
    if (!this.#needed.has(term)) {
      const found = new Set([term]);
      for (const next of found) {
        this.#reasonAbout(next);
        for (const relation of NEEDS)
          for (const target of this.#outward.get(next, relation)) found.add(target);
      }
      this.#needed.set(term, found);
    }
    return this.#needed.get(term);
  }

  #add(subject, relation, target) {
    if (!this.#outward.add(subject, relation, target)) return;
    this.#inward.add(target, relation, subject);
    this.#pending.push([subject, relation, target]);
  }

  #reasonAbout(term) {
    this.#add(term, 'is_a', term);
    while (this.#pending.length > 0) {
      const [subject, relation, target] = this.#pending.pop();
      if (relation === 'is_a') this.#followKind(subject, target);
      else this.#followEdge(subject, relation, target);
    }
  }

  #followKind(term, kind) {
    for (const [relation, targets] of this.#stated.columns(kind))
      for (const target of targets) this.#add(term, relation, target);
    for (const [relation] of this.#definitions.columns(kind)) {
      const subjects = relation === 'is_a' ? [term] : this.#inward.get(term, relation);
      for (const subject of subjects) this.#classify(subject, relation, kind);
    }
  }

  #followEdge(subject, relation, target) {
    this.#add(target, 'is_a', target);
    for (const kind of this.#outward.get(target, 'is_a')) this.#classify(subject, relation, kind);
    for (const axiom of this.#domains)
      if (axiom.relation === relation) this.#add(subject, 'is_a', axiom.domain);
    for (const { relations, implied } of this.#chains) {
      const [first, second] = relations;
      if (first === relation) {
        const ends = second ? this.#outward.get(target, second) : [target];
        for (const end of ends) this.#add(subject, implied, end);
      }
      if (second === relation)
        for (const start of this.#inward.get(subject, first)) this.#add(start, implied, target);
    }
  }

  /** Tries the definitions that ask for a link which the term has just gained. */
  #classify(term, relation, target) {
    for (const { subject, links } of this.#definitions.get(target, relation))
      if (links.every((link) => this.#has(term, ...link))) this.#add(term, 'is_a', subject);
  }

  #has(term, relation, target) {
    const ends = this.#outward.get(term, relation);
    if (relation === 'is_a') return ends.has(target);
    return [...ends].some((end) => this.#outward.get(end, 'is_a').has(target));
  }
}
