import { PhenokbError } from '../platform/errors.js';
import type { OwnQueries } from '../snapshot/manifest.js';
import { Frame, ROW, SOLUTIONS } from './frame.js';
import { NamedQueries, type NamedQuery } from './named-queries.js';
import { columnsOf } from './own-columns.js';
import { termsIn } from './own-context.js';
import { inRoute, placeOf, readQueries, type TextFile } from './query-folder.js';
import { ownHeader } from './query-header.js';

const CONTEXT = 'context.jsonld';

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
