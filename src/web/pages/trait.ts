import type { Presence, TraitAnswer, TraitCounts, TraitNode } from '../../answers/evolution.js';
import type { Term } from '../../answers/services.js';
import { append } from '../../platform/collections.js';
import { whyLink } from '../citations.js';
import { form, thingField } from '../forms.js';
import { counted, joined, markup, number, plain, text, type Content, type Html } from '../html.js';
import { downloads, type Page } from '../layout.js';
import { actions, folded, heading, links, section, table } from '../parts.js';
import { lineage } from '../tree.js';
import type { View } from '../view.js';
import { candidatesFor } from './candidates.js';
import { OF_PRESENCE, changeCard, type Wording } from './changes.js';

/** More siblings than this that are all alike share a line. */
const MOST_ALIKE = 3;
const MOST_CHANGES = 30;
const MOST_LISTED = 300;

const OF_QUALITY: Wording = {
  '0': { words: 'another state', colour: 'otherwise' },
  '1': { words: 'with the trait', colour: 'showing' },
};

const sizeOf = (counts: TraitCounts): number =>
  counts.absent_count + counts.present_count + counts.both_count;

export async function traitPage(view: View, trait: TraitAnswer | undefined): Promise<Page> {
  const filters = form(view.href('trait'), [
    thingField(view, 'entity', 'Anatomy', 'entity', 'a structure'),
    thingField(view, 'quality', 'Quality', 'quality', 'absent'),
    thingField(view, 'taxon', 'Taxon', 'taxon', 'all taxa'),
  ]);
  if (!trait) {
    return {
      title: 'Traits',
      body: markup`<h1>Traits</h1><p class="lead">Who lost a structure, where on the tree, and which genes might have done it.</p>${filters}`,
    };
  }
  const { entity, quality, taxon, kind, changes } = trait;
  const wording = kind === 'presence' ? OF_PRESENCE : OF_QUALITY;
  const state = kind === 'presence' ? 'absent' : quality!.name;
  const size = new Map(trait.nodes.map((node) => [node.taxon.id, sizeOf(node)]));
  const largestFirst = changes.toSorted(
    (a, b) => (size.get(b.taxon.id) ?? 0) - (size.get(a.taxon.id) ?? 0),
  );
  return {
    title: plain(`${entity.name}, ${state}${taxon ? ` in ${taxon.name}` : ''}`),
    body: [
      heading('Trait', [view.link(entity), ', ', text(state), taxon && [' in ', view.link(taxon)]]),
      summary(view, trait),
      filters,
      await tree(view, trait, wording),
      section(
        markup`Where it changes <small>${changes.length}</small>`,
        folded(
          largestFirst.slice(0, MOST_CHANGES),
          (some) => some.map((change) => changeCard(view, change, false, wording)),
          3,
        ),
        [
          'The taxa whose children have no state in common, the largest first. A child stands for the state that its own branches share, which not all its members need have. The taxonomy is no phylogeny, so this does not tell a loss from a gain.',
          changes.length > MOST_CHANGES &&
            ` These are the first ${MOST_CHANGES}. Choose a branch of the tree for its own.`,
        ],
      ),
      await candidatesFor(view, { entity: entity.id, quality: quality?.id }, 'Candidate genes'),
      section(markup`Papers <small>${trait.papers.length}</small>`, papers(view, trait, wording)),
      taxaOf(view, trait),
      actions(
        [
          view.href('changes', { entity: entity.id, taxon: taxon?.id, kind: 'character' }),
          "Changes in studies' own characters",
        ],
        [
          view.href('matrix', { entity: entity.id, taxon: taxon?.id, parts: true }),
          'The matrix of its kinds and parts',
        ],
        [view.href('phenotypes', { entity: entity.id, subject: taxon?.id }), 'All its annotations'],
      ),
    ],
  };
}

function summary(view: View, trait: TraitAnswer): Content {
  const { absent_count: absent, present_count: present, both_count: both, kind } = trait;
  const taxa = (count: number): Html => markup`<b>${counted(count, 'taxon', 'taxa')}</b>`;
  const lesser = trait.lesser_absences.toSorted((a, b) => b.absent_count - a.absent_count);
  const lesserLink = ({ entity, absent_count: count }: (typeof lesser)[number]): Html =>
    markup`<a href="${view.href('trait', { entity: entity.id, taxon: trait.taxon?.id })}">${text(entity.name)}</a> (${number(count)})`;
  return [
    sizeOf(trait) === 0
      ? markup`<p class="empty">No study says this of any taxon${trait.taxon && ' here'}.</p>`
      : kind === 'presence'
        ? markup`<p class="lead">It is absent in ${taxa(absent)} and present in ${taxa(present)}.${both > 0 && markup` In ${taxa(both)} it is both: they are polymorphic, or their sources disagree.`}</p>`
        : markup`<p class="lead">It is so in ${taxa(present)}, and the same characters have another state in ${taxa(absent)}.${both > 0 && markup` Both are said of ${taxa(both)}.`}</p>`,
    lesser.length > 0 &&
      markup`<p class="note">To lack one kind or part of it is not to lack it. Other taxa lack only: ${joined(lesser.slice(0, 8).map(lesserLink))}${lesser.length > 8 && ` and ${number(lesser.length - 8)} more`}.</p>`,
  ];
}

function marks(counts: TraitCounts, wording: Wording): Html {
  const mark = (count: number, { words, colour }: Wording['0']): Html =>
    count > 0
      ? markup`<span class="mark ${colour}" title="${words}: ${counted(count, 'taxon', 'taxa')}">${number(count)}<span class="unseen"> ${words}</span></span>`
      : markup`<span class="mark"></span>`;
  return markup`<span class="marks">${mark(counts.absent_count, wording['0'])}${mark(counts.both_count, { words: 'both', colour: 'both' })}${mark(counts.present_count, wording['1'])}</span>`;
}

