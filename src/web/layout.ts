import type { Response } from 'express';
import { Html, joined, markup, plain, type Content } from './html.js';
import type { Query, View } from './view.js';

type Counts = View['site']['manifest']['counts'];

export interface Page {
  readonly title: string;
  readonly body: Content;
  /** Its JSON-LD, as text. */
  readonly data?: string;
  /** The other forms that its data has. */
  readonly formats?: readonly { name: string }[];
  /** Where its SPARQL is. */
  readonly query?: string;
  readonly hasEditor?: boolean;
  /** An asset that only this page runs. */
  readonly script?: string;
  readonly hasOwnSearch?: boolean;
}

const POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

const FORMAT_NAMES: Record<string, string> = {
  json: 'JSON',
  jsonld: 'JSON-LD',
  ttl: 'Turtle',
  nt: 'N-Triples',
  rdf: 'RDF/XML',
  yaml: 'YAML',
  csv: 'CSV',
  tsv: 'TSV',
  obo: 'OBO',
  nexml: 'NeXML',
  nexus: 'NEXUS',
  'pheno-xml': 'pheno-xml',
  'obd-xml': 'OBD-XML',
  'pheno-syntax': 'pheno-syntax',
};

/** Each tab, with whether the data has anything for it. */
const NAVIGATION: readonly (readonly [
  path: string,
  name: string,
  suits?: (counts: Counts) => boolean,
])[] = [
  ['trait', 'Traits', ({ taxa }) => taxa > 0],
  ['phenotypes', 'Phenotypes', ({ annotations }) => annotations > 0],
  ['phenotypes/summary', 'Characters', ({ annotations }) => annotations > 0],
  ['matrix', 'Matrix', ({ taxa }) => taxa > 0],
  ['browse/disease', 'Diseases', ({ diseases, taxa }) => diseases > 0 && taxa === 0],
  ['browse/gene', 'Genes', ({ genes, taxa }) => genes > 0 && taxa === 0],
  ['analyze/phenotypes', 'Similarity', ({ taxa, genes, diseases }) => taxa + genes + diseases > 0],
  ['ontologies', 'Ontologies'],
  ['sparql', 'SPARQL'],
  ['api', 'API'],
];

export function sendPage(view: View, response: Response, page: Page): void {
  // The SPARQL editor writes styles as it lays its table out. No page has inline scripts.
  response.set(
    'Content-Security-Policy',
    `${POLICY}; style-src 'self'${page.hasEditor ? " 'unsafe-inline'" : ''}`,
  );
  response.type('html').send(layout(view, page).markup);
}

export function searchBox(view: View, id: string, value = ''): Html {
  const { taxa, genes, diseases } = view.site.manifest.counts;
  const kinds = [
    taxa > 0 ? 'Trait' : 'Term',
    taxa > 0 && 'structure, taxon',
    genes > 0 && 'gene',
    diseases > 0 && 'disease',
  ];
  const examples = `${kinds.filter(Boolean).join(', ')} or id`;
  return markup`<form class="search" role="search" action="${view.href('search')}">
    <label class="unseen" for="${id}">Search</label>
    <span class="suggesting"><input id="${id}" name="text" type="search" value="${value}" required autocomplete="off" data-suggest="" data-go placeholder="${id === 'search' ? examples : 'Any name or id'}"></span>
    <button>Search</button>
  </form>`;
}

/** Links to the whole of a page's data, however much of it the page shows. */
export function downloads(view: View, names: readonly string[], more: Query = {}): Content {
  const pairs = view.changed({ limit: undefined, query: undefined, example: undefined, ...more });
  return joined(
    names.map(
      (name) =>
        markup`<a href="${view.href(`${view.path}.${name}`, pairs)}">${FORMAT_NAMES[name]}</a>`,
    ),
    ' · ',
  );
}

function layout(
  view: View,
  { title, body, data, formats = [], query, hasEditor, script, hasOwnSearch }: Page,
): Html {
  const { manifest } = view.site;
  const asset = (name: string): string => view.href(`assets/${name}`);
  const names = formats.map(({ name }) => name).filter((name) => name !== 'html');
  return markup`<!doctype html>
<html lang="en" data-root="${view.root}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${plain(title)}${title !== manifest.title && ` · ${manifest.title}`}</title>
<link rel="icon" href="${asset('icon.svg')}">
${hasEditor && markup`<link rel="stylesheet" href="${asset('yasgui.min.css')}"><link rel="stylesheet" href="${asset('editor.css')}"><script defer src="${asset('yasgui.min.js')}"></script><script type="module" src="${asset('editor.js')}"></script>`}
<link rel="stylesheet" href="${asset('site.css')}">
<link rel="stylesheet" href="${asset('figures.css')}">
<link rel="stylesheet" href="${asset('traits.css')}">
<script type="module" src="${asset('suggest.js')}"></script>
${script && markup`<script type="module" src="${asset(script)}"></script>`}
${data && markup`<script type="application/ld+json">${new Html(data.replaceAll('<', '\\u003c'))}</script>`}
</head>
<body>
<a class="skip" href="#content">Skip to the content</a>
<header><div>
  <a class="brand" href="${view.root}"><img src="${asset('icon.svg')}" alt="" width="26" height="26">${manifest.title}</a>
  <nav aria-label="Site">${NAVIGATION.filter(([, , suits]) => suits?.(manifest.counts) ?? true).map(([path, name]) => markup`<a href="${view.href(path)}"${path === view.path && markup` aria-current="page"`}>${name}</a>`)}</nav>
  ${!hasOwnSearch && searchBox(view, 'site-search')}
</div></header>
<main id="content">
${body}
</main>
<footer><div>
  ${names.length > 0 && markup`<p>This page's data: ${downloads(view, names)}${query && markup` · <a href="${query}">its SPARQL query</a>`}</p>`}
  <p>Built on ${manifest.builtAt.slice(0, 10)} by ${manifest.builtBy} · <a href="${view.href('dumps')}">Sources and dumps</a> · <a href="${view.href('problems')}">Problem log</a> · <a href="${view.href('vocab')}">Vocabulary</a> · <a href="${view.href('curate')}">Enter a statement</a></p>
</div></footer>
</body>
</html>
`;
}
