import type { Query } from '@traqula/rules-sparql-1-1';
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

interface Span {
  readonly start: number;
  readonly end: number;
}

interface Edit extends Span {
  readonly text: string;
}

interface Survey {
  /** The blocks of triple patterns that match in the default graph. */
  readonly blocks: Span[];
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
  const survey: Survey = { blocks: [], usesGraph: false, counts: false };
  for (const [key, part] of Object.entries(tree)) if (key !== 'template') look(part, survey, false);

  const { clauses } = tree.datasets;
  const isUnion = !dataset && clauses.length === 0;
  const defaultGraphs =
    dataset?.defaultGraphs ?? clauses.filter((from) => from.clauseType === 'default');
  const seesGraphs = survey.usesGraph || !isUnion;
  const mayRepeat = isUnion ? seesGraphs : defaultGraphs.length > 1;
  const edits =
    mayRepeat && showsRepeats(tree, survey)
      ? survey.blocks.map((block) => distinct(query, block))
      : [];

  const plan = { form: tree.subType, isUnion, seesGraphs, text: edit(query, edits) };
  const { limit = Infinity, offset = 0 } = tree.solutionModifiers.limitOffset ?? {};
  if (limit <= maxRows || tree.subType === 'ask' || !tree.where) return plan;
  if (tree.subType === 'select') {
    return { ...plan, text: edit(query, [...edits, slice(tree, query, offset, maxRows + 1)]) };
  }
  // Solutions may give the same triples, so a count of triples would not show that some were cut.
  const probe = [...edits, asSelect(tree, query), slice(tree, query, offset + maxRows, 1)];
  return { ...plan, overflow: edit(query, probe) };
}

function look(node: unknown, survey: Survey, isInGraph: boolean): void {
  if (typeof node !== 'object' || node === null) return;
  const { type, subType } = node as { type?: string; subType?: string };
  const kind = `${type} ${subType}`;
  if (kind === 'pattern service') {
    throw new QueryError('refused', 'SERVICE is not available: this endpoint calls no other.');
  }
  if (kind === 'pattern bgp') {
    const span = spanOf(node);
    if (span && !isInGraph) survey.blocks.push(span);
    return;
  }
  survey.usesGraph ||= kind === 'pattern graph';
  survey.counts ||= type === 'query' || subType === 'aggregate';
  for (const part of Object.values(node)) look(part, survey, isInGraph || kind === 'pattern graph');
}

function showsRepeats(tree: Query, { counts }: Survey): boolean {
  // The short form, CONSTRUCT WHERE, takes no subquery, and gives each triple once in any case.
  if (!spanOf(tree.where)) return false;
  return counts || !(tree.subType === 'select' && tree.distinct);
}

/** Oxigraph matches a triple once for each graph of the default graph that holds it. */
function distinct(query: string, { start, end }: Span): Edit {
  return { start, end, text: `{ SELECT DISTINCT * { ${query.slice(start, end)} } }` };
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

function spanOf(node: unknown): Span | undefined {
  const { start, end } = (node as { loc?: Partial<Span> } | undefined)?.loc ?? {};
  return start === undefined || end === undefined ? undefined : { start, end };
}

function edit(query: string, edits: readonly Edit[]): string {
  let text = '';
  let at = 0;
  for (const { start, end, text: replacement } of edits.toSorted((a, b) => a.start - b.start)) {
    text += query.slice(at, start) + replacement;
    at = end;
  }
  return text + query.slice(at);
}
