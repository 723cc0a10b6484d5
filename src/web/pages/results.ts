import type {
  ListedPhenotype,
  PhenotypesAnswer,
  SourceAnswer,
  SummaryAnswer,
  Term,
} from '../../answers/services.js';
import { wholeLengthOf } from '../../services/framed-list.js';
import { citations, evidenceLinks, whyLink } from '../citations.js';
import { characterChart } from '../figures.js';
import { checkbox, choice, form, thingField } from '../forms.js';
import { counted, joined, markup, plain, text, type Content, type Html } from '../html.js';
import { downloads, type Page } from '../layout.js';
import { actions, facts, folded, heading, pager, qualityOf, section, table } from '../parts.js';
import { taxonTree } from '../tree.js';
import type { Query, View } from '../view.js';

type Flat = ListedPhenotype & { subject: Term };
type Results = Partial<PhenotypesAnswer> & { phenotypes?: Flat[]; total: number };

/** The parameters that say how results are shown, and not which. */
const OF_LAYOUT = {
  limit: undefined,
  group: undefined,
  shape: undefined,
  examples: undefined,
  sources: undefined,
};

/** A high taxon has thousands, which would make a page of megabytes. */
const MOST_OF_A_GROUP = 50;

function filters(view: View): Html {
  return form(
    view.href(view.path),
    [
      thingField(view, 'entity', 'Anatomy', 'entity', 'any structure'),
      thingField(view, 'quality', 'Quality', 'quality', 'any quality'),
      thingField(view, 'subject', 'Taxon or gene', 'taxon,gene', 'any'),
      thingField(view, 'pub', 'Publication', 'publication', 'any'),
      choice(view, 'type', 'Of', { '': 'taxa and genes', evo: 'taxa', devo: 'genes' }),
    ],
    [
      checkbox(view, 'parts', 'Parts too'),
      checkbox(view, 'related', 'As a related entity too'),
      checkbox(view, 'inherited', 'From higher taxa too'),
      view.given('attribute') &&
        checkbox(view, 'attribute', 'By attribute', view.given('attribute')),
    ],
  );
}

function titleOf(view: View, noun: string): string {
  const name = (key: string): string | undefined =>
    view.services.lexicon.find(view.given(key) ?? '')?.name;
  const what = [name('entity'), name('quality')].filter(Boolean).join(', ');
  const where = name('subject') ?? name('pub');
  return `${noun}${what && `: ${what}`}${where ? ` in ${where}` : ''}`;
}

function offers(view: View, query: string): Html {
  const cited =
    query === 'phenotypes' &&
    markup` or with papers, characters and states as ${downloads(view, ['csv', 'tsv'], { sources: true })},`;
  return markup`<p class="note">Download all as ${downloads(view, ['csv', 'tsv', 'json', 'ttl'])},${cited} or open the <a href="${view.href(`queries/${query}`, view.changed({ limit: undefined }))}">SPARQL</a>.</p>`;
}

