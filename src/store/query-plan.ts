import type { Query } from '@traqula/rules-sparql-1-1';
import { quote } from '../formats/problem.js';
import { QueryError } from '../platform/query-error.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { bracketLeft, isArithmetic, type Operation } from './arithmetic.js';
import { distinctBlock, type Block } from './distinct-block.js';
import { applyEdits, spanOf, type Edit, type Syntax } from './query-edits.js';
import { parseQuery } from './query-parser.js';
import type { Select } from './remote/whole-rows.js';
import type { SparqlRequest } from './store.js';

/** How to run a client's query on Oxigraph so that it gets the answer that the standard gives. */
export interface QueryPlan {
  readonly form: Query['subType'];
  readonly text: string;
  /** A SELECT that has a row if the query has more solutions than are allowed. */
  readonly overflow?: string;
  /** Whether the default graph is the union of all graphs, the request having named none. */
  readonly isUnion: boolean;
  /** Whether the query can tell which graph a triple is in, and so needs each graph whole. */
  readonly seesGraphs: boolean;
}

/** The engine recurses on a chain of operators as it does on brackets. */
const MAX_OPERATORS = 1000;

/** Where a node is: in no GRAPH, in a named one, or in one that a variable ranges over. */
type Within = 'default' | 'named' | 'variable';

/** An IRI, a prefixed name or a variable. */
type Name = Omit<Syntax, 'loc'> & { readonly prefix?: string };

interface Survey {
  /** The blocks of triple patterns that match in the default graph. */
  readonly blocks: Block[];
  readonly arithmetic: Operation[];
  readonly services: Name[];
  readonly functions: Name[];
  hasSubqueryInGraphs: boolean;
  usesGraph: boolean;
  /** Whether an aggregate or a subquery could show that a solution was found twice. */
  counts: boolean;
}

/** What a query asks for, before it is known which engine will run it. */
export function outlineQuery(
  { query, dataset }: SparqlRequest,
  base: string,
): { form: Query['subType']; services: string[]; hasDataset: boolean } {
  const { tree, survey } = surveyed(query, base);
  return {
    form: tree.subType,
    services: survey.services.map((name) => iriOf(name, tree, base)),
    hasDataset: !!dataset || tree.datasets.clauses.length > 0,
  };
}

export function planQuery(
  { query, dataset }: SparqlRequest,
  base: string,
  maxRows: number,
): QueryPlan {
  const { tree, survey } = surveyed(query, base);
  refuseServices(survey);
  // Oxigraph would run it once over all graphs together, and leave the variable unbound.
  if (survey.hasSubqueryInGraphs)
    throw refused(
      'A subquery inside GRAPH ?variable is not supported. Put the GRAPH inside the subquery.',
    );

  const { clauses } = tree.datasets;
  const isUnion = !dataset && clauses.length === 0;
  const defaultGraphs =
    dataset?.defaultGraphs ?? clauses.filter((from) => from.clauseType === 'default');
  const seesGraphs = survey.usesGraph || !isUnion;
  const mayRepeat = isUnion ? seesGraphs : defaultGraphs.length > 1;
  const edits = [
    ...(mayRepeat ? withoutRepeats(query, tree, survey) : []),
    ...survey.arithmetic.flatMap((operation) => bracketLeft(query, operation)),
  ];
  return { form: tree.subType, isUnion, seesGraphs, ...limited(query, tree, edits, maxRows) };
}

/** The same for an external engine, which is given the dataset apart from the query. */
export function planForEngine(
  { query, dataset }: SparqlRequest,
  base: string,
  maxRows: number,
): Pick<QueryPlan, 'form' | 'overflow'> &
  Pick<SparqlRequest, 'dataset'> &
  Pick<Survey, 'usesGraph'> &
  Select {
  const { tree, survey } = surveyed(query, base);
  refuseServices(survey);
  // On Virtuoso these reach SQL, and the network.
  const extension = survey.functions
    .map((name) => iriOf(name, tree, base))
    .find((iri) => !iri.startsWith(NAMESPACES.xsd));
  if (extension !== undefined)
    throw refused(`The function ${quote(extension, 200)} is not one of SPARQL's own.`);

  const { clauses } = tree.datasets;
  const named = (type: string): string[] =>
    clauses
      .filter(({ clauseType }) => clauseType === type)
      .map(({ value }) => iriOf(value, tree, base));
  const chosen =
    dataset ??
    (clauses.length > 0
      ? { defaultGraphs: named('default'), namedGraphs: named('named') }
      : undefined);
  const from = clauses.length > 0 ? [{ ...spanOf(tree.datasets)!, text: ' ' }] : [];
  const { text, overflow } = limited(
    query,
    tree,
    [
      ...from,
      ...((chosen ? chosen.defaultGraphs.length > 1 : survey.usesGraph)
        ? withoutRepeats(query, tree, survey)
        : []),
    ],
    // Virtuoso refuses a large LIMIT beside an ORDER BY, where it would save an engine little.
    tree.solutionModifiers.order && tree.subType === 'select' ? Infinity : maxRows,
  );
  const start = spanOf(tree.context.at(-1))?.end ?? 0;
  const prologue = `${tree.context.some(({ subType }) => subType === 'base') ? '' : `BASE <${base}> `}${query.slice(0, start)}\n`;
  return {
    form: tree.subType,
    dataset: chosen,
    usesGraph: survey.usesGraph,
    limit: tree.solutionModifiers.limitOffset?.limit,
    prologue,
    body: text.slice(start),
    overflow: overflow?.slice(start),
  };
}

