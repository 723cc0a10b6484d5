import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DomUtils, parseDocument } from 'htmlparser2';
import { DEMO, PROJECT } from '../support/folders.js';
import { graphOfJsonLd } from '../support/rdf.js';
import { post, served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const BROWSER = {
  headers: { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' },
  redirect: 'manual',
};
const { textContent } = DomUtils;
const all = (page, name) => DomUtils.getElementsByTagName(name, page);
const pageOf = async (site, path) => parseDocument(await site.text(path, BROWSER));
// The parser leaves the entities in a text area as they are.
const queryIn = (page) => textContent(parseDocument(textContent(all(page, 'textarea'))));
const linkNamed = (page, name) =>
  all(page, 'a').find((link) => textContent(link) === name)?.attribs.href;

describe('the pages', () => {
  const site = served(DEMO, { base: 'https://example.org/kb/' });
  const local = (href) => href.slice('/kb/'.length).replace(/#.*/, '');
  const PAGES = [
    '',
    'term/FISH:0010',
    'term/PATO:0000052',
    'taxon/TAXA:0021',
    'gene/ZDB-GENE-050107-6',
    'genotype/ZDB-GENO-DEMO-1',
    'disease/ILLNESS:1',
    'phenotype/SIGN:0002',
    'publication/http://example.org/study/1',
    'phenotypes?entity=FISH:0010',
    'phenotypes?group=TAXA:0002',
    'phenotypes/summary',
    'matrix?entity=FISH:0010',
    'trait?entity=FISH:0010',
    'trait?entity=FISH:0020&quality=PATO:0000411&taxon=TAXA:0002',
    'changes',
    'candidates?taxon=TAXA:0010',
    'why?taxon=TAXA:0013&entity=FISH:0010',
    'why?subject=ZEBRA:0020&relation=is_a&target=FISH:0008',
    'taxon/TAXA:0010',
    'search?text=scale+loss',
    'problems',
    'validate',
    'ontologies',
    'ontologies/fish',
    'search?text=sca',
    'search/sca',
    'browse/gene',
    'vocab',
    'article/pk:about_characters',
    'api',
    'sparql',
    'dumps',
    'fragments',
    'resource/FISH:0010',
    'term/FISH:0010/graph',
    'term/search/scale',
  ];

  for (const path of PAGES) {
    it(`include /${path}, with its data, a strict policy and no dead link`, async () => {
      const response = await site.get(path, BROWSER);
      assert.match(
        response.headers.get('content-security-policy'),
        /^default-src 'none'; script-src 'self';/,
      );
      const page = parseDocument(await response.text());
      assert.equal(all(page, 'h1').length, 1);
      const [data, ...others] = all(page, 'script').filter(({ attribs }) => !attribs.src);
      assert.deepEqual([data.attribs.type, others], ['application/ld+json', []]);
      const json = JSON.parse(textContent(data));
      if (json['@context']) json['@context'] = (await site.json('context.jsonld'))['@context'];
      assert.notEqual(await graphOfJsonLd(json), '');

      const elements = DomUtils.findAll(() => true, page.children);
      assert.deepEqual(
        elements.filter(({ attribs }) =>
          Object.keys(attribs).some((name) => /^(style|on)/.test(name)),
        ),
        [],
      );
      for (const input of elements.filter(
        ({ name, attribs }) => name === 'input' && attribs.type !== 'checkbox',
      )) {
        assert.ok(
          all(page, 'label').some(({ attribs }) => attribs.for === input.attribs.id),
          `${input.attribs.name} has no label`,
        );
      }
      const loaded = elements.flatMap(
        ({ name, attribs }) => attribs.src ?? (name === 'link' ? attribs.href : []),
      );
      assert.deepEqual(
        loaded.filter((href) => !href.startsWith('/kb/assets/')),
        [],
      );
      const links = all(page, 'a')
        .map(({ attribs }) => attribs.href)
        .filter((href) => href.startsWith('/'));
      for (const href of new Set([...loaded, ...links])) {
        assert.ok(href.startsWith('/kb/'), href);
        const { status } = await site.get(local(href), { ...BROWSER, method: 'HEAD' });
        assert.equal(status, 200, href);
      }
    });
  }

  it('lead down the tree to a source without a script', async () => {
    const results = await pageOf(site, 'phenotypes?entity=FISH:0010&quality=PATO:0000462&type=evo');
    const narrowed = await pageOf(site, local(linkNamed(results, 'Siluriformes')));
    assert.equal(textContent(all(narrowed, 'h1')), 'Phenotypes: scale, absent in Siluriformes');
    const source = await pageOf(site, local(linkNamed(narrowed, 'source')));
    assert.match(
      textContent(all(source, 'article')),
      /Illustrative.*Scales on the body.*replaced by bony plates/s,
    );
  });

  it('take names for ids in a form, and say so if there is no such name', async () => {
    const sent = await site.get(
      'phenotypes?entity=Scale&quality=&subject=Any+text+[TAXA:0020]',
      BROWSER,
    );
    assert.deepEqual(
      [sent.status, sent.headers.get('location')],
      [303, '/kb/phenotypes?entity=FISH%3A0010&subject=TAXA%3A0020'],
    );
    const unknown = await site.get('phenotypes?entity=<wing>', BROWSER);
    assert.equal(unknown.status, 404);
    assert.match(await unknown.text(), /No term has the id &quot;&lt;wing&gt;&quot;/);
  });

  it('show a page of a long list, and offer the whole', async () => {
    const page = await pageOf(site, 'phenotypes?entity=FISH:0010&limit=2&offset=2');
    assert.equal(all(page, 'a').filter((link) => textContent(link) === 'source').length, 2);
    assert.equal(linkNamed(page, 'Next →'), '/kb/phenotypes?entity=FISH%3A0010&limit=2&offset=4');
    assert.equal(linkNamed(page, 'CSV'), '/kb/phenotypes.csv?entity=FISH%3A0010');
    const editor = await pageOf(site, local(linkNamed(page, 'its SPARQL query')));
    assert.ok((await site.select(queryIn(editor))).length > 4);
  });

  it('let the API be tried', async () => {
    const { headers } = await site.get(
      'api/anatomy-taxa?entity=FISH:0010&quality=a/b&parts=&media=csv',
      BROWSER,
    );
    assert.equal(headers.get('location'), '/kb/phenotypes/anatomy/FISH:0010/taxa/a%2Fb?media=csv');
  });

  it('leave a library that lists HTML first its SPARQL results', async () => {
    assert.equal(
      (
        await site.json('sparql?query=ASK{}', {
          headers: { accept: 'text/html, image/gif, */*; q=.2' },
        })
      ).boolean,
      true,
    );
  });

  for (const file of readdirSync(join(PROJECT, 'examples/sparql'))) {
    it(`have a worked example ${file} that finds something`, async () => {
      const page = await pageOf(site, `sparql?example=${file.replace(/^\d+-|\.rq$/g, '')}`);
      const query = queryIn(page);
      if (query.includes('CONSTRUCT'))
        assert.match(await site.text('sparql', post(query)), /RO_0002200/);
      else assert.ok((await site.select(query)).length > 0);
    });
  }
});

describe('text from data', () => {
  const HOSTILE =
    '</script></title><img src=x onerror=alert(1)> "\' <a href="x">y</a> <sup onclick=x>';
  const site = served({
    'a.obo': obo([
      [
        'X:1',
        `name: ${HOSTILE}`,
        `def: "${HOSTILE.replaceAll('"', '\\"')}" [javascript:alert(1)]`,
        'property_value: seeAlso javascript:alert(1)',
        'is_a: X:a.json',
      ],
      ['X:2', 'name: eda<sup>dt3/+</sup>;<b>x</b><sup>open', 'is_a: X:1'],
      ['X:a.json'],
      ['T:1', `name: ${HOSTILE}`],
    ]),
    'study.xml': nexml({
      characters: [{ label: HOSTILE, states: [{ e: 'X:1', q: 'X:2' }] }],
      otus: [
        { taxon: 'T:1', label: HOSTILE, row: '0' },
        { label: HOSTILE, row: '0' },
      ],
    }),
    'guide.ttl': `@prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
      <http://example.org/guide> a owl:NamedIndividual ; dc:title "On fins" ; dc:abstract "About the \`Paired Fin\`." ; dc:creator "A. Writer" ;
        <http://purl.org/ontology/bibo/status> <http://purl.org/ontology/bibo/status/draft> ;
        dc:description """# Kinds\n*See* \`paired fin\` and \`no such\`. <img src=x> [bad](javascript:alert(1)) ![picture](http://example.org/p.png)""" .
      <http://example.org/fin> a owl:Class ; rdfs:label "paired fin" ; rdfs:seeAlso <http://example.org/guide> .`,
  });

  for (const path of [
    '',
    'term/X:1',
    'taxon/T:1',
    'publication/PUB:1',
    'phenotypes?entity=X:1',
    'phenotypes/summary',
    'matrix?entity=X:1&variable_only=false',
    'problems',
    'resource/X:1',
    'term/X:1/graph',
    `search?text=${encodeURIComponent(HOSTILE)}`,
    `sparql?query=${encodeURIComponent(`</textarea>${HOSTILE}`)}`,
  ]) {
    it(`stays text in /${path.slice(0, 30)}`, async () => {
      const page = await pageOf(site, path);
      assert.ok(
        (queryIn(page) || textContent(all(page, 'main'))).includes('<img src=x onerror=alert(1)>'),
      );
      assert.equal(all(page, 'img').length, 1);
      assert.deepEqual(
        all(page, 'a').filter(({ attribs }) => !/^[/#]/.test(attribs.href)),
        [],
      );
      JSON.parse(textContent(all(page, 'script').find(({ attribs }) => !attribs.src)));
    });
  }

  it('has its superscripts shown, and no other markup', async () => {
    const [heading] = all(await pageOf(site, 'term/X:2'), 'h1');
    assert.deepEqual(
      heading.children.map((node) => [node.name, textContent(node)]),
      [
        [undefined, 'eda'],
        ['sup', 'dt3/+'],
        [undefined, ';<b>x</b><sup>open'],
      ],
    );
  });

  it('is linked to even by an id that ends like a suffix', async () => {
    const href = linkNamed(await pageOf(site, 'term/X:1'), 'X:a.json');
    assert.equal(textContent(all(await pageOf(site, href.slice(1)), 'h1')), 'X:a.json');
  });

  it('makes an article, linked from and to the terms, whose Markdown runs nothing', async () => {
    const term = `term/${encodeURIComponent('http://example.org/fin')}`.replace('%3A', ':');
    const page = await pageOf(site, linkNamed(await pageOf(site, term), 'On fins').slice(1));
    const [article] = all(page, 'article');
    assert.deepEqual(
      all(article, 'a').map((link) => [textContent(link), link.attribs.href]),
      [
        ['Paired Fin', `/${term}`],
        ['paired fin', `/${term}`],
        ['picture', 'http://example.org/p.png'],
      ],
    );
    assert.deepEqual(
      ['h2', 'em', 'code', 'img'].map((name) => textContent(all(article, name))),
      ['Kinds', 'See', 'no such', ''],
    );
    assert.deepEqual(
      all(page, 'dd').map((node) => textContent(node)),
      ['A. Writer', 'draft'],
    );
  });
});
