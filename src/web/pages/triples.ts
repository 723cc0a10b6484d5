import { PAGE_SIZE, POSITIONS, hydra, unskolemised, type Asked } from '../../linked/index.js';
import { compareText } from '../../platform/collections.js';
import type { Graph } from '../../rdf/graph.js';
import { linkOf } from '../../rdf/links.js';
import { isBlank, isLiteral, textOf, type Term } from '../../rdf/term.js';
import { dcterms, foaf, owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import { form } from '../forms.js';
import { counted, joined, markup, plain, text, type Content } from '../html.js';
import type { Page } from '../layout.js';
import { actions, folded, heading, section, table } from '../parts.js';
import type { View } from '../view.js';

function show(view: View, graph: Graph, term: Term): Content {
  if (isLiteral(term)) return text(textOf(term));
  if (isBlank(term)) {
    const link = linkOf(graph, term);
    if (link) return [show(view, graph, link[0]), ' some ', show(view, graph, link[1])];
    const said = [...graph.properties(term)].filter(([predicate]) => predicate !== rdf.type);
    return said.length === 0
      ? markup`<small>a blank node</small>`
      : joined(
          said.map(([predicate, objects]) => [
            markup`<small>${predicate.replace(/.*[#/]/, '')}</small> `,
            joined(objects.map((object) => (isBlank(object) ? '…' : show(view, graph, object)))),
          ]),
          ' ',
        );
  }
  const { lexicon, context } = view.services;
  const id = context.compact(term);
  const name = lexicon.get(term)?.name ?? graph.objects(term, rdfs.label).map(textOf)[0] ?? id;
  if (term.startsWith(`${view.site.base}vocab#`)) return view.link({ id, name, url: term });
  const isOurs =
    lexicon.get(term) !== undefined ||
    term.startsWith(view.site.base) ||
    graph.objects(term, rdfs.label).length > 0;
  return isOurs ? view.link({ id, name, iri: term }) : id;
}

export function resourcePage(view: View, [graph]: readonly Graph[]): Page {
  const all = [...graph!.triples()];
  const [, , iri] = all.find(([, predicate]) => predicate === foaf.primaryTopic)!;
  const { context, addresses, lexicon } = view.services;
  const title =
    lexicon.get(iri)?.name ??
    graph!.objects(iri, rdfs.label).map(textOf)[0] ??
    context.compact(iri);
  const said = [...graph!.properties(iri)].filter(
    ([predicate]) => predicate !== foaf.isPrimaryTopicOf,
  );
  const incoming = all.filter(
    ([subject, predicate, object]) =>
      object === iri && subject !== iri && !isBlank(subject) && predicate !== foaf.primaryTopic,
  );
  const type = addresses.typeOf(iri);
  return {
    title: plain(title),
    body: [
      heading(type, text(title), iri),
      actions(
        !addresses.pathOf(iri).startsWith('resource/') && [view.hrefOf({ iri }), 'Its own page'],
        [view.href('fragments', { object: iri }), 'All that leads to it'],
      ),
      table(
        ['Property', 'Value'],
        said.map(([predicate, objects]) => [
          show(view, graph!, predicate),
          folded(objects, (some) =>
            joined(
              some.map((object) => show(view, graph!, object)),
              markup`<br>`,
            ),
          ),
        ]),
      ),
      section(
        'What leads to it',
        folded(incoming, (some) =>
          table(
            ['Subject', 'Property'],
            some.map(([subject, predicate]) => [
              show(view, graph!, subject),
              show(view, graph!, predicate),
            ]),
          ),
        ),
      ),
    ],
  };
}

export function fragmentPage(
  view: View,
  [data, metadata]: readonly Graph[],
  { pairs }: Asked,
): Page {
  const valueOf = (key: Term): Term | undefined =>
    [...metadata!.triples()].find(([, predicate]) => predicate === key)?.[2];
  const fields = POSITIONS.map(
    (name) =>
      markup`<div class="field"><label for="${name}">${name}</label><input id="${name}" name="${name}" value="${pairs.find(([key]) => key === name)?.[1]}" placeholder="any"></div>`,
  );
  const step = (key: Term, label: string): Content =>
    valueOf(key) && markup`<a href="${view.hrefOf({ url: valueOf(key) })}">${label}</a>`;
  // A CURIE is an IRI too by its syntax, so the pattern is valid and matches nothing.
  const expanded = pairs.map(([name, value]): [string, string] => [
    name,
    (name !== 'page' && view.services.lexicon.find(value)?.iri) || value,
  ]);
  return {
    title: 'Triple Pattern Fragments',
    body: [
      markup`<h1>Triple Pattern Fragments</h1><p class="note">Give full IRIs, and literals in double quotes. A client such as Comunica can answer SPARQL from these pages.</p>`,
      form(view.href('fragments'), fields),
      [...data!.triples()].length === 0 &&
        expanded.some(([, value], index) => value !== pairs[index]![1]) &&
        markup`<p class="empty">An id is not an IRI. <a href="${view.href('fragments', expanded)}">Use the full IRIs</a>.</p>`,
      table(
        ['Subject', 'Predicate', 'Object'],
        [...data!.triples()].map((triple) =>
          triple.map((term) =>
            isBlank(unskolemised(term, view.site.base))
              ? markup`<a href="${view.hrefOf({ url: term })}"><small>a blank node</small></a>`
              : show(view, data!, term),
          ),
        ),
      ),
      markup`<nav class="pager" aria-label="Pages"><span>${counted(Number(textOf(valueOf(hydra.totalItems)!)), 'triple')}, ${PAGE_SIZE} to a page</span>${step(hydra.previous, '← Previous')}${step(hydra.next, 'Next →')}</nav>`,
    ],
  };
}

export function vocabularyPage(view: View, [graph]: readonly Graph[]): Page {
  const iri = `${view.site.base}vocab`;
  const first = (subject: Term, key: Term): string =>
    graph!.objects(subject, key).map(textOf)[0] ?? '';
  const ofType = (type: Term): Term[] => graph!.subjectsOfType(type).sort(compareText);
  const listed = (type: Term): Content =>
    markup`<dl class="vocabulary">${ofType(type).map((term) => {
      const name = term.slice(iri.length + 1);
      const articles = graph!
        .objects(term, rdfs.seeAlso)
        .map(
          (article) =>
            markup` <small>See ${view.link({ id: article, iri: article, name: first(article, dcterms.title) })}.</small>`,
        );
      return markup`<dt id="${name}"><code>pk:${name}</code></dt><dd>${first(term, rdfs.comment)}${articles}</dd>`;
    })}</dl>`;
  return {
    title: first(iri, dcterms.title),
    body: [
      heading('Vocabulary', first(iri, dcterms.title), `${iri}#`),
      markup`<p class="lead">${first(iri, dcterms.description)}</p>`,
      actions(
        ...ofType(owl.NamedIndividual).map(
          (article) => [view.hrefOf({ iri: article }), first(article, dcterms.title)] as const,
        ),
      ),
      section('Classes', listed(rdfs.Class)),
      section('Properties', listed(rdf.Property)),
    ],
  };
}
