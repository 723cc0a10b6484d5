import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { violationsOf } from '../support/axe.js';
import { launch } from '../support/browser.js';
import { KINDS, crawl } from '../support/crawler.js';
import { folderWith } from '../support/folders.js';
import { EDA, oracle, site } from './teleost.js';

const COUNT_WITH_RDFLIB =
  'import sys, rdflib\nfor path in sys.argv[1:]: print(len(rdflib.Graph().parse(path, format="turtle" if path.endswith("ttl") else "xml")))';

describe('a crawl of the teleost data', function () {
  this.timeout(300_000);

  it('reaches every kind of thing, and Raptor and rdflib read all that it finds', async () => {
    const { documents, dead, kinds } = await crawl(site.base, site.get, 6);
    assert.deepEqual(dead, []);
    assert.deepEqual(
      KINDS.filter((kind) => !kinds.includes(kind)),
      [],
    );
    const folder = folderWith();
    const files = [];
    for (const [path, { text, triples }] of documents) {
      const xml = await site.text(path, { headers: { accept: 'application/rdf+xml' } });
      for (const [syntax, extension, content] of [
        ['turtle', 'ttl', text],
        ['rdfxml', 'rdf', xml],
      ]) {
        const file = join(folder, `${files.length}.${extension}`);
        writeFileSync(file, content);
        const lines = execFileSync('rapper', ['--quiet', '--input', syntax, file], {
          maxBuffer: 1 << 28,
        })
          .toString()
          .trim()
          .split('\n');
        assert.equal(new Set(lines).size, triples, `${syntax} of ${path}`);
        files.push([file, triples]);
      }
    }
    const { stdout } = await promisify(execFile)('/usr/bin/python3', [
      '-c',
      COUNT_WITH_RDFLIB,
      ...files.map(([file]) => file),
    ]);
    assert.deepEqual(
      stdout.trim().split('\n').map(Number),
      files.map(([, triples]) => triples),
    );
  });
});

describe('the teleost pages, in Chromium', function () {
  this.timeout(300_000);
  let browser, page, faults;
  before(async () => (browser = await launch()));
  after(() => browser?.close());
  beforeEach(async () => {
    faults = [];
    page = await browser.newPage();
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on(
      'request',
      (request) =>
        /^https?:/.test(request.url()) &&
        !request.url().startsWith(site.url) &&
        faults.push(request.url()),
    );
  });
  afterEach(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });

  it('lead from typing "opercle" to a citation', async () => {
    await page.goto(site.url);
    await page.getByRole('combobox').pressSequentially('opercle');
    await page.getByRole('option').first().filter({ hasText: 'TAO:0000250' }).waitFor();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: /^\d+ taxa: opercle, shape$/ }).click();
    await page.locator('.tree').getByRole('link', { name: 'Siluriformes', exact: true }).click();
    await page.getByRole('heading', { name: /in Siluriformes$/ }).waitFor();
    await page.getByRole('link', { name: 'source', exact: true }).first().click();

    const citation = page.locator('cite a').first();
    const [pub, taxon] = [
      await citation.getAttribute('title'),
      await page.locator('h1 a').first().getAttribute('title'),
    ];
    assert.ok(
      oracle.statements.some(
        (statement) =>
          statement.pub === pub &&
          statement.subject === taxon &&
          statement.entity.startsWith('TAO:0000250'),
      ),
    );
    assert.match(await citation.textContent(), /^\S+, .* (19|20)\d\d\. /);
  });

  it('fill a filter from its suggestions', async () => {
    await page.goto(`${site.url}phenotypes?entity=VSAO:0000048`);
    await page.getByLabel('Taxon or gene', { exact: true }).fill('eda');
    await page.getByRole('option').filter({ hasText: EDA }).click();
    await page.getByRole('button', { name: 'Show' }).click();
    await page.getByRole('cell', { name: 'aplastic' }).waitFor();
    assert.equal(new URL(page.url()).searchParams.get('subject'), EDA);
  });

  it('run every worked example in the editor', async () => {
    await page.goto(`${site.url}sparql`);
    const examples = await page
      .locator('.examples a')
      .evaluateAll((links) => links.map(({ href }) => href));
    assert.ok(examples.length >= 12);
    for (const url of examples) {
      await page.goto(url);
      await page.locator('.yasqe_queryButton').click();
      await page
        .locator('.yasr_response_chip')
        .filter({ hasText: /^[1-9][\d,]* results?/ })
        .waitFor();
    }
  });

  it('lead from typing "no scales" to a gene and its paper', async () => {
    await page.goto(site.url);
    await page.getByRole('combobox').pressSequentially('no scales');
    await page.getByRole('option').filter({ hasText: 'trait' }).click();
    await page.getByText('It is absent in 90 taxa and present in 875 taxa.').waitFor();
    await page
      .locator('.candidate')
      .getByRole('link', { name: /ZDB-PUB/ })
      .first()
      .click();
    await page
      .getByRole('link', { name: /^edadt3S243X\/dt3S243X|^eda dt3S243X\/dt3S243X/ })
      .waitFor();
  });

  it("open a term's hierarchy in place", async () => {
    await page.goto(`${site.url}term/TAO:0001402`);
    await page.getByRole('button', { name: 'Below basihyal element' }).click();
    await page.locator('.hierarchy').getByRole('link', { name: 'basihyal bone' }).waitFor();
  });

  it('give axe-core nothing to report on a trait', async () => {
    for (const path of [
      'trait?entity=scale',
      'changes?entity=scale',
      'why?taxon=Amia+calva&entity=scale',
    ]) {
      await page.goto(site.url + path);
      assert.deepEqual(await violationsOf(page), [], path);
    }
  });

  it('fit a phone', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    const paths = [
      '',
      'term/TAO:0000250',
      'phenotypes?entity=TAO:0000250',
      'phenotypes/summary?entity=TAO:0000250',
      `gene/${EDA}`,
      'taxon/TTO:1001979',
      'publication/PSPUB:0000013',
      'matrix?entity=VSAO:0000099',
      'trait?entity=adipose+fin',
      'changes?entity=opercle',
      'candidates?taxon=Siluriformes',
      'why?subject=ZFA:0000250&relation=part_of&target=head',
      'problems',
      'search?text=eda',
      'api',
      'sparql',
      'vocab',
      'dumps',
      'ontologies/pato',
    ];
    for (const path of paths) {
      await page.goto(site.url + path);
      assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 360, path);
    }
  });
});
