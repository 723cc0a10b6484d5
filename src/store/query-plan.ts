import { QueryError } from '../platform/query-error.js';
import { literal, type Term } from '../rdf/term.js';
import { planned } from './planner/planner.js';
import type { Statistics } from './planner/statistics.js';
import { withGraphsOnTriples, withoutRepeats } from './repairs/graphs.js';
import { withTotalOrder } from './repairs/ordering.js';
import { withOneGroup, withRightValues, withShortLists } from './repairs/values.js';
import { contentsOf, type Dataset, type Query, type Select } from './sparql/algebra.js';
import { checkCapacity, fits } from './sparql/capacity.js';
import { readQuery } from './sparql/reading.js';
import type { SparqlRequest } from './store.js';

/** What planning needs to know of the embedded store. */
export interface Holdings {
  readonly statistics: Statistics;
  graphs(): Term[];
  /** Whether any triple with this predicate is in two graphs. */
  isRepeated(predicate: Term): boolean;
}

/** What a query asks for, before it is known which engine will run it. */
export function outlineQuery(
  { query: text, dataset }: SparqlRequest,
  base: string,
): { form: Query['form']; services: string[]; hasDataset: boolean } {
  const query = readQuery(text, base);
  return {
    form: query.form,
    services: servicesOf(query),
    hasDataset: !!(dataset ?? query.dataset),
  };
}

/** A query for one engine to answer alone, with the dataset that the request gives it. */
export function readRequest(request: SparqlRequest, base: string): Query {
  const query = readQuery(request.query, base);
  if (servicesOf(query).length === 0)
    return { ...query, dataset: request.dataset ?? query.dataset };
  throw new QueryError(
    'refused',
    request.isExplained
      ? 'A query with SERVICE has no plan to show. Ask for that of its local part.'
      : 'SERVICE is not available: "federation" in kb.yaml lists no endpoint that this one may call.',
  );
}

export function usesGraph({ solutions }: Query): boolean {
  return contentsOf(solutions).patterns.some(({ kind }) => kind === 'graph');
}

/** Whether the default graph is made of several that are each whole, and so may have a triple twice. */
export function mayRepeat(query: Query): boolean {
  return query.dataset ? new Set(query.dataset.defaultGraphs).size > 1 : usesGraph(query);
}

/** The query that gets the standard's answer from Oxigraph, and soonest. */
export function planQuery(query: Query, holdings: Holdings, hidesRepeats: boolean): Query {
  const graphs = (dataset: Dataset | undefined): Term[] =>
    holdings.graphs().filter((name) => dataset?.namedGraphs.includes(name) ?? true);
  const stages: ((query: Query) => Select)[] = [
    ({ solutions, dataset }) => withGraphsOnTriples(solutions, () => graphs(dataset)),
    (each) => withTotalOrder(each, (name) => holdings.statistics.of(name).isText),
    ({ solutions }) => withRightValues(solutions),
    (each) =>
      hidesRepeats ? withoutRepeats(each, (name) => holdings.isRepeated(name)) : each.solutions,
    (each) => {
      // A plan nests deeper than its query, which Oxigraph may still be able to order for itself.
      const plan = planned(each, holdings.statistics);
      return fits(plan) ? plan : each.solutions;
    },
    ({ solutions }) => withOneGroup(solutions),
    ({ solutions }) => withShortLists(solutions),
  ];
  let plan = withColumn(query);
  checkCapacity(plan);
  for (const stage of stages) checkCapacity((plan = { ...plan, solutions: stage(plan) }));
  return plan;
}

/** With no column, it would be written `SELECT *`, and show the variables that are meant to be hidden. */
function withColumn(query: Query): Query {
  const { solutions, fresh } = query;
  if (solutions.columns.length > 0) return query;
  const columns = [{ variable: fresh(), expression: literal('') }];
  return { ...query, solutions: { ...solutions, columns } };
}

/** A query that gives at most one solution too many, or else a SELECT that has a row if there are too many. */
export function withinRows(query: Query, maxRows: number): { query: Query; overflow?: Query } {
  const { form, solutions } = query;
  const { limit = Infinity, offset = 0 } = solutions;
  if (limit <= maxRows || form === 'ask') return { query };
  if (form === 'select')
    return { query: { ...query, solutions: { ...solutions, limit: maxRows + 1 } } };
  // Solutions may give the same triples, so a count of triples would not show that some were cut.
  const beyond = { ...solutions, offset: offset + maxRows, limit: 1 };
  return { query, overflow: { ...query, form: 'select', solutions: beyond } };
}

function servicesOf({ solutions }: Query): Term[] {
  return contentsOf(solutions).patterns.flatMap((pattern) =>
    pattern.kind === 'service' ? pattern.name : [],
  );
}
