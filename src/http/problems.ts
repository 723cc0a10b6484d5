import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Request } from 'express';
import { CurationError, type CurationFault } from '../curation/refusal.js';
import { codeOf, messageOf } from '../errors.js';
import type { JsonObject } from '../services/json.js';
import { RequestError } from '../services/request-error.js';
import { QueryError, type QueryFault } from '../store/store.js';
import type { Content } from '../web/html.js';
import { sendPage } from '../web/layout.js';
import { namesakes, nearMatches, problemPage } from '../web/pages/problem.js';
import { View } from '../web/view.js';
import { isFromBrowser } from './negotiation.js';
import { decodePart, queryPairs } from './requests.js';
import type { Site } from './site.js';

/** A refusal, with what an RFC 9457 problem document says of it. */
export class HttpProblem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly members: JsonObject = {},
  ) {
    super(detail);
  }
}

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

export function sendProblems(site: Site): ErrorRequestHandler {
  const { log } = site;
  // Express knows an error handler by its four parameters.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  return async (error: unknown, request, response, _next) => {
    const clientLeft =
      codeOf(error) === 'ERR_STREAM_PREMATURE_CLOSE' || (error as Error).name === 'AbortError';
    const known = problemOf(error);
    const cause = error instanceof CurationError ? error.cause : !known && !clientLeft && error;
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

    const { status, message, members } =
      known ?? new HttpProblem(500, "The server failed. The cause is in the server's log.");
    for (const header of ['Link', 'ETag', 'Content-Disposition']) response.removeHeader(header);
    if ([429, 502, 503].includes(status))
      response.set('Retry-After', JSON.stringify(members.retry_after ?? RETRY_SECONDS));
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    response.vary('Accept');
    if (isFromBrowser(request))
      return sendPage(
        new View(site, '', []),
        response.status(status),
        problemPage(status, message, await helpFor(site, request, error)),
      );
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

async function helpFor(site: Site, request: Request, error: unknown): Promise<Content> {
  if (!(error instanceof RequestError)) return false;
  if (error.fault !== 'unknown-id' && !error.choices) return false;
  const view = new View(site, request.path.slice(1), queryPairs(request));
  if (error.choices) return namesakes(view, error.parameter, error.choices);
  try {
    const inPath = decodePart(request.path.split('/')[2] ?? '', error.parameter);
    return await nearMatches(view, error.parameter, inPath.replace(/\.html$/, ''));
  } catch {
    // There is nothing to search for, or no means to. The refusal itself must still be sent.
    return false;
  }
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
