import assert from 'node:assert/strict';
import { serve } from '#dist/index.js';
import { closeAll, demoFolder, opened, passwordOf, sending } from '../support/editors.js';

const logIn = async (site, from, username = 'ann') =>
  (
    await site.get(
      'login',
      sending('POST', { username, password: passwordOf('ann') }, { 'x-forwarded-for': from }),
    )
  ).status;

// A name takes five failures, and one that no user has takes a slow hash.
const NAMES = Array.from({ length: 20 }, (_, number) => `user${number}`);

async function failFiftyTimes(site, fromOf, first = 0) {
  for (let guess = 0; guess < 50; guess++)
    assert.equal(await logIn(site, fromOf(guess), NAMES[first + (guess % 10)]), 401);
}

// The addresses are from the ranges kept for documentation, and appear only in a header.
describe('logins behind a proxy', () => {
  afterEach(closeAll);

  it('are throttled by client, however its address is written', async () => {
    const site = await opened(await demoFolder(['ann', ...NAMES]), {
      trustProxy: ['loopback', ' 203.0.113.0/24'],
    });
    await failFiftyTimes(site, (n) => `198.51.100.${n}, 192.0.2.1:${4000 + n}, 203.0.113.9:443`);
    await failFiftyTimes(site, (n) => `[2001:db8:0:1::${n}]:${4000 + n}`, 10);
    for (const [from, status] of Object.entries({
      '192.0.2.1': 429,
      '::ffff:192.0.2.1': 429,
      '[::ffff:c000:201]:80': 429,
      '2001:DB8:0000:1:a:b:c:d': 429,
      '192.0.2.2': 200,
      '::ffff:192.0.2.2': 200,
      '192.0.2.1, 192.0.2.2:80, 203.0.113.9:443': 200,
      '2001:db8:0:2::1': 200,
      'fe80::1%eth0': 200,
      unknown: 200,
    }))
      assert.equal(await logIn(site, from), status, from);
  });

  it('take no notice of X-Forwarded-For from anyone else', async () => {
    const site = await opened(await demoFolder(['ann', ...NAMES]), { trustProxy: ['203.0.113.9'] });
    await failFiftyTimes(site, (n) => `192.0.2.${n}`);
    assert.equal(await logIn(site, '198.51.100.1'), 429);
  });

  it('need a setting that names addresses', async () => {
    const directory = await demoFolder();
    for (const value of ['true', '1', '', 'proxy.example', '192.0.2.1:80', '192.0.2.0/33'])
      await assert.rejects(serve(directory, { port: 0, trustProxy: [value] }), {
        message: new RegExp(`--trust-proxy.* must be an IP address.* not "${value}"`),
      });
  });
});
