import { pipeline } from 'node:stream/promises';
import type { Request, RequestHandler, Response } from 'express';
import { ONTOLOGY_FORMATS, ontologyFormat } from '../export/formats.js';
import { quote } from '../formats/problem.js';
import type { Service } from '../services/named-queries.js';
import { REPRESENTATIONS, formatsOf, offeredBy } from '../services/representations.js';
import { CONTENT_SECURITY_POLICY } from '../services/writers/html.js';
import { bodyPairs } from './bodies.js';
import { negotiate, type Offer } from './negotiation.js';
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

const JSON_LD_CONTEXT = 'rel="http://www.w3.org/ns/json-ld#context"; type="application/ld+json"';

/** Serves every named query that has a route. */
export function serviceRoutes(site: Site): RequestHandler {
  const routes = site.queries
    .services()
    .sort((a, b) => generality(a) - generality(b))
    .map((service) => ({ service, pattern: patternOf(service) }));

  return async (request, response, next) => {
    const { path } = request;
    const route = routes.find(({ pattern }) => pattern.test(path));
    if (!route) return next();
    const { service, pattern } = route;
    allowOnly('GET', 'HEAD', ...(service.post ? ['POST'] : []))(request, response, () => {});
    const { suffix, ...segments } = pattern.exec(path)!.groups!;
    const inPath: Pairs = Object.entries(segments).map(([name, text]) => [
      name,
      decodePart(text, name),
    ]);
    const pairs = [...queryPairs(request), ...(await bodyPairs(request, response))];
    response.vary('Accept');
    const exchange = {
      request,
      response,
      inPath,
      pairs,
      media: onlyValue(pairs, 'media') ?? suffix,
    };
    await (service.index === 'download' ? sendFile : respond)(site, service, exchange);
  };
}

interface Exchange {
  readonly request: Request;
  readonly response: Response;
  readonly inPath: Pairs;
  readonly pairs: Pairs;
  /** The name of the representation, if the request gives one. */
  readonly media: string | undefined;
}

async function sendFile(
  site: Site,
  service: Service,
  { request, response, inPath, pairs, media }: Exchange,
): Promise<void> {
  const format = choose(
    ONTOLOGY_FORMATS,
    media && (ontologyFormat(media)?.name ?? media),
    request.get('Accept'),
  );
  const ontology = site
    .services()
    .download(service, [...inPath, ...pairs.filter(([name]) => name !== 'media')]);
  const file =
    request.method === 'HEAD'
      ? undefined
      : await ontology.write(format.name, whileWanted(response));
  response
    .attachment(`${ontology.id}.${format.extension}`)
    .set('Content-Type', `${format.mediaType}; charset=utf-8`);
  await send(file?.text ?? [], response);
}

async function respond(
  site: Site,
  service: Service,
  { request, response, inPath, pairs, media }: Exchange,
): Promise<void> {
  const representation = choose(offeredBy(service), media, request.get('Accept'));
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
  // What a POST sends may be too long for a link.
  if (answer.nextOffset !== undefined && request.method !== 'POST') {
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

function choose<T extends Offer & { readonly name: string }>(
  offers: readonly T[],
  name: string | undefined,
  accept: string | undefined,
): T {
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

/**
 * A parameter is one segment of the path, or a full IRI with its slashes left as they are. A usual
 * suffix that is not on offer must be refused as such, not taken for the end of an id.
 */
function patternOf(service: Service): RegExp {
  const source = service.route
    .replaceAll('.', '\\.')
    .replace(/\{(\w+)\}/g, '(?<$1>https?://.+?|[^/]+?)');
  const names = [...REPRESENTATIONS, ...formatsOf(service)].map(({ name }) => name);
  const extensions =
    service.index === 'download' ? ONTOLOGY_FORMATS.map(({ extension }) => extension) : [];
  return new RegExp(`^${source}/?(?:\\.(?<suffix>${[...names, ...extensions].join('|')}))?$`);
}

/** Orders routes so that `/term/search` and `/term/{id}/graph` are tried before `/term/{id}`. */
function generality({ route }: Service): number {
  const segments = route.split('/');
  const firstParameter = segments.findIndex((segment) => segment.startsWith('{'));
  return firstParameter < 0 ? -Infinity : -(firstParameter * 100 + segments.length);
}
