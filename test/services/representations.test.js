import assert from 'node:assert/strict';
import { addUsers, editor } from '../support/editors.js';
import { engine } from '../support/engine.js';
import { DEMO } from '../support/folders.js';
import { graphOfJsonLd, graphOfRdf } from '../support/rdf.js';
import { served } from '../support/served.js';
import { obo } from '../support/sources.js';
import { EVERY_FIELD } from '../support/statements.js';

/** Requests that between them use every key of every service. */
const REQUESTS = {
  '/timestamp': ['timestamp'],
  '/problems': ['problems'],
  '/term/{id}': [
    'term/FISH:0010',
    'term/FISH:0091',
    'term/FISH:0005',
    'term/TAXA:0040',
    'term/PATO:0000052',
    'term/part_of',
    'term/FISH:0041^OBO_REL:part_of(FISH:0020)',
  ],
  '/term/search': ['term/search?text=a&syn=true&def=true', 'term/search?text=nothing+at+all'],
  '/term/search/{text}': ['term/search/scale'],
  '/phenotypes': [
    'phenotypes',
    'phenotypes?shape=flat',
    'phenotypes?entity=FISH:0010&sources=true',
    'phenotypes?group=root',
    'phenotypes?group=TAXA:0002',
    'phenotypes?subject=TAXA:0021&inherited=true',
  ],
  '/term/{id}/homology': ['term/FISH:0010/homology'],
  '/phenotypes/summary': [
    'phenotypes/summary?examples=2',
    'phenotypes/summary?subject=ZDB-GENE-050107-6',
  ],
  '/phenotypes/source/{id}': [],
  '/ontologies': ['ontologies'],
  '/ontologies/{id}': ['ontologies/fish', 'ontologies/qualities'],
  // Its JSON is an OBO Graph, and no JSON-LD.
  '/ontologies/{id}/download': [],
  '/ontologies/{id}/terms': ['ontologies/fish/terms', 'ontologies/fish/terms?select=obsoletes'],
  '/term/{id}/graph': [
    'term/FISH:0010/graph',
    'term/FISH:0020/graph?entailed=true&compositions=true',
  ],
  '/term/{id}/mappings': ['term/FISH:0010/mappings'],
  '/lacking/{structure}': 'lacking/FISH:0010',
  '/mappings': ['mappings?id=FISH:0010,ZEBRA:0020'],
  '/terms': ['terms?id=FISH:0010,FISH:0090,NO:1'],
  '/prefixes': ['prefixes'],
  '/prefixes/expand': ['prefixes/expand?id=FISH:0010,NO:1'],
  '/prefixes/contract': ['prefixes/contract?id=http://example.org/fish/0010'],
  '/matrix': ['matrix?entity=FISH:0010&taxon=TAXA:0001'],
  '/trait': ['trait?entity=FISH:0010', 'trait?entity=FISH:0020&quality=PATO:0000411'],
  '/changes': ['changes'],
  '/candidates': ['candidates?entity=FISH:0010&quality=PATO:0000462', 'candidates?taxon=TAXA:0011'],
  '/why': [
    'why?taxon=TAXA:0022&entity=FISH:0011',
    'why?subject=ZEBRA:0020&relation=is_a&target=FISH:0008',
  ],
  '/validate': ['validate'],
  '/analyze/phenotypes': [
    'analyze/phenotypes?input_items=SIGN:0002+SIGN:0006+NO:1',
    'analyze/phenotypes?subject=ZDB-GENE-050107-6&limit=2',
  ],
  '/compare/{x}/{y}': ['compare/ILLNESS:1/SIGN:0003+SIGN:0006'],
  '/score': ['score?annotation_profile={"features":[{"id":"SIGN:0002"},{"id":"NO:1"}]}'],
  '/enrichment': ['enrichment?input_items=SIGN:0005,SIGN:0006,FISH:0010'],
  '/statements': ['statements'],
  '/statements/fields': ['statements/fields'],
  '/statements/{id}': [],
  '/statements/{id}/history': [],
  '/phenotypes/tree': ['phenotypes/tree'],
  '/taxon/{id}': ['taxon/TAXA:0021?regions=true&sources=true'],
  '/taxon/{id}/{section}': ['taxon/TAXA:0020/children'],
  '/gene/{id}': ['gene/ZDB-GENE-050107-6'],
  '/gene/{id}/{section}': ['gene/ZDB-GENE-050107-6/phenotypes'],
  '/genotype/{id}': ['genotype/ZDB-GENO-DEMO-1'],
  '/genotype/{id}/{section}': ['genotype/ZDB-GENO-DEMO-1/genes'],
  '/phenotype/{id}': ['phenotype/SIGN:0002'],
  '/phenotype/{id}/{section}': ['phenotype/SIGN:0002/diseases'],
  '/publication/{id}': ['publication/ZDB-PUB-DEMO-1', 'publication/http://example.org/study/1'],
  '/publication/{id}/{section}': ['publication/http://example.org/study/1/specimens'],
  '/disease/{id}': ['disease/ILLNESS:1'],
  '/disease/{id}/{section}': ['disease/ILLNESS:1/excluded'],
  '/article/{id}': ['article/pk:about_characters'],
  '/search': ['search?text=scale', 'search?text=no+scales'],
  '/search/{text}': ['search/a'],
  '/browse/{type}': ['browse/phenotype'],
  '/phenotypes/summary/anatomy/{entity}': ['phenotypes/summary/anatomy/FISH:0010'],
  '/phenotypes/anatomy/{entity}/taxa/{quality}': ['phenotypes/anatomy/FISH:0010/taxa/PATO:0000001'],
  '/phenotypes/anatomy/{entity}/genes/{quality}': [
    'phenotypes/anatomy/FISH:0010/genes/PATO:0000001',
  ],
  '/phenotypes/summary/gene/{id}': ['phenotypes/summary/gene/ZDB-GENE-050107-6'],
};

