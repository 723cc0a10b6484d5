import { messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { checkedGraph, writeSolutions } from './answer-writers.js';
import type { Engine } from './engine.js';
import { mayRepeat, planQuery, readRequest, usesGraph, withinRows } from './query-plan.js';
import { SOLUTION_FORMATS, TSV, mediaTypeFor } from './result-formats.js';
import { parseRows } from './rows.js';
import type { Query } from './sparql/algebra.js';
import { checkWithEngine, engineSyntaxError } from './sparql/parser.js';
import { textOfQuery } from './sparql/writing.js';
import { tooManyRows, type SparqlRequest } from './store.js';
import { isTrap } from './trap.js';

/** Answers a query from outside whole, or says why it cannot. */
export function answerClient(
  engine: Engine,
  request: SparqlRequest,
  maxRows: number,
): { mediaType: string; text: string } {
  const asked = readRequest(request, engine.base);
  const plan = planQuery(asked, engine, mayRepeat(asked));
  if (request.isExplained)
    return { mediaType: 'text/plain', text: textOfQuery(plan, { isForPerson: true }) };
  const { form, dataset, solutions } = asked;
  const mediaType = mediaTypeFor(form, request);

  function run(query: Query, format: string): string {
    try {
      return engine.run(textOfQuery(query), format, dataset);
    } catch (error) {
      if (isTrap(error)) throw error;
      // A position in the plan would mean nothing to the client.
      const syntax = engineSyntaxError(error) && checkWithEngine(request.query, engine.base);
      throw syntax ?? new QueryError('refused', `The query cannot be run: ${messageOf(error)}`);
    }
  }

  engine.setRepeats(!!dataset || usesGraph(asked));
  const { query, overflow } = withinRows(plan, maxRows);
  if (overflow && parseRows(run(overflow, TSV)).length > 0) throw tooManyRows(maxRows);
  // Oxigraph's CSV leaves a comma in an IRI unquoted, and a plan has a column where the query has none.
  if (form === 'select' && (mediaType === 'text/csv' || solutions.columns.length === 0)) {
    const rows = parseRows(run(query, TSV));
    if (rows.length > maxRows) throw tooManyRows(maxRows);
    const variables = solutions.columns.map(({ variable }) => variable.slice(1));
    return { mediaType, text: writeSolutions({ variables, rows }, mediaType) };
  }
  const text = checkedGraph(run(query, mediaType), mediaType);
  // No row is shorter than one character, so a short answer needs no counting.
  if (form === 'select' && text.length > maxRows) {
    const format = SOLUTION_FORMATS.find((candidate) => candidate.mediaType === mediaType)!;
    if (format.countRows(text) > maxRows) throw tooManyRows(maxRows);
  }
  return { mediaType, text };
}
