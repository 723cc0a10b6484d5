import type { WhyAnswer, WhyStep } from '../../answers/evolution.js';
import { paper } from '../citations.js';
import { form, thingField } from '../forms.js';
import { joined, markup, plain, text, type Content, type Html } from '../html.js';
import type { Page } from '../layout.js';
import { actions, facts, heading, section } from '../parts.js';
import type { View } from '../view.js';

const VALUES = { '0': 'absent', '1': 'present', '0&1': 'both absent and present' };

const RULES = {
  '0': 'Where a structure is absent, so are its kinds, its parts and what develops from it.',
  '1': 'A structure that has any quality is present, and so is what it is a kind of, is part of or develops from.',
};

export function whyPage(view: View, answer: WhyAnswer | undefined): Page {
  if (!answer) return { title: 'Why', body: [markup`<h1>Why</h1>`, forms(view)] };
  return answer.taxon ? cellPage(view, answer) : edgePage(view, answer);
}

function forms(view: View): Content {
  return [
    section(
      'Why does a taxon have or lack a structure?',
      form(view.href('why'), [
        thingField(view, 'taxon', 'Taxon', 'taxon', 'a species'),
        thingField(view, 'entity', 'Anatomy', 'entity', 'a structure'),
      ]),
    ),
    section(
      'Why is one term related to another?',
      form(view.href('why'), [
        thingField(view, 'subject', 'Term', 'term,taxon', 'any term'),
        markup`<div class="field"><label for="relation">Relation</label><input id="relation" name="relation" value="part_of" required></div>`,
        thingField(view, 'target', 'Other term', 'term,taxon', 'any term'),
      ]),
    ),
  ];
}

function cellPage(view: View, { taxon, entity, value, steps }: WhyAnswer): Page {
  const words = value ? VALUES[value] : 'not known';
  const chains = (['0', '1'] as const).map((implied) =>
    section(
      `Why it is ${VALUES[implied]}`,
      chain(
        view,
        steps.filter(({ implies }) => implies === implied),
      ),
      RULES[implied],
    ),
  );
  return {
    title: plain(`${taxon!.name}: ${entity!.name} ${words}`),
    body: [
      heading('Why', [view.link(taxon!), ': ', view.link(entity!), ` ${words}`]),
      !value &&
        markup`<p class="empty">No study says anything of this taxon itself from which either follows. Nothing is passed up or down the taxonomy.</p>`,
      value === '0&1' &&
        markup`<p class="warning">Either the taxon is polymorphic, or its sources disagree.</p>`,
      chains,
      actions(
        [view.href('trait', { entity: entity!.id }), 'Who has it, and who lacks it'],
        [
          view.href('matrix.csv', {
            taxon: taxon!.id,
            entity: entity!.id,
            variable_only: false,
            sources: true,
          }),
          'Every state that bears on it (CSV)',
        ],
      ),
    ],
  };
}

function edgePage(view: View, { subject, relation, target, holds, steps }: WhyAnswer): Page {
  const verb = relation!.name.replaceAll('_', ' ');
  return {
    title: plain(`${subject!.name} ${verb} ${target!.name}`),
    body: [
      heading('Why', [view.link(subject!), ` ${verb} `, view.link(target!)]),
      !holds && markup`<p class="empty">This does not follow from the loaded ontologies.</p>`,
      holds && steps.length === 0 && markup`<p class="done">Every class is a kind of itself.</p>`,
      section('It follows from', chain(view, steps)),
    ],
  };
}

function chain(view: View, steps: readonly WhyStep[]): Content {
  return (
    steps.length > 0 &&
    markup`<ol class="steps">${steps.map((step) => markup`<li>${stepOf(view, step)}</li>`)}</ol>`
  );
}

function stepOf(view: View, step: WhyStep): Content {
  const { kind, subject, relation, target, ontology } = step;
  if (kind === 'state') {
    return [
      markup`${view.link(step.taxon!)} has ${view.link(step.phenotype!)}`,
      facts({
        Paper: paper(view, step) || 'None is given.',
        Character: step.character_text && [
          step.character_number !== undefined && `${step.character_number}. `,
          text(step.character_text),
        ],
        State: step.state_text && text(step.state_text),
      }),
    ];
  }
  const link = (name: string, end: WhyStep['target']): Html =>
    markup`<span class="relation">${name.replaceAll('_', ' ')}</span> ${view.link(end!)}`;
  const said =
    subject && relation && target
      ? [view.link(subject), ' ', link(kind === 'bridge' ? 'is bridged to' : relation.name, target)]
      : text(step.text);
  const origin = ontology
    ? [kind === 'bridge' ? 'by an xref in ' : 'in ', view.link(ontology)]
    : kind === 'composition' || kind === 'phenotype'
      ? 'as a curator composed it'
      : 'a rule of phenokb';
  return joined([said, markup`<small>${origin}</small>`], ' ');
}
