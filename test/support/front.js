import { once } from 'node:events';
import { createServer, request as send } from 'node:http';

/**
 * Puts a server under the path /kb/ of another port, as a reverse proxy does. A test may set
 * `intercept`, which gets each request and its response, and gives true if it has answered.
 */
export async function inFrontOf(target) {
  const front = { intercept: undefined };
  const server = createServer((request, response) => {
    if (front.intercept?.(request, response)) return;
    const { method, url, headers } = request;
    if (!url.startsWith('/kb/')) return void response.writeHead(404).end('<h1>Not Found</h1>');
    request.pipe(
      send(target + url.slice('/kb/'.length), { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      ),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(front, {
    origin,
    url: `${origin}/kb`,
    close: () => new Promise((done) => server.close(done).closeAllConnections()),
  });
}
