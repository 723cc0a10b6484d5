import { z } from 'zod';
import { LOCAL_NAME } from '../formats/rdf/rdf-xml.js';
import { parseYaml } from '../formats/yaml.js';
import { PhenokbError } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { isFullIri } from '../rdf/iri.js';
import { integer, literal, type Term } from '../rdf/term.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { OwnQueries } from '../snapshot/manifest.js';
import { contentsOf } from '../store/sparql/algebra.js';
import { readQuery } from '../store/sparql/reading.js';
import { Frame, ROW, SOLUTIONS } from './frame.js';
import { isObject, type JsonObject } from './json.js';
import { NamedQueries, queryText, type NamedQuery } from './named-queries.js';
import { inRoute, placeOf, readQueries, type TextFile } from './query-folder.js';
import { ownHeader, type Parameter } from './query-header.js';
import { tuple } from './query-template.js';

const CONTEXT = 'context.jsonld';

const iri = z.string({ error: 'must be an IRI' });
const context = z.object({
  '@context': z.record(
    z.string().regex(/^[A-Za-z]\w*$/),
    z.union([iri, z.strictObject({ '@id': iri, '@type': iri.optional() })], {
      error: 'must be an IRI, or have "@id" and perhaps "@type"',
    }),
  ),
});

/**
 * phenokb's queries with a user's. A build is strict, and refuses a route or a term that phenokb has
 * itself. A server is not, so that a snapshot outlasts the routes and terms that later versions add.
 */
export function withOwnQueries(
  builtIn: NamedQueries,
  { folder, files }: OwnQueries,
  strictness?: { readonly reserved: readonly string[] },
): NamedQueries {
  const fileOf = (name: string): TextFile | undefined =>
    Object.hasOwn(files, name) ? { file: `${folder}/${name}`, text: files[name]! } : undefined;
  const names = Object.keys(files).flatMap((name) => /^(.*)\.rq$/.exec(name)?.[1] ?? []);
  const sources = new Map(names.map((name) => [name, fileOf(`${name}.rq`)!]));
  const terms = { ...termsIn(fileOf(CONTEXT), strictness && builtIn.terms), ...builtIn.terms };
  const frameOf = (name: string): TextFile | undefined => fileOf(`${name}.frame.json`);
  const columns = new Set<string>();
  const routes = new Map(
    builtIn.services().map(({ route }) => [routeKey(route), 'phenokb itself']),
  );

  const own = readQueries({ queries: sources, header: ownHeader, terms, frameOf }, {}).map(
    (read) => {
      const source = sources.get(read.name)!;
      const required = inRoute(read.route).map(
        (key) => [key, { ...read.parameters[key]!, required: true }] as const,
      );
      const query: NamedQuery = {
        ...read,
        name: builtIn.get(read.name) ? `own-${read.name}` : read.name,
        summary: read.summary || `The query ${read.name}.`,
        parameters: { ...read.parameters, ...Object.fromEntries(required) },
        ownFile: source.file,
      };
      if (query.route === undefined) {
        const isIncluded = Object.values(files).some((text) =>
          text.includes(`#include ${read.name}`),
        );
        if (isIncluded) return query;
        throw new PhenokbError(
          `${source.file}:1: It has no route, and no query includes it. Open it with "# route: /${read.name}".`,
        );
      }
      const first = /[^/.]+/.exec(query.route)?.[0] ?? '{';
      const isReserved = first.startsWith('{') || strictness?.reserved.includes(first);
      const owner = isReserved ? 'phenokb itself' : routes.get(routeKey(query.route));
      if (owner && strictness)
        throw new PhenokbError(
          `${placeOf(source, 'route:')}: The route ${query.route} would hide one of ${owner}.`,
        );
      routes.set(routeKey(query.route), source.file);
      const selected = columnsOf(query);
      const missing = [...(query.frame?.variables ?? [])].find((name) => !selected.includes(name));
      if (missing !== undefined)
        throw new PhenokbError(
          `${source.file}: Its frame uses ?${missing}, which it does not select.`,
        );
      if (query.frame) return query;
      for (const name of selected) columns.add(name);
      return { ...query, frame: frameFor(selected) };
    },
  );

  // A row's keys mean what they do only in the row, whatever the same words mean elsewhere.
  const scoped = [...columns].map((name) => [name, `pk:column_${name}`] as const);
  const rows = {
    '@id': 'pk:member',
    '@context': { '@propagate': false, ...Object.fromEntries(scoped) },
  };
  return new NamedQueries([...own, ...builtIn.all()], { ...terms, [SOLUTIONS]: rows });
}

