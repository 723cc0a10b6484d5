import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Response } from 'express';
import { CurationError, type CurationFault } from '../curation/refusal.js';
import { codeOf, messageOf } from '../platform/errors.js';
import { QueryError, type QueryFault } from '../platform/query-error.js';
import { RequestError } from '../services/request-error.js';
import { isFromBrowser } from './negotiation.js';
import { HttpProblem } from './refusal.js';
import type { Site } from './site.js';

const QUERY_STATUS: Record<QueryFault, number> = {
  syntax: 400,
  refused: 400,
  update: 403,
  'not-acceptable': 406,
  'too-many-rows': 422,
  crashed: 500,
  engine: 502,
  busy: 503,
  timeout: 504,
};

const CURATION_STATUS: Record<CurationFault, number> = {
  unauthenticated: 401,
  'writing-off': 403,
  'not-author': 403,
  unknown: 404,
  duplicate: 409,
  'stale-version': 412,
  invalid: 422,
  'no-version': 428,
  throttled: 429,
  unavailable: 503,
  'disk-full': 507,
};

const RETRY_SECONDS = 5;

/** Shows a browser what a problem document would say. `error` is its cause. */
export type ProblemPage = (
  response: Response,
  problem: HttpProblem,
  error: unknown,
) => Promise<void>;

export function sendProblems({ log }: Site, sendPage: ProblemPage): ErrorRequestHandler {
  // Express knows an error handler by its four parameters.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  return async (error: unknown, request, response, _next) => {
    const known = problemOf(error);
    const cause =
      error instanceof CurationError ? error.cause : !known && !isFromLeaving(error) && error;
    // A careless client may have put a password in the query of a login.
    if (cause)
      log.error(
        {
          err: cause,
          url:
            request.method === 'GET' && request.path !== '/login'
              ? request.originalUrl
              : request.path,
        },
        'A request failed',
      );
    // Part of an answer has gone, so only a broken connection can show that it is not whole.
    if (response.headersSent || response.destroyed) return void response.destroy();

    const problem =
      known ?? new HttpProblem(500, "The server failed. The cause is in the server's log.");
    const { status, message, members } = problem;
    for (const header of ['Link', 'ETag', 'Content-Disposition']) response.removeHeader(header);
    response.set('Cache-Control', 'no-store');
    if ([429, 502, 503].includes(status))
      response.set('Retry-After', JSON.stringify(members.retry_after ?? RETRY_SECONDS));
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    response.vary('Accept');
    if (isFromBrowser(request)) return sendPage(response.status(status), problem, error);
    response
      .status(status)
      .type('application/problem+json')
      .json({
        type: 'about:blank',
        title: STATUS_CODES[status],
        status,
        detail: message,
        ...members,
      });
  };
}

/** Whether it only tells that the client has gone. A stream may say so in two ways at once. */
function isFromLeaving(error: unknown): boolean {
  if (error instanceof AggregateError) return error.errors.every(isFromLeaving);
  return codeOf(error) === 'ERR_STREAM_PREMATURE_CLOSE' || (error as Error).name === 'AbortError';
}

function problemOf(error: unknown): HttpProblem | undefined {
  if (error instanceof HttpProblem) return error;
  if (error instanceof QueryError) {
    return new HttpProblem(QUERY_STATUS[error.fault], error.message, {
      fault: error.fault,
      ...error.position,
    });
  }
  if (error instanceof CurationError)
    return new HttpProblem(CURATION_STATUS[error.fault], error.message, {
      fault: error.fault,
      ...error.details,
    });
  if (error instanceof RequestError) {
    return new HttpProblem(error.fault === 'unknown-id' ? 404 : 400, error.message, {
      parameter: error.parameter,
      choices: error.choices,
    });
  }
  // Express gives a status to what it refuses itself, such as a body that is too large.
  const { status, limit } = error as { status?: unknown; limit?: number };
  if (typeof status !== 'number' || status < 400 || status >= 500) return undefined;
  const reason =
    status === 413 && limit ? `its body is over the limit of ${limit} bytes` : messageOf(error);
  return new HttpProblem(status, `The request cannot be read: ${reason}.`);
}
