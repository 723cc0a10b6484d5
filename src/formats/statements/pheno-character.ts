import { compositionId, parseComposition, type Composition } from '../../rdf/composition.js';
import type { StatedPhenotype } from '../nexml/study.js';
import { element, escapeXml } from '../xml-text.js';
import {
  draftOf,
  type Draft,
  type Fault,
  type Field,
  type Stated,
  type Statement,
} from './statement.js';

// pheno-xml's <phenotype_character>, which NeXML has inside its states too.

export const CHARACTER_FIELDS: readonly Field[] = [
  'entity',
  'quality',
  'related_entity',
  'count',
  'measurement',
  'unit',
  'comment',
];

export function draftWith(
  phenotype: StatedPhenotype,
  others: readonly Stated[],
  line: number,
  faults: readonly Fault[],
): Draft {
  const { entity, quality, relatedEntity, count, measurement, unit, comment, fault } = phenotype;
  const composed = Object.entries({ entity, quality, related_entity: relatedEntity }).map(
    ([field, value]): Stated => [field, value && compositionId(value)],
  );
  return draftOf(
    [...others, ...composed, ...Object.entries({ count, measurement, unit, comment })],
    line,
    fault ? [...faults, { kind: 'incomplete-composition', message: fault }] : faults,
  );
}

/** `more` is markup for the end of its <quality>. */
export function characterXml(statement: Statement, more = ''): string {
  const { entity, quality, related_entity: related, count, measurement, unit, comment } = statement;
  const holding = (name: string, id: string | undefined): string =>
    id === undefined ? '' : element(name, {}, typeref(parseComposition(id)!));
  const amount =
    (measurement ?? unit) === undefined
      ? ''
      : element('measurement', { value: measurement?.toString() }, holding('unit', unit));
  const parts = [
    comment && element('description', {}, escapeXml(comment)),
    holding('bearer', entity),
    element(
      'quality',
      { count: count?.toString() },
      typeref(parseComposition(quality!)!) + holding('related_entity', related) + amount + more,
    ),
  ];
  return element('phenotype_character', {}, parts.filter(Boolean).join(''));
}

function typeref({ genus, qualifiers }: Composition): string {
  const parts = qualifiers.map(({ relation, filler }) =>
    element('qualifier', { relation }, element('holds_in_relation_to', {}, typeref(filler))),
  );
  return element('typeref', { about: genus }, parts.join(''));
}
