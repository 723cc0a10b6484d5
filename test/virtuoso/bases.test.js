// The embedded store, on the same snapshot and under the same base, is the judge.
import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from '#dist/index.js';
import { publishSnapshot } from '#dist/store/remote/publish.js';
import { closeAll, opened } from '../support/editors.js';
import { DEMO, folderWith } from '../support/folders.js';
import { graphOfRdf } from '../support/rdf.js';
import { post } from '../support/served.js';
import { startVirtuoso } from '../support/virtuoso.js';

/** Terms at paths like those that phenokb mints, and one that it does mint, from the prefix GENE. */
const NEAR = `ontology: near
idspace: ONT http://example.org/ontologies/near.owl#
idspace: VOC http://example.org/vocab#
idspace: IDS http://example.org/id/gene/
idspace: GRA http://example.org/graph/
${['ONT:1', 'VOC:fin', 'IDS:7', 'GRA:2', 'GENE:8']
  .map(
    (id) => `
[Term]
id: ${id}
name: near ${id.slice(0, 3)}
def: "See http://example.org/id/phenotype/0123456789abcdef and http://example.org/fish/0010." []
is_a: FISH:0010
`,
  )
  .join('')}`;

const PATHS = [
  'phenotypes?entity=FISH:0010',
  'phenotypes?group=root',
  'phenotypes/summary?examples=9',
  'phenotypes.ttl?entity=FISH:0020&parts=true',
  'trait?entity=scale',
  'lacking/FISH:0010',
  'term/FISH:0010/graph',
  ...['FISH:0010', 'ONT:1', 'VOC:fin', 'IDS:7', 'GRA:2', 'GENE:8'].map((id) => `term/${id}`),
  'ontologies/near',
  'ontologies/fish/terms',
  'prefixes',
  'prefixes/expand?id=FISH:0010&id=pk:subject',
  'publication/http://example.org/study/1',
];

const SCALE = '<http://example.org/fish/0010>';
const BELOW = `?s <http://www.w3.org/2000/01/rdf-schema#subClassOf> ${SCALE} FILTER isIRI(?s)`;
const AROUND = `{ ${BELOW} } UNION { ?s a <vocab#Ontology> } UNION { ?x <vocab#subject> ?s }`;

const QUERIES = [
  `SELECT ?s { ${BELOW} } ORDER BY ?s`,
  `SELECT DISTINCT ?s { ${AROUND} } ORDER BY DESC(?s) LIMIT 30`,
  `SELECT DISTINCT ?o { ?s ?p ?o FILTER (?s = ${SCALE} && !isBlank(?o)) } ORDER BY ?o`,
  `SELECT ?s ?id { ${BELOW} OPTIONAL { ?s <vocab#id> ?id } } ORDER BY ?id ?s`,
  `SELECT ?s (COUNT(*) AS ?n) { ${AROUND} } GROUP BY ?s ORDER BY DESC(?n) ?s`,
  'SELECT ?n { ?s <vocab#annotation_count> ?n } ORDER BY DESC(?n)',
  `SELECT ?s { { SELECT DISTINCT ?s { ${AROUND} } ORDER BY ?s LIMIT 9 } } ORDER BY STR(?s)`,
  `SELECT (MIN(?s) AS ?first) (MAX(?s) AS ?last) { ${AROUND} }`,
  'SELECT (MIN(?n) AS ?least) (MAX(?n) AS ?most) { ?s <vocab#annotation_count> ?n }',
  `SELECT ?s (STR(?s) AS ?text) (STRLEN(STR(?s)) AS ?n) (UCASE(STR(?s)) AS ?upper) (MD5(STR(?s)) AS ?sum)
     (CONCAT("<", STR(?s), ">") AS ?written) (REPLACE(STR(?s), "^http://([^/]*).*", "$1") AS ?host)
   { ${BELOW} } ORDER BY ?s`,
  `SELECT DISTINCT ?s { ${AROUND} FILTER STRSTARTS(STR(?s), STR(<>)) } ORDER BY ?s`,
  `SELECT DISTINCT ?s { ${AROUND} FILTER REGEX(STR(?s), "^http://example.org/(id|ontologies)/") } ORDER BY ?s`,
  'ASK { ?s a ?type FILTER CONTAINS(STR(?s), "phenokb.invalid") }',
  'ASK { ?s a ?type FILTER REGEX(?s, "phenokb.invalid") }',
  `SELECT ?s { ${BELOW} FILTER (IRI(STR(?s)) = ?s && !CONTAINS(STR(?s), "gene/8")) } ORDER BY ?s`,
  'SELECT ?p { BIND (IRI(CONCAT("http://example.org/fish/", "0010")) AS ?s) ?s ?p "scale" }',
  'SELECT (COUNT(*) AS ?n) { BIND (IRI("vocab#Phenotype") AS ?type) ?s a ?type }',
  'SELECT (COUNT(*) AS ?n) { VALUES ?path { "vocab#Phenotype" } BIND (IRI(?path) AS ?t) ?s a ?t }',
  `SELECT ?s ?text { ?s <http://purl.obolibrary.org/obo/IAO_0000115> ?text
     FILTER (CONTAINS(?text, "http://example.org/id/phenotype/") && STRLEN(?text) < 99) } ORDER BY ?s`,
  'SELECT (STR(?g) AS ?name) { GRAPH ?g { <http://example.org/vocab#fin> a ?type } } ORDER BY ?name',
];

