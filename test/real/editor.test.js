import assert from 'node:assert/strict';
import { devices } from 'playwright-core';
import { violationsOf } from '../support/axe.js';
import { launch } from '../support/browser.js';
import { DEMO } from '../support/folders.js';
import { post, served } from '../support/served.js';

const OBO = 'http://purl.obolibrary.org/obo/';
const SELECT = 'SELECT * { ?s ?p ?o } LIMIT 51';
const CONSTRUCT = 'CONSTRUCT WHERE { ?s ?p ?o } LIMIT 5';
const MISSPELT = 'SELECT *\n{ ?s ?p ?o } LIMT 3';

describe('the SPARQL editor, in Chromium', () => {
  const site = served(DEMO, { sparql: { timeoutSeconds: 2, maxRows: 100 } });
  let browser;
  let page;
  let desktop;
  const faults = [];

  // YASGUI is slow to load, so the tests share a page.
  before(async () => {
    browser = await launch();
    desktop = await opened();
  });
  after(() => browser?.close());
  beforeEach(async () => {
    page = desktop;
    if (page.url() !== `${site.url}sparql`) await page.goto(`${site.url}sparql`);
  });
  afterEach(() => assert.deepEqual(faults.splice(0), []));

  /** The editor in a new page, whose uncaught errors and requests to other servers are faults. */
  async function opened(options) {
    const fresh = await browser.newPage(options);
    fresh.setDefaultTimeout(10_000);
    fresh.on('pageerror', (error) => faults.push(error.message));
    fresh.on('console', (message) => {
      if (/Content Security Policy/.test(message.text())) faults.push(message.text());
    });
    fresh.on('request', (request) => {
      if (!request.url().startsWith(site.url)) faults.push(request.url());
    });
    await fresh.goto(`${site.url}sparql`);
    return fresh;
  }

  const shown = (selector) => page.locator(`.tabPanel.active ${selector}`);
  const box = () => shown('.yasqe .CodeMirror');
  const written = () => box().evaluate(({ CodeMirror }) => CodeMirror.getValue());
  const write = (query) =>
    box().evaluate(({ CodeMirror }, text) => {
      CodeMirror.setValue(text);
      CodeMirror.focus();
      CodeMirror.execCommand('goDocEnd');
    }, query);
  const counted = (rows) => shown('.yasr_response_chip').getByText(`${rows} result`).waitFor();
  const alerted = (text) => page.getByRole('alert').getByText(text, { exact: true }).waitFor();

  async function run(query) {
    await write(query);
    await shown('.yasqe_queryButton').click();
  }

  describe('prefixes', () => {
    it('are declared as they are typed, once, and Undo takes the line back', async () => {
      await write('ASK { ?s ');
      await page.keyboard.type('pk:a/^obo:b/pk:c FISH:');
      const body = 'ASK { ?s pk:a/^obo:b/pk:c FISH:';
      const lines = `PREFIX obo: <${OBO}>\nPREFIX pk: <${site.base}vocab#>\n`;
      assert.equal(await written(), `PREFIX FISH: <http://example.org/fish/>\n${lines}${body}`);
      await page.keyboard.press('ControlOrMeta+z');
      assert.doesNotMatch(await written(), /PREFIX FISH/);
    });

    it('are declared for text that comes all at once', async () => {
      await write('');
      await page.keyboard.insertText('ASK {\n  ?s obo:b PATO:1 }');
      assert.deepEqual((await written()).match(/(?<=^PREFIX )\w+/gm).sort(), ['PATO', 'obo']);
    });

    it('are left alone if unknown, declared, or in a string, an IRI or a comment', async () => {
      const start = 'PREFIX pk: <urn:mine:>\nASK { ?s ';
      const typed = 'pk:a "an obo:b", <doi:1>, p:c, constructor:d # rdf:e';
      await write(start);
      await page.keyboard.type(typed);
      assert.equal(await written(), start + typed);
    });

    it('are offered after PREFIX: all that /prefixes lists, and no others', async () => {
      await write('');
      await page.keyboard.type('PREFIX ');
      const offers = page.locator('.CodeMirror-hint');
      await offers.first().waitFor();
      const { prefixes } = await site.json('prefixes');
      assert.deepEqual(
        (await offers.allTextContents()).sort(),
        prefixes.map(({ prefix, expansion }) => `${prefix}: <${expansion}>`).sort(),
      );
      await page.keyboard.type('pk');
      await offers.nth(1).waitFor({ state: 'detached' });
      await page.keyboard.press('Enter');
      assert.equal(await written(), `PREFIX pk: <${site.base}vocab#>`);
    });

    it("shorten the results' IRIs, and give way to the query's own", async () => {
      await run(`PREFIX mine: <${OBO}UO_> PREFIX rdfs: <urn:other:>
        SELECT ?iri { VALUES ?iri { <vocab#subject> <${OBO}PATO_1> <${OBO}ZZ_1> mine:1
          <http://purl.org/phenoscape/vocab.owl#a> <http://www.w3.org/2000/01/rdf-schema#label> } }`);
      await shown('td').first().waitFor();
      assert.deepEqual((await shown('td').allTextContents()).sort(), [
        'PATO:1',
        'http://www.w3.org/2000/01/rdf-schema#label',
        'mine:1',
        'obo:ZZ_1',
        'pk:subject',
        'ps:a',
      ]);
    });

    it("are known in a new tab of a named query's page", async () => {
      await page.goto(`${site.url}queries/term-homology.html`);
      await page.getByLabel('Add a new tab').click();
      await write('ASK { ?s ');
      await page.keyboard.type('obo:');
      assert.equal(await written(), `PREFIX obo: <${OBO}>\nASK { ?s obo:`);
    });
  });

  describe('errors', () => {
    it("are the server's own words for a refusal", async () => {
      for (const [status, query] of [
        [400, MISSPELT],
        [403, 'INSERT DATA { <a:a> <a:b> <a:c> }'],
        [422, 'SELECT * { ?s ?p ?o }'],
      ]) {
        const { detail } = await site.refusal(status, 'sparql', post(query));
        await run(query);
        await alerted(detail);
      }
      const response = page.waitForResponse((answer) => answer.status() === 504);
      await run('SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }');
      await alerted((await (await response).json()).detail);
      await run(SELECT);
      await counted(51);
      assert.equal(await page.getByRole('alert').count(), 0);
    });

    it('stay text, and are told in words when there is no problem document', async () => {
      const detail = '<b>bold</b> &amp; <img src="x">';
      for (const [answer, words] of [
        [(route) => route.fulfill({ status: 400, json: { detail } }), detail],
        [(route) => route.fulfill({ status: 502, body: '<h1>Bad Gateway</h1>' }), /gave no reason/],
        [(route) => route.abort('connectionrefused'), /^The server cannot be reached/],
      ]) {
        await page.route('**/sparql', answer, { times: 1 });
        await run(SELECT);
        await alerted(words);
        assert.equal(await page.getByRole('alert').locator('*').count(), 0);
      }
    });

    it('tell a query that was stopped, or found nothing, from one that failed', async () => {
      await page.route('**/sparql', () => {}, { times: 1 });
      const sent = page.waitForRequest('**/sparql');
      await run(SELECT);
      await sent;
      await shown('.yasqe_queryButton.busy').click();
      await alerted('The query was stopped.');
      await page.unrouteAll();
      await run('CONSTRUCT WHERE { <a:none> ?p ?o }');
      await counted(0);
    });

    it('are spelt out under the query when the editor finds them itself', async () => {
      const status = shown('[role=status].syntax-error');
      for (const [query, words] of [
        [MISSPELT, 'Line 2, column 14: "LIMT" cannot come here. Expected LIMIT, OFFSET'],
        ['ASK { ?s nope:p ?o }', "Line 1, column 10: Prefix 'nope' is not defined."],
        ['SELECT <b> {}', 'Line 1, column 8: "<b>" cannot come here.'],
      ]) {
        await write(query);
        await status.getByText(words).waitFor();
      }
      await write(SELECT);
      await status.and(page.locator(':empty')).waitFor();
    });
  });

  it('shares a link that opens with the query', async () => {
    await write(CONSTRUCT);
    await page.getByLabel('Share query').click();
    await page.goto(await page.getByLabel('Link to the query').inputValue());
    assert.equal(await written(), CONSTRUCT);
  });

  describe('passes axe-core', () => {
    const wide = { viewport: { width: 1280, height: 900 } };
    const narrow = { viewport: { width: 360, height: 740 } };
    // CodeMirror draws another kind of input for a phone's browser.
    const phone = { ...narrow, userAgent: devices['Pixel 7'].userAgent };
    for (const [name, options] of [
      ['light and wide', { ...wide, colorScheme: 'light' }],
      ['dark and wide', { ...wide, colorScheme: 'dark' }],
      ['light at 360 px', { ...narrow, colorScheme: 'light' }],
      ['dark at 360 px, on a phone', { ...phone, colorScheme: 'dark' }],
    ]) {
      it(name, async () => {
        const passes = async (when) => assert.deepEqual(await violationsOf(page), [], when);
        page = await opened(options);
        await passes('when opened');
        await run(SELECT);
        await counted(51);
        await passes('after a SELECT');
        await run(CONSTRUCT);
        await counted(5);
        await passes('after a CONSTRUCT');
        await run(MISSPELT);
        await page.getByRole('alert').waitFor();
        await shown('.syntax-error:not(:empty)').waitFor();
        await passes('after an error');
        await page.close();
      });
    }
  });

  it('fails axe-core once a fault is put in', async () => {
    await page.locator('.brand img').evaluate((image) => image.removeAttribute('alt'));
    assert.match((await violationsOf(page)).join('\n'), /^image-alt at img: /);
    await page.reload();
  });
});
