import { parseComposition } from '../../rdf/composition.js';
import { NUMBER_FORMS } from '../nexml/phenotypes.js';
import { quote, type Problem, type ProblemKind } from '../problem.js';
import { CONTROL } from '../text.js';

export const SUBJECT_TYPES = ['taxon', 'gene', 'genotype', 'disease'] as const;

export type SubjectType = (typeof SUBJECT_TYPES)[number];

/** Each field, with what it holds. The journal stores these names, so none may change. */
export const FIELDS = {
  subject: "The id of a taxon, gene, genotype or disease, or a new genotype's name.",
  subject_type: 'taxon, gene, genotype or disease. It is needed only for a new genotype.',
  subject_name: 'The name of a new genotype that has an id.',
  organism: "A new genotype's species, as text.",
  genes: 'The ids of the genes that a new genotype affects.',
  entity: 'The structure or process: a term, or a post-composition.',
  quality: 'What it is like: a term, or a post-composition.',
  related_entity: 'The other structure, for a quality such as "fused with".',
  phenotype: 'A term of a phenotype ontology, in place of an entity and a quality.',
  count: 'A whole number.',
  measurement: 'A number.',
  unit: "The measurement's unit, as a term.",
  publication: 'An id such as PMID:1 or a DOI, or a citation.',
  tag: 'Text such as abnormal. A statement tagged normal gives no annotation.',
  genetic_context: 'Text.',
  time: 'Text such as during(ZFS:0000044).',
  character: "The character, in the publication's words.",
  state: "The state, in the publication's words.",
  comment: 'Text.',
} as const;

export type Field = keyof typeof FIELDS;

export const FIELD_NAMES = Object.keys(FIELDS) as Field[];
export const COMPOSED_FIELDS = ['entity', 'quality', 'related_entity'] as const;

type Typed = {
  subject_type: SubjectType;
  genes: readonly string[];
  count: number;
  measurement: number;
};

/** What one editor says of one subject, with ids as text. */
export type Statement = { readonly subject: string } & Readonly<
  Partial<Typed & Record<Exclude<Field, keyof Typed | 'subject'>, string>>
>;

export interface Fault {
  readonly kind: ProblemKind;
  readonly field?: string;
  /** A clause that can follow "it is not loaded:". */
  readonly message: string;
}

/** A statement as it was read. If it has faults, it may lack any field. */
export interface Draft {
  readonly line: number | undefined;
  readonly statement: Statement;
  readonly faults: readonly Fault[];
}

export interface StatementFile {
  readonly drafts: Draft[];
  /** Those that belong to no one statement. */
  readonly problems: Problem[];
}

export type Stated = readonly [field: string, value: unknown];

/** Where a format has no place for a field, it goes under its own name in this namespace. */
export const EXTENSION = 'urn:phenokb:statement:';

const LONGEST_TEXT = 20_000;
const NUMBERS: Partial<Record<Field, RegExp>> = NUMBER_FORMS;

/** Checks all that can be checked without the ontologies, in the same way for every format. */
export function draftOf(
  pairs: Iterable<Stated>,
  line?: number,
  found: readonly Fault[] = [],
): Draft {
  const faults = [...found];
  const values = new Map<Field, string[]>();
  for (const [field, value] of pairs) {
    const refuse = (message: string, kind: ProblemKind = 'bad-value'): number =>
      faults.push({ kind, field, message });
    if (!Object.hasOwn(FIELDS, field)) {
      refuse(
        `${quote(field)} is not a field. The fields are ${FIELD_NAMES.join(', ')}`,
        'unsupported-content',
      );
      continue;
    }
    for (const member of field === 'genes' && Array.isArray(value)
      ? (value as unknown[])
      : [value]) {
      const text =
        typeof member === 'number' && NUMBERS[field as Field] ? String(member) : (member ?? '');
      if (typeof text !== 'string') {
        refuse(`its ${field} must be text`);
        continue;
      }
      // Systems differ in how they write an accent, which must not make two statements of one.
      const usual = text.trim().normalize('NFC');
      if (usual === '') continue;
      const fault = faultIn(field as Field, usual);
      const known = values.get(field as Field) ?? [];
      if (fault) refuse(`its ${field} ${fault}`);
      else if (known.length > 0 && field !== 'genes') refuse(`it has more than one ${field}`);
      else values.set(field as Field, [...known, usual]);
    }
  }
  const has = (field: Field): boolean =>
    values.has(field) || faults.some((fault) => fault.field === field);
  faults.push(...gapsIn(has));
  const fields = FIELD_NAMES.filter((field) => values.has(field)).map((field) => {
    const texts = values.get(field)!;
    return [
      field,
      field === 'genes' ? [...new Set(texts)].sort() : NUMBERS[field] ? Number(texts[0]) : texts[0],
    ];
  });
  return { line, statement: Object.fromEntries(fields) as Statement, faults };
}

