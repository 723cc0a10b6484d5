// Oxigraph, on the query as it is written, is the judge.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Store } from 'oxigraph';
import { build } from '#dist/index.js';
import { literal } from '#dist/rdf/term.js';
import { NamedQueries, queryText } from '#dist/services/named-queries.js';
import { inWrittenOrder } from '#dist/store/join-order.js';
import { BASE, graphTexts } from '../support/built.js';
import { DEMO, folderWith } from '../support/folders.js';

describe('joining in written order', () => {
  const store = new Store();
  const queries = new NamedQueries();
  before(async () => {
    for (const text of graphTexts(await build(DEMO, { out: folderWith() })))
      store.load(text, { format: 'application/trig', base_iri: BASE });
  });
  const rowsOf = (query) =>
    [
      ...new Set(
        store
          .query(query, { use_default_graph_as_union: true })
          .map((row) => [...row].sort().join()),
      ),
    ].sort();

  it('changes no answer about annotations, whatever the filters', () => {
    const some = (...values) => fc.constantFrom(undefined, ...values);
    const filters = fc.record({
      entity: some('http://example.org/fish/0010', 'http://example.org/fish/0003'),
      quality: some('http://purl.obolibrary.org/obo/PATO_0000462'),
      subject: some(
        'http://example.org/taxa/0020',
        'http://example.org/taxa/0021',
        'http://zfin.org/ZDB-GENE-050107-6',
      ),
      pub: some('http://example.org/study/1'),
      type: some('evo', 'devo'),
      ...Object.fromEntries(['parts', 'related', 'inherited'].map((name) => [name, some('true')])),
    });
    let found = 0;
    for (const chosen of fc.sample(filters, { seed: 1, numRuns: 120 })) {
      const given = Object.entries(chosen).filter(([, value]) => value);
      for (const name of ['phenotypes', 'phenotypes-outline', 'phenotypes-tree']) {
        const orders = [[], [['few', 'true']], [['row_by_row', 'true']]].map((more) =>
          queryText(
            queries.get(name),
            new Map([...given, ...more]),
            new Map(given.map(([key, value]) => [key, [value]])),
            BASE,
          ),
        );
        const expected = rowsOf(orders[0]);
        for (const query of orders)
          assert.deepEqual(rowsOf(inWrittenOrder(query)), expected, query);
        found += expected.length;
      }
    }
    assert.ok(found > 500);
  });

  it('puts the look-ups on either side of a join in a subquery, which can be hashed', () => {
    const query = 'SELECT * { ?a ?b ?c . ?c ?d ?e { ?f ?g ?h . ?h ?i ?a FILTER (?f) } }';
    assert.equal(
      inWrittenOrder(query).replace(/\s+/g, ' ').trim(),
      'SELECT * { { SELECT * { ?a ?b ?c . LATERAL { ?c ?d ?e . } } } ' +
        '{ SELECT * { { ?f ?g ?h . LATERAL { ?h ?i ?a . } FILTER (?f) } } } }',
    );
  });

  it("leaves a user's text as it is", () => {
    const piece = fc.constantFrom(
      '{',
      '}',
      ' . ',
      ';',
      '#',
      '"',
      '\\',
      '<a>',
      ' LATERAL { ',
      'FILTER',
      'REDUCED',
      '\n',
      '(',
      "'",
    );
    fc.assert(
      fc.property(
        fc.array(piece).map((pieces) => pieces.join('')),
        (text) => {
          const query = `SELECT ?v { ?s a <${BASE}vocab#Build> ; ?p ?o . VALUES ?v { ${literal(text)} } FILTER (?v = ${literal(text)}) } LIMIT 1`;
          assert.equal(
            store.query(inWrittenOrder(query), { use_default_graph_as_union: true })[0].get('v')
              .value,
            text,
          );
        },
      ),
      { seed: 1 },
    );
  });
});
