import { Router } from 'express';
import { openApi } from '../http/openapi.js';
import { allowOnly } from '../http/requests.js';
import type { Site } from '../http/site.js';
import { describeDataset, describeEndpoint } from './descriptions.js';
import { documentRoutes, type Document, type DocumentPage } from './documents.js';
import { dumpRoute } from './dumps.js';
import { POSITIONS, describeFragment } from './fragments.js';
import { describeResource, describeVocabulary, redirectToDocument } from './resources.js';
import { sitemapRoutes } from './sitemaps.js';
import { redirectToFragment } from './skolem.js';

/** All that lets a crawler find its way with no knowledge of the services. */
export function linkedRoutes(site: Site, sendPage: DocumentPage): Router {
  const dataset: Document['graphs'] = async () => [await describeDataset(site)];
  const brief: Document['graphs'] = async () => [
    await describeDataset(site, { withGraphs: false }),
  ];
  const documents: Document[] = [
    { path: '|index', graphs: brief, name: 'home', json: () => summaryOf(site) },
    { path: '\\.well-known/void|dumps', graphs: dataset, name: 'dataset' },
    { path: 'api', graphs: brief, name: 'api', json: () => openApi(site) },
    {
      path: 'sparql',
      parameters: ['query', 'example'],
      graphs: () => Promise.resolve([describeEndpoint(site)]),
      name: 'endpoint',
    },
    {
      path: 'vocab',
      graphs: async (asked) => [await describeVocabulary(site, asked)],
      name: 'vocabulary',
    },
    {
      path: 'resource/(.+?)',
      graphs: async (asked) => [await describeResource(site, asked)],
      name: 'resource',
    },
    {
      path: 'fragments',
      parameters: [...POSITIONS, 'page'],
      graphs: (asked) => describeFragment(site, asked),
      name: 'fragment',
    },
  ];
  return Router()
    .all('/dumps/:name', allowOnly('GET', 'HEAD'), dumpRoute(site))
    .all(/^\/(?:id|graph)\//, allowOnly('GET', 'HEAD'), redirectToDocument(site))
    .all(/^\/\.well-known\/genid\//, allowOnly('GET', 'HEAD'), redirectToFragment(site))
    .use(sitemapRoutes(site), documentRoutes(site, documents, sendPage));
}

function summaryOf({ base, manifest: { title, builtAt, counts }, queries }: Site): object {
  const services = queries.services().map(({ route, summary }) => ({ route, summary }));
  return {
    title,
    built_at: builtAt,
    counts,
    sparql: `${base}sparql`,
    queries: `${base}queries`,
    void: `${base}.well-known/void`,
    services,
  };
}
