import { QueryError } from '../platform/query-error.js';
import type { SparqlRequest } from './store.js';

export interface ResultFormat {
  /** What `?media=` and `--format` call it. */
  readonly name: string;
  readonly mediaType: string;
  /** Other media types that clients ask for it by. */
  readonly aliases: readonly string[];
}

interface SolutionFormat extends ResultFormat {
  /** A count up to `exactAbove` may be too high. */
  countRows(text: string, exactAbove: number): number;
}

export const TSV = 'text/tab-separated-values';

/** For SELECT and ASK, with the default first. */
export const SOLUTION_FORMATS: readonly SolutionFormat[] = [
  {
    name: 'json',
    mediaType: 'application/sparql-results+json',
    aliases: ['application/json'],
    countRows: (text, exactAbove) =>
      occurrences(text, '},{') < exactAbove
        ? exactAbove
        : (JSON.parse(text) as { results: { bindings: unknown[] } }).results.bindings.length,
  },
  {
    name: 'xml',
    mediaType: 'application/sparql-results+xml',
    aliases: ['application/xml', 'text/xml'],
    countRows: (text) => occurrences(text, '<result>') + occurrences(text, '<result/>'),
  },
  {
    name: 'csv',
    mediaType: 'text/csv',
    aliases: [],
    countRows: (text) => occurrences(text.replace(/"[^"]*"/g, ''), '\n') - 1,
  },
  { name: 'tsv', mediaType: TSV, aliases: [], countRows: (text) => occurrences(text, '\n') - 1 },
];

/** For CONSTRUCT and DESCRIBE, with the default first. */
export const GRAPH_FORMATS: readonly ResultFormat[] = [
  { name: 'ttl', mediaType: 'text/turtle', aliases: [] },
  { name: 'nt', mediaType: 'application/n-triples', aliases: [] },
  { name: 'rdf', mediaType: 'application/rdf+xml', aliases: ['application/xml', 'text/xml'] },
  { name: 'jsonld', mediaType: 'application/ld+json', aliases: ['application/json'] },
  { name: 'nq', mediaType: 'application/n-quads', aliases: [] },
  { name: 'trig', mediaType: 'application/trig', aliases: [] },
  { name: 'n3', mediaType: 'text/n3', aliases: [] },
];

/** The media types that a format's name stands for. `json` and `xml` serve for graphs too. */
export function mediaTypesNamed(name: string): { solutions?: string; graph?: string } {
  const graphName = { json: 'jsonld', xml: 'rdf', turtle: 'ttl' }[name] ?? name;
  return {
    solutions: SOLUTION_FORMATS.find((format) => format.name === name)?.mediaType,
    graph: GRAPH_FORMATS.find((format) => format.name === graphName)?.mediaType,
  };
}

/** The media type that a request takes for a query of this form. */
export function mediaTypeFor(form: string, { mediaTypes }: SparqlRequest): string {
  const givesGraph = form === 'construct' || form === 'describe';
  const mediaType = mediaTypes[givesGraph ? 'graph' : 'solutions'];
  if (mediaType !== undefined) return mediaType;
  const offered = (givesGraph ? GRAPH_FORMATS : SOLUTION_FORMATS).map(
    (format) => `${format.mediaType} (${format.name})`,
  );
  throw new QueryError(
    'not-acceptable',
    `The results of ${form.toUpperCase()} are offered as ${offered.join(', ')}.`,
  );
}

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}
