import type { OutgoingHttpHeaders } from 'node:http';
import type { RequestHandler } from 'express';
import { LRUCache } from 'lru-cache';
import type { Site } from './site.js';

interface Kept {
  readonly headers: OutgoingHttpHeaders;
  readonly body: Buffer;
  readonly route: string | undefined;
}

/** No one answer takes more of the cache than this. */
const LARGEST_SHARE = 1 / 16;

/**
 * Keeps the answers that were lately asked for. Only those with an ETag of the data are kept, since
 * those depend on nothing but the data, the URL and the Accept headers. They are kept as they were sent, compressed or not.
 */
export function cacheAnswers(site: Site): RequestHandler {
  const maxSize = Math.floor(site.cacheMegabytes * 1024 ** 2);
  if (maxSize === 0) return (_, __, next) => next();
  const cache = new LRUCache<string, Kept>({
    maxSize,
    sizeCalculation: ({ body }, key) => body.length + 2 * key.length + 2000,
  });
  let revision = site.revision;

  return (request, response, next) => {
    if (
      request.method !== 'GET' ||
      request.headers['if-none-match'] ||
      request.headers['cache-control'] === 'no-cache'
    )
      return next();
    if (revision !== site.revision) cache.clear();
    const asked = (revision = site.revision);
    const key = `${request.url} ${request.headers.accept} ${request.headers['accept-encoding']}`;
    const kept = cache.get(key);
    if (kept) {
      Object.assign(response.locals, { route: kept.route, cache: 'hit' });
      return void response.writeHead(200, kept.headers).end(kept.body);
    }

    let pieces: Buffer[] | undefined = [];
    let size = 0;
    const note = (piece: unknown): void => {
      if (!pieces || !(typeof piece === 'string' || piece instanceof Uint8Array)) return;
      size += piece.length;
      if (size > maxSize * LARGEST_SHARE || !response.locals.isOfData) pieces = undefined;
      else pieces.push(Buffer.from(piece));
    };
    for (const method of ['write', 'end'] as const) {
      const original = response[method].bind(response) as (...given: unknown[]) => never;
      response[method] = (...given: unknown[]) => (note(given[0]), original(...given));
    }
    response.once('finish', () => {
      if (
        !pieces ||
        !response.locals.isOfData ||
        response.statusCode !== 200 ||
        asked !== site.revision
      )
        return;
      // Not `Buffer.concat`, whose small results share memory with others that would then be held too.
      const body = Buffer.alloc(pieces.reduce((sum, { length }) => sum + length, 0));
      pieces.reduce((at, piece) => at + piece.copy(body, at), 0);
      response.locals.cache = 'miss';
      cache.set(key, {
        headers: { ...response.getHeaders(), 'content-length': body.length },
        body,
        route: response.locals.route as string | undefined,
      });
    });
    next();
  };
}
