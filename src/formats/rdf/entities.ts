import { entry } from '../../collections.js';
import { quote } from '../problem.js';

/** Entities may name each other, and so could be made to fill any memory. */
const MAX_LENGTH = 10_000;

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const DECLARATION_OR_COMMENT = /<!--.*?-->|<!ENTITY\s+(\S+)\s+(["'])(.*?)\2\s*>/gs;

/** The text of each entity that a DOCTYPE declares. An external one is never read. */
export function entitiesIn(doctype: string): Map<string, string> {
  const declared = new Map<string, string>();
  for (const [, name, , value] of doctype.matchAll(DECLARATION_OR_COMMENT)) {
    // In XML the first declaration binds.
    if (name !== undefined && !declared.has(name)) declared.set(name, value!);
  }
  const texts = new Map(PREDEFINED);
  const begun = new Set<string>();
  const textOf = (name: string): string =>
    entry(texts, name, () => {
      if (!declared.has(name)) throw new Error(`the entity ${quote(name)} is not declared`);
      if (begun.has(name)) throw new Error(`the entity ${quote(name)} holds itself`);
      begun.add(name);
      const text = declared
        .get(name)!
        .replace(/&(#?)([^\s&;]+);/g, (_, isNumber: string, inner: string) =>
          isNumber ? String.fromCodePoint(Number(`0${inner}`)) : textOf(inner),
        );
      if (text.length > MAX_LENGTH) throw new Error(`the entity ${quote(name)} is too long`);
      return text;
    });
  for (const name of declared.keys()) textOf(name);
  return texts;
}
