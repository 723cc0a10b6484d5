import compression from 'compression';
import type { RequestHandler, Response } from 'express';
import { constants } from 'node:zlib';

/** The quickest settings that still get nearly all of the gain, since most answers are made only once. */
export const compressAnswers: RequestHandler = compression({
  level: 3,
  brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } },
  filter(_, response) {
    // A strong ETag, or a range, stands for exact bytes.
    return response.statusCode !== 206 && !String(response.getHeader('ETag')).startsWith('"');
  },
});

/**
 * A save must show at once, so a copy is to be checked by its ETag before it is used. For
 * `If-None-Match: *` any copy will do, but only the answer tells whether there is such a thing.
 */
export const allowCopies: RequestHandler = (request, response, next) => {
  if (request.method !== 'GET' && request.method !== 'HEAD') return next();
  response.setHeader('Cache-Control', 'no-cache');
  if (takesAnyCopy(response)) {
    const writeHead = response.writeHead.bind(response) as (...given: unknown[]) => Response;
    response.writeHead = (status: number, ...rest: unknown[]) => {
      if (status !== 200) return writeHead(status, ...rest);
      for (const header of ['Type', 'Length', 'Encoding'])
        response.removeHeader(`Content-${header}`);
      return writeHead(304);
    };
  }
  next();
};

/** Whether a client will get nothing but the headers of a 200. */
export function wantsNoBody(response: Response): boolean {
  return (
    response.req.method === 'HEAD' || (response.req.method === 'GET' && takesAnyCopy(response))
  );
}

function takesAnyCopy({ req: request }: Response): boolean {
  return request.get('If-None-Match')?.trim() === '*';
}
