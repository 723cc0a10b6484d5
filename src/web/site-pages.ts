import { Router, type Request } from 'express';
import type { QueryPage } from '../http/about-routes.js';
import { whileWanted } from '../http/deadlines.js';
import type { ProblemPage } from '../http/problems.js';
import { allowOnly, decodePart, queryPairs } from '../http/requests.js';
import type { ServicePage } from '../http/service-routes.js';
import type { Site } from '../http/site.js';
import type { Asked, DocumentName, DocumentPage } from '../linked/index.js';
import type { Graph } from '../rdf/graph.js';
import { RequestError } from '../services/request-error.js';
import { assetRoute } from './assets.js';
import type { Content } from './html.js';
import { sendPage, type Page } from './layout.js';
import { apiPage } from './pages/api.js';
import { curatePage } from './pages/curate.js';
import { datasetPage, homePage } from './pages/home.js';
import { namesakes, nearMatches, problemPage } from './pages/problem.js';
import { queryPage, sparqlPage } from './pages/sparql.js';
import { fragmentPage, resourcePage, vocabularyPage } from './pages/triples.js';
import { sendServicePage } from './service-pages.js';
import { View } from './view.js';

const DOCUMENTS: Record<
  DocumentName,
  (view: View, graphs: readonly Graph[], asked: Asked) => Page | Promise<Page>
> = {
  home: homePage,
  dataset: datasetPage,
  api: apiPage,
  endpoint: sparqlPage,
  vocabulary: vocabularyPage,
  resource: resourcePage,
  fragment: fragmentPage,
};

/** What the other routes call on for a browser, and the routes that only pages have. */
export interface SitePages {
  readonly service: ServicePage;
  readonly document: DocumentPage;
  readonly query: QueryPage;
  readonly problem: ProblemPage;
  readonly routes: Router;
}

export function sitePages(site: Site): SitePages {
  return {
    service: (service, { response, path, pairs, inPath }) =>
      sendServicePage(
        new View(site, path, pairs, whileWanted(response)),
        response,
        service,
        inPath,
      ),

    async document(response, { name, path, asked, graphs, data, formats }) {
      const view = new View(site, path, asked.pairs, asked.signal);
      sendPage(view, response, { data, formats, ...(await DOCUMENTS[name](view, graphs, asked)) });
    },

    query(response, name, given, text) {
      const view = new View(site, `queries/${name}`, given);
      sendPage(view, response, queryPage(view, name, text));
    },

    async problem(response, { status, message }, error) {
      const help = await helpFor(site, response.req, error);
      sendPage(new View(site, '', []), response, problemPage(status, message, help));
    },

    routes: Router()
      .all('/curate', allowOnly('GET', 'HEAD'), async (request, response) => {
        const view = new View(site, 'curate', queryPairs(request));
        sendPage(view, response, await curatePage(view));
      })
      .all('/assets/:name', allowOnly('GET', 'HEAD'), assetRoute),
  };
}

async function helpFor(site: Site, request: Request, error: unknown): Promise<Content> {
  if (!(error instanceof RequestError)) return false;
  if (error.fault !== 'unknown-id' && !error.choices) return false;
  const view = new View(site, request.path.slice(1), queryPairs(request));
  if (error.choices) return namesakes(view, error.parameter, error.choices);
  try {
    const inPath = decodePart(request.path.split('/')[2] ?? '', error.parameter);
    return await nearMatches(view, error.parameter, inPath.replace(/\.html$/, ''));
  } catch {
    // There is nothing to search for, or no means to. The refusal itself must still be sent.
    return false;
  }
}
