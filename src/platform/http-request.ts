import { once } from 'node:events';
import http, { type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { codeOf } from './errors.js';

/** Sends a request, and gives its answer once that has begun. `onlyReads` if it is safe to send twice. */
export async function responseTo(
  url: URL,
  options: RequestOptions,
  { body, onlyReads }: { body: unknown; onlyReads: boolean },
): Promise<IncomingMessage> {
  const request = (url.protocol === 'https:' ? https : http).request(url, options);
  // What fails after the answer has begun shows in the answer.
  request.on('error', () => {}).end(body);
  try {
    return ((await once(request, 'response')) as [IncomingMessage])[0];
  } catch (error) {
    // The other side may have closed an idle connection just then.
    if (onlyReads && request.reusedSocket && codeOf(error) === 'ECONNRESET')
      return responseTo(url, options, { body, onlyReads });
    throw error;
  }
}
