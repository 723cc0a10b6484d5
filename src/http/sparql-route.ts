import { Router, type Request, type Response } from 'express';
import { quote } from '../formats/problem.js';
import { GRAPH_FORMATS, SOLUTION_FORMATS, mediaTypesNamed } from '../store/result-formats.js';
import { readOnly, type SparqlRequest } from '../store/store.js';
import { FORM, textOfBody, typeOfBody } from './bodies.js';
import { allowMore, whileWanted } from './deadlines.js';
import { isFromBrowser, negotiate } from './negotiation.js';
import { HttpProblem } from './refusal.js';
import {
  allowOnly,
  badParameter,
  onlyValue,
  parsePairs,
  queryPairs,
  valuesOf,
  type Pairs,
} from './requests.js';
import type { Site } from './site.js';

const QUERY = 'application/sparql-query';
const UPDATE = 'application/sparql-update';

/**
 * The SPARQL 1.1 Protocol's query operation. Unlike the services it lets unknown parameters pass,
 * because common clients send `format`, `output` and `results` to every endpoint.
 */
export function sparqlRoute(site: Site): Router {
  return Router().all(
    /^\/sparql\/?(?:\.(?!html$)(\w+))?$/,
    allowOnly('GET', 'HEAD', 'POST'),
    async (request, response, next) => {
      response.locals.route = '/sparql';
      response.vary('Accept');
      const pairs = [...queryPairs(request), ...(await bodyPairs(request, response))];
      const suffix = request.params[0];
      if (suffix && onlyValue(pairs, 'media') === undefined) pairs.push(['media', suffix]);
      // With no query the endpoint describes itself, and a browser gets the editor.
      const isBare = pairs.every(([name]) => name === 'media' || name === 'example');
      const wantsEditor = isFromBrowser(request) && pairs.every(([name]) => name === 'query');
      if (
        request.method !== 'POST' &&
        (wantsEditor ||
          (isBare && (suffix || !request.get('Accept')?.startsWith('application/sparql-results'))))
      )
        return next();
      // Until then the store may lack the saved statements.
      await site.ready;
      allowMore(response, site.limits.timeoutSeconds);
      const asked = sparqlRequest(pairs, request.get('Accept'));
      const answerer = asked.isExplained ? site.store : site.federation;
      const answer = await answerer.query(asked, whileWanted(response));
      response.set('Content-Type', `${answer.mediaType}; charset=utf-8`);
      response.set('Content-Length', String(answer.body.length));
      response.end(answer.body);
    },
  );
}

async function bodyPairs(request: Request, response: Response): Promise<Pairs> {
  if (request.method !== 'POST') return [];
  const type = typeOfBody(request);
  if (![FORM, QUERY, UPDATE].includes(type)) {
    throw new HttpProblem(415, `A POST must be ${QUERY} or ${FORM}, not ${quote(type)}.`);
  }
  const text = await textOfBody(request, response);
  return type === FORM ? parsePairs(text) : [[type === QUERY ? 'query' : 'update', text]];
}

function sparqlRequest(pairs: Pairs, accept: string | undefined): SparqlRequest {
  if (pairs.some(([name]) => name === 'update')) throw readOnly();
  const query = onlyValue(pairs, 'query');
  if (query === undefined)
    throw badParameter('query', 'is required: it is the SPARQL query to run');

  const defaultGraphs = graphsIn(pairs, 'default-graph-uri');
  const namedGraphs = graphsIn(pairs, 'named-graph-uri');
  const media = onlyValue(pairs, 'media');
  const explain = onlyValue(pairs, 'explain') ?? 'false';
  if (explain !== 'true' && explain !== 'false')
    throw badParameter('explain', `must be true or false, not ${quote(explain)}`);
  return {
    query,
    isExplained: explain === 'true',
    dataset:
      defaultGraphs.length + namedGraphs.length > 0 ? { defaultGraphs, namedGraphs } : undefined,
    mediaTypes: media
      ? mediaTypesNamed(media)
      : {
          solutions: negotiate(accept, SOLUTION_FORMATS)?.mediaType,
          graph: negotiate(accept, GRAPH_FORMATS)?.mediaType,
        },
  };
}

function graphsIn(pairs: Pairs, name: string): string[] {
  const iris = valuesOf(pairs, name);
  const bad = iris.find((iri) => !/^[a-z][a-z\d+.-]*:[^\s<>"{}|\\^`]*$/i.test(iri));
  if (bad !== undefined) throw badParameter(name, `must be an absolute IRI, not ${quote(bad)}`);
  return iris;
}
