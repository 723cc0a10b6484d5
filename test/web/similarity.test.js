import assert from 'node:assert/strict';
import { similarTo } from '#dist/web/pages/similarity.js';
import { DISEASES } from '../support/diseases.js';
import { EDA, SCALES } from '../support/scales.js';
import { served } from '../support/served.js';

const matchesIn = (html) => [...html.matchAll(/<summary><b>(.*?)<\/b>/g)].map(([, name]) => name);

describe('the similarity pages', () => {
  describe('on diseases', () => {
    const site = served(DISEASES);

    it('starts with a form alone', async () => {
      const html = await site.text('analyze/phenotypes.html');
      assert.match(html, /name="input_items"/);
      assert.deepEqual(matchesIn(html), []);
    });

    it('turns names and suggestions into ids', async () => {
      const query =
        'input_items=Iris+trouble&input_items=any+words+[H:lens]&input_items=H:ear,H:eye&subject=';
      const { url } = await site.get(`analyze/phenotypes.html?${query}`);
      assert.deepEqual(new URL(url).searchParams.getAll('input_items'), [
        'H:iris',
        'H:lens',
        'H:ear,H:eye',
      ]);
    });

    it('shows why each match scored, and links to a comparison that works', async () => {
      const html = await site.text('analyze/phenotypes.html?input_items=H:cataract+H:nothing');
      assert.deepEqual(
        matchesIn(html),
        ['A', 'B', 'C', 'D'].map((it) => `Syndrome ${it}`),
      );
      assert.match(html, /left out: H:nothing/);
      assert.match(
        html,
        /Syndrome C.*cataract trouble.*iris trouble.*eye trouble.*0\.29.*Syndrome D/s,
      );
      const comparison = await site.text(/href="\/(compare\/[^"]*)"/.exec(html)[1], {
        headers: { accept: 'text/html' },
      });
      assert.match(comparison, /<h1>cataract trouble against Syndrome A<\/h1>/);
      assert.equal(comparison.match(/<td class="h\d"/g).length, 2);
    });

    it('lists the others that are like a disease, and the diseases that are like a gene', async () => {
      assert.deepEqual(matchesIn(await site.text('disease/OMIM:C.html')), [
        'Syndrome A',
        'Syndrome B',
      ]);
      assert.equal(matchesIn(await site.text('gene/NCBIGene:1.html'))[0], 'Syndrome A');
    });
  });

  describe('on taxa and genes', () => {
    const site = served(SCALES);

    it('shows similar genes on a taxon, and similar taxa on a gene', async () => {
      assert.match(await site.text('taxon/T:minnow.html'), /Similar genes.*<b>eda<\/b>/s);
      assert.match(await site.text(`gene/${EDA}.html`), /Similar taxa.*<b>carp<\/b>/s);
    });
  });

  describe('with no genes', () => {
    const site = served(
      Object.fromEntries(Object.entries(SCALES).filter(([name]) => !name.endsWith('.txt'))),
    );

    it('shows a taxon without the section', async () => {
      assert.doesNotMatch(await site.text('taxon/T:carp.html'), /Similar genes/);
    });
  });

  it('offers the search as a link if it fails', async () => {
    const view = {
      href: () => '/again',
      ask: () => Promise.reject(new Error('Too many are waiting.')),
    };
    assert.match(
      JSON.stringify(await similarTo(view, { id: 'T:carp' }, 'genes')),
      /could not be found.*\/again/,
    );
  });
});
