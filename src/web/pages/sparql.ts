import { readFileSync, readdirSync } from 'node:fs';
import { overviewOf, type Overview } from '../../http/overview.js';
import { badParameter } from '../../http/requests.js';
import { packageFile } from '../../platform/package-files.js';
import { isFullIri } from '../../rdf/iri.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { QueryTemplate } from '../../services/query-template.js';
import { markup, type Html } from '../html.js';
import type { Page } from '../layout.js';
import { section } from '../parts.js';
import type { View } from '../view.js';

interface Example {
  readonly name: string;
  readonly question: string;
  readonly query: string;
}

const FOLDER = packageFile('examples/sparql');

/** The worked examples, made of this knowledge base's own terms. One that it has no term for is left out. */
function examplesFor({ featured }: Overview, base: string): Example[] {
  const slots = new Map(Object.entries(featured).map(([role, iri]) => [role, [iri]]));
  return readdirSync(FOLDER)
    .sort()
    .flatMap((file) => {
      const text = readFileSync(`${FOLDER}/${file}`, 'utf8').replaceAll('\r\n', '\n');
      const template = new QueryTemplate(text, file, 1, () => {
        throw new Error(`${file} may include nothing.`);
      });
      if (![...template.names.keys()].every((name) => slots.has(name))) return [];
      const body = template
        .render(new Map(), slots)
        .replace(/<http:\/\/purl\.obolibrary\.org\/obo\/(\w+)>/g, 'obo:$1');
      // In full, so that the query still holds when it is copied to another tool.
      const prefixes = Object.entries(NAMESPACES)
        .filter(([prefix]) => new RegExp(`\\b${prefix}:`).test(body))
        .map(([prefix, iri]) => `PREFIX ${prefix}: <${isFullIri(iri) ? iri : base + iri}>\n`);
      return {
        name: file.replace(/^\d+-|\.rq$/g, ''),
        question: /^# (.*)/.exec(text)![1]!,
        query: `${prefixes.join('')}\n${body}\n`,
      };
    });
}

export async function sparqlPage(view: View): Promise<Page> {
  const examples = examplesFor(await overviewOf(view.site), view.site.base);
  const wanted = view.given('example');
  const example = wanted === undefined ? examples[0] : examples.find(({ name }) => name === wanted);
  if (wanted !== undefined && !example)
    throw badParameter('example', `must be one of ${examples.map(({ name }) => name).join(', ')}`);
  const list = examples.map(
    ({ name, question }) =>
      markup`<li><a href="${view.href('sparql', { example: name })}"${name === wanted && markup` aria-current="page"`}>${question}</a></li>`,
  );
  return {
    title: 'SPARQL',
    hasEditor: true,
    body: [
      markup`<h1>SPARQL</h1>`,
      editor(view, view.given('query') ?? example?.query ?? ''),
      section('Worked examples', markup`<ol class="examples">${list}</ol>`),
    ],
  };
}

/** A named query, ready to run and to change. */
export function queryPage(view: View, name: string, query: string): Page {
  return {
    title: `The query ${name}`,
    hasEditor: true,
    body: [markup`<h1>The query <code>${name}</code></h1>`, editor(view, query)],
  };
}

/** The prefixes that SPARQL can spell. The built-in ones are first, and so name a namespace that has two. */
function prefixesOf(view: View): Record<string, string> {
  const { namespaces } = view.services.context.prefixes;
  const isBuiltIn = (prefix: string): number => Number(Object.hasOwn(NAMESPACES, prefix));
  return Object.fromEntries(
    [...namespaces]
      .filter(([prefix]) => /^[A-Za-z]([\w.-]*[\w-])?$/.test(prefix))
      .sort(([a], [b]) => isBuiltIn(b) - isBuiltIn(a)),
  );
}

/** A plain form, which the script replaces with YASGUI. */
function editor(view: View, query: string): Html {
  return markup`<p class="note">The endpoint is <code>${view.site.base}sparql</code>. The terms under <code>pk:</code> are in the <a href="${view.href('vocab')}">vocabulary</a>. In the editor, Ctrl+Enter runs the query and Escape leaves it.</p>
<form id="editor" method="post" action="${view.href('sparql')}" data-prefixes="${JSON.stringify(prefixesOf(view))}"><label class="unseen" for="query">Query</label><textarea id="query" name="query" rows="20" spellcheck="false">
${query}</textarea><div class="ticks"><label>Format <select name="media"><option>json</option><option>xml</option><option>csv</option><option>tsv</option><option>ttl</option></select></label><button>Run</button></div></form>`;
}
