// Queries that bare Oxigraph answers wrongly. Each expected value is worked out from SPARQL 1.1.
import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { DEMO } from '../support/folders.js';
import { post, served } from '../support/served.js';

const PREFIXES = `PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX fish: <http://example.org/fish/> `;

describe('/sparql gives the standard’s answer', () => {
  const site = served(DEMO);
  const select = (query, parameters) => site.select(PREFIXES + query, parameters);
  const column = async (query) => (await select(query)).map((row) => Object.values(row)[0]);
  const valueOf = async (expression) => (await column(`SELECT (${expression} AS ?v) {}`))[0];

  describe('to ORDER BY', () => {
    it('of numbers among strings', async () => {
      assert.deepEqual(await column('SELECT ?v { VALUES ?v { "5 mm" 10 9 } } ORDER BY ?v'), [
        '9',
        '10',
        '5 mm',
      ]);
    });

    it('of any mixture, in any place, in either direction', async () => {
      const ascending = [
        ...['<x:a>', '<x:b>', '-3', '2.5', '9', '1e1', '11', '100', '"NaN"^^xsd:double'],
        ...['"10"', '"5 mm"', '"9"', '"a"@en', '"b"', 'false', 'true'],
        ...['2000-01-01T12:00:00+13:00', '2000-01-01T00:00:00', '2000-01-01T00:00:00-01:00'].map(
          (time) => `"${time}"^^xsd:dateTime`,
        ),
      ];
      const places = ascending.map((_, at) => String(at));
      for (const order of fc.sample(fc.shuffledSubarray(places, { minLength: places.length }), {
        seed: 1,
        numRuns: 8,
      })) {
        const rows = `VALUES (?at ?v) { ${order.map((at) => `(${at} ${ascending[at]})`).join(' ')} }`;
        const twice = places.flatMap((at) => [at, at]);
        assert.deepEqual(
          await column(`SELECT ?at { ${rows} VALUES ?n { 1 2 } } ORDER BY ?v`),
          twice,
        );
        assert.deepEqual(
          await column(`SELECT DISTINCT ?at { ${rows} } ORDER BY DESC(?v)`),
          places.toReversed(),
        );
        assert.deepEqual(
          await column(`SELECT ?at { ${rows} } GROUP BY ?at ORDER BY SAMPLE(?v)`),
          places,
        );
        assert.deepEqual(
          await column(
            `SELECT ?at { { SELECT ?at { ${rows} } ORDER BY COALESCE(?v) OFFSET 4 LIMIT 3 } } ORDER BY ?at`,
          ),
          ['4', '5', '6'],
        );
      }
    });

    it('with unbound values first', async () => {
      const rows = await select('SELECT ?v { VALUES ?v { 1 UNDEF <x:a> } } ORDER BY ?v');
      assert.deepEqual(rows, [{}, { v: 'x:a' }, { v: '1' }]);
    });

    it('of what an aggregate has been named', async () => {
      const query = `SELECT ?k (COUNT(*) AS ?n) { VALUES ?k { "a" "b" "b" } } GROUP BY ?k ORDER BY DESC(?n / 2)`;
      assert.deepEqual(await select(query), [
        { k: 'b', n: '2' },
        { k: 'a', n: '1' },
      ]);
    });
  });

  it('to an aggregate over what is plainly nothing', async () => {
    for (const nothing of [
      'VALUES ?t { } ?t rdfs:label ?name',
      '?s ?p ?o FILTER (false)',
      '?s ?p ?o FILTER (?never = 1)',
    ]) {
      assert.deepEqual(await select(`SELECT (COUNT(*) AS ?n) (SUM(1) AS ?sum) { ${nothing} }`), [
        { n: '0', sum: '0' },
      ]);
      assert.deepEqual(await column(`SELECT ?n { { SELECT (COUNT(*) AS ?n) { ${nothing} } } }`), [
        '0',
      ]);
      assert.deepEqual(await select(`SELECT (COUNT(*) AS ?n) { ${nothing} } GROUP BY ?s`), []);
    }
  });

  it('to products and quotients of decimals', async () => {
    for (const zero of ['0 * 0.5', '0.5 * 0', '0.0 * 0.0', '0 / 2.5', '(1 - 1) * 0.25 * 3'])
      assert.equal(await valueOf(zero), '0', zero);
    assert.equal(await valueOf('DATATYPE(0 * 0.5)'), 'http://www.w3.org/2001/XMLSchema#decimal');
    assert.ok(Math.abs((await valueOf('1 / 3 * 0.5')) - 1 / 6) < 1e-15);
    assert.equal(await valueOf('0.1 * 3'), '0.3');
    for (const error of [
      '1 / 0',
      '1.5 / 0.0',
      '1 / (1 / 0)',
      '"a" * 0.5',
      '9223372036854775807 * 2',
    ])
      assert.equal(await valueOf(error), undefined, error);
  });

  it('to GROUP_CONCAT of IRIs and numbers', async () => {
    const [joined] = await column(
      'SELECT (GROUP_CONCAT(?v; SEPARATOR = "|") AS ?all) { VALUES ?v { <x:a> 2 "c"@en } }',
    );
    assert.deepEqual(joined.split('|').sort(), ['2', 'c', 'x:a']);
  });

  it('to keywords in capitals', async () => {
    assert.deepEqual(await column('SELECT ?t { ?t owl:deprecated TRUE FILTER (!FaLsE) }'), [
      'http://example.org/fish/0091',
    ]);
  });

  it('to GRAPH ?g round any pattern', async () => {
    const names = site.manifest.graphs.map(({ name }) => site.base + name).sort();
    for (const pattern of [
      'VALUES ?x { 1 }',
      'BIND (1 AS ?x)',
      'OPTIONAL { <x:a> <x:b> ?x }',
      'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }',
    ])
      assert.deepEqual(
        (await column(`SELECT ?g { GRAPH ?g { ${pattern} } }`)).sort(),
        names,
        pattern,
      );
    const sizes = await select('SELECT * { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } }');
    for (const { name, triples } of site.manifest.graphs)
      assert.equal(sizes.find(({ g }) => g === site.base + name).n, String(triples));
    const [{ g, name }, ...others] = await select(
      'SELECT * { GRAPH ?g { { SELECT ?name { fish:0010 rdfs:label ?name } } } }',
    );
    assert.deepEqual([g.split('/').at(-1), name, others], ['fish.obo', 'scale', []]);
    assert.deepEqual(await select('SELECT * { GRAPH <x:none> { BIND (1 AS ?x) } }'), []);
  });

  it('to a blank node on both sides of a FILTER', async () => {
    const count = (node, rest) =>
      column(
        `SELECT (COUNT(*) AS ?n) { ${node} owl:onProperty ?p FILTER (isIRI(?p)) ${node} owl:someValuesFrom ?f . ${rest} }`,
      );
    assert.deepEqual(await count('_:r', 'GRAPH <graph/inferred> {}'), await count('?r', ''));
  });

  it('to SELECT * of a pattern that has only blank nodes', async () => {
    const { head, results } = await site.json(
      'sparql',
      post(`${PREFIXES} SELECT * { [] owl:deprecated true }`),
    );
    assert.deepEqual([head.vars, results.bindings], [[], [{}]]);
  });

  it('in CSV, where an IRI has a comma', async () => {
    const query =
      'SELECT ?page ?n { VALUES (?page ?n) { (<https://example.org/Scale,_fish> 1) (UNDEF "a\\"\\n") } }';
    assert.deepEqual(parse(await site.text('sparql', post(query, 'text/csv'))), [
      ['page', 'n'],
      ['https://example.org/Scale,_fish', '1'],
      ['', 'a"\n'],
    ]);
  });

  it('to escapes in strings and IRIs', async () => {
    assert.equal(
      await valueOf(String.raw`CONCAT("\u00e9\u0022\\u0041", '\u0027', STR(<x:\u00e9>))`),
      'é"\\u0041\'x:é',
    );
  });
});
