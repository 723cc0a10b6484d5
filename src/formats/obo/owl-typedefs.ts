import type { Property } from '../../rdf/graph.js';
import { TRUE, type Term } from '../../rdf/term.js';
import { iao, owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import type { Clause } from './clause.js';
import type { OwlContext } from './owl-context.js';
import type { Stanza } from './reader.js';

export const CHARACTERISTICS = new Map([
  ['is_transitive', owl.TransitiveProperty],
  ['is_symmetric', owl.SymmetricProperty],
  ['is_asymmetric', owl.AsymmetricProperty],
  ['is_reflexive', owl.ReflexiveProperty],
  ['is_functional', owl.FunctionalProperty],
  ['is_inverse_functional', owl.InverseFunctionalProperty],
]);

export const RELATION_AXIOMS = new Map([
  ['is_a', rdfs.subPropertyOf],
  ['inverse_of', owl.inverseOf],
  // The OBO relation ontology's name for what OWL means by an inverse.
  ['inverse_of_on_instance_level', owl.inverseOf],
  ['equivalent_to', owl.equivalentProperty],
  ['disjoint_from', owl.propertyDisjointWith],
]);

export const DOMAIN_AXIOMS = new Map([
  ['domain', rdfs.domain],
  ['range', rdfs.range],
]);

const REVERSIBLE: Property = [iao.reversibleChain, TRUE];

/** Maps the logical clauses of a [Typedef], and returns the rest. */
export function mapTypedef(context: OwlContext, relation: Term, { clauses }: Stanza): Clause[] {
  const { graph, names } = context;

  // is_a and instance_of are built into RDFS, which a file may describe but not redefine.
  const isBuiltIn = relation === rdfs.subClassOf || relation === rdf.type;
  if (isBuiltIn) return clauses;

  const isMetadata = names.hasFlag(relation, 'is_metadata_tag');
  graph.add(relation, rdf.type, isMetadata ? owl.AnnotationProperty : owl.ObjectProperty);
  return clauses.filter((clause) => !mapAxiom(context, relation, clause));
}

/** Whether the clause is a logical one, and so has been dealt with. */
function mapAxiom(context: OwlContext, relation: Term, clause: Clause): boolean {
  const { graph, names } = context;
  const { tag } = clause;
  const state = (predicate: Term, object: Term, ...extra: Property[]): void =>
    context.state(relation, predicate, object, clause, ...extra);
  const chain = (ids: string[]): Term => graph.list(ids.map((id) => names.relation(id)));

  if (CHARACTERISTICS.has(tag)) {
    if (clause.values[0]?.text.toLowerCase() !== 'true') return false;
    state(rdf.type, CHARACTERISTICS.get(tag)!);
  } else if (RELATION_AXIOMS.has(tag)) {
    const id = context.id(clause);
    if (id) state(RELATION_AXIOMS.get(tag)!, names.relation(id));
  } else if (DOMAIN_AXIOMS.has(tag)) {
    const id = context.id(clause);
    if (id) state(DOMAIN_AXIOMS.get(tag)!, names.reference(id, clause.line));
  } else if (tag === 'transitive_over') {
    const id = context.id(clause);
    if (id) state(owl.propertyChainAxiom, chain([relation, id]));
  } else if (tag === 'holds_over_chain' || tag === 'equivalent_to_chain') {
    const ids = context.words(clause, 'relation relation', 2, Infinity);
    const extra = tag === 'equivalent_to_chain' ? [REVERSIBLE] : [];
    if (ids) state(owl.propertyChainAxiom, chain(ids), ...extra);
  } else if (tag === 'relationship') {
    const [name, id] = context.words(clause, 'relation id', 2) ?? [];
    if (name && id) state(names.relation(name), names.relation(id));
  } else if (tag === 'intersection_of' || tag === 'union_of') {
    // OWL cannot combine relations so, but either way one is below the other.
    const id = context.id(clause);
    if (!id) return true;
    if (tag === 'intersection_of') state(rdfs.subPropertyOf, names.relation(id));
    else context.state(names.relation(id), rdfs.subPropertyOf, relation, clause);
  } else return false;
  return true;
}
