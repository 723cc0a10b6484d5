import { compareText } from '../platform/collections.js';
import { isIri, type Term } from './term.js';
import { owl, rdfs } from './vocabulary.js';

/** The predicates whose objects are classes that an axiom relies on. */
export const CLASS_LINKS = new Set([
  rdfs.subClassOf,
  rdfs.domain,
  rdfs.range,
  owl.equivalentClass,
  owl.disjointWith,
  owl.someValuesFrom,
  owl.allValuesFrom,
  owl.onClass,
  owl.complementOf,
]);

/** A graph or a dataset. */
export interface Triples {
  objects(subject: Term, predicate: Term): readonly Term[];
  members(list: Term): Term[];
}

export type Link = readonly [relation: Term, target: Term];

/** The is_a link, or the `relation some target`, that a superclass stands for, if it is so simple. */
export function linkOf(triples: Triples, expression: Term): Link | undefined {
  if (isIri(expression)) return [rdfs.subClassOf, expression];
  const [relation] = triples.objects(expression, owl.onProperty);
  const [target] = triples.objects(expression, owl.someValuesFrom);
  return relation && target && isIri(relation) && isIri(target) ? [relation, target] : undefined;
}

/** What a class's logical definitions are intersections of. */
function operandsOf(triples: Triples, term: Term): Term[] {
  return triples
    .objects(term, owl.equivalentClass)
    .flatMap((definition) => triples.objects(definition, owl.intersectionOf))
    .flatMap((list) => triples.members(list));
}

/** A class's direct asserted links, as the named query `links` has them. */
export function linksOf(triples: Triples, term: Term): Link[] {
  return [...triples.objects(term, rdfs.subClassOf), ...operandsOf(triples, term)]
    .map((expression) => linkOf(triples, expression))
    .filter((link): link is Link => link !== undefined && link[1] !== owl.Thing);
}

/** The relation that two links in a row entail, if they entail one without a property chain. */
export function joinedRelation(
  first: Term,
  second: Term,
  isTransitive: (relation: Term) => boolean,
): Term | undefined {
  if (first === rdfs.subClassOf) return second;
  if (second === rdfs.subClassOf) return first;
  return first === second && isTransitive(first) ? first : undefined;
}

/** The term at the end of a chain of bridges. Terms bridged in a circle all go to the lowest. */
export function acrossBridges(term: Term, bridgesFrom: (term: Term) => readonly Term[]): Term {
  const chain = [term];
  for (;;) {
    const [next] = bridgesFrom(chain.at(-1)!).toSorted(compareText);
    if (next === undefined) return chain.at(-1)!;
    if (chain.includes(next)) return chain.slice(chain.indexOf(next)).sort(compareText)[0]!;
    chain.push(next);
  }
}
