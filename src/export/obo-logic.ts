import type { Clause, OboQualifier } from '../formats/obo/clause.js';
import { CARDINALITIES, CLASS_AXIOMS, OPERATORS } from '../formats/obo/owl-terms.js';
import { append } from '../platform/collections.js';
import { linkOf } from '../rdf/links.js';
import { isBlank, isIri, textOf, type Term } from '../rdf/term.js';
import { oboInOwl, owl, rdf, rdfs } from '../rdf/vocabulary.js';
import { word, type ClauseMaker, type Statement } from './obo-clauses.js';

/** A restriction as OBO words it. One with no qualifiers is `some`. */
interface Restriction {
  readonly node: Term;
  readonly relation: Term;
  readonly filler: Term;
  readonly qualifiers: readonly OboQualifier[];
}

/** The logical clauses of each class. */
export class ClassClauses {
  /** By class: the subjects of general axioms that OBO writes in its stanza, with their conditions. */
  readonly conditional = new Map<Term, { subject: Term; condition: OboQualifier[] }[]>();
  private readonly disjoint = new Map<Term, Term[]>();

  constructor(private readonly maker: ClauseMaker) {
    for (const subject of maker.graph.subjects())
      if (isBlank(subject)) this.readGeneralAxiom(subject);
  }

  of(term: Term): Clause[] {
    const { maker } = this;
    return [
      ...[{ subject: term, condition: [] }, ...(this.conditional.get(term) ?? [])].flatMap(
        ({ subject, condition }) => this.axioms(subject, condition),
      ),
      ...(this.disjoint.get(term) ?? []).flatMap((other) =>
        maker.clauses([term, owl.disjointWith, other], 'disjoint_from', [
          word(maker.ids.of(other)),
        ]),
      ),
    ];
  }