function routeKey(route: string): string {
  return route.replace(/\{\w+\}/g, '{}');
}

/** Each row as it comes, with its variables for keys. */
function frameFor(variables: readonly string[]): Frame {
  const cells = Object.fromEntries(variables.map((name) => [name, { $any: `?${name}` }]));
  const template = { [SOLUTIONS]: [{ $by: [`?${ROW}`], ...cells }], total: '$total' };
  return new Frame(template, { ...cells, ...template });
}

/** The terms of a user's context, with every IRI in full. Those that end in / or # may be prefixes of the others. */
function termsIn(source: TextFile | undefined, taken: JsonObject | undefined): JsonObject {
  if (!source) return {};
  const stated = parseYaml(source.text, context, source.file)['@context'];
  const prefixes: Record<string, unknown> = { ...NAMESPACES, ...stated };
  const entries = Object.entries(stated).map(([key, definition]) => {
    const fault = (text: string): PhenokbError =>
      new PhenokbError(`${placeOf(source, `"${key}"`)}: ${text}`);
    if (taken && (Object.hasOwn(taken, key) || key === SOLUTIONS))
      throw fault(`phenokb defines "${key}" itself. Use its meaning, or choose another key.`);
    const full = (text: string): string => {
      const [, prefix = '', local] = /^(\w+):(.*)$/.exec(text) ?? [];
      if (
        text === '@id' ||
        isFullIri(text) ||
        (Object.hasOwn(NAMESPACES, prefix) && !stated[prefix])
      )
        return text;
      if (typeof prefixes[prefix] === 'string') return prefixes[prefix] + local;
      throw fault(`"${text}" is no full IRI, and has no prefix that is defined.`);
    };
    const meaning = isObject(definition)
      ? Object.fromEntries(
          Object.entries(definition).map(([keyword, text]) => [keyword, full(text)]),
        )
      : full(definition);
    const property = typeof meaning === 'string' ? meaning : meaning['@id']!;
    if (taken && !LOCAL_NAME.test(property) && !/[/#]$/.test(property))
      throw fault(`RDF/XML cannot name "${property}". End it with a word.`);
    return [key, meaning] as const;
  });
  return Object.fromEntries(entries.filter(([key]) => !Object.hasOwn(NAMESPACES, key)));
}

/** The variables that a service selects. It is parsed with no optional parameter, with each, and with all. */
function columnsOf(query: NamedQuery): string[] {
  const parameters = Object.entries(query.parameters);
  const always = parameters.flatMap(([name, { required, default: value }]): [string, string][] =>
    required || value !== undefined ? [[name, value ?? 'true']] : [],
  );
  const each = parameters.flatMap(([name, { words = ['true'], type }]) =>
    [...words, ...(type === 'boolean' ? ['false'] : [])].map((word): [string, string] => [
      name,
      word,
    ]),
  );
  const cases = [[], ...each.map((one) => [one]), each.toReversed()];
  return [...new Set(cases.flatMap((given) => columnsFor(query, new Map([...always, ...given]))))];
}

function columnsFor(query: NamedQuery, settings: ReadonlyMap<string, string>): string[] {
  const slots = new Map(
    [...settings.keys()].map((name) => [name, [sampleOf(query.parameters[name]!)]]),
  );
  const text = queryText(query, settings, slots, 'http://base.example/');
  const lines = query.template.linesFor(settings);
  const placeOfLine = (line: number): string =>
    lines[Math.min(line + lines.length - text.split('\n').length, lines.length - 1)]?.at ??
    query.ownFile!;
  try {
    const { form, solutions } = readQuery(text, 'http://base.example/');
    if (form !== 'select') throw new Error('A service must be a SELECT.');
    if (contentsOf(solutions).patterns.some(({ kind }) => kind === 'service'))
      throw new Error('A service cannot use SERVICE.');
    return solutions.columns.map(({ variable }) => variable.slice(1));
  } catch (error) {
    const position = error instanceof QueryError ? error.position : undefined;
    const at = position ? placeOfLine(position.line) : (lines[0]?.at ?? query.ownFile);
    throw new PhenokbError(
      `${at}: ${(error as Error).message.replace(/ at line \d+, column \d+/, '')}`,
    );
  }
}

function sampleOf({ type }: Parameter): Term {
  if (type === 'reference') return tuple(...Array<undefined>(5).fill(undefined));
  if (type === 'count') return integer(1);
  return ['text', 'boolean', 'choice', 'language', 'json', 'profile'].includes(type)
    ? literal('')
    : 'urn:sample';
}
