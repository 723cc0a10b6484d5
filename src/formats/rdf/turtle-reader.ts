import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { StreamParser } from 'n3';
import { BrokenFileError } from '../problem.js';
import { decodeText, type Bytes } from '../text.js';
import { RdfDocument, type ParsedQuad, type ParsedTerm } from './document.js';

/** Reads Turtle, N-Triples, TriG or N-Quads. */
export async function readTurtle(bytes: Bytes, base: string): Promise<RdfDocument> {
  const document = new RdfDocument();
  const parser = new StreamParser({ baseIRI: base });
  parser.on('prefix', (prefix: string, iri: ParsedTerm) =>
    document.prefixes.set(prefix, iri.value),
  );
  try {
    await pipeline(Readable.from(decodeText(bytes)), parser, async (quads) => {
      for await (const quad of quads as AsyncIterable<ParsedQuad>) document.add(quad);
    });
  } catch (error) {
    const { context, message } = error as Error & { context?: { line: number } };
    if (!context) throw error;
    const reason = message.replace(/ on line \d+\.$/, '').slice(0, 200);
    throw new BrokenFileError(`This is not valid Turtle or N-Triples: ${reason}.`, context.line);
  }
  return document;
}
