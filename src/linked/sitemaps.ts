import { Router, type Request, type Response } from 'express';
import { element, escapeXml } from '../formats/xml-text.js';
import { isUnchanged } from '../http/representing.js';
import { allowOnly } from '../http/requests.js';
import type { Site } from '../http/site.js';

const URLS_A_SITEMAP = 10_000;
const NAMESPACE = { xmlns: 'http://www.sitemaps.org/schemas/sitemap/0.9' };
const PAGES = ['', 'ontologies', 'vocab', 'problems', 'api', 'dumps'];

/** Routes whose every combination of parameters is another page, so that a crawl of them has no end. */
const ENDLESS = [
  'phenotypes?',
  'phenotypes.',
  'phenotypes/summary?',
  'phenotypes/summary.',
  'phenotypes/tree',
  'matrix',
  'analyze/',
  'compare/',
  'search',
  'term/search',
  'sparql?',
  'queries/',
  'ontologies/*/download',
];

/** robots.txt, and sitemaps of everything that has a page. */
export function sitemapRoutes(site: Site): Router {
  const { base, manifest } = site;
  const reply = (request: Request, response: Response, type: string, text: () => string): void => {
    if (!isUnchanged(site, request, response, type)) response.type(type).send(text());
  };
  const xml = (root: string, member: string, urls: readonly string[]): string => {
    const members = urls.map(
      (url) =>
        `\n${element(member, {}, element('loc', {}, escapeXml(url)) + element('lastmod', {}, manifest.builtAt))}`,
    );
    return `<?xml version="1.0" encoding="UTF-8"?>\n${element(root, NAMESPACE, `${members.join('')}\n`)}\n`;
  };
  const count = (): number => Math.ceil(site.services().lexicon.entries.length / URLS_A_SITEMAP);

  return Router()
    .all('/robots.txt', allowOnly('GET', 'HEAD'), (request, response) => {
      const rules = ENDLESS.map((path) => `Disallow: ${new URL(base).pathname}${path}\n`);
      reply(
        request,
        response,
        'text/plain',
        () => `User-agent: *\n${rules.join('')}\nSitemap: ${base}sitemap.xml\n`,
      );
    })
    .all('/sitemap.xml', allowOnly('GET', 'HEAD'), (request, response) => {
      const urls = Array.from({ length: count() }, (_, index) => `${base}sitemap-${index + 1}.xml`);
      reply(request, response, 'application/xml', () => xml('sitemapindex', 'sitemap', urls));
    })
    .all(/^\/sitemap-([1-9]\d*)\.xml$/, allowOnly('GET', 'HEAD'), (request, response, next) => {
      const number = Number(request.params[0]);
      if (number > count()) return next();
      reply(request, response, 'application/xml', () => {
        const { lexicon, addresses } = site.services();
        const things = lexicon.entries.slice(
          (number - 1) * URLS_A_SITEMAP,
          number * URLS_A_SITEMAP,
        );
        return xml('urlset', 'url', [
          ...(number === 1 ? PAGES.map((path) => base + path) : []),
          ...things.map(({ iri }) => addresses.urlOf(iri)),
        ]);
      });
    });
}
