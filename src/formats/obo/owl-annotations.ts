import type { Property } from '../../rdf/graph.js';
import { FALSE, TRUE, literal, type Term } from '../../rdf/term.js';
import { iao, oboInOwl, owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import { quote } from '../problem.js';
import type { Clause } from './clause.js';
import type { OwlContext } from './owl-context.js';

export const SYNONYM_SCOPES = new Map([
  ['EXACT', oboInOwl.hasExactSynonym],
  ['NARROW', oboInOwl.hasNarrowSynonym],
  ['BROAD', oboInOwl.hasBroadSynonym],
  ['RELATED', oboInOwl.hasRelatedSynonym],
]);

export const TEXT_TAGS = new Map([
  ['name', rdfs.label],
  ['comment', rdfs.comment],
  ['namespace', oboInOwl.hasOBONamespace],
  ['alt_id', oboInOwl.hasAlternativeId],
  ['def', iao.definition],
  ['expand_assertion_to', iao.expandAssertionTo],
  ['expand_expression_to', iao.expandExpressionTo],
]);

export const LINK_TAGS = new Map([
  ['replaced_by', iao.replacedBy],
  ['consider', oboInOwl.consider],
  ['use_term', oboInOwl.consider],
]);

export const FLAG_TAGS = new Map([
  ['is_obsolete', owl.deprecated],
  ['is_anti_symmetric', iao.antisymmetric],
]);

/** The other standard flags. A relation's characteristics come here only when they are not true. */
export const PLAIN_FLAGS = new Set([
  'builtin',
  'is_anonymous',
  'is_cyclic',
  'is_metadata_tag',
  'is_class_level',
  'is_transitive',
  'is_symmetric',
  'is_asymmetric',
  'is_reflexive',
  'is_functional',
  'is_inverse_functional',
]);

/** Standard tags that are annotations in the oboInOwl namespace, under their own names. */
export const PLAIN_TAGS = new Set(['created_by', 'creation_date', 'disjoint_over']);

const ISO_DATE =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?$/;

/** Maps a clause that says nothing logical. Any stanza may have these, and unknown tags. */
export function mapAnnotation(
  context: OwlContext,
  subject: Term,
  clause: Clause,
  linkIri: (id: string) => string,
): void {
  const { tag, values } = clause;
  const text = values[0]?.text ?? '';
  const state = (predicate: Term, object: Term, ...extra: Property[]): void =>
    context.state(subject, predicate, object, clause, ...extra);

  if (tag === 'property_value') return mapPropertyValue(context, subject, clause);
  if (text === '') return context.problem('untidy-clause', clause, `An empty "${tag}" is ignored.`);
  if (/^(?:(?:exact|narrow|broad|related)_)?synonym$/.test(tag)) {
    return mapSynonym(context, subject, clause);
  }

  if (TEXT_TAGS.has(tag)) {
    if (context.words(clause, '"text" [xrefs], with inner quotes as \\"', 1)) {
      state(TEXT_TAGS.get(tag)!, literal(text));
    }
  } else if (LINK_TAGS.has(tag)) {
    if (context.id(clause)) state(LINK_TAGS.get(tag)!, linkIri(text));
  } else if (tag === 'subset') {
    if (context.id(clause)) state(oboInOwl.inSubset, context.names.iri(text));
  } else if (/^xref(?:_analog|_unk|_unknown)?$/.test(tag)) {
    const labels = values.slice(1).map((value): Property => [rdfs.label, literal(value.text)]);
    state(oboInOwl.hasDbXref, literal(text), ...labels);
  } else if (FLAG_TAGS.has(tag) || PLAIN_FLAGS.has(tag)) {
    const flag = context.flag(clause);
    if (flag !== undefined)
      state(FLAG_TAGS.get(tag) ?? context.tagProperty(tag), flag ? TRUE : FALSE);
  } else {
    state(context.tagProperty(tag), literal(text));
    if (tag === 'creation_date' && !isIsoDate(text)) {
      const message = `The creation_date ${quote(text)} is not a date such as 2012-08-10T20:58:00Z.`;
      context.problem('bad-date', clause, `${message} It is kept as text.`);
    } else if (!PLAIN_TAGS.has(tag)) {
      const message = `"${tag}" is not an OBO tag of this kind of stanza.`;
      context.problem('unknown-tag', clause, `${message} It is kept as an annotation.`);
    }
  }
}

/** Maps `relation id`, `relation "text"` and `relation "text" datatype`. */
export function mapPropertyValue(context: OwlContext, subject: Term, clause: Clause): void {
  const [relation, value, datatype] =
    context.words(clause, 'relation value [datatype]', 2, 3) ?? [];
  if (relation === undefined || value === undefined) return;
  if (datatype !== undefined && !datatype.includes(':')) {
    const fault = `${quote(datatype)} is not a datatype such as xsd:string`;
    return context.problem('bad-value', clause, `Not loaded: ${fault}. Put text in double quotes.`);
  }
  const { names } = context;
  const isText = datatype !== undefined || clause.values[1]!.quoted;
  const object = isText ? literal(value, datatype && names.iri(datatype)) : names.iri(value);
  context.state(subject, names.relation(relation), object, clause);
}

export function isIsoDate(text: string): boolean {
  const [, year, month, day] = (ISO_DATE.exec(text) ?? []).map(Number);
  if (year === undefined || month === undefined) return false;
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function mapSynonym(context: OwlContext, subject: Term, clause: Clause): void {
  const [text, ...rest] = clause.values.map((value) => value.text);
  // OBO 1.0 put the scope in the tag.
  const stated =
    SYNONYM_SCOPES.get(clause.tag.split('_')[0]!.toUpperCase()) ??
    (SYNONYM_SCOPES.has(rest[0]?.toUpperCase() ?? '')
      ? SYNONYM_SCOPES.get(rest.shift()!.toUpperCase())
      : undefined);
  if (rest.length > 1 || clause.values.slice(1).some((value) => value.quoted)) {
    const message = 'Not loaded: the form is "synonym: "text" SCOPE TYPE [xrefs]".';
    return context.problem('bad-value', clause, message);
  }
  const types = rest.map((type) => context.names.iri(type));
  if (!stated && types.some((type) => context.graph.objects(type, rdf.type).length === 0)) {
    const fault = `${quote(rest[0]!)} is neither a scope nor a declared synonym type.`;
    context.problem('untidy-clause', clause, `${fault} The synonym is loaded as RELATED.`);
  }
  const scope =
    stated ??
    types.flatMap((type) => context.graph.objects(type, oboInOwl.hasScope))[0] ??
    oboInOwl.hasRelatedSynonym;
  const extra = types.map((type): Property => [oboInOwl.hasSynonymType, type]);
  context.state(subject, scope, literal(text!), clause, ...extra);
}
