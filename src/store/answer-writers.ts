import { stringify } from 'csv-stringify/sync';
import { element, escapeXml } from '../formats/xml-text.js';
import { QueryError } from '../platform/query-error.js';
import { isBlank, isIri, parseLiteral, textOf, written, type Term } from '../rdf/term.js';
import type { Results } from './remote/results.js';
import { TSV } from './result-formats.js';

// The standard formats, for results that do not come from the embedded engine. Other engines each have their own way with them.

export function writeSolutions({ variables, rows, truth }: Results, mediaType: string): string {
  const isJson = mediaType.endsWith('+json');
  const xml = (head: string, body: string): string =>
    `<?xml version="1.0"?>\n${element('sparql', { xmlns: 'http://www.w3.org/2005/sparql-results#' }, element('head', {}, head) + body)}\n`;
  if (truth !== undefined)
    return isJson
      ? JSON.stringify({ head: {}, boolean: truth })
      : mediaType.endsWith('+xml')
        ? xml('', element('boolean', {}, String(truth)))
        : String(truth);

  const cells = (write: (term: Term) => string): string[][] =>
    rows.map((row) => variables.map((name) => (row[name] === undefined ? '' : write(row[name]))));
  if (mediaType === TSV)
    return [variables.map((name) => `?${name}`), ...cells(written)]
      .map((line) => `${line.join('\t')}\n`)
      .join('');
  if (mediaType === 'text/csv')
    return stringify([variables, ...cells(textOf)], {
      record_delimiter: '\r\n',
      quoted_match: /[\r\n]/,
    });

  const bindings = rows.map((row) =>
    variables.flatMap((name) =>
      row[name] === undefined ? [] : [[name, valueOf(row[name])] as const],
    ),
  );
  if (isJson)
    return JSON.stringify({
      head: { vars: variables },
      results: { bindings: bindings.map((pairs) => Object.fromEntries(pairs)) },
    });
  const results = bindings.map((pairs) =>
    element(
      'result',
      {},
      pairs
        .map(([name, { type, value, ...attributes }]) =>
          element('binding', { name }, element(type, attributes, escapeXml(value))),
        )
        .join(''),
    ),
  );
  return xml(
    variables.map((name) => element('variable', { name })).join(''),
    element('results', {}, results.join('\n')),
  );
}

function valueOf(term: Term): {
  type: string;
  value: string;
  datatype?: string;
  'xml:lang'?: string;
} {
  if (isIri(term)) return { type: 'uri', value: term };
  if (isBlank(term)) return { type: 'bnode', value: term.slice(2) };
  const { text, datatype, language } = parseLiteral(term);
  return { type: 'literal', value: text, datatype, 'xml:lang': language };
}

/** `check` gets the number of triples. */
export async function writeGraph(
  turtle: string,
  mediaType: string,
  check?: (triples: number) => void,
): Promise<string> {
  const { Store, defaultGraph } = await import('oxigraph');
  const store = new Store();
  try {
    store.load(turtle, { format: 'text/turtle', lenient: true });
  } catch {
    throw new QueryError('engine', "The SPARQL engine's answer is cut short, or is not Turtle.");
  }
  const text = store.dump({ format: mediaType, from_graph_name: defaultGraph() });
  const { size } = store;
  (store as unknown as { free(): void }).free();
  check?.(size);
  return checkedGraph(text, mediaType);
}

/** Oxigraph writes a predicate that XML has no name for as an element with none. */
export function checkedGraph(text: string, mediaType: string): string {
  if (mediaType !== 'application/rdf+xml' || !text.includes('<oxprefix: ')) return text;
  throw new QueryError(
    'not-acceptable',
    'RDF/XML cannot name a predicate whose IRI ends in digits or a slash. Ask for Turtle.',
  );
}
