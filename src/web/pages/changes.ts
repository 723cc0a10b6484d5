import type { ChangesAnswer, CharacterChange, Side } from '../../answers/evolution.js';
import type { Term } from '../../answers/services.js';
import { checkbox, choice, form, thingField } from '../forms.js';
import { joined, markup, number, plain, text, type Content, type Html } from '../html.js';
import { downloads, type Page } from '../layout.js';
import { links, pager } from '../parts.js';
import type { View } from '../view.js';

const MOST_TAXA = 12;

/** What each value is called, and the class that colours it. */
export type Wording = Record<'0' | '1', { readonly words: string; readonly colour: string }>;

export const OF_PRESENCE: Wording = {
  '0': { words: 'absent', colour: 'absent' },
  '1': { words: 'present', colour: 'present' },
};

export function changesPage(view: View, { changes, total }: ChangesAnswer, size: number): Page {
  const name = (key: string): string | undefined =>
    view.services.lexicon.find(view.given(key) ?? '')?.name;
  const title = `Changes${name('entity') ? `: ${name('entity')}` : ''}${name('taxon') ? ` in ${name('taxon')}` : ''}`;
  const titleOf = ({
    entity,
    character_text: words,
    character_number: at,
  }: CharacterChange): Content =>
    entity
      ? markup`<a href="${view.href('trait', { entity: entity.id })}">${text(entity.name)}</a>, absent or present`
      : text(words ?? `character ${at}`);
  return {
    title: plain(title),
    body: [
      markup`<h1>${text(title)}</h1><p class="note">A character changes at a taxon whose children have no state in common. The taxonomy is no phylogeny, so this does not tell which state came first.</p>`,
      form(
        view.href('changes'),
        [
          thingField(view, 'entity', 'Anatomy', 'entity', 'any structure'),
          thingField(view, 'taxon', 'Taxon', 'taxon', 'all taxa'),
          choice(view, 'kind', 'In', {
            '': 'both kinds',
            presence: 'presence, across studies',
            character: "studies' own characters",
          }),
        ],
        checkbox(view, 'parts', 'Parts too'),
      ),
      total === 0
        ? markup`<p class="empty">Nothing that passes these filters changes on the tree.</p>`
        : [
            changes.map((change) => changeCard(view, change, titleOf(change), OF_PRESENCE)),
            pager(view, total, size, ['change', 'changes']),
            markup`<p class="note">Download all as ${downloads(view, ['csv', 'tsv', 'json', 'ttl'])}.</p>`,
          ],
    ],
  };
}

export function changeCard(
  view: View,
  { taxon, sides }: Pick<CharacterChange, 'taxon' | 'sides'>,
  title: Content,
  wording: Wording,
): Html {
  const isMixed = ({ id }: Term): boolean =>
    sides.filter(({ taxa }) => taxa.some((other) => other.id === id)).length > 1;
  const member = (one: Term): Content => [
    view.link(one),
    one.id === taxon.id && markup` <small>as a whole</small>`,
    isMixed(one) && markup` <small>in part</small>`,
  ];
  const line = ({ value, state_text: words, taxa, publications }: Side): Html => {
    const rest = taxa.slice(MOST_TAXA).map(member);
    return markup`<dt>${value ? markup`<span class="mark ${wording[value].colour}"></span> ${wording[value].words}` : text(words ?? 'a state with no name')}</dt><dd>${joined(taxa.slice(0, MOST_TAXA).map(member))}${rest.length > 0 && markup`<details><summary>and ${number(rest.length)} more</summary>${joined(rest)}</details>`}${publications.length > 0 && markup`<div class="note">${links(view, publications)}</div>`}</dd>`;
  };
  return markup`<article class="source change"><p><b>${view.link(taxon)}</b>${title && [': ', title]}</p><dl>${sides.map(line)}</dl></article>`;
}
