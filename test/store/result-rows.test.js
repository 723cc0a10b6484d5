import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Store } from 'oxigraph';
import { parseRows } from '#dist/store/rows.js';
import { holds, list, text } from '../support/arbitraries.js';

const typed = (type) => (value) => `"${value}"^^<http://www.w3.org/2001/XMLSchema#${type}>`;
const string = fc
  .tuple(text, fc.constantFrom('', '\t', '\n', '\r'))
  .map((parts) => JSON.stringify(parts.join('')));

const term = fc.oneof(
  fc.nat().map((n) => `http://example.org/e${n}`),
  string,
  string.map((quoted) => `${quoted}@en`),
  fc.integer().map(typed('integer')),
  fc.integer().map((n) => typed('decimal')(`${n}.5`)),
  fc.boolean().map(typed('boolean')),
  fc.constant(undefined),
);

describe('the rows of a result', () => {
  it('have the terms that the engine was given', () => {
    const store = new Store();
    const written = (own) => (own?.startsWith('http') ? `<${own}>` : (own ?? 'UNDEF'));
    return holds(list(fc.tuple(term, term), 0), (rows) => {
      const values = rows.map((row, n) => `(${n} ${row.map(written).join(' ')})`).join(' ');
      const query = `SELECT ?a ?b { VALUES (?n ?a ?b) { ${values} } } ORDER BY ?n`;
      const tsv = store.query(query, { results_format: 'text/tab-separated-values' });
      assert.deepEqual(
        parseRows(tsv).map(({ a, b }) => [a, b]),
        rows,
      );
    });
  });
});
