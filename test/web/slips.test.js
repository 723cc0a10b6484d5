import assert from 'node:assert/strict';
import { DomUtils, parseDocument } from 'htmlparser2';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const BROWSER = { headers: { accept: 'text/html,application/xhtml+xml' }, redirect: 'manual' };
const { textContent, getElementsByTagName } = DomUtils;

async function visit(site, path) {
  const response = await site.get(path, BROWSER);
  const [main] = getElementsByTagName('main', parseDocument(await response.text()));
  const links = getElementsByTagName('a', main ?? []);
  return {
    status: response.status,
    location: response.headers.get('location'),
    text: main && textContent(main),
    hrefOf: (name) => links.find((link) => textContent(link) === name)?.attribs.href,
  };
}

describe('an address that is not quite right', () => {
  const site = served(DEMO, { base: 'https://example.org/kb/' });

  for (const [path, name, href] of [
    ['phenotypes?entity=opercel&type=evo', 'opercle', /^\/kb\/phenotypes\?type=evo&entity=\w+%3A/],
    ['matrix?entity=FISH:0010&taxon=silurif', 'Siluriformes', /^\/kb\/matrix\?.*&taxon=TAXA/],
    ['gene/eda', 'eda', /^\/kb\/gene\/ZFIN:ZDB-GENE-050107-6$/],
    ['taxon/FISH:0010', 'scale', /^\/kb\/term\/FISH:0010$/],
  ]) {
    it(`offers ${name} for /${path}`, async () => {
      const page = await visit(site, path);
      assert.equal(page.status, 404);
      assert.match(page.hrefOf(name), href);
      assert.equal((await visit(site, page.hrefOf(name).slice('/kb/'.length))).status, 200);
    });
  }

  it('offers nothing for what is like nothing', async () => {
    const { status, text } = await visit(site, 'phenotypes?entity=zzzzzzzz');
    assert.deepEqual([status, text.includes('Did you mean')], [404, false]);
  });

  it('loses the tracking tags of a shared link, for a browser only', async () => {
    assert.equal((await visit(site, '?utm_source=a&fbclid=b')).location, '/kb/');
    assert.equal(
      (await visit(site, 'search?text=a%26b&gclid=1')).location,
      '/kb/search?text=a%26b',
    );
    assert.equal((await visit(site, '/term?fbclid=1')).location, '/kb/term');
    await site.refusal(400, 'term/FISH:0010?fbclid=1');
  });

  it('says that an offset is past the end', async () => {
    const { text } = await visit(site, 'problems?offset=999');
    assert.match(text, /past the end of 3 files/);
    assert.doesNotMatch(text, /No problem passes/);
    assert.doesNotMatch((await visit(site, 'phenotypes?limit=0')).text, /1 to 1/);
  });

  it('offers the IRI for an id in a triple pattern', async () => {
    assert.equal(
      (await visit(site, 'fragments?subject=PATO:0000462')).hrefOf('Use the full IRIs'),
      `/kb/fragments?subject=${encodeURIComponent('http://purl.obolibrary.org/obo/PATO_0000462')}`,
    );
  });

  it("gives a query page's data for a suffix", async () => {
    assert.equal(
      (await visit(site, 'queries/term.ttl?id=FISH:0010')).location,
      '/kb/term/FISH:0010.ttl',
    );
    assert.match(await site.text('queries/term.rq', BROWSER), /^# summary/);
    assert.match(await site.text('queries/term.html'), /^<!doctype html>/);
    await site.refusal(406, 'queries/dataset.json');
    assert.equal((await site.json('sparql.json?query=ASK{}', BROWSER)).boolean, true);
    assert.equal(
      (await site.text('sparql.nt?query=CONSTRUCT{<a:a><a:b><a:c>}{}')).trim(),
      '<a:a> <a:b> <a:c> .',
    );
    assert.match(await site.text('sparql.ttl'), /sd:Service/);
  });

  it('has examples whose prefixes hold in any tool', async () => {
    assert.match(
      await site.text('sparql.html'),
      /PREFIX pk: &lt;https:\/\/example.org\/kb\/vocab#/,
    );
  });
});

describe('the wording of lists', () => {
  const qualities = Array.from({ length: 60 }, (_, index) => `Q:${index}`);
  const site = served({
    'a.obo': obo([
      ['X:1', 'name: fin'],
      ['X:2', 'name: fin'],
      ['T:1'],
      ['T:2', 'is_a: T:1'],
      ...qualities.map((id) => [id]),
    ]),
    'study.xml': nexml({
      characters: qualities.map((q) => ({ states: [{ e: 'X:1', q }] })),
      otus: [{ taxon: 'T:2', row: qualities.map(() => '0').join(' ') }],
    }),
  });

  it('counts one as one', async () => {
    assert.match((await visit(site, 'phenotypes?quality=Q:7')).text, /1 annotation(?!s)/);
    assert.match((await visit(site, 'publication/PUB:1')).text, /1 OTU by 60 characters/);
  });

  it('tells apart things of the same name', async () => {
    assert.match((await visit(site, 'browse/term')).text, /fin X:1fin X:2/);
  });

  it('cuts a large group short, and links to the rest', async () => {
    const page = await visit(site, 'phenotypes?group=T:1');
    assert.match(page.text, /These are 50 of its 60 phenotypes/);
    assert.equal(page.hrefOf('List all its annotations'), '/phenotypes?subject=T%3A2');
  });

  it('has no table for what is only names', async () => {
    assert.doesNotMatch(await site.text('ontologies/a/terms.html'), /<table/);
  });

  it('says yes or no', async () => {
    assert.match((await visit(site, 'validate')).text, /Valid(yes|no)/);
  });
});
