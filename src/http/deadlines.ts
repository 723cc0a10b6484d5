import type { RequestHandler, Response } from 'express';
import { QueryError } from '../platform/query-error.js';

interface Watch {
  seconds: number;
  controller?: AbortController;
}

const watches = new WeakMap<Response, Watch>();

/**
 * Gives up on a request once nothing has passed to or from its client for this long. So an answer
 * must start within the time, and a long one may then go on for as long as it is being read.
 */
export function keepDeadlines(seconds: number): RequestHandler {
  return (request, response, next) => {
    const watch: Watch = { seconds };
    watches.set(response, watch);
    response.setTimeout(seconds * 1000, () => {
      if (response.headersSent) response.destroy();
      else if (!request.complete) response.writeHead(408, { Connection: 'close' }).end();
      else watch.controller?.abort(tookTooLong(watch.seconds));
    });
    next();
  };
}

/** Starts a request's time again, with the seconds that its query has by another limit. */
export function allowMore(response: Response, seconds: number): void {
  const watch = watches.get(response)!;
  watch.seconds += seconds;
  response.setTimeout(watch.seconds * 1000);
}

/** Aborts at the deadline, or when the client leaves before it has its answer. */
export function whileWanted(response: Response): AbortSignal {
  const watch = watches.get(response)!;
  if (watch.controller) return watch.controller.signal;
  const controller = (watch.controller = new AbortController());
  if (response.destroyed) controller.abort();
  else response.on('close', () => response.writableFinished || controller.abort());
  return controller.signal;
}

function tookTooLong(seconds: number): QueryError {
  return new QueryError(
    'timeout',
    `The request took longer than the limit of ${seconds} s, and was stopped. Narrow it, or try again when the server is less busy.`,
  );
}
