import cors from 'cors';
import express, { type Express } from 'express';
import { quote } from '../formats/problem.js';
import { aboutRoutes } from '../http/about-routes.js';
import { cacheAnswers } from '../http/answer-cache.js';
import { curationRoutes } from '../http/curation-routes.js';
import { keepDeadlines } from '../http/deadlines.js';
import { allowCopies, compressAnswers } from '../http/delivery.js';
import { openApi } from '../http/openapi.js';
import { sendProblems } from '../http/problems.js';
import { HttpProblem } from '../http/refusal.js';
import { allowOnly } from '../http/requests.js';
import { serviceRoutes } from '../http/service-routes.js';
import type { Site } from '../http/site.js';
import { sparqlRoute } from '../http/sparql-route.js';
import { dropTrackingTags } from '../http/tracking-tags.js';
import { linkedRoutes } from '../linked/routes.js';
import { sitePages } from '../web/site-pages.js';

export function createApp(site: Site): Express {
  const pages = sitePages(site);
  return express()
    .disable('x-powered-by')
    .disable('etag')
    .set('trust proxy', site.trustProxy)
    .use(keepDeadlines(site.timeoutSeconds), cacheAnswers(site), compressAnswers, allowCopies)
    .use(
      cors({
        methods: ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'],
        exposedHeaders: ['Link', 'Retry-After', 'ETag', 'Location', 'Content-Range'],
        maxAge: 86_400,
      }),
    )
    .use((_, response, next) => {
      response.set('X-Content-Type-Options', 'nosniff');
      next();
    })
    .use(({ path }, _, next) => {
      // A supervisor must still be able to see how it is.
      if (site.metrics.inFlight > site.maxRequests && path !== '/health' && path !== '/metrics')
        throw new HttpProblem(503, 'The server has too many requests in hand. Try again shortly.');
      next();
    })
    .use(dropTrackingTags(site))
    .all(
      '/openapi.json',
      allowOnly('GET', 'HEAD'),
      (_, response) => void response.json(openApi(site)),
    )
    .use(
      curationRoutes(site),
      serviceRoutes(site, pages.service),
      sparqlRoute(site),
      linkedRoutes(site, pages.document),
      aboutRoutes(site, pages.query),
      pages.routes,
    )
    .use(({ path }) => {
      throw new HttpProblem(
        404,
        `There is nothing at ${quote(path, 200)}. ${site.base} lists the routes.`,
      );
    })
    .use(sendProblems(site, pages.problem));
}
