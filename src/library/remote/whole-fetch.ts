import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { responseTo } from '../../platform/http-request.js';

/** A script may ask thousands of things at once, and the server would refuse most of them. */
const POOL = { keepAlive: true, maxSockets: 6 };
const [PLAIN, SECURE] = [new http.Agent(POOL), new https.Agent(POOL)];

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;
const BODILESS = [204, 205, 304];

export class CutShort extends Error {}

/**
 * As `fetch`, for requests that only read and whose body is text, but with the whole answer or none.
 * Node 20's own takes part of a chunked or a gzipped answer for all of it.
 */
export async function wholeFetch(
  address: Parameters<typeof fetch>[0],
  init: RequestInit = {},
): Promise<Response> {
  let url = new URL(address instanceof Request ? address.url : address);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await send(url, init);
    const body = await bodyOf(response);
    const { statusCode: status = 0, headers } = response;
    if (!REDIRECTS.includes(status) || !headers.location) {
      return new Response(BODILESS.includes(status) ? undefined : body, {
        status,
        headers: headers as Record<string, string>,
      });
    }
    url = new URL(headers.location, url);
  }
  throw new Error('it redirects too many times');
}

function send(url: URL, { method, headers, signal, body }: RequestInit): Promise<IncomingMessage> {
  const options = {
    agent: url.protocol === 'https:' ? SECURE : PLAIN,
    method,
    headers: { ...(headers as Record<string, string>), 'accept-encoding': 'gzip' },
    signal: signal ?? undefined,
  };
  return responseTo(url, options, { body, onlyReads: true });
}

async function bodyOf(response: IncomingMessage): Promise<Buffer> {
  try {
    const bytes = await buffer(response);
    return response.headers['content-encoding'] === 'gzip' ? await promisify(gunzip)(bytes) : bytes;
  } catch (cause) {
    throw new CutShort('The answer is not whole.', { cause });
  }
}
