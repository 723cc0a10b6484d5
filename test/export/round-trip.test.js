import assert from 'node:assert/strict';
import fc from 'fast-check';
import { indexNames } from '#dist/build/ids/meanings.js';
import { ontologyGraphs } from '#dist/build/link/ontology-graphs.js';
import { ontologyText } from '#dist/export/ontology-text.js';
import { readObo } from '#dist/formats/obo/reader.js';
import { chunks } from '../formats/bytes.js';
import { obo } from '../support/sources.js';

const text = fc.string({
  unit: fc.constantFrom(...'ab é🐟"\\!{}[]=,:<&\n\t\u00a0'),
  minLength: 1,
  maxLength: 8,
});
const escaped = text.map((value) =>
  value.replace(/[^ab]/gu, (mark) => `\\${{ '\n': 'n', '\t': 't', ' ': 'W' }[mark] ?? mark}`),
);
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.join(''));
const maybe = (part) => fc.oneof(fc.constant(''), part);

const IDS = ['X:1', 'X:a_b', 'MY:1', 'http://example.org/a#b'];
const id = fc.constantFrom(...IDS);
const relation = fc.constantFrom('part_of', 'near', 'RO:0000001');
const quoted = joined('"', escaped, '"');
const xref = joined('P:', escaped, maybe(joined(' ', quoted)));
const xrefs = joined(' [', maybe(xref), ']');
const remark = maybe(joined(' {', fc.constantFrom('source', 'comment', 'def'), '=', quoted, '}'));
const quantifier = fc.constantFrom(
  '{cardinality="2"}',
  '{cardinality="0"}',
  '{minCardinality="1", maxCardinality="3"}',
  '{all_only="true"}',
  '{gci_relation="near", gci_filler="X:1"}',
);

const clauses = fc
  .subarray([
    joined('name: ', escaped, remark),
    joined('comment: ', escaped, remark),
    joined('def: ', quoted, xrefs, remark),
    joined('synonym: ', quoted, fc.constantFrom(' EXACT', ' BROAD PLURAL'), xrefs, remark),
    joined('xref: ', xref, remark),
    joined('subset: slim', remark),
    joined('created_by: ', escaped),
    joined('property_value: note ', quoted, fc.constantFrom(' xsd:string', ' xsd:token'), remark),
    joined(fc.constantFrom('is_a', 'disjoint_from', 'equivalent_to', 'consider'), ': ', id, remark),
    joined('relationship: ', relation, ' ', id, fc.oneof(remark, joined(' ', quantifier))),
    joined('intersection_of: ', id, '\nintersection_of: ', relation, ' ', id),
    joined('union_of: X:1\nunion_of: MY:1'),
  ])
  .chain((chosen) => fc.tuple(...chosen));

const HEADER = `ontology: x
idspace: MY http://example.org/my/
subsetdef: slim "Slim"
synonymtypedef: PLURAL "Plural"`;

const ontology = fc.tuple(escaped, ...IDS.map(() => clauses)).map(([note, ...terms]) =>
  obo(
    terms.map((own, index) => [IDS[index], ...own]),
    `${HEADER}\nremark: ${note}`,
  ),
);

/** Each clause as the reader gives it, so that two ways of escaping one text are equal. */
function contentOf({ header, stanzas }) {
  return [{ id: 'header', clauses: header }, ...stanzas]
    .flatMap((stanza) =>
      stanza.clauses.map(({ tag, values, xrefs, qualifiers }) =>
        JSON.stringify([stanza.id, tag, values, xrefs, qualifiers.toSorted()]),
      ),
    )
    .sort();
}

describe('OBO, mapped to OWL and downloaded as OBO', () => {
  it('keeps every clause of a random ontology', async () => {
    const keepsAll = async (source) => {
      const content = await readObo(chunks(source));
      const sources = [{ name: 'x.obo', content, report() {} }];
      const names = indexNames(sources, {});
      const [graph] = ontologyGraphs(sources, names);
      const prefixes = Object.fromEntries(names.identifiers.prefixes().namespaces);
      const { pieces, lost } = ontologyText(graph, prefixes, { format: 'obo' });
      const written = await readObo(chunks([...pieces].join('')));
      assert.deepEqual(contentOf(written), contentOf(content));
      assert.deepEqual([lost, written.problems], [0, []]);
    };
    await fc.assert(fc.asyncProperty(ontology, keepsAll), { seed: 4, numRuns: 500 });
  });
});
