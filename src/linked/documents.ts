import type { Request, RequestHandler, Response } from 'express';
import { ontologyText } from '../export/ontology-text.js';
import { whileWanted } from '../http/deadlines.js';
import { HttpProblem } from '../http/refusal.js';
import { alternates, choose, isUnchanged, send, type NamedOffer } from '../http/representing.js';
import {
  allowOnly,
  badParameter,
  decodePart,
  onlyValue,
  queryPairs,
  type Pairs,
} from '../http/requests.js';
import type { Site } from '../http/site.js';
import { entry } from '../platform/collections.js';
import { PhenokbError } from '../platform/errors.js';
import type { Graph } from '../rdf/graph.js';
import { isBlank, written, type Term } from '../rdf/term.js';
import { DESCRIPTION_PREFIXES } from './vocabulary.js';

const OFFERS = [
  { name: 'json', mediaType: 'application/json' },
  { name: 'jsonld', mediaType: 'application/ld+json' },
  { name: 'ttl', mediaType: 'text/turtle' },
  { name: 'nt', mediaType: 'application/n-triples' },
  { name: 'rdf', mediaType: 'application/rdf+xml' },
  { name: 'nq', mediaType: 'application/n-quads' },
  { name: 'trig', mediaType: 'application/trig' },
  { name: 'html', mediaType: 'text/html' },
] as const satisfies NamedOffer[];

export interface Asked {
  /** The parts of the path that its pattern captures, decoded. */
  readonly parts: readonly string[];
  readonly pairs: Pairs;
  /** As it was requested, under the base. */
  readonly url: string;
  readonly signal: AbortSignal;
}

export type DocumentName =
  'home' | 'dataset' | 'api' | 'endpoint' | 'vocabulary' | 'resource' | 'fragment';

/** A document that a browser has asked for. */
export interface Shown {
  readonly name: DocumentName;
  /** From the base, without a suffix. */
  readonly path: string;
  readonly asked: Asked;
  readonly graphs: readonly Graph[];
  /** Its JSON-LD, and the other forms that it has. */
  readonly data: string;
  readonly formats: readonly NamedOffer[];
}

export type DocumentPage = (response: Response, shown: Shown) => Promise<void>;

/** A document that is a graph, where a service's is a frame. */
export interface Document {
  readonly name: DocumentName;
  /** The source of a pattern for its path, with no suffix. */
  readonly path: string;
  readonly parameters?: readonly string[];
  /** The graphs that it holds. A format with no graphs joins them. The default one has no name. */
  graphs(asked: Asked): Promise<readonly Graph[]>;
  /** Its plain JSON, if that is not its JSON-LD. */
  json?(): unknown;
}

export function documentRoutes(
  site: Site,
  documents: readonly Document[],
  sendPage: DocumentPage,
): RequestHandler {
  const suffixes = OFFERS.map(({ name }) => name).join('|');
  const routes = documents.map((document) => ({
    document,
    pattern: new RegExp(`^/(${document.path})/?(?:\\.(${suffixes}))?$`),
  }));
  return async (request, response, next) => {
    const route = routes.find(({ pattern }) => pattern.test(request.path));
    if (!route) return next();
    allowOnly('GET', 'HEAD')(request, response, () => {});
    const [, path = '', ...captured] = route.pattern.exec(request.path)!;
    const suffix = captured.pop();
    response.locals.route = captured.length > 0 ? `/${path.split('/')[0]}/{id}` : `/${path}`;
    await sendDocument(site, route.document, {
      request,
      response,
      path,
      suffix,
      sendPage,
      parts: captured.map((part) => decodePart(part, 'id')),
    });
  };
}

interface Exchange {
  readonly request: Request;
  readonly response: Response;
  readonly path: string;
  readonly suffix: string | undefined;
  readonly parts: readonly string[];
  readonly sendPage: DocumentPage;
}

async function sendDocument(
  site: Site,
  document: Document,
  { request, response, path, suffix, parts, sendPage }: Exchange,
): Promise<void> {
  response.vary('Accept');
  const all = queryPairs(request);
  const pairs = all.filter(([name]) => name !== 'media');
  const { parameters = [] } = document;
  const [unknown] = pairs.find(([name]) => !parameters.includes(name)) ?? [];
  if (unknown !== undefined)
    throw badParameter(
      unknown,
      `is not known here. The parameters are: ${parameters.join(', ') || 'none'}`,
    );
  const offer = choose(OFFERS, onlyValue(all, 'media') ?? suffix, request.get('Accept'));
  if (isUnchanged(site, request, response, offer.mediaType)) return;
  response.append(
    'Link',
    alternates(
      site.base,
      path || 'index',
      pairs,
      OFFERS.filter((other) => other !== offer),
    ),
  );
  if (offer.name === 'json' && document.json) return void response.json(document.json());

  const asked = {
    parts,
    pairs,
    url: site.base + request.originalUrl.slice(1),
    signal: whileWanted(response),
  };
  const graphs = await document.graphs(asked);
  if (offer.name === 'html') {
    let data = '';
    for await (const piece of piecesOf(site, graphs, 'jsonld')) data += piece;
    const formats = OFFERS.slice(0, 5);
    return sendPage(response, {
      name: document.name,
      path: path || 'index',
      asked,
      graphs,
      data,
      formats,
    });
  }
  const pieces = piecesOf(site, graphs, offer.name === 'json' ? 'jsonld' : offer.name);
  await send(pieces, response.set('Content-Type', `${offer.mediaType}; charset=utf-8`));
}

function piecesOf(
  site: Site,
  graphs: readonly Graph[],
  format: 'jsonld' | 'ttl' | 'nt' | 'rdf' | 'nq' | 'trig',
): Iterable<string> | AsyncIterable<string> {
  if (format === 'nq' || format === 'trig') {
    return graphs.map((graph) => {
      const lines = [...graph.triples()]
        .map((triple) => [...triple, ...(graph.name && format === 'nq' ? [graph.name] : [])])
        .map((terms) => `${terms.map(written).join(' ')} .\n`);
      return format === 'trig' && graph.name
        ? `<${graph.name}> {\n${lines.join('')}}\n`
        : lines.join('');
    });
  }
  const prefixes = {
    ...Object.fromEntries(site.services().context.prefixes.namespaces),
    ...DESCRIPTION_PREFIXES,
  };
  try {
    return ontologyText(
      graphs.length === 1 ? graphs[0]! : graphs[0]!.joinedWith(graphs.slice(1)),
      prefixes,
      { format },
    ).pieces;
  } catch (error) {
    throw error instanceof PhenokbError ? new HttpProblem(406, error.message) : error;
  }
}

/** Adds a triple from the store, whose labels for blank nodes not every format can write. */
export function adder(graph: Graph): (subject: Term, predicate: Term, object: Term) => void {
  const nodes = new Map<Term, Term>();
  const own = (term: Term): Term => (isBlank(term) ? entry(nodes, term, () => graph.node()) : term);
  return (subject, predicate, object) => graph.add(own(subject), predicate, own(object));
}
