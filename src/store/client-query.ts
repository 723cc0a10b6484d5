import { messageOf } from '../errors.js';
import type { Engine } from './engine.js';
import { checkWithEngine, engineSyntaxError } from './query-parser.js';
import { planQuery } from './query-plan.js';
import { GRAPH_FORMATS, SOLUTION_FORMATS, TSV } from './result-formats.js';
import { parseRows } from './rows.js';
import { QueryError, type SparqlRequest } from './store.js';
import { isTrap } from './trap.js';

/** Answers a query from outside whole, or says why it cannot. */
export function answerClient(
  engine: Engine,
  request: SparqlRequest,
  maxRows: number,
): { mediaType: string; text: string } {
  const plan = planQuery(request, engine.base, maxRows);
  const givesGraph = plan.form === 'construct' || plan.form === 'describe';
  const mediaType = request.mediaTypes[givesGraph ? 'graph' : 'solutions'];
  if (mediaType === undefined) {
    const offered = (givesGraph ? GRAPH_FORMATS : SOLUTION_FORMATS).map(
      (format) => `${format.mediaType} (${format.name})`,
    );
    const message = `The results of ${plan.form.toUpperCase()} are offered as ${offered.join(', ')}.`;
    throw new QueryError('not-acceptable', message);
  }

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
  const text = run(plan.text, mediaType);
  // Oxigraph writes a predicate that XML has no name for as an element with none.
  if (mediaType === 'application/rdf+xml' && text.includes('<oxprefix: ')) {
    const message =
      'RDF/XML cannot name a predicate whose IRI ends in digits or a slash. Ask for Turtle.';
    throw new QueryError('not-acceptable', message);
  }
  // No row is shorter than one character, so a short answer needs no counting.
  if (plan.form === 'select' && text.length > maxRows) {
    const format = SOLUTION_FORMATS.find((candidate) => candidate.mediaType === mediaType)!;
    if (format.countRows(text) > maxRows) throw tooManyRows(maxRows);
  }
  return { mediaType, text };
}

function tooManyRows(maxRows: number): QueryError {
  return new QueryError(
    'too-many-rows',
    `The query has more than ${maxRows} solutions, which is this endpoint's limit, so none is ` +
      'returned. Narrow it, or take it in pages with LIMIT and OFFSET.',
  );
}
