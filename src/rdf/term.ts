import { xsd } from './vocabulary.js';

/**
 * An RDF term as one string, so that millions of them are cheap and can be keys. An IRI stands
 * bare; a blank node (`_:b1`) and a literal (`"7"^^<…>`) are written as in N-Triples.
 */
export type Term = string;

export type Triple = readonly [subject: Term, predicate: Term, object: Term];

export interface Literal {
  readonly text: string;
  readonly datatype?: string;
  readonly language?: string;
}

export function isLiteral(term: Term): boolean {
  return term.startsWith('"');
}

export function isBlank(term: Term): boolean {
  return term.startsWith('_:');
}

export function isIri(term: Term): boolean {
  return !isLiteral(term) && !isBlank(term);
}

export function literal(text: string, datatype?: string): Term {
  // Every escape that JSON writes is also one in N-Triples, Turtle and SPARQL.
  const quoted = JSON.stringify(text);
  return datatype === undefined || datatype === xsd.string ? quoted : `${quoted}^^<${datatype}>`;
}

export function tagged(text: string, language: string): Term {
  return `${JSON.stringify(text)}@${language.toLowerCase()}`;
}

export function integer(value: number): Term {
  return literal(String(value), xsd.integer);
}

export function double(value: number): Term {
  return literal(String(value), xsd.double);
}

export const TRUE = literal('true', xsd.boolean);
export const FALSE = literal('false', xsd.boolean);

const ESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function parseLiteral(term: Term): Literal {
  const end = term.lastIndexOf('"');
  const text = term
    .slice(1, end)
    .replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g, (_, escape: string) =>
      escape.length > 1
        ? String.fromCodePoint(parseInt(escape.slice(1), 16))
        : (ESCAPED[escape] ?? escape),
    );
  if (end === term.length - 1) return { text };
  return term[end + 1] === '@'
    ? { text, language: term.slice(end + 2) }
    : { text, datatype: term.slice(end + 4, -1) };
}

/** A literal's text, or an IRI itself. */
export function textOf(term: Term): string {
  if (!isLiteral(term)) return term;
  return term.includes('\\') ? parseLiteral(term).text : term.slice(1, term.lastIndexOf('"'));
}

/** The term as N-Triples, Turtle and SPARQL write it. */
export function written(term: Term): string {
  return isIri(term) ? `<${term}>` : term;
}
