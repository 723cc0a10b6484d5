import type { Link, TermAnswer } from '../../client/answers.js';
import type { JsonObject } from '../json.js';

/** Annotations that OBO has tags of its own for. */
const OWN_TAGS = new Map([
  ['oboInOwl:created_by', 'created_by'],
  ['oboInOwl:creation_date', 'creation_date'],
  ['oboInOwl:is_anonymous', 'is_anonymous'],
  ['oboInOwl:builtin', 'builtin'],
  ['owl:disjointWith', 'disjoint_from'],
  ['owl:equivalentClass', 'equivalent_to'],
]);

/** The answer of /term/{id} as an OBO stanza, with its tags in the standard's order. */
export function writeStanza(document: JsonObject): string {
  const term = document as unknown as TermAnswer;
  const lines = [
    `[${{ relation: 'Typedef', instance: 'Instance' }[term.kind as string] ?? 'Term'}]`,
  ];
  const add = (tag: string, values: readonly (string | null | undefined | false)[]): void => {
    for (const value of values) if (value) lines.push(`${tag}: ${value}`);
  };

  add('id', [word(term.id)]);
  add('name', [term.name !== term.id && text(term.name)]);
  add('namespace', [term.namespace && word(term.namespace)]);
  add('alt_id', term.alt_ids.map(word));
  add('def', [term.definition && `${quoted(term.definition)} ${xrefs(term.definition_xrefs)}`]);
  add('comment', [term.comment && text(term.comment)]);
  add('subset', term.subsets.map(word));
  for (const { name, scope, synonym_type: type, xrefs: sources } of term.synonyms) {
    add('synonym', [
      [quoted(name), scope, type && word(type), xrefs(sources)].filter(Boolean).join(' '),
    ]);
  }
  add('xref', term.xrefs.map(word));
  add('property_value', [
    term.rank && `has_rank ${term.rank.id ? word(term.rank.id) : typed(term.rank.name)}`,
    term.extinct && `is_extinct ${typed(true)}`,
  ]);
  for (const { property, value, target } of term.property_values) {
    const tag = OWN_TAGS.get(property.id);
    if (tag) add(tag, [target ? word(target.id) : text(String(value))]);
    else
      add('property_value', [
        `${relation(property.id)} ${target ? word(target.id) : typed(value!)}`,
      ]);
  }

  const tagOf = ({ relation: { id } }: Link): string =>
    /^OBO_REL:(is_a|instance_of)$/.exec(id)?.[1] ?? 'relationship';
  const link = (edge: Link): string =>
    `${tagOf(edge) === 'relationship' ? `${relation(edge.relation.id)} ` : ''}${word(edge.target.id)} ! ${edge.target.name.replace(/\s+/g, ' ')}`;
  const parents = (tag: string): void =>
    add(tag, term.parents.filter((edge) => tagOf(edge) === tag).map(link));
  parents('instance_of');
  parents('is_a');
  add('intersection_of', term.intersection_of.map(link));
  parents('relationship');
  add('is_obsolete', [term.obsolete && 'true']);
  add(
    'replaced_by',
    term.replaced_by.map(({ id }) => word(id)),
  );
  add(
    'consider',
    term.consider.map(({ id }) => word(id)),
  );
  return `${lines.join('\n')}\n`;
}

function escape(value: string, marks: RegExp): string {
  return value
    .replace(marks, '\\$&')
    .replace(/\r\n?|\n/g, '\\n')
    .replaceAll('\t', '\\t');
}

function text(value: string): string {
  return escape(value, /[\\{!]/g);
}

function word(value: string): string {
  return escape(value, /[\\{}!",[\] ]/g);
}

function quoted(value: string): string {
  return `"${escape(value, /[\\"]/g)}"`;
}

function xrefs(ids: readonly string[]): string {
  return `[${ids.map(word).join(', ')}]`;
}

function relation(id: string): string {
  return word(id.replace(/^OBO_REL:/, ''));
}

function typed(value: string | number | boolean): string {
  const numeric = Number.isInteger(value) ? 'integer' : 'decimal';
  return `${quoted(String(value))} xsd:${typeof value === 'number' ? numeric : typeof value}`;
}