function surveyed(query: string, base: string): { tree: Query; survey: Survey } {
  const tree = parseQuery(query, base);
  const survey: Survey = {
    blocks: [],
    arithmetic: [],
    services: [],
    functions: [],
    usesGraph: false,
    counts: false,
    hasSubqueryInGraphs: false,
  };
  for (const [key, part] of Object.entries(tree))
    if (key !== 'template') look(part, survey, 'default', 0);
  return { tree, survey };
}

function refuseServices({ services }: Survey): void {
  if (services.length > 0)
    throw refused(
      'SERVICE is not available: "federation" in kb.yaml lists no endpoint that this one may call.',
    );
}

/** A variable is given by its name. */
function iriOf({ subType, value = '', prefix }: Name, { context }: Query, base: string): string {
  if (subType === 'variable') return `?${value}`;
  const resolve = (iri: string, against: string): string =>
    /^[a-z][a-z\d+.-]*:/i.test(iri) || !URL.canParse(iri, against)
      ? iri
      : new URL(iri, against).href;
  let [current, namespace] = [base, ''];
  for (const definition of context) {
    if (definition.subType === 'base') current = resolve(definition.value.value, current);
    else if (definition.key === prefix) namespace = resolve(definition.value.value, current);
  }
  return prefix === undefined ? resolve(value, current) : namespace + value.replace(/\\(.)/g, '$1');
}

function withoutRepeats(query: string, tree: Query, survey: Survey): Edit[] {
  return showsRepeats(tree, survey)
    ? survey.blocks.map((block) => distinctBlock(query, block))
    : [];
}

function limited(
  query: string,
  tree: Query,
  edits: readonly Edit[],
  maxRows: number,
): Pick<QueryPlan, 'text' | 'overflow'> {
  const text = applyEdits(query, edits);
  const { limit = Infinity, offset = 0 } = tree.solutionModifiers.limitOffset ?? {};
  if (limit <= maxRows || tree.subType === 'ask' || !tree.where) return { text };
  if (tree.subType === 'select')
    return { text: applyEdits(query, [...edits, slice(tree, query, offset, maxRows + 1)]) };
  // Solutions may give the same triples, so a count of triples would not show that some were cut.
  return {
    text,
    overflow: applyEdits(query, [
      ...edits,
      asSelect(tree, query),
      slice(tree, query, offset + maxRows, 1),
    ]),
  };
}

function look(node: unknown, survey: Survey, within: Within, operators: number): void {
  if (typeof node !== 'object' || node === null) return;
  const { type, subType, name } = node as Syntax & { name?: Syntax };
  const kind = `${type} ${subType}`;
  if (kind === 'pattern service') survey.services.push(name!);
  if (subType === 'functionCall') survey.functions.push((node as { function: Name }).function);
  survey.hasSubqueryInGraphs ||= type === 'query' && within === 'variable';
  if (operators > MAX_OPERATORS) {
    throw refused(
      `The query has a chain of more than ${MAX_OPERATORS} operators. Use VALUES or IN for a long list.`,
    );
  }
  if (kind === 'pattern bgp') {
    if (within === 'default' && spanOf(node)) survey.blocks.push(node as Block);
    return;
  }

  if (isArithmetic(node)) survey.arithmetic.push(node);
  survey.usesGraph ||= kind === 'pattern graph';
  survey.counts ||= type === 'query' || subType === 'aggregate';
  const graph = name?.subType === 'variable' || within === 'variable' ? 'variable' : 'named';
  for (const part of Object.values(node)) {
    look(
      part,
      survey,
      kind === 'pattern graph' ? graph : within,
      operators + Number(subType === 'operation'),
    );
  }
}

function refused(message: string): QueryError {
  return new QueryError('refused', message);
}

function showsRepeats(tree: Query, { counts }: Survey): boolean {
  // The short form, CONSTRUCT WHERE, takes no subquery, and gives each triple once in any case.
  if (!spanOf(tree.where)) return false;
  return counts || !(tree.subType === 'select' && tree.distinct);
}

function slice(tree: Query, query: string, offset: number, limit: number): Edit {
  const end = spanOf(tree.values)?.start ?? query.length;
  const span = spanOf(tree.solutionModifiers.limitOffset) ?? { start: end, end };
  return { ...span, text: `\nOFFSET ${offset} LIMIT ${limit}\n` };
}

function asSelect(tree: Query, query: string): Edit {
  const keyword = /(?:\s|#[^\n\r]*[\n\r])*\w+/y;
  const start = (keyword.lastIndex = spanOf(tree.context.at(-1))?.end ?? 0);
  keyword.test(query);
  const where = spanOf(tree.where);
  return {
    start,
    end: where ? (spanOf(tree.datasets) ?? where).start : keyword.lastIndex,
    text: ' SELECT (1 AS ?phenokb_overflow) ',
  };
}
