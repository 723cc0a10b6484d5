import { parentPort, workerData } from 'node:worker_threads';
import { QueryEngine } from '@comunica/query-sparql';
import { Store } from 'n3';
import { parsedTerm } from '../../formats/rdf/document.js';
import { entry } from '../../platform/collections.js';
import { messageOf } from '../../platform/errors.js';
import { QueryError } from '../../platform/query-error.js';
import { written, type Term } from '../../rdf/term.js';
import { writeGraph, writeSolutions } from '../answer-writers.js';
import { RdfjsSource } from '../patterns/rdfjs-source.js';
import { tooManyRows, type Row } from '../store.js';
import {
  dropSilentCalls,
  hasServiceInExists,
  localPatternsOf,
  planOf,
  type Plan,
} from './algebra.js';
import { BLANK, LOCAL } from './fetching.js';
import type { FederatedJob, FromWorker, ToWorker } from './messages.js';
import { Run, type AskServer } from './run.js';

// Runs Comunica, whose joins could otherwise hold up the thread that serves requests.

/** Keeps Comunica from dropping a pattern that has no match. It would break a source that is an endpoint. */
const NEVER_PRUNED = { '@comunica/bus-query-source-identify:traverse': true };

const allowed = workerData as readonly string[];
const port = parentPort!;
const engine = new QueryEngine();
const waiting = new Map<number, (reply: Extract<ToWorker, { id: number }>) => void>();
let requests = 0;

const post = (message: FromWorker): void => port.postMessage(message);

const askServer = (async (name, ...given) => {
  const id = ++requests;
  const reply = await new Promise<Extract<ToWorker, { id: number }>>((resolve) => {
    waiting.set(id, resolve);
    post({ id, name, given });
  });
  if ('answer' in reply) return reply.answer;
  throw new QueryError(reply.fault, reply.message);
}) as AskServer;

/** Runs the query again if a silent call fails, without that call, or by patterns if it joins on a local blank node. */
async function answer(job: FederatedJob): Promise<string> {
  const plan = planOf(job.query, job.base);
  let byPatterns = await needsPatterns(plan);
  for (;;) {
    const run = new Run(allowed, askServer);
    const outcome = await Promise.race([run.halted, attempt(plan, job, run, byPatterns)]).finally(
      () => {
        run.end();
        return engine.invalidateHttpCache();
      },
    );
    if (typeof outcome === 'string') return outcome;
    if ('needsPatterns' in outcome) byPatterns = true;
    else if (!outcome.endpoint || !dropSilentCalls(plan, outcome.endpoint)) throw outcome.error;
  }
}

/**
 * Whether Comunica would go wrong with the local store as an endpoint. It would send it a whole
 * FILTER, SERVICE and all; might lose a GRAPH on the way; and would drop a pattern that has no
 * match together with the NOT EXISTS, MINUS or COUNT around it.
 */
async function needsPatterns(plan: Plan): Promise<boolean> {
  const patterns = localPatternsOf(plan);
  if (
    hasServiceInExists(plan) ||
    patterns.some(([, , , graph]) => graph?.termType !== 'DefaultGraph')
  )
    return true;
  const source = new RdfjsSource(() => ({
    count: (pattern) => askServer('count', pattern),
    slice: (pattern, slice) => askServer('slice', pattern, slice),
  }));
  for (const terms of patterns) if ((await source.countQuads(...terms)) === 0) return true;
  return false;
}

async function attempt(
  plan: Plan,
  { base, mediaType, maxRows }: FederatedJob,
  run: Run,
  byPatterns: boolean,
): Promise<string> {
  const result = await engine.query(plan, {
    sources: byPatterns
      ? [{ type: 'rdfjs', value: run.patterns, context: NEVER_PRUNED }]
      : // A sole endpoint would be sent the whole query, SERVICE and all.
        [{ type: 'sparql', value: LOCAL }, new Store()],
    baseIRI: base,
    fetch: run.fetch,
  });
  if (result.resultType === 'boolean')
    return writeSolutions({ variables: [], rows: [], truth: await result.execute() }, mediaType);
  const labels = new Map<string, Term>();
  const termOf: typeof parsedTerm = (term) =>
    term.termType === 'BlankNode' || (term.termType === 'NamedNode' && term.value.startsWith(BLANK))
      ? entry(labels, term.value.replace(BLANK, ''), () => `_:b${labels.size}`)
      : parsedTerm(term);
  const limited = async <T>(stream: AsyncIterable<T>): Promise<T[]> => {
    const all: T[] = [];
    for await (const item of stream) if (all.push(item) > maxRows) throw tooManyRows(maxRows);
    return all;
  };
  if (result.resultType === 'quads') {
    const quads = await limited(await result.execute());
    return await writeGraph(
      quads
        .map(
          ({ subject, predicate, object }) =>
            `${[subject, predicate, object].map((term) => written(termOf(term))).join(' ')} .\n`,
        )
        .join(''),
      mediaType,
    );
  }
  if (result.resultType !== 'bindings')
    throw new QueryError('refused', 'Only a query can use SERVICE.');
  const variables = (await result.metadata()).variables.map(({ value }) => value);
  const rows = (await limited(await result.execute())).map((bindings): Row =>
    Object.fromEntries([...bindings].map(([{ value }, term]) => [value, termOf(term)])),
  );
  return writeSolutions({ variables, rows }, mediaType);
}

port.on('message', (message: ToWorker) => {
  if ('id' in message) {
    waiting.get(message.id)?.(message);
    waiting.delete(message.id);
    return;
  }
  answer(message).then(
    (text) => post({ text }),
    (error: unknown) =>
      post(
        error instanceof QueryError
          ? { fault: error.fault, message: error.message }
          : {
              fault: 'engine',
              message: `A federated query failed: ${messageOf(error).split('\n')[0]!.slice(0, 300)}`,
            },
      ),
  );
});
post({ isReady: true });
