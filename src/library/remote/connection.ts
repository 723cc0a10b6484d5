import type { Timestamp } from '../../answers/services.js';
import { Client, ServiceError } from '../../client/index.js';
import { PhenokbError, codeOf, messageOf } from '../../platform/errors.js';
import { QueryError, type QueryFault } from '../../platform/query-error.js';
import { RequestError } from '../../services/request-error.js';
import { CutShort, wholeFetch } from './whole-fetch.js';

/** Only the first request has a deadline. The server has its own for the others. */
const GREETING_SECONDS = 30;

const TOO_LONG = [414, 431];
const UNAVAILABLE = [429, 502, 503, 504];

/** A server's answers, with its refusals as the errors that a folder gives, and a plain account of any other failure. */
export class Connection {
  private readonly client: Client;

  private constructor(readonly url: string) {
    this.client = new Client(url, { fetch: wholeFetch });
  }

  /** Fails unless a phenokb server is there, and has loaded. */
  static async open(text: string): Promise<Connection> {
    const connection = new Connection(rootOf(text));
    await connection.revision(AbortSignal.timeout(GREETING_SECONDS * 1000));
    return connection;
  }

  /** Differs whenever the server's data does. */
  async revision(signal?: AbortSignal): Promise<string> {
    const response = await this.client
      .request('timestamp.json', { signal })
      .catch((error: unknown) => {
        const isMissing = error instanceof ServiceError && [400, 404].includes(error.status);
        throw isMissing ? this.stranger(error.message) : this.failure(error);
      });
    const answer = (await response.json().catch(() => null)) as Partial<Timestamp> | null;
    if (!answer?.built_at) throw this.stranger('It gives something else at /timestamp.');
    return `${answer.built_at} ${response.headers.get('etag')}`;
  }

  /** `types` are the media types that the route can answer in. A proxy's page for logging in is none of them. */
  async request(
    path: string,
    types: readonly string[],
    { headers, ...init }: { method?: string; body?: string; headers?: Record<string, string> } = {},
  ): Promise<{ mediaType: string; body: Buffer }> {
    const response = await this.client
      .request(path, { ...init, headers: { accept: types.join(', '), ...headers } })
      .catch((error: unknown) => Promise.reject(this.failure(error)));
    const mediaType = response.headers.get('content-type')?.split(';')[0]!.trim() ?? 'no type';
    if (!types.includes(mediaType))
      throw this.stranger(`It gives ${mediaType} where ${types.join(' or ')} is due.`);
    return { mediaType, body: Buffer.from(await response.arrayBuffer()) };
  }

  async json<T>(path: string, init?: Parameters<Connection['request']>[2]): Promise<T> {
    const { body } = await this.request(path, ['application/json'], init);
    try {
      return JSON.parse(body.toString()) as T;
    } catch {
      throw this.failure(new CutShort());
    }
  }

  private stranger(reason: string): PhenokbError {
    return new PhenokbError(
      `${this.url} does not answer as a phenokb server does. ${reason} Give the URL that "phenokb serve" prints, or the path of a local file.`,
    );
  }

  private failure(error: unknown): PhenokbError {
    const { url } = this;
    if (error instanceof ServiceError) return this.refusal(error);
    if (error instanceof CutShort)
      return new PhenokbError(
        `The answer from ${url} was cut short, so none of it is used. Try again, or ask for less at once.`,
      );
    // Where a name has several addresses, the error for them all has no message.
    const reason =
      codeOf(error) === 'ABORT_ERR'
        ? `no answer in ${GREETING_SECONDS} s`
        : messageOf(error).trim() || codeOf(error);
    return new PhenokbError(
      `The server at ${url} cannot be reached (${reason}). Check the URL, and that "phenokb serve" is running there.`,
      { cause: error },
    );
  }

  private refusal({ status, message, problem = {}, retryAfter }: ServiceError): PhenokbError {
    const { detail, parameter, choices, fault, line, column } = problem;
    if (parameter !== undefined)
      return new RequestError(
        status === 404 ? 'unknown-id' : 'bad-parameter',
        parameter,
        message,
        choices,
      );
    if (fault !== undefined) {
      const position = line !== undefined && column !== undefined ? { line, column } : undefined;
      return new QueryError(fault as QueryFault, message, position);
    }
    if (TOO_LONG.includes(status))
      return new PhenokbError(`The question is too long for ${this.url}. Give fewer ids at once.`);
    if (!UNAVAILABLE.includes(status) || (detail && !retryAfter))
      return new PhenokbError(detail ?? `${this.url} answered with status ${status}.`);
    return new PhenokbError(
      `The server at ${this.url} cannot answer now. ${message} Try again ${retryAfter ? `in ${retryAfter} s` : 'later'}.`,
    );
  }
}

function rootOf(text: string): string {
  const url = URL.parse(text);
  // The message must not repeat a password.
  if (/^[^/]*\/\/[^/]*@/.test(text))
    throw new PhenokbError("A server's URL cannot hold a user or a password. Reading needs none.");
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash)
    throw new PhenokbError(
      `${text} is not the URL of a server's root, such as http://127.0.0.1:8080/.`,
    );
  return url.origin + url.pathname.replace(/\/*$/, '/');
}
