import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 8080;
export const DEFAULT_CACHE_MEGABYTES = 128;
export const DEFAULT_MAX_REQUESTS = 512;
export const DEFAULT_TIMEOUT_SECONDS = 60;

/** Clients send whole queries in the URL, and Node's own limit is 16 KB. */
const MAX_HEADER_BYTES = 128 * 1024;

/** A listening server, and a URL that reaches it from this machine. */
export async function listen(host: string, port: number): Promise<{ server: Server; url: string }> {
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const reason =
      codeOf(error) === 'EADDRINUSE'
        ? 'It is in use. Choose another with --port.'
        : messageOf(error);
    throw new PhenokbError(`Cannot listen on port ${port} of ${host}. ${reason}`);
  }
  const name = ['0.0.0.0', '::', ''].includes(host) ? 'localhost' : host;
  const url = new URL(
    `http://${isIPv6(name) ? `[${name}]` : name}:${(server.address() as AddressInfo).port}/`,
  );
  return { server, url: url.href };
}
