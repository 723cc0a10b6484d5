import type { PublicationAnswer, StudyMatrix } from '../../answers/objects.js';
import type { ProblemsAnswer } from '../../answers/services.js';
import { counted, joined, markup, plain, text, type Content } from '../html.js';
import type { Page } from '../layout.js';
import {
  actions,
  columns,
  elsewhere,
  facts,
  folded,
  heading,
  links,
  section,
  table,
} from '../parts.js';
import type { View } from '../view.js';
import { specimenName } from './objects.js';

export async function publicationPage(view: View, publication: PublicationAnswer): Promise<Page> {
  const { id, label, citation, matrix, otus, genotypes } = publication;
  const title = publication.title ?? label;
  return {
    title: label,
    body: [
      heading('Publication', text(title), id),
      citation && markup`<p class="citation"><cite>${text(citation)}</cite></p>`,
      matrix.length + genotypes.length === 0
        ? markup`<p class="empty">No annotation cites this publication.</p>`
        : actions(
            [view.href('phenotypes', { pub: id }), 'Its phenotypes'],
            [
              view.href('phenotypes/summary', { pub: id }),
              'Its characters, and the genes that share them',
            ],
          ),
      actions(...(await problemLinks(view, matrix))),
      elsewhere(view, publication),
      facts({
        'Curated by': [...new Set(matrix.flatMap(({ curators }) => curators))].join('; '),
        Notes: joined(
          matrix.flatMap(({ comments }) => comments.map(text)),
          markup`<br>`,
        ),
      }),
      matrix.map((study) => [
        section(
          `Matrix${matrix.length > 1 ? `: ${study.label}` : ''}`,
          grid(publication, study),
          `${counted(study.rows.length, 'OTU')} by ${counted(study.characters.length, 'character')}. Braces mark an uncertain cell.`,
        ),
        section(
          markup`Characters <small>${study.characters.length}</small>`,
          characters(view, study),
        ),
      ]),
      section(
        markup`OTUs and specimens <small>${otus.length}</small>`,
        folded(
          otus,
          (some) =>
            table(
              ['OTU', 'Taxon', 'Specimens'],
              some.map((otu) => [
                text(otu.label),
                otu.taxon ? view.link(otu.taxon) : 'none given',
                otu.specimens.map(specimenName).join(', '),
              ]),
            ),
          15,
        ),
      ),
      section(markup`Genotypes <small>${genotypes.length}</small>`, columns(view, genotypes)),
    ],
  };
}

/** What was wrong in each of its files, and so may be missing here. */
async function problemLinks(
  view: View,
  studies: readonly StudyMatrix[],
): Promise<[string, string][]> {
  const found: [string, string][] = [];
  for (const { file } of studies) {
    const { files } = await view.ask<ProblemsAnswer>('problems', { file });
    const count = files[0]?.problems.length ?? 0;
    if (count > 0)
      found.push([
        view.href('problems', { file }),
        `${counted(count, 'problem')} in ${file.replace(/^.*\//, '')}`,
      ]);
  }
  return found;
}

function grid({ otus }: PublicationAnswer, { characters: all, rows }: StudyMatrix): Content {
  const byOtu = new Map(rows.map((row) => [row.otu, row]));
  const lines = otus
    .filter(({ id }) => byOtu.has(id))
    .map((otu) => {
      const [scored, uncertain] = [
        new Set(byOtu.get(otu.id)!.scored),
        new Set(byOtu.get(otu.id)!.uncertain),
      ];
      const cells = all.map(({ states }) => {
        const symbols = (ids: Set<string>): string[] =>
          states.filter(({ id }) => ids.has(id)).map(({ symbol = '•' }) => symbol);
        const [sure, unsure] = [symbols(scored), symbols(uncertain)];
        if (sure.length === 0)
          return markup`<td>${unsure.length > 0 ? `{${unsure.join('')}}` : '?'}`;
        return markup`<td class="s${
          sure.length > 1
            ? 'x'
            : Math.min(
                states.findIndex(({ id }) => scored.has(id)),
                5,
              )
        }">${sure.join('&')}`;
      });
      return markup`<tr><th scope="row">${text(otu.label)}</th>${cells}</tr>\n`;
    });
  const head = all.map(
    ({ character_number: number, label }) =>
      markup`<th scope="col" title="${plain(label)}">${number}</th>`,
  );
  return (
    all.length > 0 &&
    markup`<div class="scroll tall" tabindex="0" role="group" aria-label="The matrix"><table class="grid states"><thead><tr><td></td>${head}</tr></thead><tbody>${lines}</tbody></table></div>`
  );
}

function characters(view: View, study: StudyMatrix): Content {
  return folded(
    study.characters,
    (some) =>
      table(
        ['No.', 'Character', 'States, and their phenotypes'],
        some.map(({ character_number: number, label, states }) => [
          String(number),
          text(label),
          states.map(
            (state) =>
              markup`<div><b>${state.symbol}</b> ${state.label !== state.id && text(state.label)}${state.phenotypes.length > 0 && markup` <small>${links(view, state.phenotypes)}</small>`}</div>`,
          ),
        ]),
      ),
    10,
  );
}
