import type { Response } from 'express';
import type { Pairs } from '../http/requests.js';
import { shapeOf } from '../services/frame-shape.js';
import { wholeLengthOf } from '../services/framed-list.js';
import { isList, isObject, type Json } from '../services/json.js';
import type { Service } from '../services/named-queries.js';
import { tidied } from './forms.js';
import { markup, number, type Content } from './html.js';
import { downloads, sendPage, type Page } from './layout.js';
import { candidatesPage } from './pages/candidates.js';
import { changesPage } from './pages/changes.js';
import { genericPage } from './pages/generic.js';
import { browsePage, problemsPage, searchPage } from './pages/lists.js';
import { MOST_COLUMNS, matrixPage } from './pages/matrix.js';
import {
  articlePage,
  diseasePage,
  genePage,
  genotypePage,
  phenotypePage,
  taxonPage,
} from './pages/objects.js';
import { ontologiesPage, ontologyPage } from './pages/ontologies.js';
import { publicationPage } from './pages/publication.js';
import { phenotypesPage, sourcePage, summaryPage } from './pages/results.js';
import { analyzePage, comparePage } from './pages/similarity.js';
import { historyPage, statementPage, statementsPage } from './pages/statements.js';
import { termPage } from './pages/term.js';
import { traitPage } from './pages/trait.js';
import { whyPage } from './pages/why.js';
import type { View } from './view.js';

interface ServicePage {
  /** `answer` is the service's JSON, which each page knows the type of. Without this, the page is the plain one. */
  readonly show?: (view: View, answer: never, size: number) => Page | Promise<Page>;
  /** How many members of a paged list it shows. */
  readonly size?: number;
  /** What it asks for besides, unless the request says otherwise. */
  readonly defaults?: (view: View) => Record<string, string>;
  /** What it asks for whatever the request says, since it would not show more. */
  readonly fixed?: (view: View) => Record<string, string>;
  /** Without any of these parameters it shows only its form. */
  readonly needs?: readonly string[];
}

const USUAL_SIZE = 100;
const LARGEST_SIZE = 1000;
const MOST_NODES = 100;

const PAGES: Readonly<Record<string, ServicePage>> = {
  term: { show: termPage },
  phenotypes: {
    show: phenotypesPage,
    size: 50,
    defaults: (view) => ({ shape: view.given('group') ? 'nested' : 'flat', sources: 'true' }),
  },
  summary: { show: summaryPage, size: 50, defaults: () => ({ order: 'shared' }) },
  source: { show: sourcePage },
  taxon: { show: taxonPage, defaults: () => ({ regions: 'true', sources: 'true' }) },
  gene: { show: genePage, defaults: () => ({ sources: 'true' }) },
  genotype: { show: genotypePage, defaults: () => ({ sources: 'true' }) },
  phenotype: { show: phenotypePage },
  disease: { show: diseasePage },
  publication: { show: publicationPage },
  article: { show: articlePage },
  matrix: {
    show: matrixPage,
    needs: ['entity'],
    fixed: (view) => ({
      states: 'false',
      sources: 'false',
      columns: atMost(view.given('columns'), MOST_COLUMNS),
    }),
  },
  trait: { show: traitPage, needs: ['entity'] },
  changes: { show: changesPage, size: 30 },
  candidates: { show: candidatesPage, size: 25, needs: ['entity', 'taxon'] },
  why: { show: whyPage, needs: ['subject', 'target', 'taxon', 'entity'] },
  analyze: { show: analyzePage, size: 10, needs: ['input_items', 'subject'] },
  compare: { show: comparePage, size: 60 },
  'term-graph': { defaults: () => ({ down: '2' }) },
  'phenotypes-tree': {
    fixed: (view) => ({ nodes: atMost(view.given('nodes') ?? '40', MOST_NODES) }),
  },
  problems: { show: problemsPage },
  ontologies: { show: ontologiesPage },
  ontology: { show: ontologyPage },
  search: { show: searchPage, size: 50 },
  'search-form': { show: searchPage, size: 50, needs: ['text'] },
  statements: { show: statementsPage },
  statement: { show: statementPage },
  'statement-history': { show: historyPage },
  browse: { show: browsePage, size: 150 },
};

/** The HTML form of a service's answer. A service with no page of its own gets a plain one. */
export async function sendServicePage(
  view: View,
  response: Response,
  service: Service,
  inPath: Pairs,
): Promise<void> {
  const pairs = tidied(view.pairs, service, view.services);
  // So the address that a form leads to can be bookmarked, and gives the same data in any format.
  if (JSON.stringify(pairs) !== JSON.stringify(view.pairs) && response.req.method !== 'POST') {
    const isByAccept =
      response.req.path === `/${view.path}` && response.req.query.media === undefined;
    return response.redirect(303, view.href(isByAccept ? view.path : `${view.path}.html`, pairs));
  }
  const own = PAGES[service.name];
  if (own?.show && own.needs?.every((name) => !view.given(name))) {
    // A bare form has no data, and so no other forms.
    response.removeHeader('Link');
    return sendPage(view, response, await own.show(view, undefined as never, 0));
  }

  const limit = atMost(view.given('limit') ?? String(own?.size ?? USUAL_SIZE), LARGEST_SIZE);
  const defaults = Object.entries(own?.defaults?.(view) ?? {}).filter(
    ([name]) => !view.given(name),
  );
  const fixed = { ...own?.fixed?.(view), ...(service.paged && { limit }) };
  const given: Pairs = [
    ...inPath,
    ...pairs.filter(([name]) => !Object.hasOwn(fixed, name)),
    ...defaults,
    ...Object.entries(fixed),
  ];
  const { json: answer, shown } = await view.excerpt(service, given);
  const size = shown ?? Math.max(Number(limit), 1);
  const page = own?.show
    ? await own.show(view, answer as never, size)
    : genericPage(view, service, answer, shapeOf(service.frame.template)!, size, [
        ...defaults,
        ...Object.entries(own?.fixed?.(view) ?? {}),
      ]);
  const context = `${view.site.base}context.jsonld`;
  sendPage(view, response, {
    data: JSON.stringify(
      isObject(answer)
        ? { '@context': context, ...answer }
        : { '@context': context, '@graph': answer },
    ),
    formats: service.offers,
    query: view.href(`queries/${service.name}`, [...inPath, ...view.changed({ limit: undefined })]),
    ...page,
    body: [cutsIn(view, answer), page.body],
  });
}

/** Text that is no number stays, for the service to refuse. */
function atMost(given: string | undefined, most: number): string {
  return given === undefined || Number(given) > most ? String(most) : given;
}

/** Tells of the lists that were too long to be read whole for a page. */
function cutsIn(view: View, answer: Json): Content {
  const cuts = new Map<string, string>();
  const visit = (json: Json | undefined, key: string): void => {
    if (isObject(json)) for (const name in json) visit(json[name], name);
    if (!isList(json)) return;
    if (wholeLengthOf(json) > json.length)
      cuts.set(
        key,
        `${number(json.length)} of ${number(wholeLengthOf(json))} ${key.replaceAll('_', ' ')}`,
      );
    for (const member of json) visit(member, key);
  };
  visit(answer, 'results');
  return (
    cuts.size > 0 &&
    markup`<p class="note">This page is made from only the first ${[...cuts.values()].join(', and ')}. All are in its ${downloads(view, ['json'])}.</p>`
  );
}
