import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Store, defaultGraph, namedNode } from 'oxigraph';

export const PREFIXES = `PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX fish: <http://example.org/fish/>
`;

/** Questions on the demo that a client who does its own joins must get right. Each has some rows. */
export const QUESTIONS = {
  'the type triples': 'SELECT (COUNT(*) AS ?n) { ?s a ?type }',
  'every triple': 'SELECT * { ?s ?p ?o }',
  "a term's parents and their labels":
    'SELECT * { fish:0010 rdfs:subClassOf ?parent OPTIONAL { ?parent rdfs:label ?label } }',
  'a join through restrictions':
    'SELECT ?p ?whole { fish:0010 rdfs:subClassOf [ owl:onProperty ?p ; owl:someValuesFrom/rdfs:label ?whole ] }',
  'a join back from a restriction':
    'SELECT ?part { ?r owl:someValuesFrom fish:0020 . ?part rdfs:subClassOf ?r }',
  'the members of a list':
    'SELECT ?class ?member { ?class owl:equivalentClass/owl:intersectionOf/rdf:rest*/rdf:first ?member }',
  'how many nodes there are': 'SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s a ?type }',
};

/** Rows of RDF/JS terms as sorted text, in which all blank nodes and skolem IRIs look alike. */
export function comparable(rows) {
  const textOf = ({ termType, value, language, datatype }) =>
    termType === 'BlankNode' || value.includes('/.well-known/genid/')
      ? '[]'
      : [termType, value, language, datatype?.value].join(' ');
  return rows
    .map((row) =>
      [...row]
        .map(([name, term]) => `${name.value ?? name}=${textOf(term)}`)
        .sort()
        .join(' | '),
    )
    .sort();
}

/** The same of SPARQL's JSON results. */
export function comparableJson({ results }) {
  const TYPES = { uri: 'NamedNode', bnode: 'BlankNode', literal: 'Literal' };
  const termOf = ({ type, value, datatype, 'xml:lang': language }) => {
    const plain = language
      ? 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString'
      : 'http://www.w3.org/2001/XMLSchema#string';
    const typed = type === 'literal' ? { value: datatype ?? plain } : undefined;
    return { termType: TYPES[type], value, language, datatype: typed };
  };
  return comparable(
    results.bindings.map((row) => Object.entries(row).map(([name, it]) => [name, termOf(it)])),
  );
}

/** A snapshot's files in a bare Oxigraph, in their own graphs and again in the default graph, or else all in `graph`. */
export function bareStore({ directory, base }, graph, store = new Store()) {
  const { data } = JSON.parse(readFileSync(join(directory, 'manifest.json'), 'utf8'));
  const own = new Store();
  for (const file of readdirSync(join(directory, data)).filter((name) => /^\d/.test(name))) {
    const text = gunzipSync(readFileSync(join(directory, data, file)));
    own.load(text, { format: 'application/trig', base_iri: base });
  }
  own.update('INSERT { ?s ?p ?o } WHERE { GRAPH ?g { ?s ?p ?o } }');
  const format = graph ? 'application/n-triples' : 'application/n-quads';
  store.load(own.dump({ format, ...(graph && { from_graph_name: defaultGraph() }) }), {
    format,
    ...(graph && { to_graph_name: namedNode(graph) }),
  });
  return store;
}
