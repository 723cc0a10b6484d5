import { messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { checkedGraph } from './answer-writers.js';
import type { Engine } from './engine.js';
import { checkWithEngine, engineSyntaxError } from './query-parser.js';
import { planQuery } from './query-plan.js';
import { SOLUTION_FORMATS, TSV, mediaTypeFor } from './result-formats.js';
import { parseRows } from './rows.js';
import { tooManyRows, type SparqlRequest } from './store.js';
import { isTrap } from './trap.js';

/** Answers a query from outside whole, or says why it cannot. */
export function answerClient(
  engine: Engine,
  request: SparqlRequest,
  maxRows: number,
): { mediaType: string; text: string } {
  const plan = planQuery(request, engine.base, maxRows);
  const mediaType = mediaTypeFor(plan.form, request);

  function run(query: string, format: string): string {
    try {
      return engine.run(query, format, { isUnion: plan.isUnion, dataset: request.dataset });
    } catch (error) {
      if (isTrap(error)) throw error;
      // A position in the edited query would mean nothing to the client.
      const syntax = engineSyntaxError(error) && checkWithEngine(request.query, engine.base);
      throw syntax ?? new QueryError('refused', `The query cannot be run: ${messageOf(error)}`);
    }
  }

  engine.setRepeats(plan.seesGraphs);
  if (plan.overflow && parseRows(run(plan.overflow, TSV)).length > 0) throw tooManyRows(maxRows);
  const text = checkedGraph(run(plan.text, mediaType), mediaType);
  // No row is shorter than one character, so a short answer needs no counting.
  if (plan.form === 'select' && text.length > maxRows) {
    const format = SOLUTION_FORMATS.find((candidate) => candidate.mediaType === mediaType)!;
    if (format.countRows(text) > maxRows) throw tooManyRows(maxRows);
  }
  return { mediaType, text };
}
