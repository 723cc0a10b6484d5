import { Router, type RequestHandler, type Response } from 'express';
import { quote } from '../formats/problem.js';
import { QueryError } from '../platform/query-error.js';
import { segment } from '../services/addresses.js';
import { whileWanted } from './deadlines.js';
import { statusOf } from './freshness.js';
import { HttpProblem } from './refusal.js';
import { addressOf } from './representing.js';
import { allowOnly, badParameter, onlyValue, queryPairs, type Pairs } from './requests.js';
import type { Site } from './site.js';

/** Shows a browser the text of a named query, as it runs for some parameters. */
export type QueryPage = (response: Response, name: string, given: Pairs, text: string) => void;

/** The routes that tell of the server and its services, rather than of the data. */
export function aboutRoutes(site: Site, sendPage: QueryPage): Router {
  const { base, queries } = site;
  const router = Router();
  const get = (path: string, handler: RequestHandler<{ name: string }>): unknown =>
    router.all(path, allowOnly('GET', 'HEAD'), handler);

  get('/metrics', async (_, response) => {
    const { registry } = site.metrics;
    response
      .set({ 'Content-Type': registry.contentType, 'Cache-Control': 'no-store' })
      .end(await registry.metrics());
  });

  get('/health', async (_, response) => {
    site.services();
    response.set('Cache-Control', 'no-store');
    const unsent = (): { unsent_saves?: number } =>
      site.journal.unsent > 0 ? { unsent_saves: site.journal.unsent } : {};
    const status = await site.store.status().catch((error: unknown) => {
      if (!(error instanceof QueryError) || site.journal.unsent === 0) throw error;
      throw new HttpProblem(error.fault === 'timeout' ? 504 : 502, error.message, unsent());
    });
    if (status.services !== 'ready')
      throw new HttpProblem(503, 'The data is being loaded again.', status);
    // Still 200: the old data is good, and a supervisor that restarted the server would mend nothing.
    const failures = site.freshness?.failures ?? [];
    response.json({
      status: statusOf(failures),
      ...status,
      ...unsent(),
      built_at: site.manifest.builtAt,
      triples: site.manifest.counts.triples,
      refresh: site.freshness?.schedule,
      failures: failures.length > 0 ? failures : undefined,
    });
  });

  get('/context.jsonld', (_, response) => {
    response.type('application/ld+json').json({ '@context': site.services().context.definitions });
  });

  get('/queries', (request, response) => {
    const [unknown] = queryPairs(request).find(([name]) => name !== 'media') ?? [];
    if (unknown !== undefined)
      throw badParameter(unknown, 'is not known here. This route takes none');
    const list = queries.all().map(({ name, summary, route, parameters }) => ({
      name,
      url: `${base}queries/${name}`,
      summary,
      route,
      parameters,
    }));
    response.json({ queries: list });
  });

  get('/queries/:name', async (request, response) => {
    const [, name = '', suffix] = /^(.*?)(?:\.(\w+))?$/s.exec(request.params.name)!;
    const query = queries.get(name);
    if (!query)
      throw new HttpProblem(404, `No query is named ${quote(name)}. ${base}queries lists them.`);
    const given = queryPairs(request).filter(([key]) => key !== 'media');
    if (suffix && suffix !== 'rq' && suffix !== 'html') {
      // A query's data is its service's answer.
      if (query.route === undefined)
        throw new HttpProblem(406, `The query ${quote(name)} is no service. Ask for ${name}.rq.`);
      return response.redirect(303, callOf(site, query.route, given, `.${suffix}`));
    }
    const text = await site.services().text(query, given, whileWanted(response));
    response.vary('Accept');
    const wantsPage = suffix
      ? suffix === 'html'
      : request.accepts('application/sparql-query', 'text/html') === 'text/html';
    if (!wantsPage) return void response.type('application/sparql-query').send(text);
    sendPage(response, name, given, text);
  });

  // A form cannot put its values into a path, so those of the API's page come here first.
  get('/api/:name', (request, response, next) => {
    const route = queries.get(request.params.name)?.route;
    if (route === undefined) return next();
    response.redirect(303, callOf(site, route, queryPairs(request)));
  });

  return router;
}

/** The address of a service, with those parameters in its path that its route has there. */
function callOf(site: Site, route: string, given: Pairs, suffix = ''): string {
  const pairs = given.filter(([, value]) => value !== '');
  const path = route.slice(1).replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = onlyValue(pairs, name);
    if (value === undefined) throw badParameter(name, 'is required');
    return segment(value);
  });
  return (
    new URL(site.base).pathname +
    addressOf(
      path + suffix,
      pairs.filter(([name]) => !route.includes(`{${name}}`)),
    )
  );
}
