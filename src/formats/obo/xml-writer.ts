import { element, escapeXml } from '../xml-text.js';
import type { Clause, Xref } from './clause.js';
import type { OboDocument } from './reader.js';

/** For the tags that hold several words: the element for each. */
const PARTS: Partial<Record<string, readonly string[]>> = {
  subsetdef: ['id', 'name'],
  synonymtypedef: ['id', 'name', 'scope'],
  idspace: ['local', 'global', 'comment'],
  relationship: ['type', 'to'],
};

/** OBO-XML, as go-perl defined it: an element for each tag, with qualifiers as attributes. */
export function* writeOboXml({
  header,
  stanzas,
}: Pick<OboDocument, 'header' | 'stanzas'>): Generator<string> {
  const block = (name: string, members: string[]): string =>
    `  <${name}>\n${members.map((member) => `    ${member}\n`).join('')}  </${name}>\n`;
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<obo>\n${block('header', header.map(clauseXml))}`;
  for (const { type, id, clauses } of stanzas)
    yield block(type.toLowerCase(), [text('id', id), ...clauses.map(clauseXml)]);
  yield '</obo>\n';
}

function clauseXml({ tag, values, xrefs, qualifiers }: Clause): string {
  const words = values.map((value) => value.text);
  const [first = '', second, third] = words;
  const parts = (names: readonly string[]): string =>
    words.map((word, index) => text(names[index]!, word)).join('');
  const attributes = attributesOf(qualifiers);
  const cited = (name: string): string => xrefs.map((xref) => xrefXml(name, xref)).join('');
  switch (tag) {
    case 'def':
      return element(tag, attributes, text('defstr', first) + cited('dbxref'));
    case 'synonym':
      return element(
        tag,
        { ...attributes, scope: second!.toLowerCase(), synonym_type: third },
        text('synonym_text', first) + cited('dbxref'),
      );
    case 'xref':
      return xrefXml('xref_analog', { id: first, description: second, qualifiers });
    case 'intersection_of':
      return element(tag, attributes, parts(second === undefined ? ['to'] : ['type', 'to']));
    case 'property_value':
      return element(
        tag,
        attributes,
        parts(third === undefined ? ['type', 'to'] : ['type', 'value', 'datatype']),
      );
    case 'holds_over_chain':
    case 'equivalent_to_chain':
      return element(tag, attributes, parts(words.map(() => 'relation')));
    default: {
      const flag = /^is_(?!a$)|^builtin$/.test(tag) ? { true: '1', false: '0' }[first] : undefined;
      const names = Object.hasOwn(PARTS, tag) ? PARTS[tag] : undefined;
      return element(
        xmlName(tag),
        attributes,
        (names ? parts(names) : escapeXml(flag ?? words.join(' '))) + cited('dbxref'),
      );
    }
  }
}

function xrefXml(name: string, { id, description, qualifiers }: Xref): string {
  const [, database, accession = id] = /^([^:]+):(.*)$/s.exec(id) ?? [];
  return element(
    name,
    attributesOf(qualifiers),
    text('acc', accession) + text('dbname', database) + text('name', description),
  );
}

/** An attribute may stand once, so the values of a repeated qualifier are joined. */
function attributesOf(qualifiers: Clause['qualifiers']): Record<string, string> {
  const attributes = new Map<string, string>();
  for (const [name, value] of qualifiers) {
    const earlier = attributes.get(xmlName(name));
    attributes.set(xmlName(name), earlier === undefined ? value : `${earlier}|${value}`);
  }
  return Object.fromEntries(attributes);
}

function xmlName(name: string): string {
  return name.replace(/[^\w.-]/g, '_').replace(/^(?=[\d.-]|xml)/i, '_');
}

function text(name: string, content: string | undefined): string {
  return content === undefined ? '' : element(name, {}, escapeXml(content));
}