export async function phenotypesPage(
  view: View,
  { phenotypes, subjects = [], total }: Results,
  size: number,
): Promise<Page> {
  const title = titleOf(view, 'Phenotypes');
  const chosen = view.changed(OF_LAYOUT);
  const asked = view.services.lexicon.find(view.given('entity') ?? '');
  const cells = (phenotype: ListedPhenotype, subject: Term): Content[] => {
    const { id, entity, absence, inherited_from: from } = phenotype;
    const holder = from ?? subject;
    const isTaxon = view.services.addresses.typeOf(view.iriOf(holder)) === 'taxon';
    return [
      view.link(entity),
      [
        qualityOf(view, phenotype),
        absence &&
          absence !== 'structure' &&
          markup` <small class="badge">only a ${absence}</small>`,
      ],
      from && view.link(from),
      citations(view, phenotype.sources),
      evidenceLinks(
        id && markup`<a href="${view.at('phenotypes/source/{id}', id)}">source</a>`,
        (id ?? from) && isTaxon && whyLink(view, holder.id, entity.id),
        !id &&
          !from &&
          markup`<a href="${view.href('phenotypes', { subject: subject.id, entity: entity.id, quality: phenotype.quality.id })}">sources</a>`,
      ),
    ];
  };
  const headings = ['Anatomy', 'Quality', 'Stated of', 'Paper', 'Evidence'];
  const groups = subjects.map((subject) => {
    const all = subject.phenotypes;
    const href = (query: Query): string => view.href(view.path, view.changed(query));
    return [
      markup`<h3>${view.link(subject)}${!subject.leaf && markup` <small><a href="${href({ group: subject.id })}">open</a></small>`}</h3>`,
      folded(
        all.slice(0, MOST_OF_A_GROUP),
        (some) =>
          table(
            headings,
            some.map((one) => cells(one, subject)),
          ),
        10,
      ),
      all.length > MOST_OF_A_GROUP &&
        markup`<p class="note">These are ${MOST_OF_A_GROUP} of its ${counted(wholeLengthOf(all), 'phenotype')}. <a href="${href({ ...OF_LAYOUT, subject: subject.id })}">List all its annotations</a>.</p>`,
    ];
  });
  return {
    title,
    body: [
      markup`<h1>${text(title)}</h1>`,
      filters(view),
      asked &&
        view.site.manifest.counts.taxa > 0 &&
        markup`<p class="note">These are the statements about the ${text(asked.name)} and each kind of it. For which taxa have it and which lack it altogether, see <a href="${view.href('trait', { entity: asked.id })}">its loss as a trait</a>.</p>`,
      total === 0
        ? markup`<p class="empty">No annotation passes these filters.${!view.given('parts') && view.given('entity') && ' Try "Parts too".'}</p>`
        : [
            view.given('type') !== 'devo' &&
              !view.given('offset') &&
              (await taxonTree(view, chosen)),
            section('Annotations', [
              offers(view, 'phenotypes'),
              phenotypes
                ? table(
                    ['Taxon or gene', ...headings],
                    phenotypes.map((row) => [view.link(row.subject), ...cells(row, row.subject)]),
                  )
                : groups,
              pager(
                view,
                total,
                size,
                phenotypes ? ['annotation', 'annotations'] : ['taxon or gene', 'taxa and genes'],
              ),
            ]),
            actions([view.href('phenotypes/summary', chosen), 'Summarise by character']),
          ],
    ],
  };
}

export function summaryPage(view: View, { characters, total }: SummaryAnswer, size: number): Page {
  const title = titleOf(view, 'Characters');
  const subject = view.services.lexicon.find(view.given('subject') ?? '');
  const taxa = {
    subject: subject?.kind === 'gene' ? undefined : subject?.id,
    pub: view.given('pub'),
    inherited: view.given('inherited'),
  };
  return {
    title,
    body: [
      markup`<h1>${text(title)}</h1><p class="note">A character is a structure with an attribute, such as its shape. The filters choose the characters, and each shows all the taxa and genes that have it.</p>`,
      filters(view),
      total === 0
        ? markup`<p class="empty">No character passes these filters.</p>`
        : [
            characterChart(view, characters, { taxa }),
            pager(view, total, size, ['character', 'characters']),
            offers(view, 'summary'),
          ],
    ],
  };
}

export function sourcePage(view: View, { phenotype, sources }: SourceAnswer): Page {
  const { subject, entity, quality } = phenotype;
  const cards = sources.map((source) => {
    const id = source.publication_id;
    return markup`<article class="source"><p class="citation"><cite>${id ? view.link({ id, name: source.publication }) : 'No publication is given.'}</cite></p>${facts(
      {
        Character: source.character_text && [
          source.character_number !== undefined && `${source.character_number}. `,
          text(source.character_text),
        ],
        'On the character': source.character_comment && text(source.character_comment),
        State: source.state_text && text(source.state_text),
        'On the state': joined(
          [source.state_comment, source.comment].flatMap((comment) =>
            comment ? text(comment) : [],
          ),
          markup`<br>`,
        ),
        Genotype: source.genotype && view.link(source.genotype),
        Stages: joined(
          [...new Set([source.start_stage?.name, source.end_stage?.name])].filter(Boolean),
          ' to ',
        ),
        Environment: source.environment,
        Tag: source.tag,
        Figures: source.figures.join(', '),
        'Curated by': source.curated_by,
      },
    )}</article>`;
  });
  return {
    title: plain(`${subject.name}: ${entity.name}, ${quality.name}`),
    body: [
      heading('Annotation', [
        view.link(subject),
        ': ',
        view.link(entity),
        ', ',
        qualityOf(view, phenotype),
      ]),
      section(sources.length === 1 ? 'Source' : `${sources.length} sources`, cards),
      actions(
        [
          view.href('phenotypes', { entity: entity.id, quality: quality.id }),
          'All with this phenotype',
        ],
        [
          view.href('trait', { entity: entity.id, quality: quality.id }),
          'As a trait, with candidate genes',
        ],
      ),
    ],
  };
}
