import { quote } from '../../formats/problem.js';
import { PhenokbError, codeOf, messageOf } from '../../platform/errors.js';
import { QueryError } from '../../platform/query-error.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import type { Row } from '../store.js';
import { Authorization } from './authorization.js';
import { exchange, type Exchanged } from './exchange.js';
import { RESULTS_JSON, readResults } from './results.js';
import type { StoreSettings } from './settings.js';

export interface Graphs {
  readonly defaultGraphs: readonly string[];
  readonly namedGraphs: readonly string[];
}

export interface Asking {
  readonly graphs?: Graphs;
  readonly seconds?: number;
  readonly signal?: AbortSignal | undefined;
}

export interface Reply {
  readonly text: string;
  /** Whether the engine says that it has stopped at its limit of rows. */
  readonly isCut: boolean;
}

/** The engine understood the request, and would not do it. */
export class EngineRefusal extends QueryError {
  constructor(
    readonly status: number,
    text: string,
  ) {
    // It may be a page, and Virtuoso's goes on to quote the whole query.
    const [words = ''] = (
      text.startsWith('<') ? text.slice(0, 10_000).replace(/<[^>]*>/g, ' ') : text
    )
      .trim()
      .split('\nSPARQL query:');
    super(
      'engine',
      `The SPARQL engine answered ${status}${status === 401 ? ', so "auth" is missing or wrong' : ''}${words && `: ${quote(words, 300)}`}.`,
    );
  }
}

/** Speaks the SPARQL Protocol, for queries and updates, and the Graph Store Protocol to one engine. */
export class Connection {
  private readonly authorization: Authorization;
  /** Known from its first answer. */
  isVirtuoso = false;

  constructor(readonly settings: StoreSettings) {
    this.authorization = new Authorization(settings.auth);
  }

  async ask(
    query: string,
    accept: string,
    { graphs, seconds, signal }: Asking = {},
  ): Promise<Reply> {
    const body = new URLSearchParams({ query });
    // It goes on with a query that no one waits for, unless it is given a limit.
    if (this.isVirtuoso)
      body.set('timeout', String(Math.ceil(1000 * (seconds ?? this.settings.timeout)) + 1000));
    for (const [name, list] of graphs
      ? Object.entries({
          'default-graph-uri': graphs.defaultGraphs,
          'named-graph-uri': graphs.namedGraphs,
        })
      : []) {
      // With no graph named, an engine would use all that it has.
      for (const graph of list.length > 0 ? list : ['urn:phenokb:no-graph'])
        body.append(name, graph);
    }
    const { headers, text } = await this.send(
      new URL(this.settings.endpoint),
      'POST',
      { accept, 'content-type': 'application/x-www-form-urlencoded' },
      body.toString(),
      seconds,
      signal,
    );
    // Virtuoso's "anytime" queries answer 200 with what they had found when their time ran out.
    if (headers['x-sql-state'])
      throw new QueryError(
        'timeout',
        'The SPARQL engine stopped the query before it had all the results.',
      );
    return { text, isCut: 'x-sparql-maxrows' in headers };
  }

  /** For a query with so few rows that no engine would cut them. */
  async few(query: string, asking?: Asking): Promise<Row[]> {
    const { text, isCut } = await this.ask(query, RESULTS_JSON, asking);
    const { rows } = readResults(text);
    if (isCut && rows.length > 1)
      throw new QueryError(
        'engine',
        `The SPARQL engine gives only ${rows.length} rows for a query. Raise its limit.`,
      );
    return rows;
  }

  async write(method: 'PUT' | 'POST' | 'DELETE', graph: string, turtle?: string): Promise<void> {
    if (!this.settings.graphStore)
      throw new PhenokbError(
        'To write to the engine, "store" needs "graphStore": the URL of its Graph Store Protocol.',
      );
    const url = new URL(this.settings.graphStore);
    url.searchParams.set('graph', graph);
    await this.send(
      url,
      method,
      turtle === undefined ? {} : { 'content-type': 'text/turtle' },
      // Virtuoso goes by the look of the text, whatever its type is said to be.
      turtle && `@prefix xsd: <${NAMESPACES.xsd}> .\n${turtle}`,
    ).catch((error: unknown) => {
      if (!(method === 'DELETE' && error instanceof EngineRefusal && error.status === 404))
        throw error;
    });
  }

  async update(text: string): Promise<void> {
    const { update, graphStore = '', endpoint } = this.settings;
    const virtuosos = graphStore.replace(/\/sparql-graph-crud(-auth)?\/?$/, '/sparql$1');
    await this.send(
      new URL(update ?? (virtuosos === graphStore ? endpoint : virtuosos)),
      'POST',
      { accept: `${RESULTS_JSON}, */*;q=0.1`, 'content-type': 'application/x-www-form-urlencoded' },
      new URLSearchParams({ update: text }).toString(),
    );
  }

  private async send(
    url: URL,
    method: string,
    headers: Record<string, string>,
    body: string | undefined,
    seconds = this.settings.timeout,
    wanted?: AbortSignal,
  ): Promise<Exchanged> {
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(), seconds * 1000);
    const stop = (): void => limit.abort();
    wanted?.throwIfAborted();
    wanted?.addEventListener('abort', stop);
    try {
      for (let isRepeat = false; ; isRepeat = true) {
        const authorization = this.authorization.headerFor(method, url);
        const all = { ...headers, ...(authorization && { authorization }) };
        const reply = await exchange(url, { method, headers: all, signal: limit.signal }, body);
        const { status, text } = reply;
        this.isVirtuoso ||= /^Virtuoso\b/.test(String(reply.headers.server));
        if (status < 300 && status !== 206) return reply;
        if (
          status === 401 &&
          !isRepeat &&
          this.authorization.accept(reply.headers['www-authenticate'])
        )
          continue;
        if (status === 504 || /^Virtuoso (S1T00|S1TAT)/.test(text))
          throw new QueryError(
            'timeout',
            'The SPARQL engine stopped the query for taking too long.',
          );
        throw new EngineRefusal(status, text);
      }
    } catch (error) {
      wanted?.throwIfAborted();
      if (error instanceof QueryError) throw error;
      if (limit.signal.aborted)
        throw new QueryError('timeout', `The SPARQL engine did not answer within ${seconds} s.`);
      throw new QueryError(
        'engine',
        `The SPARQL engine cannot be reached, or broke off (${codeOf(error) ?? messageOf(error)}).`,
      );
    } finally {
      clearTimeout(timer);
      wanted?.removeEventListener('abort', stop);
    }
  }
}
