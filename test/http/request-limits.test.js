import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { build, serve } from '#dist/index.js';
import { folderWith } from '../support/folders.js';
import { SAMPLES } from '../support/samples.js';

describe('the limits on a request', () => {
  let server;
  before(async () => {
    const sources = folderWith({ 'a.obo': SAMPLES['terms.obo'] });
    const { directory } = await build(sources, { out: folderWith() });
    server = await serve(directory, { port: 0 });
  });
  after(() => server.close());

  const padded = (length) => `ASK {} #${'x'.repeat(length)}`;
  const statusOf = async (path, options) => {
    const response = await fetch(new URL(path, server.url), options);
    await response.arrayBuffer();
    return response.status;
  };

  it('refuse a URL of over 128 KiB', async () => {
    const get = (length) => statusOf(`sparql?query=${encodeURIComponent(padded(length))}`);
    assert.deepEqual([await get(120 * 1024), await get(129 * 1024)], [200, 431]);
  });

  it('count a body as it is once gunzipped', async () => {
    const post = (length) =>
      statusOf('sparql', {
        method: 'POST',
        headers: { 'content-type': 'application/sparql-query', 'content-encoding': 'gzip' },
        body: gzipSync(padded(length)),
      });
    assert.deepEqual([await post(1000), await post(2 ** 20)], [200, 413]);
  });
});
