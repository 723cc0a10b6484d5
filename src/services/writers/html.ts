import { hash } from 'node:crypto';
import type { Answer } from '../answer.js';
import type { Shape } from '../frame-shape.js';
import { isList, isObject, type Json, type JsonObject } from '../json.js';
import type { Service } from '../named-queries.js';

const STYLE = `
body { font: 1rem/1.45 system-ui, sans-serif; margin: 1.5rem; color-scheme: light dark }
h1 { font-size: 1.4rem }
h2 { font-size: 1rem; margin: 1.2rem 0 0.3rem }
table { border-collapse: collapse }
th, td { border-top: 1px solid #8885; padding: 0.25rem 1rem 0.25rem 0; text-align: left; vertical-align: top }
ul { margin: 0; padding: 0; list-style: none }
small { opacity: 0.7 }
`;

/** Allows the page its own style sheet, and nothing else. */
export const CONTENT_SECURITY_POLICY = `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'`;

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Any answer as a plain page: a section for each key, with lists of objects as tables. */
export async function* writeHtml(
  { document, list, shape }: Answer,
  service: Service,
  base: string,
): AsyncGenerator<string> {
  const page = new Page(base);
  const title = escape(typeof document?.name === 'string' ? document.name : service.route);
  yield `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">\n`;
  yield `<title>${title}</title>\n<style>${STYLE}</style>\n<h1>${title}</h1>\n<p>${escape(service.summary)}</p>\n`;

  for (const [key, field] of shape.kind === 'node' ? shape.fields : [['', shape] as const]) {
    const heading = key && `<h2>${headingOf(key)}</h2>\n`;
    if (key === list?.key && field.kind === 'list') {
      yield `${heading}<table>\n${page.headings(field.member)}`;
      for await (const batch of list.batches) yield page.rows(batch, field.member);
      yield '</table>\n';
    } else {
      const html = page.value(document?.[key], field, key);
      if (html) yield `${heading}<div>${html}</div>\n`;
    }
  }
}

class Page {
  constructor(private readonly base: string) {}

  value(value: Json | undefined, shape: Shape, key: string): string {
    if (value === undefined || value === null) return '';
    if (isList(value) && shape.kind === 'list') return this.list(value, shape.member, key);
    if (isObject(value)) return this.node(value, shape);
    const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
    return key === 'id' && text.startsWith('ANNOTATION:')
      ? this.link('phenotypes/source/', text, 'sources')
      : escape(text);
  }

  headings(shape: Shape, columns = columnsOf(shape)): string {
    return `<tr>${columns.map(([key]) => `<th>${headingOf(key || 'name')}</th>`).join('')}</tr>\n`;
  }

  rows(members: readonly Json[], shape: Shape, columns = columnsOf(shape)): string {
    const cell = (member: JsonObject, key: string, field: Shape): string =>
      `<td>${key ? this.value(member[key], field, key) : this.term(member)}</td>`;
    return members
      .map(
        (member) =>
          `<tr>${columns.map((column) => cell(member as JsonObject, ...column)).join('')}</tr>\n`,
      )
      .join('');
  }

  private list(members: readonly Json[], shape: Shape, key: string): string {
    if (members.length === 0) return '';
    const columns = columnsOf(shape).filter(
      ([name]) => !name || members.some((member) => isShown((member as JsonObject)[name])),
    );
    if (columns.length > 1)
      return `<table>\n${this.headings(shape, columns)}${this.rows(members, shape, columns)}</table>`;
    return `<ul>${members.map((member) => `<li>${this.value(member, shape, key)}</li>`).join('')}</ul>`;
  }

  private node(node: JsonObject, shape: Shape): string {
    const parts = columnsOf(shape).flatMap(([key, field]) => {
      if (!key) return this.term(node);
      return isShown(node[key])
        ? `<small>${headingOf(key)}</small> ${this.value(node[key], field, key)}`
        : [];
    });
    return parts.join('<br>');
  }

  private term({ id, name }: JsonObject): string {
    return typeof id === 'string' ? this.link('term/', id, name as string) : escape(name as string);
  }

  private link(route: string, id: string, text: string): string {
    // With a suffix of its own, an id that ends like one, as in "x.json", is still taken whole.
    const suffix = /\.[a-z]+$/.test(id) ? '.html' : '';
    const url = this.base + route + encodeURIComponent(id).replaceAll('%3A', ':') + suffix;
    return `<a href="${escape(url)}" title="${escape(id)}">${escape(text)}</a>`;
  }
}

/** A term's id and name are one column, whose key is empty. */
function columnsOf(shape: Shape): [key: string, field: Shape][] {
  if (shape.kind !== 'node') return [];
  const fields = [...shape.fields];
  return shape.isTerm
    ? [['', shape], ...fields.filter(([key]) => key !== 'id' && key !== 'name')]
    : fields;
}

function isShown(value: Json | undefined): boolean {
  return isList(value) ? value.length > 0 : value !== undefined && value !== null && value !== '';
}

function headingOf(key: string): string {
  return escape(key.replaceAll('_', ' '));
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}
