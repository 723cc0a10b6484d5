import assert from 'node:assert/strict';
import { QueryEngine } from '@comunica/query-sparql';
import fc from 'fast-check';
import { graphOfJsonLd, graphOfRdf } from '../support/rdf.js';
import { post, served } from '../support/served.js';
import { obo } from '../support/sources.js';

const LABEL = '<http://www.w3.org/2000/01/rdf-schema#label>';
const X1 = '<http://purl.obolibrary.org/obo/X_1>';
const NAME = `SELECT ?name { ${X1} ${LABEL} ?name }`;
const encoded = (query) => `sparql?query=${encodeURIComponent(query)}`;

describe('/sparql', () => {
  const shared = ['X:1', 'name: écaille, "thin"'];
  const site = served({
    'a.obo': obo([shared, ['X:2', 'name: a']]),
    'b.obo': obo([shared, ['X:3', 'name: b']]),
  });
  const graph = (name) => `${site.base}graph/source/${name}.obo`;

  describe('takes a query', () => {
    const ways = {
      'by GET': [encoded(NAME)],
      'as a form': ['sparql', { method: 'POST', body: new URLSearchParams({ query: NAME }) }],
      'as a body': ['sparql', post(NAME)],
      'with the parameters that clients add': [
        `${encoded(NAME)}&format=json&output=json&default-graph-uri=`,
      ],
      'of 60 KB by GET': [encoded(`${NAME} #${'x'.repeat(60_000)}`)],
    };
    for (const [way, request] of Object.entries(ways)) {
      it(way, async () => {
        assert.deepEqual(await site.json(...request), {
          head: { vars: ['name'] },
          results: { bindings: [{ name: { type: 'literal', value: 'écaille, "thin"' } }] },
        });
      });
    }
  });

  describe('answers', () => {
    const solutions = [
      [
        'application/sparql-results+xml',
        /<binding name="name"><literal>écaille, &quot;thin&quot;<\/literal>/,
      ],
      ['text/csv', /^name\r\n"écaille, ""thin"""\r\n$/],
      ['text/tab-separated-values', /^\?name\n"écaille, \\"thin\\""\n$/],
    ];
    for (const [type, body] of solutions) {
      it(`SELECT as ${type}`, async () => {
        const response = await site.get('sparql', post(NAME, `${type}, */*;q=0.1`));
        assert.equal(response.headers.get('content-type'), `${type}; charset=utf-8`);
        assert.match(await response.text(), body);
      });
    }

    const construct = `CONSTRUCT WHERE { ${X1} ${LABEL} ?name }`;
    const triple = `${X1} ${LABEL} "écaille, \\"thin\\"" .\n`;
    for (const type of [
      'text/turtle',
      'application/n-triples',
      'application/rdf+xml',
      'application/n-quads',
      'application/trig',
      'text/n3',
    ]) {
      it(`CONSTRUCT as ${type}`, async () => {
        assert.equal(
          await graphOfRdf(await site.text('sparql', post(construct, type)), type),
          triple,
        );
      });
    }

    it('CONSTRUCT as JSON-LD', async () => {
      assert.equal(
        await graphOfJsonLd(await site.json('sparql', post(construct, 'application/ld+json'))),
        triple,
      );
    });

    it('ASK and DESCRIBE', async () => {
      assert.equal((await site.json(encoded(`ASK { ${X1} ?p ?o }`))).boolean, true);
      assert.equal((await site.json(encoded(`ASK { ${X1} ?p 7 }`))).boolean, false);
      assert.ok((await site.text(`${encoded(`DESCRIBE ${X1}`)}&media=nt`)).includes(triple));
    });

    it('406 where the form has no such format', async () => {
      assert.match(
        (await site.refusal(406, 'sparql', post(NAME, 'text/turtle'))).detail,
        /sparql-results\+json/,
      );
      assert.match(
        (await site.refusal(406, 'sparql', post(construct, 'text/csv'))).detail,
        /text\/turtle/,
      );
    });

    it('a CORS preflight', async () => {
      const headers = {
        origin: 'https://example.org',
        'access-control-request-method': 'POST',
        'access-control-request-headers': 'content-type',
      };
      const response = await site.get('sparql', { method: 'OPTIONS', headers });
      const allowed = (what) => response.headers.get(`access-control-allow-${what}`);
      assert.deepEqual(
        [response.status, allowed('origin'), allowed('headers')],
        [204, '*', 'content-type'],
      );
      assert.match(allowed('methods'), /POST/);
    });
  });

  describe('has a dataset', () => {
    const LABELS = `{ ?s ${LABEL} ?name FILTER CONTAINS(STR(?s), "/X_") }`;
    const names = async (query, parameters) =>
      (await site.select(query, parameters))
        .map(({ name }) => name[0])
        .sort()
        .join('');

    it('whose default graph is the union, with each triple once', async () => {
      assert.equal(await names(`SELECT ?name ${LABELS}`), 'abé');
      assert.deepEqual(await site.select('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }'), [
        { n: `${site.manifest.counts.triples}` },
      ]);
    });

    it('whose named graphs are each whole, in whatever order they are asked for', async () => {
      for (let round = 0; round < 2; round++) {
        assert.equal(await names(`SELECT ?name { GRAPH ?g ${LABELS} }`), 'abéé');
        assert.equal(await names(`SELECT ?name { GRAPH <${graph('b')}> ${LABELS} }`), 'bé');
        assert.equal(await names(`SELECT ?name ${LABELS}`), 'abé');
      }
    });

    it('that is right when one query uses both', async () => {
      const both = `{ ${LABELS} GRAPH ?g { ?s ${LABEL} ?name } }`;
      assert.equal(await names(`SELECT ?name ${both}`), 'abéé');
      assert.deepEqual(await site.select(`SELECT DISTINCT (COUNT(*) AS ?n) ${both}`), [{ n: '4' }]);
      assert.equal(
        await names(
          `SELECT ?name { GRAPH <${graph('b')}> { ?s ${LABEL} ?l } OPTIONAL { ?s ${LABEL} ?name . } }`,
        ),
        'bé',
      );
    });

    const SUB = '<http://www.w3.org/2000/01/rdf-schema#subClassOf>';
    const blocks = [
      `[] ${LABEL} ?name`,
      `[ ${LABEL} ?name ; a [] ]`,
      `_:a ${LABEL} ?name . _:a ?p $o`,
      `?x ${SUB}/a ?type`,
      `?x ^(a/^a) ?y`,
      `?x (${SUB}|^${SUB})+/!(a|^a) "a", ?o`,
      `?x !a/^${LABEL} ?y ; ^${SUB}? ?z`,
      `[] a []`,
      `?x a ?y, ?z ;; ${LABEL} ?name ; . ?x ?p ?o ;`,
      `<vocab#id> a ?y ; ${LABEL} ?name . [ a ?y ; ] ${LABEL} ?other`,
      `?x ?p ( 1 [] ), ()`,
    ];
    for (const block of blocks) {
      it(`in which GRAPH does not change how often ${block} matches`, async () => {
        const count = (more) => site.select(`SELECT (COUNT(*) AS ?n) { ${block} ${more} }`);
        assert.deepEqual(
          await count('GRAPH <graph/build> { <graph/build> a ?one }'),
          await count(''),
        );
      });
    }

    it('that FROM and FROM NAMED narrow', async () => {
      const [a, b] = [`<${graph('a')}>`, `<${graph('b')}>`];
      assert.equal(await names(`SELECT ?name FROM ${b} ${LABELS}`), 'bé');
      assert.equal(await names(`SELECT ?name FROM ${a} FROM ${b} ${LABELS}`), 'abé');
      assert.equal(await names(`SELECT ?name FROM NAMED ${b} { GRAPH ?g ${LABELS} }`), 'bé');
      assert.equal(await names(`SELECT ?name FROM NAMED ${b} ${LABELS}`), '');
      assert.equal(await names(`SELECT ?name FROM <http://example.org/none> ${LABELS}`), '');
    });

    it('that the request’s parameters override', async () => {
      const [a, b] = [graph('a'), graph('b')].map(encodeURIComponent);
      assert.equal(
        await names(`SELECT ?name FROM <${graph('a')}> ${LABELS}`, `?default-graph-uri=${b}`),
        'bé',
      );
      assert.equal(
        await names(`SELECT ?name ${LABELS}`, `?default-graph-uri=${a}&default-graph-uri=${b}`),
        'abé',
      );
      assert.equal(
        await names(`SELECT ?name { GRAPH ?g ${LABELS} }`, `?named-graph-uri=${a}`),
        'aé',
      );
      assert.equal(
        await names(`SELECT ?name { GRAPH ?g ${LABELS} }`, `?default-graph-uri=${a}`),
        '',
      );
      assert.equal(
        (await site.refusal(400, `${encoded(NAME)}&named-graph-uri=a+b`)).parameter,
        'named-graph-uri',
      );
    });
  });

  it('groups arithmetic from the left, as JavaScript does', async () => {
    const { sum } = fc.letrec((tie) => ({
      operand: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('2', '4', '8', '(-2)', 'ABS(4)', '?two'),
        tie('sum').map((text) => `(${text})`),
      ),
      sum: fc
        .tuple(
          tie('operand'),
          fc.array(
            fc.tuple(fc.constantFrom('+', '-', '*', '/', ' - ', ' + ', ' -'), tie('operand')),
            { maxLength: 4 },
          ),
        )
        .map((parts) => parts.flat(2).join('')),
    }));
    const inJavaScript = (text) =>
      new Function(`return ${text.replaceAll('ABS', '').replaceAll('?two', '2')}`)();
    const texts = ['-2*4/8*2', '+2-4-8', ...fc.sample(sum, { seed: 1, numRuns: 300 })];
    const sound = texts.filter((text) => !/\/\(/.test(text));
    const columns = sound.map((text, index) => `(${text} AS ?v${index})`).join(' ');
    const [row] = await site.select(`SELECT ${columns} { VALUES ?two { 2 } }`);
    assert.ok(sound.length > 100);
    sound.forEach((text, index) =>
      assert.ok(Math.abs(row[`v${index}`] - inJavaScript(text)) < 1e-9, text),
    );

    const share =
      'SELECT (COUNT(*) / 4 * 100 AS ?share) { VALUES ?n { 1 2 3 } FILTER (10 - ?n - 3 < 6) } ORDER BY (1-1-1)';
    assert.deepEqual(await site.select(share), [{ share: '50' }]);
  });

  describe('places a syntax error', () => {
    const errors = [
      ['SELECT * {\n  ?s ?p }', 2, 9, /"}" is not expected/],
      ['SELECT * {\r\n?s ?p "\\u00e9😀" ` }', 2, 17, /"`" is not expected/],
      ['SELECT * { ?s ?p ?o', 1, 20, /ends too soon/],
      ['# no: prefix\nSELECT * { "no:a" ?p no:b }', 2, 22, /prefix "no:" is not declared/],
      ['# nothing', 1, 10, /expected SELECT/],
    ];
    for (const [query, line, column, reason] of errors) {
      it(`in ${JSON.stringify(query)}`, async () => {
        const problem = await site.refusal(400, 'sparql', post(query));
        assert.deepEqual([problem.line, problem.column], [line, column]);
        assert.match(problem.detail, reason);
      });
    }

    it('in a query that is wrong only in its meaning', async () => {
      const forgotten = await site.refusal(
        400,
        'sparql',
        post('SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o }'),
      );
      assert.match(forgotten.detail, /neither grouped nor aggregated/);
      assert.equal(
        (await site.refusal(400, 'sparql', post('\nSELECT ?o { ?s ?p ?o } GROUP BY ?s'))).line,
        2,
      );
    });
  });

  describe('refuses', () => {
    it('every form of update, and changes nothing', async () => {
      const update = 'DROP ALL';
      await site.refusal(403, 'sparql', post(update));
      await site.refusal(403, 'sparql', { method: 'POST', body: new URLSearchParams({ update }) });
      await site.refusal(403, 'sparql', {
        method: 'POST',
        body: update,
        headers: { 'content-type': 'application/sparql-update' },
      });
      await site.refusal(405, 'sparql', { method: 'PUT', body: update });
      assert.equal((await site.select(NAME)).length, 1);
    });

    it('a request that is not the protocol’s', async () => {
      assert.equal((await site.refusal(400, 'sparql?query=')).parameter, 'query');
      assert.equal((await site.refusal(400, `${encoded(NAME)}&query=ASK{}`)).parameter, 'query');
      await site.refusal(415, 'sparql', { method: 'POST', body: NAME });
      await site.refusal(400, 'sparql', post(Buffer.from('ASK { ?s ?p "é" }', 'latin1')));
      assert.match(
        (await site.refusal(413, 'sparql', post(`ASK {} #${'x'.repeat(2 ** 20)}`))).detail,
        /1048576 bytes/,
      );
    });

    it('what the engine would answer wrongly', async () => {
      const unnamable = 'CONSTRUCT { <a> <http://example.org/0010> 1 } {}';
      assert.match(
        (await site.refusal(406, 'sparql?media=rdf', post(unnamable))).detail,
        /Ask for Turtle/,
      );
    });

    it('SERVICE, even if silent', async () => {
      const query = `SELECT * { SERVICE SILENT <${site.url}sparql> { ?s ?p ?o } }`;
      assert.match(
        (await site.refusal(400, 'sparql', post(query))).detail,
        /SERVICE is not available/,
      );
    });
  });

  it('works with Comunica', async () => {
    const engine = new QueryEngine();
    const context = () => ({ sources: [{ type: 'sparql', value: `${site.url}sparql` }] });
    const rows = await (await engine.queryBindings(NAME, context())).toArray();
    assert.deepEqual(
      rows.map((row) => row.get('name').value),
      ['écaille, "thin"'],
    );
    assert.equal(await engine.queryBoolean(`ASK { ${X1} ?p ?o }`, context()), true);
    const quads = await (
      await engine.queryQuads(`CONSTRUCT WHERE { ${X1} ${LABEL} ?o }`, context())
    ).toArray();
    assert.deepEqual(
      quads.map(({ object }) => object.value),
      ['écaille, "thin"'],
    );
  });
});
