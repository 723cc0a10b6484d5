import { setTimeout } from 'node:timers/promises';
import type { DataObject } from '../../answers/services.js';
import type {
  ComparisonAnswer,
  CorpusName,
  Pair,
  SimilarAnswer,
  SimilarMatch,
} from '../../answers/similarity.js';
import { RequestError } from '../../services/request-error.js';
import { listingMethod } from '../../similarity/profiles.js';
import { choice, form, thingField } from '../forms.js';
import { counted, markup, plain, text, type Content, type Html } from '../html.js';
import type { Page } from '../layout.js';
import { facts, pager, section, table } from '../parts.js';
import type { Query, View } from '../view.js';

const ROUTE = 'analyze/phenotypes';
const MOST_COLUMNS = 60;
const MOST_REASONS = 25;
const MOST_SIMILAR = 5;
const PATIENCE_MS = 15_000;

const MEASURES = {
  '': 'GraphIC',
  resnik: 'Resnik',
  lin: 'Lin',
  jiang_conrath: 'Jiang-Conrath',
  relevance: 'Relevance',
  jaccard: 'Jaccard',
  path: 'Path',
};
const COMBINATIONS = {
  '': 'funSimAvg',
  fun_sim_max: 'funSimMax',
  best_match_average: 'Best-match average',
  median: 'Median',
  symmetric_median: 'Symmetric median',
};

const decimal = (value: number): string => value.toFixed(2);
const expected = (value: number): string =>
  value >= 100 ? value.toFixed(0) : value >= 0.01 ? value.toPrecision(2) : value.toExponential(0);

function item(
  view: View,
  entity: DataObject | undefined,
  quality: DataObject | undefined,
): Content {
  return entity ? [view.link(entity), quality && [', ', text(quality.label)]] : 'nothing';
}

function reasons(view: View, pairs: readonly Pair[]): Content {
  const row = (pair: Pair): Content[] => [
    item(view, pair.query, pair.query_quality),
    pair.score > 0 ? item(view, pair.match, pair.match_quality) : 'none',
    item(view, pair.subsumer, pair.subsumer_quality),
    decimal(pair.ic),
    decimal(pair.score),
  ];
  return table(
    ['Asked for', 'Best match', 'In common', 'IC', 'Score'],
    pairs
      .toSorted((a, b) => b.score - a.score)
      .slice(0, MOST_REASONS)
      .map(row),
  );
}

function matchList(
  view: View,
  matches: readonly SimilarMatch[],
  compared: string,
  opened: number,
  method: Query,
): Content {
  return matches.map(
    (match, rank) =>
      markup`<details class="file"${rank < opened && markup` open`}><summary><b>${text(match.label)}</b> <span class="gist">score ${decimal(match.score)} · ${expected(match.expect)} expected by chance</span></summary>${reasons(view, match.pairs)}<p class="note">${match.pairs.length > MOST_REASONS && `These are the best ${MOST_REASONS} of ${match.pairs.length} pairs. `}<a href="${view.hrefOf(match)}">Its page</a>${compared.length < 1000 && markup` · <a href="${view.at(`compare/${encodeURIComponent(compared)}/{id}`, match.id, method)}">Every phenotype against every other</a>`}</p></details>`,
  );
}

function givenMethod(view: View): Query {
  return Object.fromEntries(
    ['corpus', 'ic', 'subsumers', 'measure', 'combine', 'vague'].map((name) => [
      name,
      view.given(name),
    ]),
  );
}

/** For the page of a taxon, a gene or a disease: the few that are most like it in another corpus. */
export async function similarTo(
  view: View,
  { id }: DataObject,
  corpus: CorpusName,
): Promise<Content> {
  const { measure, combine, ignoresVague } = listingMethod(corpus);
  const method = { measure, combine, vague: !ignoresVague };
  const title = corpus === 'variation' ? 'Clades where the like changes' : `Similar ${corpus}`;
  const query = { subject: id, corpus, ...method };
  const more = view.href(ROUTE, query);
  // The rest of the page is worth having, whatever becomes of the search.
  const matches = await Promise.race([
    view.ask<SimilarAnswer>('analyze', { ...query, limit: MOST_SIMILAR + 1 }).then(
      (answer) => answer.matches,
      // A corpus that has no profiles is refused.
      (error: unknown) => (error instanceof RequestError ? [] : undefined),
    ),
    setTimeout(PATIENCE_MS, undefined, { ref: false }),
  ]);
  if (!matches) {
    return section(
      title,
      markup`<p class="note">They could not be found just now. <a href="${more}">Search for them</a>.</p>`,
    );
  }
  const others = matches.filter((match) => match.score > 0 && match.id !== id);
  return section(
    title,
    matchList(view, others.slice(0, MOST_SIMILAR), id, 0, { ...method, corpus }),
    markup`By their whole profiles. Open one to see why, or <a href="${more}">see more</a>.`,
  );
}

