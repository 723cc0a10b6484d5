import { codeOf, messageOf } from '../../platform/errors.js';
import { QueryError } from '../../platform/query-error.js';
import { outsideText } from '../../rdf/sparql-text.js';
import { writeSolutions } from '../answer-writers.js';
import { RESULTS_JSON, readResults } from '../remote/results.js';

/** Stands for the server's own store. Nothing is ever sent to it. */
export const LOCAL = 'http://local.invalid/sparql';

/** Comunica joins by sending values, blank nodes too, which SPARQL does not allow. They go as IRIs that match nothing. */
export const BLANK = 'urn:phenokb:blank:';
const BLANK_NODE = outsideText(/(?<![\w?$:])_:[\w.-]*[\w-]/);

/** How Comunica asks for a size, to order its joins. It does without one that an endpoint refuses. */
const ESTIMATE = 'SELECT (COUNT(*) AS ?count) WHERE';

const MOST_REDIRECTS = 5;
const MOST_BYTES = 256 * 1024 ** 2;

const SD = 'http://www.w3.org/ns/sparql-service-description#';

/** The listed endpoint that a URL asks, if any. It may add parameters to those that the list gives. */
export function endpointOf(url: string, allowed: readonly string[]): string | undefined {
  const asked = URL.canParse(url) ? new URL(url) : undefined;
  return allowed.find((text) => {
    const { origin, pathname, searchParams } = new URL(text);
    return (
      asked?.origin === origin &&
      asked.pathname === pathname &&
      !asked.username &&
      [...searchParams].every(([name, value]) => asked.searchParams.getAll(name).join() === value)
    );
  });
}

/** The only way out for Comunica. It sends queries to listed endpoints, and follows redirects only to those. */
export function fetchAllowed(
  allowed: readonly string[],
  askLocal: (query: string) => Promise<Response>,
  onFailure: (url: string, error: unknown) => Promise<never>,
): typeof fetch {
  return async (input, init) => {
    const request = new Request(input, init);
    const url = new URL(request.url);
    const query = new URLSearchParams(request.method === 'POST' ? await request.text() : url.search)
      .get('query')
      ?.replace(BLANK_NODE, (text, node?: string) => (node ? `<${BLANK}${node.slice(2)}>` : text));
    // Comunica first asks what kind of thing a URL is, and would follow links in the answer.
    if (query === undefined)
      return new Response(`<${url.href}> a <${SD}Service> ; <${SD}endpoint> <${url.href}> .`, {
        headers: { 'content-type': 'text/turtle' },
      });
    url.searchParams.delete('query');
    if (url.href === LOCAL) return askLocal(query);
    return askEndpoint(url, query, allowed).catch((error: unknown) => {
      if (query.startsWith(ESTIMATE)) throw error;
      return onFailure(url.href, error);
    });
  };
}

async function askEndpoint(
  first: URL,
  query: string,
  allowed: readonly string[],
): Promise<Response> {
  const failed = (what: string): QueryError =>
    new QueryError('engine', `The endpoint ${first.href} ${what}.`);
  let url = first;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (!endpointOf(url.href, allowed))
      throw failed(
        redirects > 0 ? 'redirects to a URL that is not on the list' : 'is not on the list',
      );
    try {
      const response = await fetch(url, {
        method: 'POST',
        body: new URLSearchParams({ query }),
        headers: { accept: RESULTS_JSON },
        redirect: 'manual',
      });
      const location = response.headers.get('location');
      if (
        response.status === 200 &&
        !response.headers.has('x-sparql-maxrows') &&
        !response.headers.has('x-sql-state')
      )
        return new Response(await wholeResults(response, failed), {
          headers: { 'content-type': RESULTS_JSON },
        });
      await response.body?.cancel();
      if (response.status === 200) throw failed('gave only a part of its results');
      if (!location || response.status < 300 || response.status > 308)
        throw failed(`answered ${response.status}`);
      url = new URL(location, url);
    } catch (error) {
      const { cause = error } = error as Error;
      throw error instanceof QueryError
        ? error
        : failed(`cannot be reached, or broke off (${codeOf(cause) ?? messageOf(cause)})`);
    }
  }
  throw failed('redirects too many times');
}

/** Read whole, since Comunica would take results that are cut short for all there are. */
async function wholeResults(
  { body }: Response,
  failed: (what: string) => QueryError,
): Promise<string> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += piece.length) > MOST_BYTES) throw failed(`sent more than ${MOST_BYTES} bytes`);
    pieces.push(piece);
  }
  try {
    return writeSolutions(readResults(Buffer.concat(pieces).toString()), RESULTS_JSON);
  } catch {
    throw failed("gave an answer that is cut short, or is not SPARQL's JSON");
  }
}
