import type { Term, TreeAnswer } from '../answers/services.js';
import type { Pairs } from '../http/requests.js';
import { append } from '../platform/collections.js';
import { pato } from '../rdf/vocabulary.js';
import { counted, joined, markup, number, plain, text, type Content, type Html } from './html.js';
import { folded, links, section } from './parts.js';
import type { View } from './view.js';

type Node = TreeAnswer['nodes'][number];

/** What one colour stands for. */
interface Key {
  readonly quality: Term;
  readonly isPartial: boolean;
}

/** As many as figures.css has colours for. */
const COLOURS = 6;

/** The taxonomy below the common ancestor, marked with qualities. Each branch leads to its own results. */
export async function taxonTree(view: View, filters: Pairs): Promise<Content> {
  const { nodes, unplaced } = await view.ask<TreeAnswer>('phenotypes-tree', filters);
  const [root] = nodes;
  if (!root) return false;
  const counts = (marks: Node['marks'], { quality, isPartial }: Key): number => {
    const mark = marks.find((one) => one.quality.id === quality.id);
    const partial = mark?.partial_count ?? 0;
    return isPartial ? partial : (mark?.taxon_count ?? 0) - partial;
  };
  // To lack a kind or a part of a structure must not look like lacking it.
  const keys = root.marks
    .flatMap(({ quality }) => [false, true].map((isPartial) => ({ quality, isPartial })))
    .filter((key) => counts(root.marks, key) > 0);
  const shown = keys.slice(0, COLOURS);
  const colourOf = (key: Key, at: number): string => {
    if (key.isPartial) return 'otherwise';
    return view.iriOf(key.quality) === pato.absent ? 'absent' : `c${at}`;
  };
  const nameOf = ({ quality, isPartial }: Key): string =>
    isPartial ? `only a kind or part ${quality.name}` : quality.name;
  const below = new Map<string | undefined, Node[]>();
  for (const node of nodes) append(below, node.parent?.id, node);
  const narrowed = (taxon: Term, quality?: Term): string =>
    view.href(
      view.path,
      view.changed({
        subject: taxon.id,
        group: undefined,
        ...(quality && { quality: quality.id, attribute: undefined }),
      }),
    );

  function branch({ taxon, taxon_count: count, leaf, marks }: Node): Html {
    const chips = shown.map((key, at) => {
      const found = counts(marks, key);
      return found
        ? markup`<a class="mark ${colourOf(key, at)}" href="${narrowed(taxon, key.quality)}" title="${plain(nameOf(key))}: ${counted(found, 'taxon', 'taxa')}" aria-label="${plain(nameOf(key))} in ${counted(found, 'taxon', 'taxa')} of ${taxon.name}">${number(found)}</a>`
        : markup`<span class="mark"></span>`;
    });
    const next = below.get(taxon.id) ?? [];
    return markup`<li><div><span class="name"><a href="${narrowed(taxon)}">${view.name(taxon)}</a>${!leaf && markup` <small>${number(count)}</small>`}</span><span class="marks">${chips}</span></div>${next.length > 0 && markup`<ul>${next.map(branch)}</ul>`}</li>`;
  }

  const others = keys.length - shown.length;
  return section(
    'On the tree',
    [
      await lineage(view, root.taxon, (taxon) => narrowed(taxon)),
      markup`<ul class="legend">${shown.map((key, at) => markup`<li><span class="mark ${colourOf(key, at)}"></span>${text(nameOf(key))}</li>`)}${others > 0 && markup`<li><small>and ${counted(others, 'rarer quality', 'rarer qualities')}</small></li>`}</ul>`,
      markup`<div class="scroll" tabindex="0" role="group" aria-label="The tree"><ul class="tree">${branch(root)}</ul></div>`,
      unplaced.length > 0 &&
        markup`<div class="note">Not in this taxonomy: ${folded(unplaced, (some) => links(view, some), 10)}</div>`,
    ],
    `From the common ancestor of the ${counted(root.taxon_count, 'taxon', 'taxa')} found. A mark counts the taxa with that quality. Choose a branch to go down it.`,
  );
}

/** The taxa above one, from the top. */
export async function lineage(
  view: View,
  { id }: { id: string },
  hrefOf: (taxon: Term) => string,
): Promise<Content> {
  const { ancestors } = await view.ask<{ ancestors: Term[] }>('term-graph', {
    id,
    include: 'is_a',
    down: 0,
  });
  const steps = ancestors
    .toReversed()
    .map((taxon) => markup`<a href="${hrefOf(taxon)}">${view.name(taxon)}</a>`);
  return (
    steps.length > 0 &&
    markup`<nav class="lineage" aria-label="Higher taxa">${joined(steps, ' › ')}</nav>`
  );
}
