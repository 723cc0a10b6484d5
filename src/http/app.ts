import cors from 'cors';
import express, { type Express } from 'express';
import { quote } from '../formats/problem.js';
import { linkedRoutes } from '../linked/routes.js';
import { aboutRoutes } from './about-routes.js';
import { cacheAnswers } from './answer-cache.js';
import { curationRoutes } from './curation-routes.js';
import { openApi } from './openapi.js';
import { HttpProblem, sendProblems } from './problems.js';
import { allowOnly } from './requests.js';
import { serviceRoutes } from './service-routes.js';
import type { Site } from './site.js';
import { sparqlRoute } from './sparql-route.js';
import { dropTrackingTags } from './tracking-tags.js';

export function createApp(site: Site): Express {
  return express()
    .disable('x-powered-by')
    .disable('etag')
    .use(cacheAnswers(site))
    .use(
      cors({
        methods: ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'],
        exposedHeaders: ['Link', 'Retry-After', 'ETag', 'Location'],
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
      serviceRoutes(site),
      sparqlRoute(site),
      linkedRoutes(site),
      aboutRoutes(site),
    )
    .use(({ path }) => {
      throw new HttpProblem(
        404,
        `There is nothing at ${quote(path, 200)}. ${site.base} lists the routes.`,
      );
    })
    .use(sendProblems(site));
}
