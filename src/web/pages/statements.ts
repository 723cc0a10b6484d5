import type { SavedStatement, StatementsAnswer } from '../../answers/statements.js';
import { form, textField, thingField } from '../forms.js';
import { joined, markup, text, type Content, type Html } from '../html.js';
import type { Page } from '../layout.js';
import { actions, facts, heading, pager, table } from '../parts.js';
import type { View } from '../view.js';

/** A deletion has none of a statement's own fields. */
type Version = Omit<SavedStatement, 'id'> & { version_of: string; deleted?: boolean };

export function statementsPage(
  view: View,
  { statements, total }: StatementsAnswer,
  size: number,
): Page {
  const title = 'Saved statements';
  const rows = statements.map((statement) => [
    ...cellsOf(view, statement),
    [
      authorOf(view, statement),
      markup`<br><a href="${view.at('statements/{id}', statement.id)}">${timeOf(statement.modified)}</a>`,
    ],
  ]);
  return {
    title,
    body: [
      markup`<h1>${title}</h1>`,
      actions([view.href('curate'), 'Enter a statement']),
      form(view.href('statements'), [
        thingField(view, 'taxa', 'Taxon', 'taxon', 'any'),
        thingField(view, 'entities', 'Entity', 'term', 'any'),
        thingField(view, 'publication', 'Publication', 'publication', 'any'),
        textField('author', 'Author', markup`value="${view.given('author')}" placeholder="any"`),
      ]),
      total === 0
        ? markup`<p class="empty">No saved statement passes these filters.</p>`
        : [
            table([...HEADINGS, 'Saved'], rows),
            pager(view, total, size, ['statement', 'statements']),
          ],
    ],
  };
}

export function statementPage(view: View, { statements }: StatementsAnswer): Page {
  const title = 'A saved statement';
  return {
    title,
    body: statements.map((statement) => [
      heading('Statement', title, statement.id),
      facts({
        Subject: named(view, statement.subject),
        Phenotype: phenotypeOf(view, statement),
        Publication: named(view, statement.publication),
        ...detailsOf(view, statement),
        Author: authorOf(view, statement),
        Saved: timeOf(statement.modified),
        Version: statement.version,
      }),
      actions([view.at('statements/{id}/history', statement.id), 'History']),
    ]),
  };
}

export function historyPage(
  view: View,
  { statements, total }: { statements: Version[]; total: number },
  size: number,
): Page {
  const title = 'History of a statement';
  const rows = statements.map((one) => [
    String(one.version),
    ...(one.deleted ? [markup`<em>Deleted</em>`, false, false, false] : cellsOf(view, one)),
    [authorOf(view, one), markup`<br>`, timeOf(one.modified)],
  ]) as Content[][];
  return {
    title,
    body: [
      heading('Statement', title, statements[0]?.version_of),
      table(['Version', ...HEADINGS, 'Saved'], rows),
      pager(view, total, size, ['version', 'versions']),
    ],
  };
}

const HEADINGS = ['Subject', 'Phenotype', 'Publication', 'Details'];

function cellsOf(view: View, statement: Omit<SavedStatement, 'id'>): Content[] {
  const details = Object.entries(detailsOf(view, statement)).flatMap(([name, value]) =>
    value ? markup`<small>${name}</small> ${value}` : [],
  );
  return [
    named(view, statement.subject),
    phenotypeOf(view, statement),
    named(view, statement.publication),
    joined(details, markup`<br>`),
  ];
}

function phenotypeOf(view: View, statement: Omit<SavedStatement, 'id'>): Content {
  const { phenotype, entity, quality, related_entity: related, count, measurement } = statement;
  if (phenotype) return named(view, phenotype);
  return [
    joined([named(view, entity), named(view, quality)]),
    related && [' towards ', named(view, related)],
    count !== undefined && `: ${count}`,
    measurement !== undefined && `: ${measurement}`,
    statement.unit && [' ', named(view, statement.unit)],
  ];
}

function detailsOf(view: View, statement: Omit<SavedStatement, 'id'>): Record<string, Content> {
  const { genes = [] } = statement;
  const texts = Object.entries({
    Name: statement.subject_name,
    Organism: statement.organism,
    Tag: statement.tag,
    'Genetic context': statement.genetic_context,
    Time: statement.time,
    Character: statement.character,
    State: statement.state,
    Comment: statement.comment,
  });
  return {
    Genes: genes.length > 0 && joined(genes.map((id) => named(view, id))),
    ...Object.fromEntries(texts.map(([name, value]) => [name, value && text(value)])),
  };
}

/** An old version may name something that the knowledge base no longer has. */
function named(view: View, id: string | undefined): Content {
  if (id === undefined) return false;
  const found = view.services.lexicon.find(id);
  return found ? view.link({ id: found.id, iri: found.iri, name: found.name }) : text(id);
}

function authorOf(view: View, { author }: { author: string }): Html {
  return markup`<a href="${view.href('statements', { author })}">${author}</a>`;
}

function timeOf(time: string): Html {
  return markup`<time datetime="${time}">${time.slice(0, 16).replace('T', ' ')} UTC</time>`;
}
