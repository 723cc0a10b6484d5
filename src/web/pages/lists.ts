import type { ResultsAnswer } from '../../answers/objects.js';
import type { ProblemsAnswer } from '../../answers/services.js';
import { tally } from '../../platform/collections.js';
import { OBJECT_TYPES, type ObjectType } from '../../services/entry.js';
import { choice, form, textField } from '../forms.js';
import { counted, markup, number, text, type Content, type Html } from '../html.js';
import { searchBox, type Page } from '../layout.js';
import { columns, pager, section, table } from '../parts.js';
import type { View } from '../view.js';

const PLURALS: Record<string, string> = {
  term: 'Terms',
  taxon: 'Taxa',
  gene: 'Genes',
  genotype: 'Genotypes',
  phenotype: 'Phenotypes',
  publication: 'Publications',
  disease: 'Diseases',
  article: 'Articles',
};

function tabs(all: readonly (readonly [href: string, label: string, isCurrent: boolean])[]): Html {
  return markup`<nav class="tabs" aria-label="Types">${all.map(([href, label, isCurrent]) => markup`<a href="${href}"${isCurrent && markup` aria-current="page"`}>${label}</a>`)}</nav>`;
}

function loadedTypes({ services: { lexicon } }: View): ObjectType[] {
  return OBJECT_TYPES.filter((type) => lexicon.types.has(type));
}

function traits(view: View, { traits: all = [] }: ResultsAnswer): Content {
  const card = ({ label, url }: (typeof all)[number]): Html =>
    markup`<li><a href="${view.hrefOf({ url })}"><b>${text(label)}</b><br>Which taxa, where on the tree, which genes and which papers</a></li>`;
  return section(
    all.length > 1 ? 'Traits' : 'Trait',
    all.length > 0 && markup`<ul class="questions">${all.map(card)}</ul>`,
  );
}

export function searchPage(view: View, answer: ResultsAnswer | undefined, size: number): Page {
  const title = answer ? `Search: ${answer.search_term}` : 'Search';
  const rows = answer?.results.map((found) => [
    view.link(found),
    found.type,
    !/:[\da-f]{16}$/.test(found.id) && markup`<code>${found.id}</code>`,
    found.match_text !== found.label && text(found.match_text!.replace(/^(.{70}).{2,}/su, '$1…')),
  ]);
  return {
    title,
    hasOwnSearch: true,
    body: [
      markup`<h1>${title}</h1>`,
      searchBox(view, 'search', answer?.search_term),
      answer && [
        !view.given('offset') && traits(view, answer),
        tabs(
          [undefined, ...loadedTypes(view)].map((type) => [
            view.href(view.path, view.changed({ type })),
            type ? PLURALS[type]! : 'All',
            type === view.given('type'),
          ]),
        ),
        answer.total === 0
          ? !answer.traits?.length &&
            markup`<p class="empty">Nothing has that text in its name, id or synonyms.</p>`
          : [
              table(['Name', 'Type', 'Id', 'Matched'], rows!),
              pager(view, answer.total, size, ['match', 'matches']),
            ],
      ],
    ],
  };
}

export function browsePage(view: View, { results, total }: ResultsAnswer, size: number): Page {
  const current = view.path.split('/')[1]!;
  const title = PLURALS[current]!;
  return {
    title,
    body: [
      markup`<h1>${title}</h1>`,
      tabs(
        loadedTypes(view).map((type) => [
          view.href(`browse/${type}`),
          PLURALS[type]!,
          type === current,
        ]),
      ),
      columns(view, results, Infinity),
      pager(view, total, size, [current, title.toLowerCase()]),
    ],
  };
}

export function problemsPage(view: View, { files, total }: ProblemsAnswer, size: number): Page {
  const { error, warning, note } = view.site.manifest.counts.problems;
  const sections = files.map(({ file, problems }) => {
    const badges = [...tally(problems.map(({ severity }) => severity))]
      .sort()
      .map(
        ([severity, count]) =>
          markup` <span class="badge ${severity}">${counted(count, severity)}</span>`,
      );
    const rows = problems.map(({ severity, line, message, count, kind }) => [
      markup`<span class="badge ${severity}">${severity}</span>`,
      line && String(line),
      markup`${text(message)} <small>${kind}</small>`,
      count > 1 && number(count),
    ]);
    return markup`<details class="file"${files.length === 1 && markup` open`}><summary><code>${file}</code>${badges}</summary>${table(['Severity', 'Line', 'Problem', 'Times'], rows)}</details>`;
  });
  return {
    title: 'Problem log',
    body: [
      markup`<h1>Problem log</h1><p>The sources gave ${counted(error, 'error')}, ${counted(warning, 'warning')} and ${counted(note, 'note')}. An error means that something was not loaded. The <a href="${view.href('validate')}">validator</a> checks the ontologies further.</p>`,
      form(view.href('problems'), [
        view.given('file') && textField('file', 'File', markup`value="${view.given('file')}"`),
        choice(view, 'severity', 'Severity', {
          '': 'any',
          error: 'errors',
          warning: 'warnings',
          note: 'notes',
        }),
      ]),
      total === 0 && markup`<p class="empty">No problem passes these filters.</p>`,
      sections,
      pager(view, total, size, ['file', 'files']),
    ],
  };
}
