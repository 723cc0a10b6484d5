import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Request } from 'express';
import { codeOf, messageOf } from '../errors.js';
import type { JsonObject } from '../services/json.js';
import { RequestError } from '../services/request-error.js';
import { QueryError, type QueryFault } from '../store/store.js';
import type { Content } from '../web/html.js';
import { sendPage } from '../web/layout.js';
import { nearMatches, problemPage } from '../web/pages/problem.js';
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
  busy: 503,
  timeout: 504,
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
    if (!known && !clientLeft)
      log.error({ err: error, url: request.originalUrl }, 'A request failed');
    // Part of an answer has gone, so only a broken connection can show that it is not whole.
    if (response.headersSent || response.destroyed) return void response.destroy();

    const { status, message, members } =
      known ?? new HttpProblem(500, "The server failed. The cause is in the server's log.");
    for (const header of ['Link', 'ETag', 'Content-Disposition']) response.removeHeader(header);
    if (status === 503) response.set('Retry-After', String(RETRY_SECONDS));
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
  if (!(error instanceof RequestError) || error.fault !== 'unknown-id') return false;
  const view = new View(site, request.path.slice(1), queryPairs(request));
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
  if (error instanceof RequestError) {
    return new HttpProblem(error.fault === 'unknown-id' ? 404 : 400, error.message, {
      parameter: error.parameter,
    });
  }
  // Express gives a status to what it refuses itself, such as a body that is too large.
  const { status, limit } = error as { status?: unknown; limit?: number };
  if (typeof status !== 'number' || status < 400 || status >= 500) return undefined;
  const reason =
    status === 413 && limit ? `its body is over the limit of ${limit} bytes` : messageOf(error);
  return new HttpProblem(status, `The request cannot be read: ${reason}.`);
}