function faultIn(field: Field, text: string): string | undefined {
  if (text.length > LONGEST_TEXT) return `is longer than ${LONGEST_TEXT} characters`;
  if (text.search(CONTROL) >= 0 || !text.isWellFormed())
    return 'has a control character or half a character in it';
  if (NUMBERS[field] && !(NUMBERS[field].test(text) && Number.isFinite(Number(text))))
    return `must be a ${field === 'count' ? 'whole ' : ''}number, not ${quote(text)}`;
  if (field === 'subject_type' && !SUBJECT_TYPES.some((type) => type === text))
    return `must be ${SUBJECT_TYPES.join(' or ')}, not ${quote(text)}`;
  const isComposed = COMPOSED_FIELDS.some((name) => name === field);
  if (isComposed && !parseComposition(text))
    return `must be an id, or in the form genus^relation(term), not ${quote(text)}`;
  const isId = isComposed || field === 'phenotype' || field === 'unit';
  return isId && /:\s*(?:$|[\^)])/.test(text)
    ? `has a prefix with no id after it: ${quote(text)}`
    : undefined;
}

function gapsIn(has: (field: Field) => boolean): Fault[] {
  const gaps: Fault[] = [];
  const needs = (field: Field, kind: ProblemKind): unknown =>
    has(field) || gaps.push({ kind, field, message: `it has no ${field}` });
  needs('subject', 'missing-taxon');
  if (has('phenotype')) {
    const field = ([...COMPOSED_FIELDS, 'count', 'measurement', 'unit'] as const).find(has);
    if (field)
      gaps.push({
        kind: 'bad-value',
        field,
        message: `it has a phenotype term, which takes no ${field}`,
      });
  } else {
    needs('entity', 'missing-entity');
    needs('quality', 'missing-quality');
  }
  return gaps;
}

/** A statement's fields as text, a list's members one by one, less those that a writer has placed already. */
export function pairsOf(statement: Statement, placed: readonly Field[] = []): [Field, string][] {
  return FIELD_NAMES.filter((field) => !placed.includes(field)).flatMap((field) =>
    [statement[field] ?? []].flat().map((value): [Field, string] => [field, String(value)]),
  );
}

/**
 * Editors' formats call every subject a genotype. The ontologies tell a taxon from one, so the
 * type is written only for the others.
 */
export function withoutUsualType(statement: Statement): Statement {
  const { subject_type: type } = statement;
  return type === 'taxon' || type === 'genotype'
    ? { ...statement, subject_type: undefined }
    : statement;
}

export function asGenotype(pairs: readonly Stated[]): Stated[] {
  return pairs.some(([field]) => field === 'subject_type')
    ? [...pairs]
    : [...pairs, ['subject_type', 'genotype']];
}

/** A reader's problem, as the fault of the statement that it is in. */
export function faultOf({ kind, message }: Problem): Fault {
  const [first = ''] = message.split(/(?<=\.) The phenotype is loaded/);
  return {
    kind,
    message: first
      .replace(/ is not loaded/, ' is not read')
      .replace(/\.$/, '')
      .replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase()),
  };
}
