import { parentPort, workerData } from 'node:worker_threads';
import { QueryEngine } from '@comunica/query-sparql';
import { Store } from 'n3';
import { parsedTerm } from '../../formats/rdf/document.js';
import { entry } from '../../platform/collections.js';
import { messageOf } from '../../platform/errors.js';
import { QueryError } from '../../platform/query-error.js';
import { written, type Term } from '../../rdf/term.js';
import { writeGraph, writeSolutions } from '../answer-writers.js';
import { tooManyRows, type Row } from '../store.js';
import { BLANK, LOCAL, fetchAllowed } from './fetching.js';
import type { FederatedJob, FromWorker, ToWorker } from './messages.js';

// Runs Comunica, whose joins could otherwise hold up the thread that serves requests.

type Plan = Parameters<QueryEngine['query']>[0];

const allowed = workerData as readonly string[];
const port = parentPort!;
const engine = new QueryEngine();
const waiting = new Map<number, (reply: Extract<ToWorker, { id: number }>) => void>();
let requests = 0;

const post = (message: FromWorker): void => port.postMessage(message);

/**
 * Comunica heeds SILENT only until an endpoint is first asked. So when one fails, the query runs
 * again without its silent calls.
 */
async function answer(job: FederatedJob): Promise<string> {
  const parsed = await engine.explain(job.query, { sources: [], baseIRI: job.base }, 'parsed');
  const plan = parsed.data as Plan;
  for (;;) {
    const failed = new Set<string>();
    try {
      return await attempt(plan, job, failed);
    } catch (error) {
      if (!dropSilentCalls(plan, failed)) throw error;
    }
  }
}

/** Whether there were any. The empty pattern that takes their place has one solution, as the standard asks. */
function dropSilentCalls(node: unknown, failed: ReadonlySet<string>): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const { type, silent, name } = node as {
    type?: string;
    silent?: boolean;
    name: { value: string };
  };
  if (type !== 'service' || !silent || !failed.has(new URL(name.value).href))
    return Object.values(node).filter((part) => dropSilentCalls(part, failed)).length > 0;
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, { type: 'bgp', patterns: [] });
  return true;
}

async function attempt(
  plan: Plan,
  { base, mediaType, maxRows }: FederatedJob,
  failed: Set<string>,
): Promise<string> {
  // Comunica takes some failures for the end of the results, and SERVICE SILENT excuses only others' endpoints.
  let failure: QueryError | undefined;
  async function askLocal(subquery: string): Promise<Response> {
    const id = ++requests;
    const reply = await new Promise<Extract<ToWorker, { id: number }>>((resolve) => {
      waiting.set(id, resolve);
      post({ id, query: subquery });
    });
    if ('answer' in reply)
      return new Response(reply.answer.body, {
        headers: { 'content-type': reply.answer.mediaType },
      });
    throw (failure ??= new QueryError(reply.fault, reply.message));
  }

  try {
    const result = await engine.query(plan, {
      // A sole endpoint would be sent the whole query, SERVICE and all.
      sources: [{ type: 'sparql', value: LOCAL }, new Store()],
      baseIRI: base,
      fetch: fetchAllowed(allowed, askLocal, (url) => failed.add(url)),
    });
    if (result.resultType === 'boolean')
      return writeSolutions({ variables: [], rows: [], truth: await result.execute() }, mediaType);
    const labels = new Map<string, Term>();
    const termOf: typeof parsedTerm = (term) =>
      term.termType === 'BlankNode' ||
      (term.termType === 'NamedNode' && term.value.startsWith(BLANK))
        ? entry(labels, term.value.replace(BLANK, ''), () => `_:b${labels.size}`)
        : parsedTerm(term);
    const limited = async <T>(stream: AsyncIterable<T>): Promise<T[]> => {
      const all: T[] = [];
      for await (const item of stream) if (all.push(item) > maxRows) throw tooManyRows(maxRows);
      if (failure) throw failure;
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
  } catch (error) {
    throw failure ?? error;
  } finally {
    await engine.invalidateHttpCache();
  }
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
