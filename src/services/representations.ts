import { ONTOLOGY_FORMATS } from '../export/formats.js';
import { writeRdfXml } from '../formats/rdf/rdf-xml.js';
import { writeNTriples, writeTurtle } from '../formats/rdf/turtle.js';
import { STATEMENT_FORMATS } from '../formats/statements/formats.js';
import type { Statement } from '../formats/statements/statement.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { wholeOf, type Answer } from './answer.js';
import type { Context } from './context.js';
import type { Lexicon } from './lexicon.js';
import type { Service } from './named-queries.js';
import { withContext, writeJson } from './writers/json.js';
import { writeMatrixTable, writeNexml, writeNexus } from './writers/matrix.js';
import { writeStanza } from './writers/obo.js';
import { writeTable } from './writers/table.js';
import { triplesOf } from './writers/triples.js';
import { writeYaml } from './writers/yaml.js';

/** What a writer may need besides the answer. */
export interface Setting {
  readonly service: Service;
  readonly context: Context;
  readonly lexicon: Lexicon;
}

export interface Representation {
  /** What `?media=` and a suffix call it. */
  readonly name: string;
  readonly mediaType: string;
  readonly aliases?: readonly string[];
  readonly isTable?: boolean;
  /** A page has none: it is made in `web/`, from as many answers as it needs. */
  write?(answer: Answer, setting: Setting): AsyncIterable<string> | Iterable<string>;
}

/** With the default first. */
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
    write: (answer, { service }) => writeTable(answer, service.table.rows, ','),
  },
  {
    name: 'tsv',
    mediaType: 'text/tab-separated-values',
    isTable: true,
    write: (answer, { service }) => writeTable(answer, service.table.rows, '\t'),
  },
  { name: 'html', mediaType: 'text/html' },
  { name: 'obo', mediaType: 'text/obo', write: ({ document }) => [writeStanza(document!)] },
];

/** A matrix has a column for each entity, where other answers have a row for each member. */
const MATRIX_FORMS: readonly Representation[] = [
  {
    name: 'csv',
    mediaType: 'text/csv',
    isTable: true,
    write: (answer) => writeMatrixTable(answer, ','),
  },
  {
    name: 'tsv',
    mediaType: 'text/tab-separated-values',
    isTable: true,
    write: (answer) => writeMatrixTable(answer, '\t'),
  },
  {
    name: 'nexml',
    mediaType: 'application/nexml+xml',
    aliases: ['application/xml'],
    isTable: true,
    write: (answer, { context }) => writeNexml(answer, context),
  },
  {
    name: 'nexus',
    mediaType: 'text/x-nexus',
    aliases: ['text/plain'],
    isTable: true,
    write: (answer) => writeNexus(answer),
  },
];

/** The formats that editors save in. */
const STATEMENT_FORMS = Object.entries(STATEMENT_FORMATS).flatMap(
  ([name, { mediaType, aliases, write }]): Representation[] => {
    if (!write) return [];
    async function* whole(answer: Answer, { lexicon }: Setting): AsyncGenerator<string> {
      const { statements } = (await wholeOf(answer)) as unknown as { statements: Statement[] };
      yield* write!(statements, (id) => lexicon.find(id)?.name);
    }
    return [{ name, mediaType, aliases, write: whole }];
  },
);

export function offeredBy({ stanza, index }: Service): readonly Representation[] {
  const usual = REPRESENTATIONS.filter(({ name }) => stanza || name !== 'obo');
  if (index === 'statements' || index === 'statement') return [...usual, ...STATEMENT_FORMS];
  return index === 'matrix' ? [...usual.filter(({ isTable }) => !isTable), ...MATRIX_FORMS] : usual;
}

/** The same for any route, whether it answers with a document or with an ontology's file. */
export function formatsOf(
  service: Service,
): readonly Pick<Representation, 'name' | 'mediaType' | 'aliases'>[] {
  return service.index === 'download' ? ONTOLOGY_FORMATS : offeredBy(service);
}

function namespacesOf({ prefixes }: Context): Record<string, string> {
  return Object.fromEntries(
    Object.keys(NAMESPACES).map((prefix) => [prefix, prefixes.namespaces.get(prefix)!]),
  );
}
