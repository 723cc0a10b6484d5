import { compareText } from '../../platform/collections.js';
import {
  CITING_TAGS,
  ID_TAGS,
  WORD_TAGS,
  type Clause,
  type OboQualifier,
  type Xref,
} from './clause.js';
import type { OboDocument, Stanza } from './reader.js';

/** The order that the standard gives, for header and stanzas alike. Other tags come last. */
const TAG_ORDER = `format-version data-version date saved-by auto-generated-by import subsetdef
  synonymtypedef default-namespace namespace-id-rule idspace remark ontology
  is_anonymous name namespace alt_id def comment subset synonym xref builtin property_value instance_of domain range
  holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive is_functional
  is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from inverse_of
  transitive_over equivalent_to_chain disjoint_over relationship created_by creation_date
  is_obsolete replaced_by consider expand_assertion_to expand_expression_to is_metadata_tag
  is_class_level`.split(/\s+/);

type NameOf = (id: string) => string | undefined;

export function* writeObo(
  { header, stanzas }: Pick<OboDocument, 'header' | 'stanzas'>,
  nameOf: NameOf,
): Generator<string> {
  yield lines(header, nameOf);
  for (const stanza of stanzas) yield `\n${stanzaText(stanza, nameOf)}`;
}

export function stanzaText({ type, id, clauses }: Omit<Stanza, 'line'>, nameOf: NameOf): string {
  return `[${type}]\nid: ${word(id)}\n${lines(clauses, nameOf)}`;
}

export function clauseText({ tag, values, xrefs, qualifiers }: Clause, nameOf: NameOf): string {
  const isWords = [CITING_TAGS, WORD_TAGS, ID_TAGS].some((tags) => tags.has(tag)) || tag === 'xref';
  const parts = values.map(({ text, quoted: isQuoted }) =>
    isQuoted ? quoted(text) : isWords ? word(text) : freeText(text),
  );
  if (CITING_TAGS.has(tag)) parts.push(`[${xrefs.map(xrefText).join(', ')}]`);
  const name = ID_TAGS.has(tag) && tag !== 'alt_id' ? nameOf(values.at(-1)!.text) : undefined;
  // A backslash at the end of a line would join the next one on.
  const comment = name ? ` ! ${name.replace(/[\s\\]+/g, ' ').trim()}` : '';
  return `${tag}: ${parts.join(' ')}${qualifierText(qualifiers)}${comment}`;
}

function lines(clauses: readonly Clause[], nameOf: NameOf): string {
  const rank = ({ tag }: Clause): number =>
    TAG_ORDER.includes(tag) ? TAG_ORDER.indexOf(tag) : TAG_ORDER.length;
  // A genus comes before its differentiae.
  const words = ({ tag, values }: Clause): number =>
    tag === 'intersection_of' ? values.length : 0;
  return clauses
    .map((clause) => ({
      rank: rank(clause) * 10 + words(clause),
      text: `${clauseText(clause, nameOf)}\n`,
    }))
    .sort((a, b) => a.rank - b.rank || compareText(a.text, b.text))
    .map(({ text }) => text)
    .join('');
}

function xrefText({ id, description, qualifiers }: Xref): string {
  return (
    escape(id, /[\\{}!",\] \u00a0]/g) +
    (description === undefined ? '' : ` ${quoted(description)}`) +
    qualifierText(qualifiers)
  );
}

function qualifierText(qualifiers: readonly OboQualifier[]): string {
  return qualifiers.length === 0
    ? ''
    : ` {${qualifiers.map(([name, value]) => `${name}=${quoted(value)}`).join(', ')}}`;
}

function escape(text: string, marks: RegExp): string {
  return text
    .replace(marks, '\\$&')
    .replace(/\r\n?|\n/g, '\\n')
    .replaceAll('\t', '\\t');
}

/** Blanks at either end would be taken for padding. */
function freeText(text: string): string {
  return escape(text, /[\\{!]|^[ \u00a0]|[ \u00a0]$/g);
}

function word(text: string): string {
  return escape(text, /[\\{}!", \u00a0]/g);
}

function quoted(text: string): string {
  return `"${escape(text, /[\\"]/g)}"`;
}
