import assert from 'node:assert/strict';
import { DomUtils, parseDocument } from 'htmlparser2';
import { DISEASES } from '../support/diseases.js';
import { served } from '../support/served.js';
import { TRAITS } from '../support/traits.js';

const { textContent, getElementsByTagName } = DomUtils;

async function visit(site, path) {
  const html = await site.text(path.replace(/^\//, ''), { headers: { accept: 'text/html' } });
  const page = parseDocument(html);
  const [main] = getElementsByTagName('main', page);
  return {
    html,
    text: textContent(main),
    tabs: getElementsByTagName('a', getElementsByTagName('nav', page)[0]).map(textContent),
    follow: (name) => {
      const link = getElementsByTagName('a', main).find((one) => name.test(textContent(one)));
      return visit(site, link.attribs.href);
    },
  };
}

describe('the pages about traits', () => {
  const site = served(TRAITS);

  it('lead from a question to a gene and its paper', async () => {
    const trait = await (await visit(site, 'search?text=no+scales')).follow(/^scale, absent/);
    assert.match(trait.text, /absent in 2 taxa and present in 2 taxa/);
    assert.match(trait.text, /Other taxa lack only: cycloid scale \(1\)/);
    assert.match(trait.text, /fishes ◆ changes/);
    assert.match(trait.text, /Candidate genes.*busy the same phenotype.*busy-\/-.*ZDB-PUB-1/s);
  });

  it('lead from a cell of the matrix and from a row to the paper', async () => {
    const cell = await (await visit(site, 'matrix?entity=A:scale')).follow(/^0$/);
    assert.match(cell.text, /Clarias: scale absent.*PaperP:2Character1\. SquamationStatestate 0/s);
    const list = await visit(site, 'phenotypes?subject=T:clarias&entity=A:scale');
    assert.match(list.text, /P:2 Squamation: state 0/);
    assert.equal((await list.follow(/^why$/)).text, cell.text);
  });

  it('do not mark the lack of one kind as the lack of the structure', async () => {
    const { html } = await visit(site, 'phenotypes?entity=A:scale&quality=PATO:0000462');
    assert.match(html, /aria-label="absent in 2 taxa of fishes"/);
    assert.match(html, /aria-label="only a kind or part absent in 1 taxon of minnow"/);
    assert.doesNotMatch(html, /aria-label="absent in \d taxon of minnow"/);
  });

  it("group a taxon's phenotypes by region, with species in italics", async () => {
    const { html } = await visit(site, 'taxon/T:carp');
    assert.match(html, /<h1><i>Cyprinus carpio<\/i><\/h1>/);
    assert.match(html, /<summary><b>head<\/b>.*?barbel.*?<\/details>/s);
    const { html: above } = await visit(site, 'taxon/T:cyprinid');
    assert.match(above, /<i>Cyprinus carpio<\/i>/);
    assert.doesNotMatch(above, /<i>(minnow|cyprinids)/);
  });

  it("show a term's kinds and parts, and which of them go on", async () => {
    const { html } = await visit(site, 'term/A:skin');
    assert.match(html, /<ul class="hierarchy"><li><a [^>]*>placode<.*<li data-branch="A:scale">/);
  });

  it('link a gene to its database, and a study to its problems', async () => {
    assert.match(
      (await visit(site, 'gene/ZDB-GENE-busy')).html,
      /href="http:\/\/zfin.org\/ZDB-GENE-busy"/,
    );
    const problems = await (await visit(site, 'publication/P:2')).follow(/problems? in two\.xml/);
    assert.match(problems.text, /"Nameless" has no taxon/);
  });

  describe('with no species', () => {
    const diseases = served(DISEASES);

    it('offer only what is loaded', async () => {
      const home = await visit(diseases, '');
      assert.deepEqual(home.tabs, [
        'Diseases',
        'Genes',
        'Similarity',
        'Ontologies',
        'SPARQL',
        'API',
      ]);
      assert.doesNotMatch(home.html.split('<body>')[1], /species|taxon|taxa/i);
      assert.doesNotMatch((await visit(diseases, 'search?text=eye')).text, /Taxa/);
    });
  });
});
