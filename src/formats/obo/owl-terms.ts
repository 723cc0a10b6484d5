import { literal, type Term } from '../../rdf/term.js';
import { owl, rdf, rdfs, xsd } from '../../rdf/vocabulary.js';
import type { Clause } from './clause.js';
import type { OwlContext } from './owl-context.js';
import type { Stanza } from './reader.js';

export const CLASS_AXIOMS = new Map([
  ['is_a', rdfs.subClassOf],
  ['equivalent_to', owl.equivalentClass],
  ['disjoint_from', owl.disjointWith],
]);

export const OPERATORS = new Map([
  ['intersection_of', owl.intersectionOf],
  ['union_of', owl.unionOf],
]);

export const CARDINALITIES = new Map([
  ['cardinality', owl.qualifiedCardinality],
  ['minCardinality', owl.minQualifiedCardinality],
  ['maxCardinality', owl.maxQualifiedCardinality],
]);

/** Maps the logical clauses of a [Term], and returns the rest. */
export function mapTerm(context: OwlContext, term: Term, { clauses }: Stanza): Clause[] {
  context.graph.add(term, rdf.type, owl.Class);
  for (const [tag, operator] of OPERATORS) {
    const operands = clauses.filter((clause) => clause.tag === tag);
    if (operands.length > 0) mapDefinition(context, term, operator, operands);
  }
  const rest: Clause[] = [];
  for (const clause of clauses) {
    const predicate = CLASS_AXIOMS.get(clause.tag);
    if (predicate) {
      const id = context.id(clause);
      const other = id && context.names.reference(id, clause.line);
      const subject = other && subjectOf(context, term, clause);
      if (subject) context.state(subject, predicate, other, clause);
    } else if (clause.tag === 'relationship') mapRelationship(context, term, clause);
    else if (!OPERATORS.has(clause.tag)) rest.push(clause);
  }
  return rest;
}

/** Maps the logical clauses of an [Instance], and returns the rest. */
export function mapInstance(context: OwlContext, individual: Term, { clauses }: Stanza): Clause[] {
  const { graph, names } = context;
  graph.add(individual, rdf.type, owl.NamedIndividual);
  const rest: Clause[] = [];
  for (const clause of clauses) {
    if (clause.tag === 'instance_of') {
      const id = context.id(clause);
      if (id) context.state(individual, rdf.type, names.reference(id, clause.line), clause);
    } else if (clause.tag === 'relationship') {
      const [relation, id] = context.words(clause, 'relation id', 2) ?? [];
      if (!relation || !id) continue;
      context.state(individual, names.relation(relation), names.reference(id, clause.line), clause);
    } else rest.push(clause);
  }
  return rest;
}

function mapDefinition(context: OwlContext, term: Term, operator: Term, clauses: Clause[]): void {
  const { graph, names } = context;
  const operands = clauses.map((clause) => {
    const [first, id] = context.words(clause, '[relation] id', 1, 2) ?? [];
    if (first === undefined) return [];
    if (id === undefined) return [names.reference(first, clause.line)];
    return restrictions(context, names.relation(first), names.reference(id, clause.line), clause);
  });
  const members = operands.flat();
  const whole = { ...clauses[0]!, qualifiers: clauses.flatMap((clause) => clause.qualifiers) };

  if (clauses.length > 1 && operands.every((operand) => operand.length > 0)) {
    const definition = graph.expression(operator, graph.list(members));
    return context.state(term, owl.equivalentClass, definition, whole);
  }
  // With an operand missing the equivalence would be false, but one direction of it still holds.
  const message = `A definition needs two or more sound "${whole.tag}" lines.`;
  context.problem('untidy-clause', whole, `${message} This one is loaded as subclass links only.`);
  for (const member of members) {
    if (operator === owl.intersectionOf) context.state(term, rdfs.subClassOf, member, whole);
    else context.state(member, rdfs.subClassOf, term, whole);
  }
}

function mapRelationship(context: OwlContext, term: Term, clause: Clause): void {
  const { names } = context;
  const [name, id] = context.words(clause, 'relation id', 2) ?? [];
  if (!name || !id) return;
  const relation = names.relation(name);
  if (names.hasFlag(relation, 'is_metadata_tag')) {
    return context.state(term, relation, names.iri(id), clause);
  }
  const subject = subjectOf(context, term, clause);
  if (!subject) return;
  for (const parent of restrictions(context, relation, names.reference(id, clause.line), clause)) {
    context.state(subject, rdfs.subClassOf, parent, clause);
  }
}

/** The term, or with `gci_relation` and `gci_filler` only those of it that are so related. */
function subjectOf(context: OwlContext, term: Term, clause: Clause): Term | undefined {
  const { graph, names } = context;
  const qualifiers = new Map(clause.qualifiers);
  const relation = qualifiers.get('gci_relation');
  const filler = qualifiers.get('gci_filler');
  if (relation === undefined && filler === undefined) return term;
  if (!relation || !filler) {
    // Without its condition, the clause would be asserted of the whole term.
    context.problem('bad-value', clause, 'Not loaded: gci_relation and gci_filler go together.');
    return undefined;
  }
  const condition = graph.some(names.relation(relation), names.reference(filler, clause.line));
  return graph.expression(owl.intersectionOf, graph.list([term, condition]));
}

/** The class expressions that `relation filler` stands for under the clause's qualifiers. */
function restrictions(context: OwlContext, relation: Term, filler: Term, clause: Clause): Term[] {
  const { graph, names } = context;
  if (relation === rdfs.subClassOf) return [filler];
  if (names.hasFlag(relation, 'is_class_level')) {
    return [graph.restriction(relation, [owl.hasValue, filler])];
  }

  const qualifiers = new Map(clause.qualifiers);
  const bounds = [...qualifiers].filter(([name]) => CARDINALITIES.has(name));
  if (bounds.some(([, value]) => !/^\d+$/.test(value))) {
    context.problem('bad-value', clause, 'Not loaded: a cardinality must be a whole number.');
    return [];
  }
  const [only, some] = ['all_only', 'all_some'].map((name) => qualifiers.get(name)?.toLowerCase());
  if (![only, some].every((flag) => [undefined, 'true', 'false'].includes(flag))) {
    context.problem('bad-value', clause, 'Not loaded: all_only and all_some are true or false.');
    return [];
  }
  if (bounds.some(([name, value]) => name !== 'minCardinality' && Number(value) === 0)) {
    const other = graph.expression(owl.complementOf, filler);
    return [graph.restriction(relation, [owl.allValuesFrom, other])];
  }

  const found = bounds.map(([name, value]) => {
    const bound = literal(value, xsd.nonNegativeInteger);
    return graph.restriction(relation, [CARDINALITIES.get(name)!, bound], [owl.onClass, filler]);
  });
  if (only === 'true') {
    found.push(graph.restriction(relation, [owl.allValuesFrom, filler]));
  }
  // A lower bound implies "some". Saying so lets queries and the reasoner ignore cardinalities.
  const exists =
    found.length === 0 ||
    some === 'true' ||
    bounds.some(([name, value]) => name !== 'maxCardinality' && Number(value) > 0);
  return exists ? [graph.some(relation, filler), ...found] : found;
}
