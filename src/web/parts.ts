import type { Phenotype } from '../answers/services.js';
import { tally } from '../platform/collections.js';
import { OBO } from '../rdf/vocabulary.js';
import { counted, joined, markup, number, text, type Content, type Html } from './html.js';
import type { Thing, View } from './view.js';

// The pieces that pages are put together from.

const SHOWN_AT_FIRST = 25;

export function heading(kind: string, title: Content, id?: string): Html {
  return markup`<p class="kind">${kind}${id && markup` · <code>${id}</code>`}</p><h1>${title}</h1>`;
}

export function isEmpty(content: Content): boolean {
  return Array.isArray(content) ? content.every(isEmpty) : !content && content !== 0;
}

/** Nothing, if there is nothing to put in it. */
export function section(title: Content, content: Content, note?: Content): Content {
  return (
    !isEmpty(content) &&
    markup`<section><h2>${title}</h2>${note && markup`<p class="note">${note}</p>`}${content}</section>`
  );
}

export function facts(pairs: Readonly<Record<string, Content>>): Content {
  const rows = Object.entries(pairs).filter(([, value]) => !isEmpty(value));
  return (
    rows.length > 0 &&
    markup`<dl>${rows.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`
  );
}

/** On a narrow screen each row becomes a card, with the headings as its labels. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Content {
  const used = headings.flatMap((_, column) =>
    rows.some((row) => !isEmpty(row[column])) ? [column] : [],
  );
  const line = (row: readonly Content[]): Html =>
    markup`<tr>${used.map((column) => markup`<td data-heading="${headings[column]}"${typeof row[column] === 'number' && markup` class="number"`}>${typeof row[column] === 'number' ? number(row[column]) : row[column]}</td>`)}</tr>\n`;
  const head = used.map(
    (column) =>
      markup`<th scope="col"${typeof rows[0]![column] === 'number' && markup` class="number"`}>${headings[column]}</th>`,
  );
  return (
    rows.length > 0 &&
    markup`<table class="cards"><thead><tr>${head}</tr></thead><tbody>${rows.map(line)}</tbody></table>`
  );
}

/** The start of a long list, with the rest folded away. */
export function folded<T>(
  items: readonly T[],
  show: (items: readonly T[]) => Content,
  shown = SHOWN_AT_FIRST,
): Content {
  if (items.length <= shown + 5) return items.length > 0 && show(items);
  return [
    show(items.slice(0, shown)),
    markup`<details><summary>The other ${number(items.length - shown)}</summary>${show(items.slice(shown))}</details>`,
  ];
}

export function links(view: View, things: readonly Thing[]): Content {
  return joined(things.map((thing) => view.link(thing)));
}

/** Things that share a name, as an author's papers of one year do, are told apart by their ids. */
export function columns(view: View, things: readonly Thing[], shown = 36): Content {
  const uses = tally(things.map(({ label, name }) => label ?? name));
  const item = (thing: Thing): Html =>
    markup`<li>${view.link(thing)}${uses.get(thing.label ?? thing.name)! > 1 && markup` <small>${thing.id}</small>`}</li>`;
  return folded(things, (some) => markup`<ul class="columns">${some.map(item)}</ul>`, shown);
}

export function actions(
  ...pairs: readonly (readonly [href: string, label: Content] | false | undefined | '')[]
): Html {
  return markup`<p class="actions">${pairs.map((pair) => pair && markup`<a href="${pair[0]}">${pair[1]}</a>`)}</p>`;
}

/** A quality, with whatever else the phenotype says. */
export function qualityOf(
  view: View,
  { quality, related_entity: related, count, measurement, unit }: Phenotype,
): Content {
  return [
    view.link(quality),
    related && [' towards ', view.link(related)],
    count !== '' && count !== undefined && `: ${count}`,
    measurement !== undefined && `: ${measurement} ${unit?.name ?? ''}`,
  ];
}

/** A value from data that may be an address. Only the web's own schemes are made links. */
export function maybeLink(value: string): Html {
  return /^https?:\/\/\S+$/.test(value)
    ? markup`<a href="${value}" rel="nofollow">${value}</a>`
    : text(value);
}

/** The page that its own database has for a gene, a genotype, a disease or a paper, where its IRI is one. */
export function databaseLink(view: View, thing: Thing): Content {
  const iri = view.iriOf(thing);
  const isElsewhere = !iri.startsWith(view.site.base) && !iri.startsWith(OBO) && URL.canParse(iri);
  return (
    isElsewhere &&
    /^https?:/.test(iri) &&
    markup`<a href="${iri}" rel="nofollow">At ${new URL(iri).hostname.replace(/^www\./, '')}</a>`
  );
}

export function elsewhere(view: View, thing: Thing): Content {
  const link = databaseLink(view, thing);
  return link && markup`<p class="actions">${link}</p>`;
}

/** `what` names the members: the word for one, and the words for several. */
export function pager(
  view: View,
  total: number,
  size: number,
  what: readonly [one: string, many: string],
): Html {
  const offset = Number(view.given('offset') ?? 0);
  const step = (to: number, label: string, rel: string): Html =>
    markup`<a rel="${rel}" href="${view.href(view.path, view.changed({ offset: to || undefined }))}">${label}</a>`;
  const range =
    total > size && offset < total && view.given('limit') !== '0'
      ? `${number(offset + 1)} to ${number(Math.min(offset + size, total))} of `
      : '';
  const beyond = offset > 0 && offset >= total && 'This page is past the end of ';
  return markup`<nav class="pager" aria-label="Pages"><span>${beyond}${range}${counted(total, ...what)}</span>${offset > 0 && step(Math.max(Math.min(offset, total) - size, 0), '← Previous', 'prev')}${offset + size < total && step(offset + size, 'Next →', 'next')}</nav>`;
}
