// The W3C's tests of SPARQL 1.1 queries and result formats, through /sparql and on bare Oxigraph.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse as parseCsv } from 'csv-parse/sync';
import { parseDocument, DomUtils } from 'htmlparser2';
import { Store, defaultGraph, namedNode, parse } from 'oxigraph';
import { build, serve } from '#dist/index.js';
import { Graph } from '#dist/rdf/graph.js';
import { SnapshotWriter } from '#dist/snapshot/writer.js';
import { Dataset } from '#dist/rdf/dataset.js';
import { DEMO, PROJECT, folderWith } from '../support/folders.js';
import { post } from '../support/served.js';

const FOLDER = join(PROJECT, '../shared/data/w3c-sparql');
const ROOT = 'http://w3c.example/';
const EMPTY = `${ROOT}nothing`;
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const TYPES = {
  srx: 'application/sparql-results+xml',
  srj: 'application/sparql-results+json',
  csv: 'text/csv',
  tsv: 'text/tab-separated-values',
  ttl: 'text/turtle',
  nt: 'application/n-triples',
  rdf: 'application/rdf+xml',
};

const textAt = (iri) => readFileSync(join(FOLDER, iri.slice(ROOT.length)), 'utf8');
const typeOf = (iri) => TYPES[iri.split('.').at(-1)];
const quadsAt = (iri) => parse(textAt(iri), { format: typeOf(iri), base_iri: iri });

function testsIn(folder) {
  const manifest = new Store(quadsAt(`${ROOT}${folder}/manifest.ttl`));
  const rows = manifest.query(`
    PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
    PREFIX qt: <http://www.w3.org/2001/sw/DataAccess/tests/test-query#>
    PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
    SELECT ?test ?type ?query ?data ?result (GROUP_CONCAT(STR(?graph)) AS ?graphs) {
      [] mf:entries/rdf:rest*/rdf:first ?test . ?test a ?type ; mf:action ?action .
      OPTIONAL { ?action qt:query ?file } OPTIONAL { ?action qt:data ?data }
      OPTIONAL { ?action qt:graphData ?graph } OPTIONAL { ?test mf:result ?result }
      BIND (COALESCE(?file, ?action) AS ?query)
    } GROUP BY ?test ?type ?query ?data ?result`);
  return rows.map((row) => {
    const {
      test,
      type,
      query,
      data = EMPTY,
      result,
      graphs,
    } = Object.fromEntries([...row].map(([name, term]) => [name, term.value]));
    const name = `${folder}#${test.split('#')[1]}`;
    return {
      name,
      type,
      data,
      result,
      graphs: graphs?.split(' ') ?? [],
      query: `BASE <${query}>\n${textAt(query)}`,
    };
  });
}

/** Numbers and truths by their value, since a store may keep 1.0 as 1 and the tests allow it. */
function termText(kind, value, datatype, language) {
  if (kind === 'bnode') return `_:${value}`;
  if (kind === 'uri') return `<${value}>`;
  if (/#(?:decimal|double|float|integer)$/.test(datatype ?? ''))
    value = Number(Number(value).toPrecision(12));
  if (datatype === `${XSD}boolean`) value = value === 'true' || value === '1';
  return `"${value}"${language ? `@${language.toLowerCase()}` : `^^${datatype ?? `${XSD}string`}`}`;
}

const ofRdfJs = ({ termType, value, datatype, language }) =>
  termText({ BlankNode: 'bnode', NamedNode: 'uri' }[termType], value, datatype?.value, language);

/** An answer as a list of rows, each a list of texts. The first row of a SELECT is its variables. */
function rowsOf(text, type, base) {
  const table = (names, bindings) => [
    names.toSorted(),
    ...bindings.map((row) => names.toSorted().map((name) => row[name] ?? '')),
  ];
  if (type === TYPES.srj) {
    const { head, results, boolean } = JSON.parse(text);
    const cell = ([name, term]) => [
      name,
      termText(term.type, term.value, term.datatype, term['xml:lang']),
    ];
    return results
      ? table(
          head.vars,
          results.bindings.map((row) => Object.fromEntries(Object.entries(row).map(cell))),
        )
      : [[`${boolean}`]];
  }
  if (type === TYPES.srx) {
    const all = (name, within) => DomUtils.getElementsByTagName(name, within);
    const root = parseDocument(text, { xmlMode: true });
    const cell = (binding) => {
      const term = binding.children.find(({ name }) => name);
      return [
        binding.attribs.name,
        termText(
          term.name,
          DomUtils.textContent(term),
          term.attribs.datatype,
          term.attribs['xml:lang'],
        ),
      ];
    };
    const [truth] = all('boolean', root);
    if (truth) return [[DomUtils.textContent(truth).trim()]];
    return table(
      all('variable', root).map(({ attribs }) => attribs.name),
      all('result', root).map((result) => Object.fromEntries(all('binding', result).map(cell))),
    );
  }
  if (type === TYPES.csv || type === TYPES.tsv) {
    const cells =
      type === TYPES.csv
        ? parseCsv(text)
        : text
            .trimEnd()
            .split('\n')
            .map((line) => line.split('\t'));
    const [names, ...lines] = cells.map((line) =>
      line.map((cell) => (/^[\d.e]+$/i.test(cell) ? `${Number(cell)}` : cell)),
    );
    return table(
      names,
      lines.map((line) => Object.fromEntries(line.map((cell, at) => [names[at], cell]))),
    );
  }
  const graph = new Store(parse(text, { format: type, base_iri: base }));
  return graph
    .match()
    .map(({ subject, predicate, object }) => [subject, predicate, object].map(ofRdfJs));
}

/** Blank nodes by how often each comes, which tells apart all that these tests need. */
function comparable(rows, isOrdered) {
  const cells = rows.flat();
  const lines = rows.map((row) =>
    row
      .map((cell) =>
        cell.startsWith('_:') ? `_:${cells.filter((other) => other === cell).length}` : cell,
      )
      .join(' '),
  );
  return isOrdered ? lines : lines.sort();
}

/** `ask` gives an answer's text, or undefined if the query is refused. */
async function faultOf({ type, query, result }, ask) {
  const isGraph = /^\s*(?:CONSTRUCT|DESCRIBE)\b/im.test(query);
  const isResultSet = result?.endsWith('.ttl') && !isGraph;
  const format = isGraph ? TYPES.ttl : !result || isResultSet ? TYPES.srj : typeOf(result);
  const text = await ask(format);
  if (type.includes('NegativeSyntax')) return text === undefined ? undefined : 'it was accepted';
  if (text === undefined) return 'it was refused';
  if (!result) return undefined;
  const isOrdered = /ORDER BY[^}]*$/i.test(query) && !isGraph;
  const wanted = isResultSet ? resultSetAt(result) : rowsOf(textAt(result), typeOf(result), result);
  const [actual, expected] = [rowsOf(text, format, ROOT), wanted].map((rows) =>
    comparable(rows, isOrdered),
  );
  if (actual.join() === expected.join()) return undefined;
  const at = [...actual, ''].findIndex((line, index) => line !== expected[index]);
  return `it gave ${actual[at]}, and not ${expected[at]}`.replaceAll(XSD, 'xsd:');
}

