import type { Query } from '@traqula/rules-sparql-1-1';
import { bracketLeft, isArithmetic, type Operation } from './arithmetic.js';
import { distinctBlock, type Block } from './distinct-block.js';
import { applyEdits, spanOf, type Edit, type Syntax } from './query-edits.js';
import { parseQuery } from './query-parser.js';
import { QueryError, type SparqlRequest } from './store.js';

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

interface Survey {
  /** The blocks of triple patterns that match in the default graph. */
  readonly blocks: Block[];
  readonly arithmetic: Operation[];
  usesGraph: boolean;
  /** Whether an aggregate or a subquery could show that a solution was found twice. */
  counts: boolean;
}

export function planQuery(
  { query, dataset }: SparqlRequest,
  base: string,
  maxRows: number,
): QueryPlan {
  const tree = parseQuery(query, base);
  const survey: Survey = { blocks: [], arithmetic: [], usesGraph: false, counts: false };
  for (const [key, part] of Object.entries(tree))
    if (key !== 'template') look(part, survey, 'default', 0);

  const { clauses } = tree.datasets;
  const isUnion = !dataset && clauses.length === 0;
  const defaultGraphs =
    dataset?.defaultGraphs ?? clauses.filter((from) => from.clauseType === 'default');
  const seesGraphs = survey.usesGraph || !isUnion;
  const mayRepeat = isUnion ? seesGraphs : defaultGraphs.length > 1;
  const blocks = mayRepeat && showsRepeats(tree, survey) ? survey.blocks : [];
  const edits = [
    ...blocks.map((block) => distinctBlock(query, block)),
    ...survey.arithmetic.flatMap((operation) => bracketLeft(query, operation)),
  ];

  const plan = { form: tree.subType, isUnion, seesGraphs, text: applyEdits(query, edits) };
  const { limit = Infinity, offset = 0 } = tree.solutionModifiers.limitOffset ?? {};
  if (limit <= maxRows || tree.subType === 'ask' || !tree.where) return plan;
  if (tree.subType === 'select') {
    return {
      ...plan,
      text: applyEdits(query, [...edits, slice(tree, query, offset, maxRows + 1)]),
    };
  }
  // Solutions may give the same triples, so a count of triples would not show that some were cut.
  const probe = [...edits, asSelect(tree, query), slice(tree, query, offset + maxRows, 1)];
  return { ...plan, overflow: applyEdits(query, probe) };
}

function look(node: unknown, survey: Survey, within: Within, operators: number): void {
  if (typeof node !== 'object' || node === null) return;
  const { type, subType, name } = node as Syntax & { name?: Syntax };
  const kind = `${type} ${subType}`;
  if (kind === 'pattern service')
    throw refused('SERVICE is not available: this endpoint calls no other.');
  if (type === 'query' && within === 'variable') {
    // Oxigraph would run it once over all graphs together, and leave the variable unbound.
    throw refused(
      'A subquery inside GRAPH ?variable is not supported. Put the GRAPH inside the subquery.',
    );
  }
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
