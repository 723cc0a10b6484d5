import { pipeline } from 'node:stream/promises';
import type { Request, RequestHandler, Response } from 'express';
import { quote } from '../formats/problem.js';
import type { Service } from '../services/named-queries.js';
import { REPRESENTATIONS, offeredBy, type Representation } from '../services/representations.js';
import { CONTENT_SECURITY_POLICY } from '../services/writers/html.js';
import { negotiate } from './negotiation.js';
import { HttpProblem } from './problems.js';
import {
  allowOnly,
  decodePart,
  onlyValue,
  queryPairs,
  whileWanted,
  type Pairs,
} from './requests.js';
import type { Site } from './site.js';

/** A suffix that is not on offer must be refused as such, not taken for the end of an id. */
const SUFFIX = new RegExp(`\\.(${REPRESENTATIONS.map(({ name }) => name).join('|')})$`);

const JSON_LD_CONTEXT = 'rel="http://www.w3.org/ns/json-ld#context"; type="application/ld+json"';

/** Serves every named query that has a route. */
export function serviceRoutes(site: Site): RequestHandler {
  const routes = site.queries
    .services()
    .sort((a, b) => generality(a) - generality(b))
    .map((service) => ({ service, pattern: patternOf(service) }));

  return async (request, response, next) => {
    const suffix = SUFFIX.exec(request.path)?.[1];
    const path = request.path.replace(SUFFIX, '');
    const route = routes.find(({ pattern }) => pattern.test(path));
    if (!route) return next();
    allowOnly('GET', 'HEAD')(request, response, () => {});

    const segments = Object.entries(route.pattern.exec(path)!.groups ?? {});
    const inPath: Pairs = segments.map(([name, text]) => [name, decodePart(text, name)]);
    await respond(site, route.service, { request, response, inPath, suffix });
  };
}

interface Exchange {
  readonly request: Request;
  readonly response: Response;
  readonly inPath: Pairs;
  readonly suffix: string | undefined;
}

async function respond(
  site: Site,
  service: Service,
  { request, response, inPath, suffix }: Exchange,
): Promise<void> {
  response.vary('Accept');
  const pairs = queryPairs(request);
  const representation = choose(
    offeredBy(service),
    onlyValue(pairs, 'media') ?? suffix,
    request.get('Accept'),
  );
  const fixed = representation.isTable ? service.table.with : {};
  const stated = pairs.filter(([name]) => name !== 'media' && !Object.hasOwn(fixed, name));
  const given = [...inPath, ...stated, ...Object.entries(fixed)];
  const services = site.services();
  const answer = await services.answer(service, given, whileWanted(response));

  const link = (path: string, parameters: Pairs, relation: string): void => {
    const query = parameters.length > 0 ? `?${new URLSearchParams(parameters).toString()}` : '';
    response.append('Link', `<${new URL(`.${path}${query}`, site.base).href}>; ${relation}`);
  };
  if (representation.name === 'json') link('/context.jsonld', [], JSON_LD_CONTEXT);
  if (answer.nextOffset !== undefined) {
    const others = pairs.filter(([name]) => name !== 'offset');
    link(request.path, [...others, ['offset', String(answer.nextOffset)]], 'rel="next"');
  }
  response.set('Content-Type', `${representation.mediaType}; charset=utf-8`);
  if (representation.name === 'html')
    response.set('Content-Security-Policy', CONTENT_SECURITY_POLICY);
  if (request.method === 'HEAD') return void response.end();
  await send(
    representation.write(answer, { service, context: services.context, base: site.base }),
    response,
  );
}

/** A short answer goes whole, with its length. A long one is streamed as fast as the client reads. */
async function send(
  pieces: AsyncIterable<string> | Iterable<string>,
  response: Response,
): Promise<void> {
  const iterator = (async function* () {
    yield* pieces;
  })();
  let start = '';
  while (start.length < 65_536) {
    const piece = await iterator.next();
    if (piece.done) return void response.end(start);
    start += piece.value;
  }
  await pipeline(async function* () {
    yield start;
    yield* iterator;
  }, response);
}

function choose(
  offers: readonly Representation[],
  name: string | undefined,
  accept: string | undefined,
): Representation {
  const chosen =
    name === undefined ? negotiate(accept, offers) : offers.find((offer) => offer.name === name);
  if (chosen) return chosen;
  const offered = offers.map(({ name: media, mediaType }) => ({ media, type: mediaType }));
  const list = offered.map(({ media, type }) => `${type} (${media})`).join(', ');
  throw new HttpProblem(
    406,
    `${quote(name ?? accept ?? '')} is not on offer. These are: ${list}.`,
    { offered },
  );
}

/** A parameter is one segment of the path, or a full IRI with its slashes left as they are. */
function patternOf({ route }: Service): RegExp {
  const source = route.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?<$1>https?://.+?|[^/]+)');
  return new RegExp(`^${source}/?$`);
}

/** Orders routes so that `/term/search` and `/term/{id}/graph` are tried before `/term/{id}`. */
function generality({ route }: Service): number {
  const segments = route.split('/');
  const firstParameter = segments.findIndex((segment) => segment.startsWith('{'));
  return firstParameter < 0 ? -Infinity : -(firstParameter * 100 + segments.length);
}
