import { writeRdfXml } from '../formats/rdf/rdf-xml.js';
import { writeNTriples, writeTurtle } from '../formats/rdf/turtle.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { Answer } from './answer.js';
import type { Context } from './context.js';
import type { Lexicon } from './lexicon.js';
import { withContext, writeJson } from './writers/json.js';
import { writeTable } from './writers/table.js';
import { triplesOf } from './writers/triples.js';
import { writeYaml } from './writers/yaml.js';

/** What a writer may need besides the answer. */
export interface Setting {
  /** The nested lists whose members are the rows of a table. */
  readonly rows: readonly string[] | undefined;
  readonly context: Context;
  readonly lexicon: Lexicon;
}

export interface Representation {
  /** What `?media=` and a suffix call it. */
  readonly name: string;
  readonly mediaType: string;
  readonly aliases?: readonly string[];
  readonly isTable?: boolean;
  /** For a file: its extension, which may be a suffix too. */
  readonly extension?: string;
  /** A page has none, since it is made from as many answers as it needs, and nor has a file. */
  write?(answer: Answer, setting: Setting): AsyncIterable<string> | Iterable<string>;
}

/** By the name that a query's header gives them: the representations of services that have others than the usual. */
export type Formats = Readonly<Record<string, readonly Representation[]>>;

/** The usual ones, with the default first. */
export const REPRESENTATIONS: readonly Representation[] = [
  { name: 'json', mediaType: 'application/json', write: (answer) => writeJson(answer) },
  {
    name: 'jsonld',
    mediaType: 'application/ld+json',
    write: (answer, { context }) => writeJson(withContext(answer, context)),
  },
  {
    name: 'ttl',
    mediaType: 'text/turtle',
    write: (answer, { context }) => writeTurtle(triplesOf(answer, context), namespacesOf(context)),
  },
  {
    name: 'nt',
    mediaType: 'application/n-triples',
    write: (answer, { context }) => writeNTriples(triplesOf(answer, context)),
  },
  {
    name: 'rdf',
    mediaType: 'application/rdf+xml',
    write: (answer, { context }) => writeRdfXml(triplesOf(answer, context), namespacesOf(context)),
  },
  {
    name: 'yaml',
    mediaType: 'application/yaml',
    aliases: ['application/x-yaml', 'text/yaml'],
    write: (answer) => writeYaml(answer),
  },
  {
    name: 'csv',
    mediaType: 'text/csv',
    isTable: true,
    write: (answer, { rows }) => writeTable(answer, rows, ','),
  },
  {
    name: 'tsv',
    mediaType: 'text/tab-separated-values',
    isTable: true,
    write: (answer, { rows }) => writeTable(answer, rows, '\t'),
  },
  { name: 'html', mediaType: 'text/html' },
];

function namespacesOf({ prefixes }: Context): Record<string, string> {
  return Object.fromEntries(
    Object.keys(NAMESPACES).map((prefix) => [prefix, prefixes.namespaces.get(prefix)!]),
  );
}
