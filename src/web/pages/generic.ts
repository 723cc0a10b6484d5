import type { Pairs } from '../../http/requests.js';
import type { Shape } from '../../services/frame-shape.js';
import { isList, isObject, type Json, type JsonObject } from '../../services/json.js';
import type { Service } from '../../services/named-queries.js';
import { joined, markup, plain, text, type Content } from '../html.js';
import type { Page } from '../layout.js';
import { columns, facts, folded, heading, isEmpty, pager, section, table } from '../parts.js';
import type { View } from '../view.js';

const OF_AN_OBJECT = ['id', 'label', 'type', 'url'];
const OF_A_THING = ['name', ...OF_AN_OBJECT];

/** Any answer: its single values first, and then a table for each list. */
export function genericPage(
  view: View,
  service: Service,
  answer: Json,
  shape: Shape,
  size: number,
  limits: Pairs,
): Page {
  const document: JsonObject = isObject(answer) ? answer : { results: answer };
  const fields = shape.kind === 'node' ? fieldsOf(shape) : [['results', shape] as const];
  const name = document.name ?? document.label;
  const title = typeof name === 'string' ? name : words(service.name.replaceAll('-', ' '));
  const single = fields.filter(([key, field]) => field.kind !== 'list' && key !== 'total');
  return {
    title: plain(title),
    body: [
      heading('Data', typeof name === 'string' ? view.link(document) : title, `/${view.path}`),
      markup`<p class="note">${service.summary}${limits.length > 0 && markup` This page is limited to <code>${limits.map((pair) => pair.join('=')).join(', ')}</code>.`}</p>`,
      facts(
        Object.fromEntries(
          single.map(([key, field]) => [words(key), valueOf(view, document[key], field, key)]),
        ),
      ),
      fields.map(
        ([key, field]) =>
          field.kind === 'list' &&
          section(words(key), listOf(view, (document[key] ?? []) as Json[], field.member, key)),
      ),
      typeof document.total === 'number' && pager(view, document.total, size, ['in all', 'in all']),
    ],
  };
}

function listOf(view: View, members: readonly Json[], shape: Shape, key: string): Content {
  if (shape.kind !== 'node')
    return joined(members.map((member) => valueOf(view, member, shape, key)));
  const fields = fieldsOf(shape);
  const row = (member: JsonObject): Content[] => [
    isThing(shape) && view.link(member),
    ...fields.map(([name, field]) => valueOf(view, member[name], field, name)),
  ];
  const hasOnlyNames = (members as JsonObject[]).every((member) =>
    row(member).slice(1).every(isEmpty),
  );
  if (isThing(shape) && hasOnlyNames) return columns(view, members as JsonObject[], 1000);
  return folded(
    members as JsonObject[],
    (some) => table(['Name', ...fields.map(([name]) => words(name))], some.map(row)),
    1000,
  );
}

function valueOf(view: View, value: Json | undefined, shape: Shape, key: string): Content {
  if (value === undefined || value === null || value === '') return false;
  if (isList(value)) {
    const member = shape.kind === 'list' ? shape.member : shape;
    return joined(
      value.map((item) => valueOf(view, item, member, key)),
      member.kind === 'node' && fieldsOf(member).length > 0 ? markup`<br>` : ', ',
    );
  }
  if (isObject(value)) {
    const parts = fieldsOf(shape).flatMap(([name, field]) => {
      const content = valueOf(view, value[name], field, name);
      return content === false || (Array.isArray(content) && content.length === 0)
        ? []
        : [[markup`<small>${words(name).toLowerCase()}</small> `, content]];
    });
    return joined(
      isThing(shape) || shape.kind === 'value' ? [view.link(value), ...parts] : parts,
      ' ',
    );
  }
  if (key === 'source_url') return view.link({ id: '', name: 'source', url: String(value) });
  if (key === 'id' && String(value).startsWith('ANNOTATION:'))
    return view.link({ id: String(value), name: 'source' });
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return value;
  // A path that cannot wrap would take a table's width from its sentences.
  return /^\S*\/\S*$/.test(value) && !value.includes('<')
    ? joined(value.split(/(?<=[/_])/), markup`<wbr>`)
    : text(value);
}

function isThing(shape: Shape): boolean {
  return (
    shape.kind === 'node' && (shape.isTerm || OF_AN_OBJECT.every((key) => shape.fields.has(key)))
  );
}

function fieldsOf(shape: Shape): (readonly [string, Shape])[] {
  return shape.kind === 'node'
    ? [...shape.fields].filter(([key]) => !isThing(shape) || !OF_A_THING.includes(key))
    : [];
}

function words(key: string): string {
  return key.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase());
}
