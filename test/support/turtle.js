/** One line, so that what follows it keeps its line numbers. */
export const TURTLE_PREFIXES = Object.entries({
  '': 'http://example.org/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  obo: 'http://purl.obolibrary.org/obo/',
  oio: 'http://www.geneontology.org/formats/oboInOwl#',
})
  .map(([prefix, iri]) => `@prefix ${prefix}: <${iri}> . `)
  .join('');

/** The ontology `x` in Turtle. */
export const turtle = (body) => `${TURTLE_PREFIXES} obo:x.owl a owl:Ontology . ${body}`;

export const some = (relation, filler) =>
  `[ a owl:Restriction ; owl:onProperty ${relation} ; owl:someValuesFrom ${filler} ]`;

/** What OWL says of one triple. */
export const about = (subject, predicate, object, remarks) =>
  `[] a owl:Axiom ; owl:annotatedSource ${subject} ; owl:annotatedProperty ${predicate} ;
    owl:annotatedTarget ${object} ; ${remarks} .`;