export function analyzePage(view: View, answer: SimilarAnswer | undefined, size: number): Page {
  const { lexicon } = view.services;
  const { counts } = view.site.manifest;
  const subject = lexicon.find(view.given('subject') ?? '');
  const ids = view.pairs
    .filter(([name]) => name === 'input_items')
    .flatMap(([, value]) => value.split(/[\s,+]+/))
    .filter(Boolean);
  const corpora = (['diseases', 'genes', 'taxa'] as const).filter((name) => counts[name] > 0);
  const chosen = (id: string): Html =>
    markup`<label class="tick"><input type="checkbox" name="input_items" value="${id}" checked> ${text(
      id
        .split('|')
        .map((part) => lexicon.find(part)?.name ?? part)
        .join(', '),
    )}</label>`;
  const title =
    subject && answer
      ? `${answer.corpus.replace(/^./, (first) => first.toUpperCase())} like ${subject.name}`
      : 'Search by profile';
  return {
    title,
    body: [
      markup`<h1>${text(title)}</h1><p class="note">A match scores well if its phenotypes share rare classes with those asked for. IC, or information content, is how rare a class is in the corpus.</p>`,
      form(
        view.href(ROUTE),
        [
          ids.length === 0 &&
            thingField(view, 'subject', 'The profile of', 'taxon,gene,disease', 'any name'),
          !subject &&
            markup`<div class="field"><label for="added">${ids.length === 0 ? 'Or a phenotype' : 'Add a phenotype'}</label><span class="suggesting"><input id="added" name="input_items" autocomplete="off" data-suggest="term,phenotype" placeholder="one at a time"></span></div>`,
          choice(view, 'corpus', 'Among', {
            '': answer && !view.given('corpus') ? answer.corpus : 'the usual',
            ...Object.fromEntries(corpora.map((name) => [name, name])),
            ...(counts.taxa > 0 && { variation: 'what changes in clades' }),
          }),
          choice(view, 'measure', 'Measure', MEASURES),
          choice(view, 'combine', 'Combined by', COMBINATIONS),
          counts.annotations > 0 &&
            choice(view, 'subsumers', 'Qualities', {
              '': 'compared',
              entity: 'ignored',
            }),
        ],
        ids.map(chosen),
      ),
      answer && [
        answer.unresolvable_classes.length > 0 &&
          markup`<p class="warning">These are not known, and are left out: ${answer.unresolvable_classes.join(', ')}</p>`,
        answer.total === 0
          ? markup`<p class="empty">There is no phenotype to search with.</p>`
          : [
              matchList(
                view,
                answer.matches,
                subject?.id ?? ids.filter((id) => !answer.unresolvable_classes.includes(id)).join(),
                1,
                givenMethod(view),
              ),
              pager(view, answer.total, size, ['match', 'matches']),
            ],
      ],
    ],
  };
}

export function comparePage(
  view: View,
  { score, scores, corpus, pairs, matrix, total }: ComparisonAnswer,
  size: number,
): Page {
  const names = view.path
    .split('/')
    .slice(1)
    .map((part) =>
      decodeURIComponent(part)
        .split(/[,+]/)
        .map((id) => view.services.lexicon.find(id)?.name ?? id),
    );
  const title = names
    .map((side) => (side.length > 2 ? counted(side.length, 'phenotype') : side.join(' and ')))
    .join(' against ');
  const most = matrix.reduce(
    (top, { cells }) => cells.reduce((own, cell) => Math.max(own, cell.score), top),
    Number.MIN_VALUE,
  );
  const columns = matrix[0]?.cells.slice(0, MOST_COLUMNS) ?? [];
  const cut =
    (matrix[0]?.cells.length ?? 0) > MOST_COLUMNS ? `, and the first ${MOST_COLUMNS} columns` : '';
  const rows = matrix.map(
    ({ query, query_quality: quality, cells }) =>
      markup`<tr><th scope="row">${item(view, query, quality)}</th>${cells.slice(0, MOST_COLUMNS).map((cell) => markup`<td class="h${Math.round((4 * cell.score) / most)}" title="${plain(cell.subsumer?.label ?? '')}">${cell.score.toFixed(1)}`)}</tr>\n`,
  );
  return {
    title,
    body: [
      markup`<h1>${text(title)}</h1>`,
      facts({
        Score: decimal(score),
        'Other ways': Object.entries(scores)
          .map(([name, value]) => `${name.replaceAll('_', ' ')} ${decimal(value)}`)
          .join(' · '),
        'IC among': corpus,
      }),
      section(
        'Best matches',
        reasons(view, pairs),
        pairs.length > MOST_REASONS && `These are the best ${MOST_REASONS} of ${pairs.length}.`,
      ),
      section('Each against each', [
        markup`<div class="scroll tall" tabindex="0" role="group" aria-label="The matrix"><table class="grid heat"><thead><tr><td></td>${columns.map((cell) => markup`<th scope="col"><span>${item(view, cell.match, cell.match_quality)}</span></th>`)}</tr></thead><tbody>${rows}</tbody></table></div>`,
        pager(view, total, size, [`row${cut}`, `rows${cut}`]),
      ]),
    ],
  };
}