/** Where the evidence for one taxon is. */
function evidenceFor(
  view: View,
  { kind, entity }: TraitAnswer,
  taxon: Term,
  label: Content,
): Content {
  return kind === 'presence'
    ? whyLink(view, taxon.id, entity.id, label)
    : markup`<a href="${view.href('phenotypes', { subject: taxon.id, entity: entity.id })}">${label}</a>`;
}

async function tree(view: View, trait: TraitAnswer, wording: Wording): Promise<Content> {
  const [root] = trait.nodes;
  if (!root) return false;
  const below = new Map<string | undefined, TraitNode[]>();
  for (const node of trait.nodes) append(below, node.parent?.id, node);
  const narrowed = ({ id }: Term): string => view.href('trait', view.changed({ taxon: id }));

  function branch(node: TraitNode): Html {
    const { taxon, leaf, value, changes_here: changes } = node;
    const name = leaf
      ? evidenceFor(view, trait, taxon, view.name(taxon))
      : markup`<a href="${narrowed(taxon)}">${view.name(taxon)}</a>`;
    const own =
      !leaf &&
      value &&
      markup` <small>${evidenceFor(view, trait, taxon, 'scored as a whole')}</small>`;
    return markup`<li><div><span class="name">${name}${changes && markup` <b class="changed">◆ changes</b>`}${own}</span>${marks(node, wording)}</div>${branches(below.get(taxon.id) ?? [])}</li>`;
  }

  function branches(nodes: readonly TraitNode[]): Content {
    const groups = new Map<string, TraitNode[]>();
    for (const node of nodes) {
      const only = (['absent_count', 'present_count', 'both_count'] as const).find(
        (key) => node[key] === sizeOf(node),
      );
      append(groups, only ?? 'mixed', node);
    }
    const lines = ['mixed', 'absent_count', 'both_count', 'present_count'].map((key) => {
      const group = groups.get(key) ?? [];
      if (key === 'mixed' || group.length <= MOST_ALIKE) return group.map(branch);
      const sum = group.reduce((all, node) => all + sizeOf(node), 0);
      const counts = { absent_count: 0, present_count: 0, both_count: 0, [key]: sum };
      const [first, second] = group
        .toSorted((a, b) => sizeOf(b) - sizeOf(a))
        .map(({ taxon }) => view.name(taxon));
      return markup`<li class="alike"><details><summary><span class="name">${first}, ${second} and ${number(group.length - 2)} more</span>${marks(counts, wording)}</summary><ul>${group.map(branch)}</ul></details></li>`;
    });
    return nodes.length > 0 && markup`<ul>${lines}</ul>`;
  }

  const legend = [wording['0'], { words: 'both', colour: 'both' }, wording['1']];
  return section(
    'On the tree',
    [
      trait.taxon && (await lineage(view, root.taxon, narrowed)),
      markup`<ul class="legend">${legend.map(({ words, colour }) => markup`<li><span class="mark ${colour}"></span>${words}</li>`)}<li><b class="changed">◆</b> its children differ</li></ul>`,
      markup`<div class="scroll" tabindex="0" role="group" aria-label="The tree"><ul class="tree">${branch(root)}</ul></div>`,
      trait.unplaced.length > 0 &&
        markup`<div class="note">Not in this taxonomy: ${folded(trait.unplaced, (some) => links(view, some), 10)}</div>`,
    ],
    'A mark counts the taxa that studies have scored. Choose a clade to go down it, or a species for its evidence.',
  );
}

function papers(view: View, trait: TraitAnswer, wording: Wording): Content {
  const key = trait.kind === 'presence' ? 'absent_count' : 'present_count';
  const title = (words: string): string => words.replace(/^./, (first) => first.toUpperCase());
  const sorted = trait.papers.toSorted(
    (a, b) => b[key] + b.both_count - a[key] - a.both_count || sizeOf(b) - sizeOf(a),
  );
  const row = (paper: (typeof sorted)[number]): Content[] => {
    const [citation] = view.services.lexicon.get(view.iriOf(paper.source))?.synonyms ?? [];
    return [
      [view.link(paper.source), citation && markup`<br><small>${text(citation)}</small>`],
      paper.absent_count,
      trait.both_count > 0 && paper.both_count,
      paper.present_count,
    ];
  };
  const headings = ['Paper', title(wording['0'].words), 'Both', title(wording['1'].words)];
  return folded(sorted, (some) => table(headings, some.map(row)), 6);
}

function taxaOf(view: View, trait: TraitAnswer): Content {
  const wanted: Presence = trait.kind === 'presence' ? '0' : '1';
  const taxa = trait.taxa.filter(({ value }) => value === wanted || value === '0&1');
  const item = ({ taxon, value }: (typeof taxa)[number]): Html =>
    markup`<li>${view.link(taxon)} <small>${value === '0&1' && 'both · '}${evidenceFor(view, trait, taxon, 'why')}</small></li>`;
  return section(
    markup`${trait.kind === 'presence' ? 'Who lacks it' : 'Who shows it'} <small>${number(taxa.length)}</small>`,
    folded(
      taxa.slice(0, MOST_LISTED),
      (some) => markup`<ul class="columns">${some.map(item)}</ul>`,
      18,
    ),
    markup`${taxa.length > MOST_LISTED && `These are the first ${MOST_LISTED}. `}Download every scored taxon as ${downloads(view, ['csv', 'tsv'])}.`,
  );
}