describe("Virtuoso, under a base that sources' IRIs start with", function () {
  this.timeout(180_000);
  let virtuoso, directory, config;
  after(() => virtuoso.stop());
  before(async () => {
    const sources = folderWith();
    cpSync(dirname(DEMO), sources, { recursive: true });
    writeFileSync(join(sources, 'ontologies/near.obo'), NEAR);
    ({ directory } = await build(sources, { out: folderWith() }));
    virtuoso = await startVirtuoso(folderWith());
    const store = { ...virtuoso.store, name: 'bases', timeout: 60 };
    await publishSnapshot(directory, store);
    config = folderWith({ 'kb.yaml': JSON.stringify({ sources: ['none'], store }) });
  });

  it('warns when a source has an IRI that phenokb mints too', async () => {
    const iri = 'http://example.org/id/phenotype/0123456789abcdef';
    const sources = folderWith({
      'twin.obo': `ontology: twin\n\n[Term]\nid: ${iri}\nname: twin\n`,
    });
    const store = { ...virtuoso.store, name: 'twin', timeout: 60 };
    await publishSnapshot((await build(sources, { out: folderWith() })).directory, store);
    const twin = folderWith({ 'kb.yaml': JSON.stringify({ sources: ['none'], store }) });
    const site = await opened(twin, { base: 'http://example.org/' });
    await site.close();
    assert.deepEqual(
      site.logged.map((line) => line.iri),
      [iri],
    );
  });

  // Minted IRIs sort among the sources' under the first, and the engine's base sorts after them all.
  for (const base of ['http://example.org/', 'http://example.org/fish/']) {
    describe(base, () => {
      let site, judge;
      before(async () => {
        [site, judge] = await Promise.all([config, directory].map((of) => opened(of, { base })));
      });
      after(closeAll);

      it('answers the services and fragments as the embedded store does', async () => {
        for (const path of PATHS) assert.equal(await site.text(path), await judge.text(path), path);
        const { total } = await site.json('phenotypes?entity=FISH:0010');
        assert.equal(total, 9);
        for (const subject of ['http://example.org/fish/0010', 'http://example.org/vocab#fin']) {
          const path = `fragments?subject=${encodeURIComponent(subject)}`;
          const lines = async (of) =>
            (await of.text(path, { headers: { accept: 'application/n-quads' } }))
              .split('\n')
              .filter((line) => !line.includes('_:b'))
              .sort();
          assert.deepEqual(await lines(site), await lines(judge), path);
        }
      });

      for (const query of QUERIES) {
        it(`answers ${query.replace(/\s+/g, ' ')}`, async () => {
          assert.deepEqual(
            await site.json('sparql', post(query)),
            await judge.json('sparql', post(query)),
          );
        });
      }

      it('refuses a nest of conversions that would grow without bound', async () => {
        const nest = `${'IRI(STR('.repeat(12)}?s${'))'.repeat(12)}`;
        const query = post(`SELECT (${nest} AS ?same) { ${BELOW} }`);
        assert.match((await site.refusal(400, 'sparql', query)).detail, /Split it with BIND/);
      });

      it('answers in every format', async () => {
        const select = post(`SELECT ?s (STR(?s) AS ?text) { ${BELOW} } ORDER BY ?s`);
        const both = (media, query) =>
          Promise.all([site, judge].map((of) => of.text(`sparql?media=${media}`, query)));
        for (const media of ['csv', 'tsv']) assert.equal(...(await both(media, select)));
        const values = (xml) => xml.match(/<(uri|literal)>[^<]*/g);
        assert.deepEqual(...(await both('xml', select)).map(values));
        const construct = post(`CONSTRUCT { ?s <vocab#id> ?t } { ${BELOW} BIND (STR(?s) AS ?t) }`);
        for (const [media, type] of [
          ['ttl', 'text/turtle'],
          ['rdf', 'application/rdf+xml'],
        ]) {
          const texts = await both(media, construct);
          assert.equal(...(await Promise.all(texts.map((text) => graphOfRdf(text, type)))));
        }
      });
    });
  }
});
