import { reportUnloaded } from '../nexml/content.js';
import { PHENO_XML, readPhenotypes } from '../nexml/phenotypes.js';
import { BrokenFileError, type Problem, type Report } from '../problem.js';
import type { Bytes } from '../text.js';
import { element, escapeXml } from '../xml-text.js';
import { attribute, child, childrenNamed, readXml, textIn, type Element } from '../xml.js';
import { CHARACTER_FIELDS, characterXml, draftWith } from './pheno-character.js';
import {
  EXTENSION,
  asGenotype,
  draftOf,
  faultOf,
  pairsOf,
  withoutUsualType,
  type Draft,
  type Fault,
  type Field,
  type Stated,
  type Statement,
  type StatementFile,
} from './statement.js';

/** The attributes and the children that are read, outside a <phenotype_character>. Any element may have an id. */
const CONTENT: Readonly<Record<string, [attributes: string[], children: string[]]>> = {
  genotype: [['organism'], ['name', 'genotype_feature_link']],
  name: [[], []],
  genotype_feature_link: [['feature'], []],
  phenotype_manifestation: [[], ['provenance', 'manifest_in', 'phenotype']],
  provenance: [['about'], []],
  manifest_in: [['genotype'], ['typeref']],
  phenotype: [[], ['typeref', 'phenotype_character']],
  modifier: [[], ['typeref']],
  temporal_qualifier: [['relation'], ['time_range']],
  time_range: [[], ['typeref']],
  typeref: [['about'], []],
};

const QUALIFIERS = ['modifier', 'temporal_qualifier'];
const GENOTYPE_FIELDS: readonly Field[] = ['subject', 'subject_name', 'organism', 'genes'];

/** Reads pheno-xml as Phenote writes it: a statement for each quality of each manifestation. */
export async function readPhenoXml(bytes: Bytes): Promise<StatementFile> {
  const problems: Problem[] = [];
  const report: Report = (problem) => problems.push(problem);
  const genotypes = new Map<string | undefined, Element>();
  const manifestations: [Element, genotype: Element | undefined][] = [];
  const subjectOf = (found: Element): string | undefined =>
    attribute(child(found, 'manifest_in'), 'genotype');
  await readXml(bytes, {
    open(root, parent) {
      if (!parent && (root.name !== 'phenoset' || root.namespace !== PHENO_XML))
        throw new BrokenFileError(
          `The root element must be <phenoset> in the namespace ${PHENO_XML}.`,
          root.line,
        );
      return parent !== undefined;
    },
    close(found, parent) {
      if (!parent) return;
      if (found.name === 'phenotype_manifestation')
        manifestations.push([found, genotypes.get(subjectOf(found))]);
      else if (found.name !== 'genotype') reportUnloaded(found, parent, report);
      else {
        check(found, report);
        genotypes.set(attribute(found, 'id'), found);
      }
    },
  });
  // The <genotype> that counts is the last before it, or else one after it.
  return {
    drafts: manifestations.flatMap(([found, genotype]) =>
      draftsOf(found, genotype ?? genotypes.get(subjectOf(found))),
    ),
    problems,
  };
}

function check(parent: Element, report: Report): void {
  const [attributes, children] = CONTENT[parent.name]!;
  for (const { uri, local } of Object.values(parent.attributes)) {
    if (uri === '' && local !== 'id' && !attributes.includes(local))
      report({
        kind: 'unsupported-content',
        line: parent.line,
        message: `The attribute ${local} of <${parent.name}> is not loaded.`,
      });
  }
  for (const found of parent.children) {
    if (!children.includes(found.name)) reportUnloaded(found, parent, report);
    else if (found.name !== 'phenotype_character') check(found, report);
  }
}

