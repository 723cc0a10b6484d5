import type { OboNames } from '../formats/obo/owl-context.js';
import { mapOboToOwl } from '../formats/obo/owl.js';
import type { OboDocument } from '../formats/obo/reader.js';
import { quote } from '../formats/problem.js';
import { Graph } from '../rdf/graph.js';
import { sourceGraph } from '../rdf/minted.js';
import { ontologyName, shortName } from './identifiers.js';
import type { Names } from './names.js';
import type { Source } from './sources.js';

/** One graph of OWL for each OBO source. */
export function ontologyGraphs(sources: readonly Source<OboDocument>[], names: Names): Graph[] {
  const loaded = new Set(
    sources.flatMap((source) => [ontologyName(source), shortName(source.name)]),
  );
  return sources.map((source) => {
    const graph = new Graph(sourceGraph(source.name));
    mapOboToOwl(source.content, namesIn(source, names), graph, source.report);
    reportImports(source, loaded);
    return graph;
  });
}

function namesIn(source: Source<OboDocument>, { identifiers, relations, terms }: Names): OboNames {
  const scope = identifiers.scopeOf(source);
  return {
    ontology: scope.ontology,
    iri: (id) => scope.iri(id),
    reference: (id, line) => terms.referenced(id, { scope, report: source.report, line }),
    relation: (id) => relations.resolve(id, scope),
    hasFlag: (relation, flag) => relations.hasFlag(relation, flag),
  };
}

function reportImports({ content, report }: Source<OboDocument>, loaded: Set<string>): void {
  for (const { tag, values, line } of content.header) {
    const target = values[0]?.text ?? '';
    if (tag !== 'import' || loaded.has(shortName(target))) continue;
    const message = `The import ${quote(target, 200)} is not among the sources, and is not fetched. Add it if its terms are needed.`;
    report({ kind: 'unresolved-import', line, message });
  }
}