  private readGeneralAxiom(subject: Term): void {
    const { maker } = this;
    const { graph, ids } = maker;
    const operands = (key: Term): Term[] =>
      graph.objects(subject, key).flatMap((list) => graph.members(list));
    if (
      graph.has(subject, rdf.type, owl.AllDisjointClasses) &&
      operands(owl.members).every(isIri)
    ) {
      operands(owl.members).forEach((term, index, all) => {
        for (const other of all.slice(index + 1)) append(this.disjoint, term, other);
      });
      return;
    }
    const stated = [...CLASS_AXIOMS.values()].flatMap((key) => graph.objects(subject, key));
    if (graph.objects(subject, rdf.type).some((type) => /#(All\w+|Negative\w+|Imp)$/.test(type)))
      maker.lost++;
    if (stated.length === 0) return;
    const parts = operands(owl.intersectionOf);
    const term = parts.find(isIri);
    const [relation, filler] = linkOf(graph, parts.find(isBlank) ?? subject) ?? [];
    if (parts.length !== 2 || !term || !relation || !filler) maker.lost += stated.length;
    else
      append(this.conditional, term, {
        subject,
        condition: [
          ['gci_relation', ids.of(relation)],
          ['gci_filler', ids.of(filler)],
        ],
      });
  }

  private axioms(subject: Term, condition: readonly OboQualifier[]): Clause[] {
    const { maker } = this;
    const clauses: Clause[] = [];
    for (const [tag, predicate] of CLASS_AXIOMS) {
      const objects = maker.graph.objects(subject, predicate);
      for (const object of objects.filter((term) => isIri(term) && term !== owl.Thing)) {
        clauses.push(
          ...maker.clauses(
            [subject, predicate, object],
            tag,
            [word(maker.ids.of(object))],
            condition,
          ),
        );
      }
      const expressions = objects.filter(isBlank);
      if (predicate === rdfs.subClassOf)
        clauses.push(...this.relationships(subject, expressions, condition));
      else if (predicate === owl.equivalentClass && condition.length === 0)
        clauses.push(
          ...this.definitions(
            subject,
            this.distinct(expressions, (node) => node),
          ),
        );
      else maker.lost += expressions.length;
    }
    return clauses;
  }

  private relationships(
    subject: Term,
    expressions: readonly Term[],
    condition: readonly OboQualifier[],
  ): Clause[] {
    const { maker } = this;
    const { graph } = maker;
    const clauses: Clause[] = [];
    const restrictions: Restriction[] = [];
    for (const node of expressions) {
      const found = this.restriction(node);
      const parts = graph.objects(node, owl.intersectionOf).flatMap((list) => graph.members(list));
      if (found) restrictions.push(found);
      else if (parts.length === 0) maker.lost++;
      else {
        // To be below an intersection is to be below each of its parts.
        for (const part of parts.filter(isIri))
          clauses.push(
            ...maker.clauses(
              [subject, rdfs.subClassOf, node],
              'is_a',
              [word(maker.ids.of(part))],
              condition,
            ),
          );
        clauses.push(...this.relationships(subject, parts.filter(isBlank), condition));
      }
    }
    for (const link of this.distinct(joined(restrictions), ({ node }) => node)) {
      clauses.push(
        ...this.link([subject, rdfs.subClassOf, link.node], 'relationship', link, condition),
      );
    }
    return clauses;
  }

  /** A stanza has room for one intersection and one union. */
  private definitions(subject: Term, expressions: readonly Term[]): Clause[] {
    const { maker } = this;
    const { graph, ids } = maker;
    const written = new Map<string, Clause[]>();
    for (const node of expressions) {
      const [tag, operator] =
        [...OPERATORS].find(([, key]) => graph.objects(node, key).length > 0) ?? [];
      const operands = operator ? graph.members(graph.objects(node, operator)[0]!) : [];
      const restrictions = operands
        .filter(isBlank)
        .flatMap((operand) => this.restriction(operand) ?? []);
      const named = operands.filter(isIri);
      if (
        !tag ||
        written.has(tag) ||
        operands.length < 2 ||
        named.length + restrictions.length < operands.length
      ) {
        maker.lost++;
        continue;
      }
      const statement = [subject, owl.equivalentClass, node] as const;
      written.set(tag, [
        ...named.flatMap((iri) => maker.clauses(statement, tag, [word(ids.of(iri))])),
        ...joined(restrictions).flatMap((link) => this.link(statement, tag, link, [])),
      ]);
    }
    return [...written.values()].flat();
  }

  /** An expression that is stated twice is one axiom, with the annotations of both. */
  private distinct<T>(items: readonly T[], nodeOf: (item: T) => Term): T[] {
    return [...new Map(items.map((item) => [this.maker.keyOf([nodeOf(item)]), item])).values()];
  }

  private link(
    statement: Statement,
    tag: string,
    { relation, filler, qualifiers }: Restriction,
    condition: readonly OboQualifier[],
  ): Clause[] {
    const { maker } = this;
    return maker.clauses(
      statement,
      tag,
      [relation, filler].map((iri) => word(maker.ids.of(iri))),
      [...qualifiers, ...condition],
    );
  }

  private restriction(node: Term): Restriction | undefined {
    const { graph } = this.maker;
    const value = (predicate: Term, of = node): Term | undefined => graph.objects(of, predicate)[0];
    const relation = value(owl.onProperty);
    const only = value(owl.allValuesFrom);
    const none = only && value(owl.complementOf, only);
    const filler =
      value(owl.someValuesFrom) ??
      value(owl.onClass) ??
      none ??
      only ??
      (relation && this.isClassLevel(relation) ? value(owl.hasValue) : undefined);
    if (!relation || !filler || !isIri(relation) || !isIri(filler)) return undefined;
    const bounds = [...CARDINALITIES].flatMap(([name, key]): OboQualifier[] =>
      value(key) ? [[name, textOf(value(key)!)]] : [],
    );
    return {
      node,
      relation,
      filler,
      qualifiers: none ? [['cardinality', '0']] : only ? [['all_only', 'true']] : bounds,
    };
  }

  private isClassLevel(relation: Term): boolean {
    return this.maker.graph.objects(relation, oboInOwl.is_class_level).map(textOf).includes('true');
  }
}

/** Reading one clause makes up to three restrictions, such as "some" beside "at least 2". */
function joined(restrictions: readonly Restriction[]): Restriction[] {
  const groups = new Map<string, Restriction[]>();
  for (const found of restrictions) append(groups, `${found.relation} ${found.filler}`, found);
  return [...groups.values()].flatMap((group) => {
    const qualifiers = group.flatMap((found) => found.qualifiers);
    const isNone = qualifiers.some(([name, value]) => name !== 'minCardinality' && value === '0');
    if (qualifiers.length === 0 || isNone || new Map(qualifiers).size < qualifiers.length)
      return group;
    const impliesSome = qualifiers.some(
      ([name, value]) => /^(minC|c)ardinality$/.test(name) && value !== '0',
    );
    const [some, ...further] = group.filter((found) => found.qualifiers.length === 0);
    const all: OboQualifier[] =
      some && !impliesSome ? [...qualifiers, ['all_some', 'true']] : qualifiers;
    return [
      { ...group.find((found) => found.qualifiers.length > 0)!, qualifiers: all },
      ...further,
    ];
  });
}
