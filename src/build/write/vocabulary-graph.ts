import { readFileSync } from 'node:fs';
import { Parser, type Term as ParsedTerm } from 'n3';
import { packageFile } from '../../platform/package-files.js';
import { Graph } from '../../rdf/graph.js';
import { VOCABULARY_GRAPH } from '../../rdf/minted.js';
import { literal, type Term } from '../../rdf/term.js';

/** Stands in for the served base while the file is parsed, and is then taken off again. */
const BASE = 'http://phenokb.invalid/';

/** The project's own vocabulary, which every knowledge base carries. */
export function vocabularyGraph(): Graph {
  const graph = new Graph(VOCABULARY_GRAPH);
  const text = readFileSync(packageFile('ontologies/phenokb.ttl'), 'utf8');
  for (const { subject, predicate, object } of new Parser({ baseIRI: BASE }).parse(text)) {
    graph.add(termOf(subject), termOf(predicate), termOf(object));
  }
  return graph;
}

function termOf(term: ParsedTerm): Term {
  if (term.termType === 'Literal') return literal(term.value, term.datatype.value);
  if (term.termType === 'BlankNode') return `_:${term.value}`;
  return term.value.startsWith(BASE) ? term.value.slice(BASE.length) : term.value;
}
