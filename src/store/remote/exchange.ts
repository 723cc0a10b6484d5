import { once } from 'node:events';
import http, {
  type IncomingHttpHeaders,
  type IncomingMessage,
  type RequestOptions,
} from 'node:http';
import https from 'node:https';
import { codeOf } from '../../platform/errors.js';

export interface Exchanged {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly text: string;
}

/** Virtuoso names each graph of the dataset in a header of its answer, which is more than `fetch` takes. */
const MAX_HEADER_BYTES = 4 * 1024 ** 2;

/** One request, with the whole of its answer. It follows no redirect, which might take a password elsewhere. */
export async function exchange(
  url: URL,
  options: RequestOptions,
  body: string | undefined,
): Promise<Exchanged> {
  const request = (url.protocol === 'https:' ? https : http).request(url, {
    ...options,
    maxHeaderSize: MAX_HEADER_BYTES,
  });
  // What fails after the answer has begun shows in the answer.
  request.on('error', () => {}).end(body);
  let response: IncomingMessage;
  try {
    [response] = (await once(request, 'response')) as [IncomingMessage];
  } catch (error) {
    // The engine may have closed an idle connection just then. Only a query is sure to be safe to send again.
    if (request.reusedSocket && codeOf(error) === 'ECONNRESET' && body?.startsWith('query='))
      return exchange(url, options, body);
    throw error;
  }
  const pieces: Buffer[] = [];
  for await (const piece of response) pieces.push(piece as Buffer);
  return {
    status: response.statusCode!,
    headers: response.headers,
    text: Buffer.concat(pieces).toString(),
  };
}
