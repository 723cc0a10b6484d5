import type { MatrixAnswer } from '../../answers/services.js';
import { whyLink } from '../citations.js';
import { checkbox, form, thingField } from '../forms.js';
import { counted, markup, plain, text, type Content } from '../html.js';
import { downloads, type Page } from '../layout.js';
import { pager } from '../parts.js';
import type { View } from '../view.js';

export const MOST_COLUMNS = 200;

/** Each has a sign as well as a colour. */
const VALUES = {
  '1': { kind: 'present', sign: '1', words: 'present' },
  '0': { kind: 'absent', sign: '0', words: 'absent' },
  '0&1': { kind: 'both', sign: '±', words: 'both, by different states' },
} as const;

export function matrixPage(view: View, matrix: MatrixAnswer | undefined, size: number): Page {
  const title = `Presence and absence${matrix ? `: ${matrix.entity.name}` : ''}${matrix?.taxon ? ` in ${matrix.taxon.name}` : ''}`;
  return {
    title,
    body: [
      markup`<h1>${title}</h1><p class="note">Inferred across all studies. A structure that has any quality is present, and so is what it is part of. One that is absent has no parts.</p>`,
      form(
        view.href('matrix'),
        [
          thingField(view, 'entity', 'Anatomy', 'entity', 'a structure'),
          thingField(view, 'taxon', 'Taxon', 'taxon', 'all taxa'),
        ],
        [
          checkbox(view, 'parts', 'Parts too'),
          checkbox(view, 'variable_only', 'Structures that do not vary too', 'false'),
        ],
      ),
      matrix &&
        (matrix.total === 0
          ? markup`<p class="empty">No structure here is both present and absent. Try its parts, or those that do not vary.</p>`
          : heatMap(view, matrix, size)),
    ],
  };
}

function heatMap(
  view: View,
  { entities, column_count: width = 0, taxa, total }: MatrixAnswer,
  size: number,
): Content {
  const shown = entities.slice(0, MOST_COLUMNS);
  const by = `by ${shown.length < width ? `the first ${shown.length} of ` : ''}${counted(width, 'structure')}`;
  const rows = taxa.map((taxon) => {
    const values = new Map(taxon.cells.map(({ entity, value }) => [entity.id, VALUES[value]]));
    const cells = shown.map(({ id, name }) => {
      const value = values.get(id);
      return value
        ? markup`<td class="${value.kind}" title="${plain(name)}: ${value.words}">${whyLink(view, taxon.id, id, value.sign)}`
        : markup`<td>`;
    });
    return markup`<tr><th scope="row">${view.link(taxon)}</th>${cells}</tr>\n`;
  });
  return [
    markup`<ul class="legend">${Object.values(VALUES).map(({ kind, sign, words }) => markup`<li><span class="mark ${kind}">${sign}</span>${words}</li>`)}<li><span class="mark unknown"></span>not known</li></ul>`,
    markup`<div class="scroll tall" tabindex="0" role="group" aria-label="The matrix"><table class="grid heat"><thead><tr><td></td>${shown.map((entity) => markup`<th scope="col"><span><a href="${view.href('trait', { entity: entity.id, taxon: view.given('taxon') })}" title="${entity.id}">${text(entity.name)}</a></span></th>`)}</tr></thead><tbody>${rows}</tbody></table></div>`,
    pager(view, total, size, [`taxon, ${by}`, `taxa, ${by}`]),
    markup`<p class="note">Each cell leads to why it is so. Download all as ${downloads(view, ['nexus', 'nexml', 'json'])} · ${downloads(view, ['csv', 'tsv'], { names: true })}, or with a row for each paper, character and state as ${downloads(view, ['csv', 'tsv'], { sources: true })}. Or open the <a href="${view.href('queries/matrix', view.changed({ limit: undefined }))}">SPARQL</a>.</p>`,
  ];
}