function resultSetAt(iri) {
  const rows = new Store(quadsAt(iri)).query(`
    PREFIX rs: <http://www.w3.org/2001/sw/DataAccess/tests/result-set#>
    SELECT * { { [] rs:resultVariable ?name } UNION { [] rs:solution ?row . ?row rs:binding [ rs:variable ?name ; rs:value ?value ] } }`);
  const names = [...new Set(rows.map((row) => row.get('name').value))].sort();
  const solutions = [...new Set(rows.flatMap((row) => row.get('row')?.value ?? []))];
  const cell = (id, name) =>
    rows.find((row) => row.get('row')?.value === id && row.get('name').value === name);
  return [
    names,
    ...solutions.map((id) =>
      names.map((name) => (cell(id, name) ? ofRdfJs(cell(id, name).get('value')) : '')),
    ),
  ];
}

function onBareOxigraph({ query, data, graphs }) {
  return (format) => {
    const store = new Store();
    const load = (iri, graph) =>
      store.load(textAt(iri), { format: typeOf(iri), base_iri: iri, to_graph_name: graph });
    if (data !== EMPTY) load(data, defaultGraph());
    for (const iri of graphs) load(iri, namedNode(iri));
    try {
      return store.query(query, { results_format: format });
    } catch {
      return undefined;
    }
  };
}

/** A snapshot that has each file of data as a graph, of which each request chooses its own. */
async function snapshotOf(iris) {
  const graphs = iris.map((iri) => {
    const graph = new Graph(iri);
    const termOf = (term) => (term.termType === 'NamedNode' ? term.value : term.toString());
    for (const { subject, predicate, object } of quadsAt(iri))
      graph.add(...[subject, predicate, object].map(termOf));
    return graph;
  });
  const directory = folderWith();
  const writer = await SnapshotWriter.open(directory);
  for (const graph of graphs) await writer.addGraph(graph.name, [graph]);
  await writer.addRepeats(new Dataset(graphs).repeats());
  await writer.commit(
    { ...(await build(DEMO, { out: folderWith() })).manifest, problemLog: undefined },
    [],
  );
  await writer.close();
  return directory;
}

describe("the W3C's tests of SPARQL 1.1", function () {
  this.timeout(300_000);
  const folders = readdirSync(FOLDER).filter((name) => !name.includes('.'));
  const tests = folders.flatMap(testsIn);
  const faults = { ours: new Map(), bare: new Map() };
  let server;

  before(async () => {
    const files = new Set(tests.flatMap(({ data, graphs }) => [data, ...graphs]));
    files.delete(EMPTY);
    server = await serve(await snapshotOf([...files]), { port: 0 });
    for (const test of tests) {
      const dataset = new URLSearchParams([
        ['default-graph-uri', test.data],
        ...test.graphs.map((iri) => ['named-graph-uri', iri]),
      ]);
      const throughEndpoint = async (format) => {
        const response = await fetch(
          `${server.url}sparql?${/\bFROM\b/.test(test.query) ? '' : dataset}`,
          post(test.query, format),
        );
        const text = await response.text();
        assert.ok([200, 400, 403].includes(response.status), `${test.name}: ${text}`);
        return response.ok ? text : undefined;
      };
      for (const [side, ask] of [
        ['ours', throughEndpoint],
        ['bare', onBareOxigraph(test)],
      ]) {
        const fault = await faultOf(test, ask);
        if (fault) faults[side].set(test.name, fault);
      }
    }
    console.log(
      `Of ${tests.length} W3C tests, /sparql fails ${faults.ours.size}, and bare Oxigraph ${faults.bare.size}.`,
    );
  });
  after(() => server?.close());

  it('pass through /sparql wherever they pass on bare Oxigraph', () => {
    assert.ok(tests.length > 300 && faults.bare.size < tests.length / 10);
    assert.deepEqual(
      [...faults.ours].filter(([name]) => !faults.bare.has(name)),
      [],
    );
  });

  it('fail only as docs/sparql.md says', () => {
    const manual = readFileSync(join(PROJECT, 'docs/sparql.md'), 'utf8');
    assert.deepEqual(
      [...faults.ours].filter(([name]) => !manual.includes(`\`${name.split('#')[1]}\``)),
      [],
    );
  });
});
