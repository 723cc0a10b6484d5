import { createReadStream } from 'node:fs';
import { Readable, pipeline } from 'node:stream';
import { StreamParser } from 'n3';
import { parsedTerm, type ParsedQuad } from '../../formats/rdf/document.js';
import { decodeText } from '../../formats/text.js';
import { append } from '../../platform/collections.js';
import { isBlank, type Term, type Triple } from '../../rdf/term.js';

/**
 * A graph's triples in chunks of about `size`, the same on every run. A blank node means something
 * only within one request, so those that lead to each other are kept together, and come last.
 */
export async function* chunksOf(
  path: string,
  base: string,
  size: number,
): AsyncGenerator<Triple[]> {
  // The reader of the last stream sees any error, so the callback has nothing to do.
  const quads = pipeline(
    Readable.from(decodeText(createReadStream(path))),
    new StreamParser({ baseIRI: base, format: 'trig', blankNodePrefix: '' }),
    () => {},
  );
  const withBlanks: Triple[] = [];
  let chunk: Triple[] = [];
  for await (const { subject, predicate, object } of quads as AsyncIterable<ParsedQuad>) {
    const triple = [parsedTerm(subject), predicate.value, parsedTerm(object)] as const;
    (isBlank(triple[0]) || isBlank(triple[2]) ? withBlanks : chunk).push(triple);
    if (chunk.length < size) continue;
    yield chunk;
    chunk = [];
  }
  for (const group of connected(withBlanks)) {
    for (const triple of group) chunk.push(triple);
    if (chunk.length < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

/** Triples with blank nodes, in groups that share none. */
export function connected(triples: readonly Triple[]): Iterable<Triple[]> {
  const parents = new Map<Term, Term>();
  const rootOf = (node: Term): Term => {
    let root = node;
    while (parents.has(root)) root = parents.get(root)!;
    if (root !== node) parents.set(node, root);
    return root;
  };
  for (const [subject, , object] of triples) {
    if (isBlank(subject) && isBlank(object) && rootOf(subject) !== rootOf(object))
      parents.set(rootOf(subject), rootOf(object));
  }
  const groups = new Map<Term, Triple[]>();
  for (const triple of triples)
    append(groups, rootOf(isBlank(triple[0]) ? triple[0] : triple[2]), triple);
  return groups.values();
}
