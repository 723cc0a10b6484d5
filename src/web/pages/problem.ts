import { STATUS_CODES } from 'node:http';
import type { ResultsAnswer } from '../../answers/objects.js';
import type { Term } from '../../answers/services.js';
import { markup, text, type Content } from '../html.js';
import type { Page } from '../layout.js';
import { heading, section, table } from '../parts.js';
import type { View } from '../view.js';

const MOST_MATCHES = 20;
const SHORTEST_START = 4;

/** The types that each filter takes. Any other parameter takes a term. */
const TYPES: Readonly<Record<string, string>> = {
  subject: 'taxon,gene',
  taxon: 'taxon',
  group: 'taxon',
  pub: 'publication',
  quality: 'quality',
};

export function problemPage(status: number, detail: string, help: Content = false): Page {
  const title = STATUS_CODES[status] ?? 'Error';
  return {
    title,
    body: [
      heading(`Error ${status}`, title),
      markup`<p class="lead">${detail}</p>`,
      help ||
        (status < 500 &&
          markup`<p>Go back and change it, or search for what you want by name.</p>`),
    ],
  };
}

/** The things that have a name which was given, each linked to the same request with its id. */
export function namesakes(view: View, parameter: string, choices: readonly Term[]): Content {
  const { lexicon } = view.services;
  const rows = choices.map((choice) => {
    const { rank = '', definitions, synonyms } = lexicon.find(choice.id)!;
    return [
      markup`<a href="${view.href(view.path, view.changed({ [parameter]: choice.id }))}">${view.name(choice)}</a>`,
      markup`<code>${choice.id}</code>`,
      text(lexicon.get(rank)?.name ?? definitions[0] ?? synonyms[0] ?? ''),
    ];
  });
  return section('Which do you mean?', table(['Name', 'Id', 'What it is'], rows));
}

/**
 * What may have been meant by a value that names nothing: a synonym, part of a name, or a slip.
 * Each match for a filter leads to the same request with that in its place, and one for `inPath` to its page.
 */
export async function nearMatches(view: View, parameter: string, inPath: string): Promise<Content> {
  const filter = view.given(parameter);
  const type = filter && (TYPES[parameter] ?? 'term');
  const search = async (sought: string): Promise<ResultsAnswer['results']> =>
    (await view.ask<ResultsAnswer>('search', { text: sought, type, limit: MOST_MATCHES })).results;
  const value = (filter ?? inPath).trim();
  let found = await search(value);
  // The search knows nothing of spelling, but the start of a name is usually right. That of an id says little.
  for (const part of value.includes(':') ? [] : [0.75, 0.5]) {
    const start = [...value].slice(0, Math.ceil(value.length * part));
    if (found.length === 0 && start.length >= SHORTEST_START) found = await search(start.join(''));
  }
  const rows = found.map((match) => [
    filter
      ? markup`<a href="${view.href(view.path, view.changed({ [parameter]: match.id }))}">${text(match.label)}</a>`
      : view.link(match),
    match.type,
    markup`<code>${match.id}</code>`,
  ]);
  return section('Did you mean', table(['Name', 'Type', 'Id'], rows));
}
