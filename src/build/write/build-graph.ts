import { Graph } from '../../rdf/graph.js';
import { BUILD_GRAPH, INFERRED_GRAPH, VOCABULARY_GRAPH, sourceGraph } from '../../rdf/minted.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { integer, literal } from '../../rdf/term.js';
import { dcterms, owl, pk, prov, rdf, xsd } from '../../rdf/vocabulary.js';
import type { SourceRecord } from '../../snapshot/manifest.js';
import type { ProblemLog } from '../problem-log.js';

/** What was built, when and from what, and the problem log, so that queries can ask. */
export function buildGraph(
  { title, builtAt }: { title: string; builtAt: string },
  sources: readonly SourceRecord[],
  log: ProblemLog,
  prefixes: Prefixes,
): Graph {
  const graph = new Graph(BUILD_GRAPH);
  graph.add(BUILD_GRAPH, rdf.type, pk.Build);
  graph.addText(BUILD_GRAPH, dcterms.title, title);
  graph.add(BUILD_GRAPH, prov.generatedAtTime, literal(builtAt, xsd.dateTime));

  for (const { name, format, version, sha256, status } of sources) {
    if (status !== 'loaded') continue;
    const source = sourceGraph(name);
    graph.add(BUILD_GRAPH, prov.wasDerivedFrom, source);
    graph.add(source, rdf.type, prov.Entity);
    graph.addText(source, pk.file, name);
    graph.addText(source, dcterms.format, format);
    graph.addText(source, owl.versionInfo, version);
    graph.addText(source, pk.checksum, sha256);
  }

  for (const name of [INFERRED_GRAPH, VOCABULARY_GRAPH]) {
    graph.add(BUILD_GRAPH, dcterms.hasPart, name);
    graph.add(name, rdf.type, prov.Entity);
  }
  for (const [prefix, namespace] of prefixes.namespaces) {
    graph.node(
      [rdf.type, pk.Prefix],
      [pk.prefix, literal(prefix)],
      [pk.namespace, literal(namespace)],
    );
  }

  let position = 0;
  for (const { file, problems } of log.files()) {
    for (const { severity, kind, line, message, count } of problems) {
      const problem = graph.node([rdf.type, pk.Problem], [pk.position, integer(++position)]);
      graph.addText(problem, pk.file, file);
      graph.addText(problem, pk.severity, severity);
      graph.addText(problem, pk.kind, kind);
      graph.addText(problem, pk.message, message);
      graph.add(problem, pk.count, integer(count));
      if (line !== undefined) graph.add(problem, pk.line, integer(line));
    }
  }
  return graph;
}
