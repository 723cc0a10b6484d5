import assert from 'node:assert/strict';
import { serve } from '#dist/index.js';
import { TERMS, largerSnapshot } from '../support/larger.js';
import { client } from '../support/served.js';

describe('a term with 6,000 children', () => {
  let server, site;
  before(async () => {
    server = await serve((await largerSnapshot()).directory, { port: 0 });
    site = client({ url: server.url });
  });
  after(() => server.close());

  it('has them all in each form of its graph', async () => {
    const { children, descendants, edges } = await site.json('term/X:0/graph');
    const names = Array.from({ length: TERMS }, (_, n) => `bone ${n + 1}`).sort();
    assert.deepEqual(
      descendants.map(({ name }) => name),
      names,
    );
    assert.deepEqual([children.length, edges.length], [TERMS, TERMS]);
    const count = async (suffix, pattern) =>
      (await site.text(`term/X:0/graph.${suffix}`)).match(pattern).length;
    assert.equal(await count('nt', /#label> "bone \d+"/g), TERMS);
    assert.equal(await count('yaml', /^ {4}level: 1$/gm), TERMS);
    assert.equal(await count('csv', /^X:/gm), TERMS);
  });

  it('has a page that says how many of them it is made from', async () => {
    const page = await site.text('term/X:0/graph.html');
    assert.match(page, /only the first 5,000 of 6,000 children, and 5,000 of 6,000 descendants/);
    assert.ok(page.includes('bone 1000') && !page.includes('bone 999<'));
  });
});
