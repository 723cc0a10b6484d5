import { createRequire } from 'node:module';
import { sparql11ParserBuilder } from '@traqula/parser-sparql-1-1';
import {
  AstFactory,
  MinimalSparqlParser,
  lex,
  type Query,
  type SparqlQuery,
} from '@traqula/rules-sparql-1-1';
import type * as Oxigraph from 'oxigraph';
import { quote } from '../../formats/problem.js';
import { messageOf } from '../../platform/errors.js';
import { QueryError, type Position } from '../../platform/query-error.js';
import { outsideText } from '../../rdf/sparql-text.js';
import { readOnly } from '../store.js';
import { isTrap } from '../trap.js';

/** Oxigraph recurses on brackets, and a few thousand of them overflow its stack beyond recovery. */
const MAX_NESTING = 100;

/** Oxigraph is asked where a fault is only in a query that cannot overflow or stall its parser, on any thread. */
const MOST_CHECKED = { nesting: 12, signs: 150, words: 1000 };

const ESCAPE = /\\\\|\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8})/g;

class UnexpectedToken extends Error {
  constructor(
    readonly offset: number,
    readonly image: string,
  ) {
    super();
  }
}

const parser = new MinimalSparqlParser<SparqlQuery>(
  sparql11ParserBuilder.build({
    tokenVocabulary: lex.sparql11LexerBuilder.tokenVocabulary,
    lexerConfig: { positionTracking: 'onlyOffset' },
    queryPreProcessor: (text) => text,
    errorHandler: ([error]) => {
      throw new UnexpectedToken(error!.token.startOffset, error!.token.image);
    },
  }),
  { astFactory: new AstFactory({ tracksSourceLocation: false }) },
);

export function parseQuery(text: string, base: string): Query {
  const tooDeep = offsetDeeperThan(MAX_NESTING, text);
  if (tooDeep !== undefined) {
    const message = `The query has brackets nested more than ${MAX_NESTING} deep.`;
    throw new QueryError('refused', message, positionAt(text, tooDeep));
  }
  let tree: SparqlQuery;
  try {
    tree = parser.parse(text.replace(ESCAPE, unescaped), { baseIRI: base });
  } catch (error) {
    throw describeFault(error, text, base);
  }
  if (tree.type === 'query') return tree;
  if (tree.updates.some(({ operation }) => operation)) {
    throw readOnly();
  }
  throw syntaxError('expected SELECT, ASK, CONSTRUCT or DESCRIBE', positionAt(text, text.length));
}

/** A character that would end a string, or a line, stays escaped in it, as other engines have it. */
function unescaped(escape: string): string {
  const code = parseInt(escape.slice(2), 16);
  if (!(code <= 0x10ffff)) return escape;
  const character = String.fromCodePoint(code);
  return /["\\\n\r]/.test(character)
    ? JSON.stringify(character).slice(1, -1)
    : character.replace("'", "\\'");
}

/** Where a place in the text that was parsed is in the text as it was given. */
function beforeUnescaping(text: string, offset: number): number {
  for (const { 0: escape, index } of text.matchAll(ESCAPE))
    if (index < offset) offset += escape.length - unescaped(escape).length;
  return offset;
}

/** Oxigraph's own word on a query's syntax, if that is what an error of its is. */
export function engineSyntaxError(error: unknown): QueryError | undefined {
  const [, line, column, reason] = /^error at (\d+):(\d+): (.*)/s.exec(messageOf(error)) ?? [];
  if (reason === undefined) return undefined;
  // Its list of the tokens that it expected is of no help, but may hold a sentence that is.
  const sentence = /[A-Z][A-Za-z]*(?: [^\s,]+){3,}/.exec(reason)?.[0];
  const fault = sentence ?? 'this breaks a rule of SPARQL, as by binding a variable twice';
  return syntaxError(
    fault.replace(
      /^The SELECT contains a variable that is unbound/,
      'a variable is selected that is neither grouped nor aggregated',
    ),
    { line: Number(line), column: Number(column) },
  );
}

/** Has Oxigraph parse a query, by running it on nothing. */
export function checkWithEngine(text: string, base: string): QueryError | undefined {
  const count = (pattern: RegExp): number =>
    [...text.matchAll(outsideText(pattern))].filter((match) => match[1]).length;
  const { nesting, signs, words } = MOST_CHECKED;
  const isDeep = offsetDeeperThan(nesting, text) !== undefined;
  if (isDeep || count(/[-+*/]/) > signs || count(/\w+|[{|]/) > words) return undefined;
  // A server on an external engine has no other need of it.
  const { Store } = createRequire(import.meta.url)('oxigraph') as typeof Oxigraph;
  const empty = new Store();
  try {
    empty.query(text, { base_iri: base });
    return undefined;
  } catch (error) {
    if (isTrap(error)) throw error;
    return engineSyntaxError(error);
  }
}

export function tooComplex(): QueryError {
  return new QueryError('refused', 'The query is too complex to parse. Split it.');
}

/** Where the brackets first get deeper than `limit`. */
function offsetDeeperThan(limit: number, text: string): number | undefined {
  let depth = 0;
  for (const { 1: bracket, index } of text.matchAll(outsideText(/[{}()[\]]/))) {
    if (bracket) depth += '{(['.includes(bracket) ? 1 : -1;
    if (depth > limit) return index;
  }
  return undefined;
}

function describeFault(error: unknown, text: string, base: string): QueryError {
  if (error instanceof UnexpectedToken) {
    return Number.isNaN(error.offset)
      ? syntaxError('the query ends too soon', positionAt(text, text.length))
      : syntaxError(
          `${quote(error.image)} is not expected here`,
          positionAt(text, beforeUnescaping(text, error.offset)),
        );
  }
  if (error instanceof RangeError) return tooComplex();

  const reason = messageOf(error);
  const offset = /^unexpected character.* at offset: (\d+)/s.exec(reason)?.[1];
  if (offset !== undefined) {
    const at = beforeUnescaping(text, Number(offset));
    const character = String.fromCodePoint(text.codePointAt(at)!);
    return syntaxError(`${quote(character)} is not expected here`, positionAt(text, at));
  }
  const prefix = /^Unknown prefix: (.*)/.exec(reason)?.[1];
  const uses =
    prefix === undefined
      ? []
      : [...text.matchAll(outsideText(/[^\s{}()[\]<>"'#,;/|^!=+*?$:]+:?|:/))];
  const use = uses.find((match) => match[1] === `${prefix}:`);
  if (use)
    return syntaxError(`the prefix "${prefix}:" is not declared`, positionAt(text, use.index));
  // Faults of meaning, such as a variable that is selected and not grouped, come with no position.
  return syntaxError(reason, checkWithEngine(text, base)?.position ?? positionAt(text, 0));
}

function syntaxError(reason: string, position: Position): QueryError {
  const message = `Syntax error at line ${position.line}, column ${position.column}: ${reason}.`;
  return new QueryError('syntax', message, position);
}

function positionAt(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: [...lines.at(-1)!].length + 1 };
}
