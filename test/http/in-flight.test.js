import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { InFlight } from '#dist/server/in-flight.js';
import { eventually, webServers } from '../support/origins.js';

describe('waiting for the requests on a replaced snapshot', () => {
  const webServer = webServers();

  /** Sends raw requests from a client that reads nothing. The test writes the answers. */
  async function taking(...requests) {
    const inFlight = new InFlight();
    const web = await webServer({ '*': (_, response) => inFlight.add(response) });
    const client = connect(new URL(web.url).port, '127.0.0.1').on('error', () => {});
    client.write(requests.map((text) => `${text}\r\nHost: a\r\n\r\n`).join(''));
    after(() => client.destroy());
    await eventually(() => web.requests.length === requests.length);
    return { inFlight, client, response: web.requests[0].response };
  }
  const GET = 'GET / HTTP/1.1';
  const STRICT = { stalledSeconds: 0.01, totalSeconds: 3600 };

  it('cuts a client that has stopped reading', async () => {
    const { inFlight, response } = await taking(GET);
    response.write(Buffer.alloc(32 << 20));
    await inFlight.finished(STRICT);
    assert.equal(response.req.socket.destroyed, true);
  });

  it('cuts a client that never finishes its request', async () => {
    const { inFlight, response } = await taking('POST / HTTP/1.1\r\nContent-Length: 10');
    await inFlight.finished(STRICT);
    assert.equal(response.req.socket.destroyed, true);
  });

  it('does not take a slow query for a stalled client', async () => {
    const { inFlight, client, response } = await taking(GET);
    const finished = inFlight.finished(STRICT);
    assert.equal(await Promise.race([finished, delay(350, 'waiting')]), 'waiting');
    response.end('late');
    await finished;
    assert.match(String(await once(client, 'data')), /late$/);
  });

  it('has an end, whatever the request is doing', async () => {
    const { inFlight, response } = await taking(GET);
    await inFlight.finished({ stalledSeconds: 3600, totalSeconds: 0.01 });
    assert.equal(response.req.socket.destroyed, true);
  });

  it('ends when a client leaves with several requests unanswered', async () => {
    const { inFlight, client, response } = await taking(GET, GET);
    client.destroy();
    await inFlight.finished();
    assert.equal(response.writableEnded, false);
  });
});
