import type { HomologyAnswer, Link, SummaryAnswer, TermAnswer } from '../../answers/services.js';
import { append } from '../../platform/collections.js';
import { characterChart, neighbourhood } from '../figures.js';
import { hierarchy } from '../hierarchy.js';
import { counted, joined, markup, text, type Content } from '../html.js';
import type { Page } from '../layout.js';
import { actions, facts, folded, heading, links, maybeLink, section, table } from '../parts.js';
import type { View } from '../view.js';

const MOST_CHARACTERS = 15;

export async function termPage(view: View, term: TermAnswer): Promise<Page> {
  const { id, name } = term;
  const { lexicon } = view.services;
  const entry = lexicon.find(id)!;
  const type = lexicon.typeOf(entry);
  const isClass = type === 'term' && term.kind === 'term' && entry.kind !== 'stage';
  // Every quality has an attribute, and nothing else has.
  const filter = entry.attribute ? { quality: id } : { entity: id, parts: true };
  const { characters = [], total = 0 } = isClass
    ? await view.ask<SummaryAnswer>('summary', {
        ...filter,
        order: 'shared',
        limit: MOST_CHARACTERS,
      })
    : {};
  const { homologies = [] } = isClass
    ? await view.ask<HomologyAnswer>('term-homology', { id })
    : {};
  const some =
    total > MOST_CHARACTERS &&
    markup` These are ${MOST_CHARACTERS} of <a href="${view.href('phenotypes/summary', filter)}">${counted(total, 'character')}</a>.`;

  return {
    title: name,
    script: 'hierarchy.js',
    body: [
      heading(
        term.kind === 'relation'
          ? 'Relation'
          : entry.kind === 'composition'
            ? 'Post-composition'
            : 'Term',
        view.name(term),
        id,
      ),
      term.obsolete &&
        markup`<p class="warning">This term is obsolete.${term.replaced_by.length > 0 && [' It is replaced by ', links(view, term.replaced_by), '.']}${term.consider.length > 0 && [' Consider ', links(view, term.consider), '.']}</p>`,
      term.definition && markup`<p class="lead">${text(term.definition)}</p>`,
      actions(
        characters.length > 0 && [view.href('phenotypes', filter), 'Phenotypes'],
        !entry.attribute &&
          characters.some(({ taxa }) => taxa.count > 0) && [
            view.href('matrix', { entity: id, parts: true, variable_only: false }),
            'Presence and absence',
          ],
        !entry.attribute &&
          characters.length > 0 && [
            view.href('trait', { entity: id }),
            'Its loss, and candidate genes',
          ],
        type !== 'term' && [view.hrefOf(term), `Its page as a ${type}`],
        view.site.manifest.counts.diseases > 0 &&
          entry.kind === 'term' &&
          isClass && [view.at('phenotype/{id}', id), 'Diseases and genes'],
      ),
      section('Neighbourhood', neighbourhood(view, term, term.parents, term.children)),
      section('Kinds and parts', term.children.length > 0 && (await hierarchy(view, term))),
      section('Characters', characterChart(view, characters), [
        `How many taxa vary in it${entry.attribute ? '' : ' and its parts'}, and how many genes change it.`,
        some,
      ]),
      section(
        'Homologies',
        table(
          ['In', 'It is', 'Of', 'Evidence', 'Source'],
          homologies.map(({ subject, target, source, negated }) => [
            view.link(subject.taxon),
            [negated ? 'not homologous to ' : 'homologous to ', view.link(target.entity)],
            view.link(target.taxon),
            source.evidence?.name,
            text(source.publication),
          ]),
        ),
      ),
      section('Details', details(view, term)),
    ],
  };
}

function details(view: View, term: TermAnswer): Content {
  const lines = (items: readonly Content[]): Content => joined(items, markup`<br>`);
  return facts({
    Synonyms: joined(
      term.synonyms.map(({ name, scope }) => [
        text(name),
        scope !== 'EXACT' && markup` <small>${scope.toLowerCase()}</small>`,
      ]),
    ),
    Comment: lines(term.comments.map(text)),
    Articles: links(view, term.articles),
    Parents: byRelation(view, term.parents, (relation) => relation),
    Children: byRelation(view, term.children, (relation) =>
      relation === 'is a' ? 'kinds' : relation === 'part of' ? 'parts' : `${relation} this`,
    ),
    'Union of': links(view, term.union_of),
    'Equivalent to': links(view, term.equivalent_to),
    'Disjoint from': links(view, term.disjoint_from),
    Rank: term.rank?.name,
    'Definition from': joined(term.definition_xrefs.map(maybeLink)),
    Xrefs: joined(
      term.xrefs.map((xref) => {
        const known = view.services.lexicon.find(xref);
        return known ? view.link({ ...known, name: xref }) : maybeLink(xref);
      }),
    ),
    Subsets: term.subsets.join(', '),
    'Former ids': term.alt_ids.join(', '),
    Properties: lines(
      term.property_values.map(({ property, value, target }) => [
        markup`<small>${property.name.replace(/^\w+:/, '').replaceAll('_', ' ')}</small> `,
        target && target.id !== target.name
          ? view.link(target)
          : maybeLink(target?.id ?? String(value)),
      ]),
    ),
  });
}

function byRelation(
  view: View,
  all: readonly Link[],
  label: (relation: string) => string,
): Content {
  const groups = new Map<string, Link['target'][]>();
  for (const { relation, target } of all)
    append(groups, relation.name.replaceAll('_', ' '), target);
  return [...groups].map(
    ([relation, targets]) =>
      markup`<div><small>${label(relation)}</small> ${folded(targets, (some) => links(view, some))}</div>`,
  );
}
