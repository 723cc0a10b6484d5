import { EventEmitter } from 'node:events';
import { Parser } from 'n3';
import { messageOf } from '../../platform/errors.js';
import { MAX_RDF_DEPTH, checkLength, tooDeep } from '../limits.js';
import { BrokenFileError } from '../problem.js';
import { decodeText, splitLines, type Bytes } from '../text.js';
import { RdfDocument, type ParsedQuad, type ParsedTerm } from './document.js';

/** What N3.js keeps to itself, and the limits need. */
interface Progress {
  readonly _contextStack: readonly unknown[];
  readonly _lexer: { readonly _line: number; readonly _input?: string | null };
}

/** Reads Turtle, N-Triples, TriG or N-Quads. A line end inside a long string is read as LF. */
export async function readTurtle(bytes: Bytes, base: string): Promise<RdfDocument> {
  const document = new RdfDocument();
  const parser = new Parser({ baseIRI: base });
  const progress = parser as unknown as Progress;
  const checkDepth = (): void => {
    if (progress._contextStack.length > MAX_RDF_DEPTH)
      throw tooDeep('Brackets', MAX_RDF_DEPTH, progress._lexer._line);
  };

  // The parser works inside `emit`, so whatever is thrown comes out there, with the line at hand.
  const input = new EventEmitter();
  parser.parse(
    input,
    (error: Error | null, quad: ParsedQuad | null) => {
      if (error) throw error;
      checkDepth();
      if (quad) document.add(quad);
    },
    (prefix: string, iri: ParsedTerm) => document.prefixes.set(prefix, iri.value),
  );
  const feed = (event: 'data' | 'end', text?: string): void => {
    try {
      input.emit(event, text);
    } catch (error) {
      throw asBroken(error, progress._lexer._line);
    }
    checkDepth();
    checkLength(
      'The text that starts here',
      progress._lexer._input?.length ?? 0,
      progress._lexer._line,
    );
  };
  let lineEnd = '';
  for await (const lines of splitLines(decodeText(bytes))) {
    if (lines.length === 0) continue;
    feed('data', lineEnd + lines.join('\n'));
    lineEnd = '\n';
  }
  feed('end');
  return document;
}

function asBroken(error: unknown, line: number): BrokenFileError {
  if (error instanceof BrokenFileError) return new BrokenFileError(error.message, line);
  const { context } = error as { context?: { line: number } };
  const reason = messageOf(error)
    .replace(/ on line \d+\.$/, '')
    .slice(0, 200);
  return new BrokenFileError(
    `This is not valid Turtle or N-Triples: ${reason}.`,
    context?.line ?? line,
  );
}
