const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';

/** What stands for `not X`, which is outside EL: a new class that is disjoint from X. */
export const STAND_IN = 'urn:not:';

const isNamed = (node) => !node.startsWith('_:');

/**
 * The EL axioms among these `[subject, predicate, object]` triples, in OWL functional syntax. It is
 * written from the W3C mapping and shares nothing with the reader that feeds the reasoner. A class
 * expression that it doesn't know is an error, so that none can drop out of the comparison unseen.
 */
export function elAxioms(triples) {
  const values = new Map(triples.map(([s, p, o]) => [`${s} ${p}`, o]));
  const value = (node, predicate) => values.get(`${node} ${predicate}`);
  const list = (node) =>
    node === `${RDF}nil` ? [] : [value(node, `${RDF}first`), ...list(value(node, `${RDF}rest`))];
  const relations = new Set(
    triples
      .filter(([, p, o]) => p === `${RDF}type` && o === `${OWL}ObjectProperty`)
      .map(([s]) => s),
  );
  const axioms = new Set();

  const name = (entity, iri) => {
    axioms.add(`Declaration(${entity}(<${iri}>))`);
    return `<${iri}>`;
  };
  const relation = (iri) => name('ObjectProperty', iri);

  function concept(node) {
    if (isNamed(node)) return name('Class', node);
    const [filler, operands, negated] = ['someValuesFrom', 'intersectionOf', 'complementOf'].map(
      (predicate) => value(node, OWL + predicate),
    );
    if (filler) {
      return `ObjectSomeValuesFrom(${relation(value(node, `${OWL}onProperty`))} ${concept(filler)})`;
    }
    if (operands) return `ObjectIntersectionOf(${list(operands).map(concept).join(' ')})`;
    if (!negated) throw new Error(`The class expression ${node} is outside EL.`);
    const standIn = concept(STAND_IN + negated);
    axioms.add(`DisjointClasses(${standIn} ${concept(negated)})`);
    return standIn;
  }

  const ofClasses = (axiom) => (s, o) => `${axiom}(${concept(s)} ${concept(o)})`;
  const ofRelation = (axiom, write) => (s, o) =>
    relations.has(s) && `${axiom}(${relation(s)} ${write(o)})`;
  const writers = {
    [`${RDFS}subClassOf`]: ofClasses('SubClassOf'),
    [`${OWL}equivalentClass`]: ofClasses('EquivalentClasses'),
    [`${OWL}disjointWith`]: ofClasses('DisjointClasses'),
    [`${RDFS}subPropertyOf`]: ofRelation('SubObjectPropertyOf', relation),
    [`${OWL}equivalentProperty`]: ofRelation('EquivalentObjectProperties', relation),
    [`${RDFS}domain`]: ofRelation('ObjectPropertyDomain', concept),
    [`${RDFS}range`]: ofRelation('ObjectPropertyRange', concept),
    [`${OWL}propertyChainAxiom`]: (s, o) =>
      `SubObjectPropertyOf(ObjectPropertyChain(${list(o).map(relation).join(' ')}) ${relation(s)})`,
    [`${RDF}type`]: (s, o) => {
      if (o === `${OWL}Class` && isNamed(s)) concept(s);
      return o === `${OWL}TransitiveProperty` && `TransitiveObjectProperty(${relation(s)})`;
    },
  };
  for (const [s, p, o] of triples) {
    const axiom = writers[p]?.(s, o);
    if (axiom) axioms.add(axiom);
  }
  return [...axioms];
}
