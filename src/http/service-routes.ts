import type { Request, RequestHandler, Response } from 'express';
import { ONTOLOGY_FORMATS, ontologyFormat } from '../export/formats.js';
import type { Service } from '../services/named-queries.js';
import { withIds } from '../services/names.js';
import { REPRESENTATIONS } from '../services/representations.js';
import { bodyPairs } from './bodies.js';
import { allowMore, whileWanted } from './deadlines.js';
import { wantsNoBody } from './delivery.js';
import { addressOf, alternates, choose, isUnchanged, send } from './representing.js';
import { allowOnly, decodePart, onlyValue, queryPairs, type Pairs } from './requests.js';
import type { Site } from './site.js';

const JSON_LD_CONTEXT = 'rel="http://www.w3.org/ns/json-ld#context"; type="application/ld+json"';

/** Answers a request for a service with a page. */
export type ServicePage = (service: Service, exchange: Exchange) => Promise<void>;

/** Serves every named query that has a route. */
export function serviceRoutes(site: Site, sendPage: ServicePage): RequestHandler {
  const routes = site.queries
    .services()
    .sort((a, b) => generality(a) - generality(b))
    .map((service) => ({ service, pattern: patternOf(service) }));

  return async (request, response, next) => {
    const { path } = request;
    const route = routes.find(({ pattern }) => pattern.test(path));
    if (!route) return next();
    const { service, pattern } = route;
    response.locals.route = service.route;
    allowOnly('GET', 'HEAD', ...(service.post ? ['POST'] : []))(request, response, () => {});
    const { suffix, ...segments } = pattern.exec(path)!.groups!;
    const inPath: Pairs = Object.entries(segments).map(([name, text]) => [
      name,
      decodePart(text, name),
    ]);
    const pairs = [...queryPairs(request), ...(await bodyPairs(request, response, service))];
    response.vary('Accept');
    const exchange = {
      request,
      response,
      path: path.slice(1, suffix ? -suffix.length - 1 : undefined).replace(/\/$/, ''),
      inPath,
      pairs,
      media: onlyValue(pairs, 'media') ?? suffix,
    };
    if (service.ownFile) allowMore(response, site.limits.timeoutSeconds);
    if (service.file) await sendFile(site, service, exchange);
    else await respond(site, service, exchange, sendPage);
  };
}

export interface Exchange {
  readonly request: Request;
  readonly response: Response;
  /** From the base, without a suffix. */
  readonly path: string;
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
    .file(service, [...inPath, ...pairs.filter(([name]) => name !== 'media')]);
  if (isUnchanged(site, request, response, format.mediaType)) return;
  // The whole file is made before any is sent, and others may be ahead of it.
  allowMore(response, 4 * site.timeoutSeconds);
  const file = wantsNoBody(response)
    ? undefined
    : await ontology.write(format.name, whileWanted(response));
  response
    .attachment(`${ontology.id}.${format.extension}`)
    .set('Content-Type', `${format.mediaType}; charset=utf-8`);
  if (file) await send(file.text, response);
  else response.end();
}

async function respond(
  site: Site,
  service: Service,
  exchange: Exchange,
  sendPage: ServicePage,
): Promise<void> {
  const { request, response, path, inPath, pairs, media } = exchange;
  const offers = service.offers;
  const representation = choose(offers, media, request.get('Accept'));
  const services = site.services();
  if (isUnchanged(site, request, response, representation.mediaType)) return;
  const others =
    request.method === 'POST'
      ? []
      : alternates(
          site.base,
          path,
          pairs,
          offers.filter((offer) => offer !== representation),
        );
  const own = pairs.filter(([name]) => name !== 'media');
  if (!representation.write) {
    response.append('Link', others);
    return sendPage(service, { ...exchange, pairs: own });
  }

  const fixed = representation.isTable ? service.table.with : {};
  const given = [
    ...inPath,
    // Not in the path, so that a thing's document has one address.
    ...withIds(service, own, services.lexicon).filter(([name]) => !Object.hasOwn(fixed, name)),
    ...Object.entries(fixed),
  ];
  const answer = await services.answer(service, given, whileWanted(response));
  const links = [
    ...(representation.name === 'json' ? [`<${site.base}context.jsonld>; ${JSON_LD_CONTEXT}`] : []),
    ...others,
  ];
  // What a POST sends may be too long for a link.
  if (answer.nextOffset !== undefined && request.method !== 'POST') {
    const next: Pairs = [
      ...pairs.filter(([name]) => name !== 'offset'),
      ['offset', String(answer.nextOffset)],
    ];
    links.push(`<${site.base}${addressOf(request.path.slice(1), next)}>; rel="next"`);
  }
  if (links.length > 0) response.setHeader('Link', links.join(', '));
  response.setHeader('Content-Type', `${representation.mediaType}; charset=utf-8`);
  await send(
    representation.write(answer, {
      rows: service.table.rows,
      context: services.context,
      lexicon: services.lexicon,
    }),
    response,
  );
}

/**
 * A parameter is one of its words, or else one segment of the path or a full IRI with its slashes left as they are. A usual
 * suffix that is not on offer must be refused as such, not taken for the end of an id.
 */
function patternOf(service: Service): RegExp {
  const source = service.route
    .replaceAll('.', '\\.')
    .replace(
      /\{(\w+)\}/g,
      (_, name: string) =>
        `(?<${name}>${service.parameters[name]!.words?.join('|') ?? 'https?://.+?|[^/]+?'})`,
    );
  const suffixes = [...REPRESENTATIONS, ...service.offers].flatMap(({ name, extension = name }) => [
    name,
    extension,
  ]);
  return new RegExp(
    `^${source}/?(?:\\.(?<suffix>${[...new Set([...suffixes, 'obo'])].join('|')}))?$`,
  );
}

/** Orders routes so that `/term/search` and `/term/{id}/graph` are tried before `/term/{id}`. */
function generality({ route }: Service): number {
  const segments = route.split('/');
  const firstParameter = segments.findIndex((segment) => segment.startsWith('{'));
  return firstParameter < 0 ? -Infinity : -(firstParameter * 100 + segments.length);
}
