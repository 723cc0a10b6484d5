import type { Service } from '../../services/named-queries.js';
import { markup, type Content, type Html } from '../html.js';
import type { Page } from '../layout.js';
import { actions, section, table } from '../parts.js';
import type { View } from '../view.js';

const OWN = 'This knowledge base’s own';

const GROUPS: readonly (readonly [title: string, routes: RegExp])[] = [
  ['Traits', /^\/(trait|changes|candidates|why|matrix)\b/],
  ['Phenotypes', /^\/phenotypes\b/],
  ['Similarity', /^\/(analyze|compare|score|enrichment)\b/],
  ['Terms and ontologies', /^\/(term|terms|ontologies|mappings|prefixes)\b/],
  ['The build', /^\/(timestamp|problems|validate)\b/],
  ['Data objects and search', /./],
];

/** Every service with its parameters, from the same headers as /openapi.json, and a form to try it. */
export function apiPage(view: View): Page {
  const services = view.site.queries
    .services()
    .toSorted((a, b) => a.route.localeCompare(b.route, 'en'));
  const groupOf = ({ route, ownFile }: Service): string =>
    ownFile ? OWN : GROUPS.find(([, routes]) => routes.test(route))![0];
  return {
    title: 'API',
    body: [
      markup`<h1>API</h1><p class="lead">Every service is a <code>GET</code> that answers with JSON-LD. A suffix such as <code>.ttl</code> or <code>.csv</code>, or an <code>Accept</code> header, gives the same in another format. An unknown id is a 404, and a bad parameter a 400 that names it.</p>`,
      actions(
        [view.href('openapi.json'), 'OpenAPI description'],
        [view.href('context.jsonld'), 'JSON-LD context'],
        [view.href('sparql'), 'SPARQL endpoint'],
      ),
      [OWN, ...GROUPS.map(([title]) => title)].map((title) =>
        section(
          title,
          services
            .filter((service) => groupOf(service) === title)
            .map((service) => entry(view, service)),
        ),
      ),
    ],
  };
}

function entry(view: View, service: Service): Html {
  const { name, route, summary, parameters, post } = service;
  const rows = Object.entries(parameters).map(
    ([key, { summary: meaning, words, required, default: usual }]): Content[] => [
      markup`<label for="${name}-${key}"><code>${key}</code></label>${required && markup` <small>required</small>`}`,
      [meaning, words && markup` <small>${words.join(', ')}</small>`],
      markup`<input id="${name}-${key}" name="${key}" placeholder="${usual}"${required && markup` required`}>`,
    ],
  );
  const formats = service.offers.map((format) => markup`<option>${format.name}</option>`);
  return markup`<details class="file" id="${name}"><summary><code>${route}</code>${post && markup` <span class="badge note">or POST</span>`} <span class="gist">${/^.*?\.(?= [A-Z]|$)/.exec(summary)?.[0] ?? summary}</span></summary>
<form action="${view.href(`api/${name}`)}">${table(['Parameter', 'Meaning', 'Value'], rows)}<div class="ticks"><label>Format <select name="media">${formats}</select></label><a href="${view.href(`queries/${name}`)}">Its SPARQL</a><button>Try it</button></div></form></details>`;
}