const RDF_TYPES = ['text/turtle', 'application/n-triples', 'application/rdf+xml'];

/** Checks that every representation holds the triples that jsonld.js finds in the plain JSON. */
async function sameTriples(site, path) {
  const accepting = (accept) => site.text(path, { headers: { accept } });
  const response = await site.get(path);
  const [, contextUrl] = /<([^>]*)>; rel="http:\/\/www\.w3\.org\/ns\/json-ld#context"/.exec(
    response.headers.get('link'),
  );
  const context = await site.json(contextUrl.slice(site.base.length));
  const expected = await graphOfJsonLd(await response.json(), context);

  assert.equal(await graphOfJsonLd(JSON.parse(await accepting('application/ld+json'))), expected);
  for (const type of RDF_TYPES)
    assert.equal(await graphOfRdf(await accepting(type), type), expected, type);
  return expected;
}

describe('the JSON is the RDF', () => {
  const site = served(DEMO, { base: 'https://example.org/kb', prepare: addUsers });

  it('for saved statements and their history', async function () {
    if (engine.isExternal) this.skip();
    const ann = await editor(site);
    const saved = await ann.save(EVERY_FIELD);
    await ann.remove(saved[0]);
    assert.match(await sameTriples(site, 'statements'), /vocab#stated_gene/);
    assert.match(await sameTriples(site, `statements/${saved[1]}`), /vocab#stated_subject/);
    assert.match(await sameTriples(site, `statements/${saved[0]}/history`), /vocab#deleted/);
  });

  it('is tested for every service', async () => {
    const { services } = await site.json('');
    assert.deepEqual(services.map(({ route }) => route).sort(), Object.keys(REQUESTS).sort());
  });

  for (const path of Object.values(REQUESTS).flat()) {
    it(`for /${path}`, async () => assert.notEqual(await sameTriples(site, path), ''));
  }

  for (const type of ['evo', 'devo']) {
    it(`for /phenotypes/source of an annotation of type ${type}`, async () => {
      const { phenotypes } = await site.json(`phenotypes?type=${type}&shape=flat&limit=1`);
      assert.match(
        await sameTriples(site, `phenotypes/source/${phenotypes[0].id}`),
        /vocab#source/,
      );
    });
  }

  it('and its IRIs are those of the graph', async () => {
    const triples = await sameTriples(site, 'phenotypes?entity=FISH:0040&shape=flat');
    const [{ annotation, entity }] = await site.select(`
      SELECT * { ?entity <${site.base}vocab#id> ?id FILTER STRSTARTS(?id, "FISH:0040^")
        ?phenotype <http://purl.org/phenoscape/vocab.owl#entity_term> ?entity .
        ?annotation <${site.base}vocab#phenotype> ?phenotype }`);
    assert.match(annotation, /^https:\/\/example\.org\/kb\/id\/annotation\//);
    assert.ok(
      triples.includes(
        `<${annotation}> <http://purl.org/phenoscape/vocab.owl#entity_term> <${entity}>`,
      ),
    );
  });
});

describe('the JSON is the RDF, with awkward ids and text', () => {
  const terms = [
    [
      'X:1',
      'name: </a> & "b" \\\\ ]]> 😀',
      'def: "one\\ntwo\\tthree" []',
      'property_value: size "1e-7" xsd:double',
    ],
    ...['X:a_b', 'X:é&<>', 'name:1', 'bare', 'X://1', 'http://example.org/x#y'].map((id) => [
      id,
      'is_a: X:1',
    ]),
  ];
  const site = served({ 'a.obo': obo(terms) });

  it('for a term', async () => {
    assert.ok(
      (await sameTriples(site, 'term/X:1')).includes('<http://purl.obolibrary.org/obo/X#_a_b>'),
    );
    const { children } = await site.json('term/X:1');
    assert.deepEqual(
      children.map(({ target }) => target.id).sort(),
      terms
        .slice(1)
        .map(([id]) => id)
        .sort(),
    );
    for (const { target } of children) {
      assert.equal((await site.json(`term/${encodeURIComponent(target.id)}`)).id, target.id);
    }
  });

  it('for a search', async () => {
    assert.match(
      await sameTriples(site, `term/search?text=${encodeURIComponent('</a> &\r\n')}`),
      /😀/,
    );
  });
});
