import { compositionId, parseComposition } from '../../rdf/composition.js';
import { reportUnloaded } from '../nexml/content.js';
import { BrokenFileError, quote, type Problem } from '../problem.js';
import type { Bytes } from '../text.js';
import { element, escapeXml } from '../xml-text.js';
import { attribute, child, readXml, textIn, type Element } from '../xml.js';
import {
  asGenotype,
  draftOf,
  faultOf,
  pairsOf,
  withoutUsualType,
  type Draft,
  type Fault,
  type Stated,
  type Statement,
  type StatementFile,
} from './statement.js';

/** The relations by which OBD gives a subject a phenotype. */
const HAS_PHENOTYPE = /(?:^|:)(?:influences|exhibits|occurs_with|has_phenotype)$|^RO:0002200$/;
const INHERES_IN = /(?:^|:)inheres_in$|^RO:0000052$/;
const TOWARDS = /(?:^|:)towards$|^RO:0002503$/;
const SOURCE = 'oban:has_data_source';
const OWN = 'phenokb:';

const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};

/** OBDAPI escapes each `about` twice. */
function about(found: Element | undefined): string | undefined {
  return attribute(found, 'about')?.replace(
    /&(lt|gt|amp|quot|apos);/g,
    (_, name: string) => ENTITIES[name]!,
  );
}

export async function readObdXml(bytes: Bytes): Promise<StatementFile> {
  const drafts: Draft[] = [];
  const problems: Problem[] = [];
  await readXml(bytes, {
    open(root, parent) {
      if (!parent && root.name !== 'Statements')
        throw new BrokenFileError('The root element must be <Statements>.', root.line);
      return parent !== undefined;
    },
    close(found, parent) {
      if (parent && found.name === 'LinkStatement') drafts.push(draftOfLink(found));
      else if (parent) reportUnloaded(found, parent, (problem) => problems.push(problem));
    },
  });
  return { drafts, problems };
}

function draftOfLink(link: Element): Draft {
  const pairs: Stated[] = [];
  const faults: Fault[] = [];
  const refuse = (message: string): number => faults.push({ kind: 'unsupported-content', message });
  const relation = about(child(link, 'relation')) ?? '';
  if (!HAS_PHENOTYPE.test(relation))
    refuse(
      `its relation ${quote(relation)} is not influences, exhibits, occurs_with or has_phenotype`,
    );
  // These would change what it says, as a negation or a cardinality does.
  for (const found of [link, child(link, 'instanceQuantifier')]) {
    for (const { uri, local, value } of Object.values(found?.attributes ?? {}))
      if (uri === '' && value !== 'false')
        refuse(`the attribute ${local} of <${found!.name}> is not read`);
  }
  for (const found of link.children) {
    const key = about(child(found, 'relation')) ?? '';
    if (found.name === 'node') pairs.push(['subject', about(found)]);
    else if (found.name === 'target') pairs.push(...partsOf(about(found) ?? ''));
    else if (found.name === 'LinkStatement' && key === SOURCE)
      pairs.push(['publication', about(child(found, 'target'))]);
    else if (found.name === 'LiteralStatement' && key.startsWith(OWN))
      pairs.push([key.slice(OWN.length), textIn(child(found, 'value'))]);
    else if (key !== '') refuse(`the statement ${quote(key)} inside it is not read`);
    // positedBy is OBD's own key for the row.
    else if (!['relation', 'positedBy', 'instanceQuantifier'].includes(found.name))
      reportUnloaded(found, link, (problem) => faults.push(faultOf(problem)));
  }
  return draftOf(asGenotype(pairs), link.line, faults);
}

/** OBD writes a phenotype as `quality^inheres_in(entity)^towards(related entity)`. */
function partsOf(target: string): Stated[] {
  const whole = parseComposition(target);
  if (!target.includes('^')) return [['phenotype', target]];
  if (!whole) return [['quality', target]];
  const [entity, related] = [INHERES_IN, TOWARDS].map((name) =>
    whole.qualifiers.findLast(({ relation }) => name.test(relation)),
  );
  return [
    ['entity', entity && compositionId(entity.filler)],
    [
      'quality',
      compositionId({
        ...whole,
        qualifiers: whole.qualifiers.filter((other) => other !== entity && other !== related),
      }),
    ],
    ['related_entity', related && compositionId(related.filler)],
  ];
}

export function* writeObdXml(statements: readonly Statement[]): Generator<string> {
  const reference = (name: string, id: string): string =>
    element(name, { about: id.replace(/[&<>]/g, escapeXml) });
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<Statements>\n';
  for (const statement of statements) {
    const {
      subject,
      subject_type: type,
      entity,
      quality,
      related_entity: related,
      phenotype,
      publication,
    } = statement;
    const target =
      phenotype ??
      `${quality}^OBO_REL:inheres_in(${entity})${related ? `^OBO_REL:towards(${related})` : ''}`;
    const others = pairsOf(withoutUsualType(statement), [
      'subject',
      'entity',
      'quality',
      'related_entity',
      'phenotype',
      'publication',
    ]);
    const parts = [
      reference('node', subject),
      reference('relation', type === 'taxon' ? 'PHENOSCAPE:exhibits' : 'OBO_REL:influences'),
      reference('target', target),
      ...(publication
        ? [
            element(
              'LinkStatement',
              {},
              reference('relation', SOURCE) + reference('target', publication),
            ),
          ]
        : []),
      ...others.map(([field, value]) =>
        element(
          'LiteralStatement',
          {},
          reference('relation', OWN + field) + element('value', {}, escapeXml(value)),
        ),
      ),
    ];
    yield `  <LinkStatement>\n${parts.map((part) => `    ${part}\n`).join('')}  </LinkStatement>\n`;
  }
  yield '</Statements>\n';
}
