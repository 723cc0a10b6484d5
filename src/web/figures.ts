import type { Link, SummaryAnswer, Term } from '../answers/services.js';
import { counted, markup, number, plain, text, type Content, type Html } from './html.js';
import type { Query, View } from './view.js';

type Character = SummaryAnswer['characters'][number];

const MOST_NEIGHBOURS = 9;
const BOX_HEIGHT = 26;

/** Characters with their taxa to the left and their genes to the right. Each bar leads to its annotations. */
export function characterChart(
  view: View,
  characters: readonly Character[],
  filters: { taxa?: Query; genes?: Query } = {},
): Content {
  const most = (side: 'taxa' | 'genes'): number =>
    characters.reduce((top, character) => Math.max(top, character[side].count), 1);
  const scales = { taxa: most('taxa'), genes: most('genes') };
  function bar(character: Character, side: 'taxa' | 'genes'): Html {
    const { count } = character[side];
    if (count === 0) return markup`<td class="${side}"><span class="none">0</span></td>`;
    const width = Math.max((100 * count) / scales[side], 1).toFixed(1);
    const href = view.href('phenotypes', {
      ...filters[side],
      type: side === 'taxa' ? 'evo' : 'devo',
      entity: character.entity.id,
      quality: character.character_quality.id,
      attribute: 'only',
    });
    return markup`<td class="${side}"><a href="${href}" aria-label="${counted(count, side === 'taxa' ? 'taxon' : 'gene', side)}: ${plain(character.entity.name)}, ${character.character_quality.name}"><span>${number(count)}</span><svg viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true"><rect width="${width}" height="10"/></svg></a></td>`;
  }
  const rows = characters.map(
    (character) =>
      markup`<tr><th scope="row">${view.link(character.entity)} <span class="attribute">${text(character.character_quality.name)}</span></th>${bar(character, 'taxa')}${bar(character, 'genes')}</tr>\n`,
  );
  return (
    rows.length > 0 &&
    markup`<table class="chart"><thead><tr><th scope="col">Character</th><th scope="col" class="taxa">Taxa</th><th scope="col" class="genes">Genes</th></tr></thead><tbody>${rows}</tbody></table>`
  );
}

interface Place {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

/** A term between its parents and its children: side by side on a wide screen, stacked on a narrow one. */
export function neighbourhood(
  view: View,
  term: Term,
  parents: readonly Link[],
  children: readonly Link[],
): Content {
  if (parents.length + children.length === 0) return false;
  const [above, below] = [parents, children].map((all) =>
    all
      .toSorted((a, b) => Number(b.relation.name === 'is_a') - Number(a.relation.name === 'is_a'))
      .slice(0, MOST_NEIGHBOURS),
  ) as [Link[], Link[]];
  const box = (thing: Term, { x, y, width }: Place, kind = ''): Html => {
    const shape = markup`<title>${plain(thing.name)}</title><rect x="${x}" y="${y}" width="${width}" height="${BOX_HEIGHT}" rx="6"/><text x="${x + width / 2}" y="${y + 17.5}">${fitted(plain(thing.name), width - 12, 6.9)}</text>`;
    return kind
      ? markup`<g class="${kind}">${shape}</g>`
      : markup`<a href="${view.hrefOf(thing)}">${shape}</a>`;
  };
  const edge = (
    { relation }: Link,
    path: string,
    x: number,
    y: number,
    room: number,
    anchor: string,
  ): Html => {
    const kind =
      relation.name === 'is_a' ? 'is-a' : relation.name === 'part_of' ? 'part-of' : 'other';
    return markup`<g class="edge ${kind}"><path d="${path}"/><text x="${x}" y="${y}" text-anchor="${anchor}">${fitted(relation.name.replaceAll('_', ' '), room, 5.8)}</text></g>`;
  };
  const drawing = (kind: string, width: number, height: number, content: Content): Html =>
    markup`<svg class="neighbours ${kind}" viewBox="0 0 ${width} ${height}" role="group" aria-label="The parents and children of ${plain(term.name)}">${content}</svg>`;

  const step = 36;
  const height = Math.max(above.length, below.length) * step + 8;
  const rowY = (index: number, of: number): number => (height - of * step) / 2 + index * step + 5;
  const middle = height / 2;
  const wide = drawing('wide', 1000, height, [
    above.map((link, index) => {
      const y = rowY(index, above.length) + BOX_HEIGHT / 2;
      return [
        edge(
          link,
          `M405 ${middle} C375 ${middle} 385 ${y} 350 ${y} H242 m7 -4 l-7 4 l7 4`,
          254,
          y - 5,
          110,
          'start',
        ),
        box(link.target, { x: 1, y: y - BOX_HEIGHT / 2, width: 240 }),
      ];
    }),
    below.map((link, index) => {
      const y = rowY(index, below.length) + BOX_HEIGHT / 2;
      return [
        edge(
          link,
          `M759 ${y} H650 C615 ${y} 630 ${middle} 596 ${middle} m7 -4 l-7 4 l7 4`,
          752,
          y - 5,
          110,
          'end',
        ),
        box(link.target, { x: 759, y: y - BOX_HEIGHT / 2, width: 240 }),
      ];
    }),
    box(term, { x: 405, y: middle - BOX_HEIGHT / 2, width: 190 }, 'self'),
  ]);

  const selfY = above.length * step + 6;
  const narrow = drawing('narrow', 340, (above.length + below.length + 1) * step + 4, [
    above.map((link, index) => {
      const y = index * step + 4 + BOX_HEIGHT / 2;
      return [
        edge(link, `M12 ${selfY} V${y} H118 m-7 -4 l7 4 l-7 4`, 18, y - 4, 92, 'start'),
        box(link.target, { x: 119, y: y - BOX_HEIGHT / 2, width: 220 }),
      ];
    }),
    below.map((link, index) => {
      const y = selfY + (index + 1) * step + BOX_HEIGHT / 2;
      return [
        edge(
          link,
          `M119 ${y} H12 V${selfY + BOX_HEIGHT + 1} m-4 7 l4 -7 l4 7`,
          18,
          y - 4,
          96,
          'start',
        ),
        box(link.target, { x: 119, y: y - BOX_HEIGHT / 2, width: 220 }),
      ];
    }),
    box(term, { x: 1, y: selfY, width: 240 }, 'self'),
  ]);
  return [wide, narrow];
}

/** SVG text does not wrap, and the server cannot measure it. */
function fitted(label: string, room: number, widthOfLetter: number): string {
  const letters = [...label];
  const most = Math.floor(room / widthOfLetter);
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : label;
}
