import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/**
 * Stands before a server on loopback. A test may set `intercept`, which gets each request with its
 * body and a way to pass it on, and gives `{ status, headers, body }`, or nothing to break off.
 */
export async function proxyTo(target) {
  const proxy = { intercept: undefined, requests: [] };
  const server = createServer(async (request, response) => {
    const { method, url } = request;
    const body = await buffer(request);
    const headers = Object.fromEntries(
      ['accept', 'authorization', 'content-type'].flatMap((name) =>
        request.headers[name] ? [[name, request.headers[name]]] : [],
      ),
    );
    async function pass(sent = body) {
      const reply = await fetch(new URL(url, target), {
        method,
        headers,
        body: sent.length > 0 ? sent : undefined,
      });
      const kept = [...reply.headers].filter(([name]) =>
        /^(content-type|www-authenticate|x-)/.test(name),
      );
      return { status: reply.status, headers: Object.fromEntries(kept), body: await reply.text() };
    }
    proxy.requests.push({ method, url });
    const reply = await (
      proxy.intercept
        ? proxy.intercept({ method, url, headers, text: body.toString() }, pass)
        : pass()
    ).catch(() => undefined);
    if (reply) response.writeHead(reply.status, reply.headers).end(reply.body);
    else response.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(proxy, {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => (server.close(), server.closeAllConnections()),
  });
}
