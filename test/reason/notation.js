import { Budget } from '#dist/reason/budget.js';
import { Entailments } from '#dist/reason/entailments.js';

export const and = (...parts) => ({ and: parts });
export const some = (relation, filler) => ({ relation, some: filler });
export const not = (concept) => ({ not: concept });

export const isA = (sub, sup) => ({ kind: 'subclass', sub, sup });
export const defined = (name, concept) => [isA(name, concept), isA(concept, name)];
export const disjoint = (a, b) => isA(and(a, b), 'Nothing');
export const chain = (links, sup) => ({ kind: 'chain', chain: links, sup });
export const subProperty = (sub, sup) => chain([sub], sup);
export const transitive = (relation) => chain([relation, relation], relation);
export const domain = (relation, concept) => ({ kind: 'domain', relation, concept });
export const range = (relation, concept) => ({ kind: 'range', relation, concept });
export const inverse = (relation, other) => ({ kind: 'inverse', relation, inverse: other });
export const type = (individual, concept) => ({ kind: 'type', individual, concept });
export const edge = (subject, relation, object) => ({ kind: 'edge', subject, relation, object });

/** The id of a name is its place in `names`. */
const numbering = (names) => (name) =>
  names.includes(name) ? names.indexOf(name) : names.push(name) - 1;

export function numbered(axiom, entity, relation) {
  const concept = (it) => {
    if (typeof it === 'string') return entity(it);
    if (it.and) return and(...it.and.map(concept));
    return it.not ? not(concept(it.not)) : some(relation(it.relation), concept(it.some));
  };
  switch (axiom.kind) {
    case 'subclass':
      return isA(concept(axiom.sub), concept(axiom.sup));
    case 'chain':
      return chain(axiom.chain.map(relation), relation(axiom.sup));
    case 'inverse':
      return inverse(relation(axiom.relation), relation(axiom.inverse));
    case 'type':
      return type(entity(axiom.individual), concept(axiom.concept));
    case 'edge':
      return edge(entity(axiom.subject), relation(axiom.relation), entity(axiom.object));
    default:
      return { ...axiom, relation: relation(axiom.relation), concept: concept(axiom.concept) };
  }
}

/**
 * Reasons over axioms that are written with names, and answers with sorted names. Ids follow the
 * order of first mention, so reordering the axioms renumbers them too. `names` lists classes that
 * no axiom need mention. Every relation is wanted unless `wanted` says which.
 */
export function reason(axioms, { wanted, names = [] } = {}) {
  const entities = ['Thing', 'Nothing'];
  const relations = [];
  const [entity, relation] = [numbering(entities), numbering(relations)];
  const theory = { axioms: axioms.flat().map((axiom) => numbered(axiom, entity, relation)) };
  names.forEach(entity);
  const wantedIds = (wanted ?? relations).map(relation);
  const entailments = new Entailments(
    { ...theory, size: entities.length, relations: relations.length },
    wantedIds,
    new Budget(({ what }) => new Error(`Too many ${what}.`)),
  );

  const known = (list, name) => {
    if (!list.includes(name)) throw new Error(`The theory does not mention ${name}.`);
    return list.indexOf(name);
  };
  const id = (name) => known(entities, name);
  const named = (ids) => ids.map((it) => entities[it]).sort();
  return {
    superclasses: (name) => named(entailments.superclasses(id(name))),
    fillers: (name, by) => named(entailments.fillers(id(name), known(relations, by))),
    edges: (name) =>
      [...entailments.edges(id(name))].map(([by, to]) => `${relations[by]} ${entities[to]}`).sort(),
    unsatisfiable: () =>
      named([...entities.keys()].slice(2).filter((it) => entailments.isUnsatisfiable(it))),
  };
}
