/**
 * The judge of the property tests. It builds a model of a theory by checking every axiom against
 * every element until none is broken. It has no normal form, index or queue, and takes nothing
 * from the reasoner.
 *
 * There is an element for each name, and one for each `relation some filler` that must hold.
 */
export function naiveModel(axioms, names) {
  const elements = new Map();
  let facts = 0;

  const add = (set, member) => {
    if (!set.has(member)) facts++;
    set.add(member);
  };
  const element = (key) => {
    if (!elements.has(key)) {
      elements.set(key, { key, labels: new Set(['Thing']), negations: new Set(), edges: {} });
    }
    return elements.get(key);
  };
  const next = (from, relation) => (from.edges[relation] ??= new Set());
  const along = (from, links) =>
    links.reduce((ends, link) => [...new Set(ends.flatMap((end) => [...next(end, link)]))], [from]);

  function holds(at, concept) {
    if (typeof concept === 'string') return at.labels.has(concept);
    if (concept.and) return concept.and.every((part) => holds(at, part));
    if (concept.not) return at.negations.has(concept.not);
    return [...next(at, concept.relation)].some((end) => holds(end, concept.some));
  }

  function impose(at, concept) {
    if (typeof concept === 'string') add(at.labels, concept);
    else if (concept.and) concept.and.forEach((part) => impose(at, part));
    else if (concept.not) add(at.negations, concept.not);
    else {
      const witness = element(JSON.stringify(concept));
      add(next(at, concept.relation), witness);
      impose(witness, concept.some);
    }
  }

  const individuals = names.individuals.map(element);
  const mirror = (at, relation, inverse) => {
    for (const end of next(at, relation)) {
      if (individuals.includes(at) && individuals.includes(end)) add(next(end, inverse), at);
    }
  };

  const enforce = {
    subclass: (at, { sub, sup }) => holds(at, sub) && impose(at, sup),
    chain: (at, { chain, sup }) => along(at, chain).forEach((end) => add(next(at, sup), end)),
    domain: (at, { relation, concept }) => next(at, relation).size > 0 && impose(at, concept),
    range: (at, { relation, concept }) => next(at, relation).forEach((end) => impose(end, concept)),
    inverse: (at, { relation, inverse }) => {
      mirror(at, relation, inverse);
      mirror(at, inverse, relation);
    },
    type: (at, { individual, concept }) => at.key === individual && impose(at, concept),
    edge: (at, { subject, relation, object }) =>
      at.key === subject && add(next(at, relation), element(object)),
  };

  const isImpossible = (at) =>
    [...at.negations].some((negated) => holds(at, negated)) ||
    Object.values(at.edges).some((ends) => [...ends].some((end) => holds(end, 'Nothing')));

  for (const name of names.classes) impose(element(name), name);
  for (let before = -1; before !== facts;) {
    before = facts;
    for (const at of elements.values()) {
      for (const axiom of axioms) enforce[axiom.kind](at, axiom);
      if (isImpossible(at)) impose(at, 'Nothing');
    }
  }

  const classesOf = (ends) => names.classes.filter((name) => ends.some((end) => holds(end, name)));
  return {
    superclasses: (name) => classesOf([element(name)]).sort(),
    fillers: (name, relation) => classesOf([...next(element(name), relation)]).sort(),
    edges: (name) =>
      Object.entries(element(name).edges)
        .flatMap(([relation, ends]) =>
          individuals.filter((end) => ends.has(end)).map(({ key }) => `${relation} ${key}`),
        )
        .sort(),
    unsatisfiable: () =>
      [...names.classes, ...names.individuals]
        .filter((name) => holds(element(name), 'Nothing'))
        .sort(),
  };
}
