import type { Edge, GraphAnswer, Term } from '../answers/services.js';

const keyOf = (...terms: Term[]): string => terms.map(({ id }) => id).join(' ');

/** An edge for each relation between a graph's term and each of its relatives. */
export function entailedEdges(graph: GraphAnswer, isIncoming = false): Edge[] {
  const self = { id: graph.id, name: graph.name };
  const direct = new Map(
    graph.edges.map((edge) => [keyOf(edge.subject, edge.relation, edge.target), edge]),
  );
  return [...graph.ancestors, ...graph.descendants].flatMap(({ id, name, relations }) =>
    relations.map((relation) => {
      const [subject, target] = isIncoming ? [{ id, name }, self] : [self, { id, name }];
      const inferred = { subject, relation, target, inferred: true, metadata: [] };
      return direct.get(keyOf(subject, relation, target)) ?? inferred;
    }),
  );
}
