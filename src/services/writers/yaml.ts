import { fieldsOf, type Answer } from '../answer.js';
import { isList, isObject, type Json } from '../json.js';

/**
 * Block YAML, written as the list arrives. All text is quoted, so that no reader of any version of
 * YAML takes a name such as "no" or "1e3" for anything else.
 */
export async function* writeYaml(answer: Answer): AsyncGenerator<string> {
  const { document } = answer;
  for (const { key, ...content } of fieldsOf(answer)) {
    if ('value' in content) {
      yield field(key, content.value, '');
      continue;
    }
    let lead = document ? `${key}:\n` : '';
    let isEmpty = true;
    for await (const batch of content.batches) {
      yield lead + block(batch, document ? '  ' : '');
      [lead, isEmpty] = ['', false];
    }
    if (isEmpty) yield document ? `${key}: []\n` : '[]\n';
  }
}

function field(key: string, value: Json | undefined, indent: string): string {
  if (value === undefined) return '';
  const name = /^[a-z_]+$/.test(key) ? key : scalar(key);
  return `${indent}${name}:${isBlock(value) ? '\n' : ' '}${block(value, `${indent}  `)}`;
}

function block(value: Json, indent: string): string {
  if (!isBlock(value)) return `${scalar(value)}\n`;
  if (isList(value))
    return value.map((member) => `${indent}- ${block(member, `${indent}  `).trimStart()}`).join('');
  return Object.entries(value as object)
    .map(([key, member]) => field(key, member as Json, indent))
    .join('');
}

function isBlock(value: Json): boolean {
  return isList(value) ? value.length > 0 : isObject(value) && Object.keys(value).length > 0;
}

/** JSON is YAML, but for a few characters that YAML forbids or takes for line ends. */
function scalar(value: Json): string {
  // YAML 1.1 takes 1e-7 for text, since it has no point.
  if (typeof value === 'number') return String(value).replace(/^(-?\d+)e/, '$1.0e');
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
