import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { quote } from '../../formats/problem.js';
import { messageOf } from '../../platform/errors.js';
import { QueryError } from '../../platform/query-error.js';
import { Turns, unlessAborted } from '../../platform/turns.js';
import { outsideText } from '../../rdf/sparql-text.js';
import type { SparqlLimits } from '../limits.js';
import type { Patterns } from '../patterns/patterns.js';
import { mediaTypeFor } from '../result-formats.js';
import { timedOut, type SparqlAnswer, type SparqlRequest, type Store } from '../store.js';
import { endpointOf } from './fetching.js';
import type { FederatedJob, FromWorker, LocalData, ToWorker } from './messages.js';

const SERVICE = outsideText(/(?<![\w:?$@-])[Ss][Ee][Rr][Vv][Ii][Cc][Ee](?![\w:-])/);
const MEDIA_TYPES = { solutions: 'application/sparql-results+json', graph: 'text/turtle' };

/** Runs the queries that use SERVICE with Comunica, one at a time, and passes all others to the store. */
export class Federation {
  private readonly turns: Turns;
  private worker: Worker | undefined;

  constructor(
    private readonly store: Pick<Store, 'query'>,
    private readonly patterns: Patterns,
    private readonly allowed: readonly string[],
    private readonly base: string,
    private readonly limits: SparqlLimits,
  ) {
    this.turns = new Turns(limits.queue + 1, 'federated queries');
  }

  async query(request: SparqlRequest, signal?: AbortSignal): Promise<SparqlAnswer> {
    const { allowed, base, limits } = this;
    if (allowed.length === 0 || ![...request.query.matchAll(SERVICE)].some((match) => match[1]))
      return this.store.query(request, signal);
    const { form, services, hasDataset } = (await import('../query-plan.js')).outlineQuery(
      request,
      base,
    );
    const other = services.find((url) => !endpointOf(url, allowed));
    if (other !== undefined)
      throw new QueryError(
        'refused',
        `SERVICE may call only ${allowed.join(', ')}, and not ${quote(other, 200)}.`,
      );
    if (hasDataset)
      throw new QueryError(
        'refused',
        'A query with SERVICE cannot choose its dataset. Use GRAPH instead.',
      );
    const mediaType = mediaTypeFor(form, request);
    const text = await this.turns.take(
      () => this.run({ query: request.query, base, mediaType, maxRows: limits.maxRows }, signal),
      signal,
    );
    return { mediaType, body: Buffer.from(text) };
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private async run(job: FederatedJob, signal: AbortSignal | undefined): Promise<string> {
    if (!this.worker) {
      this.worker = new Worker(new URL('./worker.js', import.meta.url), {
        workerData: this.allowed,
        execArgv: [],
      });
      // An error with no listener would end the server.
      this.worker.on('error', () => {});
      await once(this.worker, 'message');
    }
    const { worker } = this;
    const ended = new AbortController();
    // Comunica asks many small things at once, which must not fill the endpoint's queue.
    const local = new Turns(Infinity, 'queries');
    const data: LocalData = {
      query: (query) => this.store.query({ query, mediaTypes: MEDIA_TYPES }, ended.signal),
      count: (pattern) => this.patterns.count(pattern, ended.signal),
      slice: (pattern, slice) => this.patterns.slice(pattern, slice, ended.signal),
    };
    const reply = (message: ToWorker): void => worker.postMessage(message);
    let timer: NodeJS.Timeout | undefined;
    try {
      const answer = new Promise<string>((resolve, reject) => {
        timer = setTimeout(
          () => reject(timedOut(this.limits.timeoutSeconds)),
          this.limits.timeoutSeconds * 1000,
        );
        worker.on('exit', () =>
          reject(
            new QueryError('crashed', 'The federated query stopped its engine. Make it smaller.'),
          ),
        );
        worker.on('message', (message: FromWorker) => {
          if ('text' in message) resolve(message.text);
          else if ('fault' in message) reject(new QueryError(message.fault, message.message));
          else if ('id' in message) {
            const { id, name, given } = message;
            const ask = data[name] as (...given: unknown[]) => Promise<unknown>;
            local
              .take(() => ask(...given), ended.signal)
              .then(
                (answer) => reply({ id, answer }),
                (error: unknown) =>
                  reply({
                    id,
                    fault: error instanceof QueryError ? error.fault : 'crashed',
                    message: messageOf(error),
                  }),
              );
          }
        });
        reply(job);
      });
      return await unlessAborted(answer, signal);
    } catch (error) {
      // Only that stops what Comunica still has under way.
      await this.close();
      throw error;
    } finally {
      clearTimeout(timer);
      ended.abort();
      worker.removeAllListeners('message').removeAllListeners('exit').unref();
    }
  }
}
