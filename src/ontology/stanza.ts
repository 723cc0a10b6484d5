import type { Link, Term, TermAnswer } from '../answers/services.js';
import { clauseOf, type Clause } from '../formats/obo/clause.js';
import { PLAIN_FLAGS, PLAIN_TAGS } from '../formats/obo/owl-annotations.js';
import { stanzaText } from '../formats/obo/writer.js';
import type { JsonObject } from '../services/json.js';

/** The answer of /term/{id} as an OBO stanza. */
export function writeStanza(document: JsonObject): string {
  const term = document as unknown as TermAnswer;
  const names = new Map<string, string>();
  const idOf = ({ id, name }: Term): string => {
    if (name !== id) names.set(id, name);
    return id;
  };
  const each = (tag: string, values: readonly (string | null | false | undefined)[]): Clause[] =>
    values.flatMap((value) => (value ? clauseOf(tag, value) : []));
  const link = (tag: string, { relation, target }: Link): Clause => {
    const own = /^OBO_REL:(is_a|instance_of)$/.exec(relation.id)?.[1];
    return own
      ? clauseOf(tag === 'relationship' ? own : tag, idOf(target))
      : clauseOf(tag, short(relation.id), idOf(target));
  };

  const clauses = [
    ...each('name', [term.name !== term.id && term.name]),
    ...each('namespace', [term.namespace]),
    ...each('alt_id', term.alt_ids),
    ...(term.definition ? [citing('def', term.definition, [], term.definition_xrefs)] : []),
    ...each('comment', [term.comment]),
    ...each('subset', term.subsets),
    ...term.synonyms.map(({ name, scope, synonym_type: type, xrefs }) =>
      citing('synonym', name, type ? [scope, type] : [scope], xrefs),
    ),
    ...each('xref', term.xrefs),
    ...propertyValues(term),
    ...term.parents.map((parent) => link('relationship', parent)),
    ...term.intersection_of.map((operand) => link('intersection_of', operand)),
    ...(['union_of', 'equivalent_to', 'disjoint_from'] as const).flatMap((tag) =>
      each(tag, term[tag].map(idOf)),
    ),
    ...each('is_obsolete', [term.obsolete && 'true']),
    ...(['replaced_by', 'consider'] as const).flatMap((tag) =>
      each(
        tag,
        term[tag].map(({ id }) => id),
      ),
    ),
  ];
  const type =
    term.kind === 'relation' ? 'Typedef' : term.kind === 'instance' ? 'Instance' : 'Term';
  return stanzaText({ type, id: term.id, clauses }, (id) => names.get(id));
}

function propertyValues({ rank, extinct, property_values: values }: TermAnswer): Clause[] {
  return [
    ...(rank
      ? [rank.id ? clauseOf('property_value', 'has_rank', rank.id) : typed('has_rank', rank.name)]
      : []),
    ...(extinct ? [typed('is_extinct', true)] : []),
    ...values.map(({ property, value, target }) => {
      const tag = /^oboInOwl:(.+)/.exec(property.id)?.[1] ?? '';
      if (PLAIN_TAGS.has(tag) || PLAIN_FLAGS.has(tag))
        return clauseOf(tag, target?.id ?? String(value));
      return target
        ? clauseOf('property_value', short(property.id), target.id)
        : typed(short(property.id), value!);
    }),
  ];
}

function citing(
  tag: string,
  text: string,
  words: readonly string[],
  ids: readonly string[],
): Clause {
  const clause = clauseOf(tag, ...words);
  return {
    ...clause,
    values: [{ text, quoted: true }, ...clause.values],
    xrefs: ids.map((id) => ({ id, qualifiers: [] })),
  };
}

function typed(property: string, value: string | number | boolean): Clause {
  const numeric = Number.isInteger(value) ? 'integer' : 'decimal';
  const clause = clauseOf(
    'property_value',
    property,
    String(value),
    `xsd:${typeof value === 'number' ? numeric : typeof value}`,
  );
  return { ...clause, values: clause.values.with(1, { text: String(value), quoted: true }) };
}

function short(relation: string): string {
  return relation.replace(/^OBO_REL:/, '');
}