function draftsOf(manifestation: Element, genotype: Element | undefined): Draft[] {
  const faults: Fault[] = [];
  check(manifestation, (problem) => faults.push(faultOf(problem)));
  const each = (
    parent: Element | undefined,
    name: string,
    field: Field,
    read: (found: Element) => unknown,
  ): Stated[] => childrenNamed(parent, name).map((found) => [field, read(found)]);
  const about = (found: Element | undefined): string | undefined => attribute(found, 'about');
  const shared = asGenotype([
    ...each(manifestation, 'manifest_in', 'subject', (found) => attribute(found, 'genotype')),
    ...each(child(manifestation, 'manifest_in'), 'typeref', 'genetic_context', about),
    ...each(
      manifestation,
      'provenance',
      'publication',
      (found) => about(found) ?? attribute(found, 'id'),
    ),
    ...each(genotype, 'name', 'subject_name', textIn),
    ...each(genotype, 'genotype_feature_link', 'genes', (found) => attribute(found, 'feature')),
    ['organism', attribute(genotype, 'organism')],
    ...Object.values(manifestation.attributes).flatMap(({ uri, local, value }): Stated[] =>
      uri === EXTENSION ? [[local, value]] : [],
    ),
  ]);

  function draftOfQuality(
    phenotype: Element,
    character: Element,
    quality: Element | undefined,
  ): Draft {
    const own = [...faults];
    const report: Report = (problem) => own.push(faultOf(problem));
    const qualifiers = quality?.children.filter(({ name }) => QUALIFIERS.includes(name)) ?? [];
    for (const found of qualifiers) check(found, report);
    const children = [
      ...character.children.filter(({ name }) => name !== 'quality'),
      ...(quality
        ? [
            {
              ...quality,
              children: quality.children.filter((found) => !qualifiers.includes(found)),
            },
          ]
        : []),
    ];
    const [stated = { line: character.line }] = readPhenotypes(
      { ...manifestation, children: [{ ...phenotype, children: [{ ...character, children }] }] },
      report,
    );
    const pairs = [
      ...shared,
      ...childrenNamed(quality, 'modifier').flatMap((found) =>
        each(found, 'typeref', 'tag', about),
      ),
      ...childrenNamed(quality, 'temporal_qualifier').flatMap((found) =>
        childrenNamed(found, 'time_range').flatMap((range) =>
          each(
            range,
            'typeref',
            'time',
            (stage) => `${attribute(found, 'relation') ?? 'during'}(${about(stage) ?? ''})`,
          ),
        ),
      ),
    ];
    return draftWith(stated, pairs, character.line, own);
  }

  const drafts = childrenNamed(manifestation, 'phenotype').flatMap((phenotype) => [
    ...each(phenotype, 'typeref', 'phenotype', about).map((pair) =>
      draftOf([...shared, pair], phenotype.line, faults),
    ),
    ...childrenNamed(phenotype, 'phenotype_character').flatMap((character) => {
      const qualities = childrenNamed(character, 'quality');
      return (qualities.length > 0 ? qualities : [undefined]).map((quality) =>
        draftOfQuality(phenotype, character, quality),
      );
    }),
  ]);
  return drafts.length > 0 ? drafts : [draftOf(shared, manifestation.line, faults)];
}

export function* writePhenoXml(statements: readonly Statement[]): Generator<string> {
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<phenoset xmlns="${PHENO_XML}" xmlns:phenokb="${EXTENSION}">\n`;
  const described = new Map<string, string>();
  for (const statement of statements.map(withoutUsualType)) {
    const { subject, subject_name: name, organism, genes = [] } = statement;
    const links = genes.map((feature) => element('genotype_feature_link', { feature }));
    const genotype = element(
      'genotype',
      { id: subject, organism },
      (name ? element('name', {}, escapeXml(name)) : '') + links.join(''),
    );
    if (described.get(subject) !== genotype) yield `  ${genotype}\n`;
    described.set(subject, genotype);
    yield `  ${manifestationXml(statement)}\n`;
  }
  yield '</phenoset>\n';
}

function manifestationXml(statement: Statement): string {
  const { subject, publication, genetic_context: context, phenotype, tag, time = '' } = statement;
  const typeref = (about: string | undefined): string =>
    about === undefined ? '' : element('typeref', { about });
  const [, relation, stage] = /^([\w:]+)\((\S+)\)$/.exec(time) ?? [];
  const qualifiers = [
    tag && element('modifier', {}, typeref(tag)),
    stage && element('temporal_qualifier', { relation }, element('time_range', {}, typeref(stage))),
  ];
  const inCharacter: Field[] = phenotype
    ? []
    : [...CHARACTER_FIELDS, 'tag', ...(stage ? (['time'] as const) : [])];
  const others = pairsOf(statement, [
    ...GENOTYPE_FIELDS,
    'publication',
    'genetic_context',
    'phenotype',
    ...inCharacter,
  ]);
  const parts = [
    publication && element('provenance', { about: publication }),
    element('manifest_in', { genotype: subject }, typeref(context)),
    element(
      'phenotype',
      {},
      typeref(phenotype) || characterXml(statement, qualifiers.filter(Boolean).join('')),
    ),
  ];
  return element(
    'phenotype_manifestation',
    Object.fromEntries(others.map(([field, value]) => [`phenokb:${field}`, value])),
    parts.filter(Boolean).join(''),
  );
}
