import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { StreamParser } from 'n3';
import { parsedTerm, type ParsedQuad } from '../../formats/rdf/document.js';
import { append, entry } from '../../platform/collections.js';
import { isBlank, type Term } from '../../rdf/term.js';
import { UNION, type Pattern, type Quad } from './pattern.js';

/** Gzipped TriG of one graph. Its blank nodes get `scope` before their labels. */
export interface GraphFile {
  readonly graph: Term;
  readonly scope: string;
  readonly bytes: Uint8Array;
}

/** For each typed literal, the form in which the store gives it back. */
export type Normalise = (literals: readonly Term[]) => Promise<Map<Term, Term>>;

export const isTyped = (term: Term): boolean => term.endsWith('>');

const END_OF_STATEMENT = ' .\n';
/** A statement that may have a blank node, or one that the others need: a prefix, or the start of the graph. */
const WANTED = /_:|^@prefix|\{\n/;

/**
 * The quads that have a blank node, under the labels of their files. An engine gives its own
 * labels each time that it loads, and SPARQL has no way to ask for a node by one.
 */
export class BlankQuads {
  private readonly all: Quad[] = [];
  /** Under their subjects, predicates and objects alike. */
  private readonly byTerm = new Map<Term, Quad[]>();

  static async read(
    files: readonly GraphFile[],
    base: string,
    normalise: Normalise,
  ): Promise<BlankQuads> {
    const quads: Quad[] = [];
    for (const file of files) await readInto(quads, file, base);
    const forms = await normalise([...new Set(quads.map((quad) => quad[2]).filter(isTyped))]);
    const index = new BlankQuads();
    for (const quad of quads) {
      const [subject, predicate, object, graph] = quad;
      const form = forms.get(object);
      // Two ways to write one number are one triple in the store.
      if (form === undefined) index.add(quad);
      else if (index.match([subject, predicate, form, graph]).length === 0)
        index.add([subject, predicate, form, graph]);
    }
    return index;
  }

  /** Always in the same order. No two graphs share a blank node, so the union has no repeats. */
  match([subject, predicate, object, graph]: Pattern): Quad[] {
    const terms = [subject, predicate, object, graph === UNION ? undefined : graph];
    const fewest = [subject, predicate, object]
      .map((term) => (term === undefined ? this.all : (this.byTerm.get(term) ?? [])))
      .reduce((a, b) => (b.length < a.length ? b : a));
    return fewest.filter((quad) =>
      terms.every((term, place) => term === undefined || term === quad[place]),
    );
  }

  private add(quad: Quad): void {
    this.all.push(quad);
    for (const term of new Set(quad.slice(0, 3))) append(this.byTerm, term, quad);
  }
}

async function readInto(
  quads: Quad[],
  { graph, scope, bytes }: GraphFile,
  base: string,
): Promise<void> {
  // The reader of the last stream sees any error, so the callback has nothing to do.
  const parsed = pipeline(
    Readable.from([bytes]),
    createGunzip().setEncoding('utf8'),
    wantedStatements,
    new StreamParser({ baseIRI: base, format: 'trig', blankNodePrefix: `${scope}-` }),
    () => {},
  );
  // One string for each term, however often it occurs.
  const terms = new Map<Term, Term>();
  const shared = (term: Term): Term => entry(terms, term, () => term);
  for await (const quad of parsed as AsyncIterable<ParsedQuad>) {
    const [subject, object] = [parsedTerm(quad.subject), parsedTerm(quad.object)];
    if (isBlank(subject) || isBlank(object))
      quads.push([shared(subject), shared(quad.predicate.value), shared(object), graph]);
  }
}

/** Spares the parser most of a file. In the TriG that phenokb writes, no literal has a line break. */
async function* wantedStatements(pieces: AsyncIterable<string | Buffer>): AsyncGenerator<string> {
  let rest = '';
  for await (const piece of pieces) {
    const statements = (rest + piece.toString()).split(END_OF_STATEMENT);
    rest = statements.pop()!;
    const wanted = statements.filter((statement) => WANTED.test(statement));
    if (wanted.length > 0) yield wanted.join(END_OF_STATEMENT) + END_OF_STATEMENT;
  }
  yield rest;
}
