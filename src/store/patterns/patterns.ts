import { randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { batchesOf } from '../../platform/collections.js';
import { Lazy } from '../../platform/lazy.js';
import { underBase } from '../../rdf/iri.js';
import { isBlank, isIri, isLiteral, textOf, written, type Term } from '../../rdf/term.js';
import type { Manifest } from '../../snapshot/manifest.js';
import type { SnapshotFiles } from '../../snapshot/reader.js';
import { TSV } from '../result-formats.js';
import { parseRows } from '../rows.js';
import type { Row, Store } from '../store.js';
import { BlankQuads, isTyped, type GraphFile } from './blank-quads.js';
import { PLACES, UNION, type Pattern, type Quad, type Slice } from './pattern.js';

/** The snapshot as it stands with the saved statements. */
export interface Amended {
  /** Differs whenever the data does. */
  readonly revision: string;
  readonly manifest: Manifest;
  /** Gzipped TriG of what saved statements add to a graph. */
  additionsTo(graph: string): Uint8Array[];
}

export interface PatternsSetup {
  readonly store: Pick<Store, 'query'>;
  readonly snapshot: SnapshotFiles;
  readonly base: string;
  /** The most rows that the store gives at once. */
  readonly maxRows: number;
  /** Undefined until the saved statements have been read. */
  readonly amended: () => Amended | undefined;
}

const MOST_COUNTS = 10_000;
const LITERALS_A_QUERY = 200;
const SCOPE_DIGITS = 12;

/**
 * Matches one pattern at a time, for clients that do their own joins. A blank node that it gives
 * can be asked for again. Its label is made of its file's checksum and its label there, and so is
 * the same in every process and on every engine.
 */
export class Patterns {
  /** Each slice of a pattern needs its count, which may take a second to find. */
  private readonly counts = new LRUCache<string, number>({ max: MOST_COUNTS });
  private readonly built = new Lazy(async () => this.index(await this.builtFiles()));
  private saved: { readonly revision: string; readonly quads: Lazy<BlankQuads> } | undefined;
  /** The blank nodes of saved statements are numbered afresh whenever the journal is read. */
  private readonly savedScope = randomBytes(SCOPE_DIGITS / 2).toString('hex');

  constructor(private readonly setup: PatternsSetup) {}

  async count(pattern: Pattern, signal?: AbortSignal): Promise<number> {
    if (!isPossible(pattern)) return 0;
    if (hasBlank(pattern)) return (await this.withBlanks(pattern)).length;
    const { revision, manifest = this.setup.snapshot.manifest } = this.setup.amended() ?? {};
    if (PLACES.every((place, at) => pattern[at] === (place === 'graph' ? UNION : undefined)))
      return manifest.counts.triples;
    const key = `${revision} ${sparqlOf(pattern)}`;
    const known = this.counts.get(key);
    if (known !== undefined) return known;
    const [row] = await this.select(`SELECT (COUNT(*) AS ?count) { ${sparqlOf(pattern)} }`, signal);
    const count = Number(textOf(row?.count ?? '0'));
    this.counts.set(key, count);
    return count;
  }

  /** Some of the matches. Those with a blank node come last, so that most clients never wait for them. */
  async slice(pattern: Pattern, { offset, limit }: Slice, signal?: AbortSignal): Promise<Quad[]> {
    const total = await this.count(pattern, signal);
    const end = Math.min(offset + limit, total);
    let quads = hasBlank(pattern) ? [] : await this.withoutBlanks(pattern, offset, end, signal);
    if (offset + quads.length < end) {
      const blanks = await this.withBlanks(pattern);
      const first = total - blanks.length;
      quads = quads.concat(blanks.slice(Math.max(offset - first, 0), Math.max(end - first, 0)));
    }
    // A client expects its own terms back, though the store may write a number in another way.
    return quads.map((quad) => quadOf((at) => pattern[at] ?? quad[at]!));
  }

  private async withoutBlanks(
    pattern: Pattern,
    start: number,
    end: number,
    signal?: AbortSignal,
  ): Promise<Quad[]> {
    const filters = [0, 2]
      .filter((at) => pattern[at] === undefined)
      .map((at) => `FILTER (!isBlank(?${PLACES[at]}))`);
    const query = `SELECT * { ${sparqlOf(pattern)} ${filters.join(' ')} }`;
    const quads: Quad[] = [];
    for (let offset = start; offset < end; offset += this.setup.maxRows) {
      const limit = Math.min(end - offset, this.setup.maxRows);
      const rows = await this.select(`${query} OFFSET ${offset} LIMIT ${limit}`, signal);
      for (const row of rows) quads.push(quadOf((at) => pattern[at] ?? row[PLACES[at]!]!));
      if (rows.length < limit) break;
    }
    return quads;
  }

  private async withBlanks([subject, predicate, object, graph]: Pattern): Promise<Quad[]> {
    const revision = this.setup.amended()?.revision ?? '';
    if (this.saved?.revision !== revision)
      this.saved = { revision, quads: new Lazy(() => this.index(this.savedFiles())) };
    const [built, saved] = await Promise.all([this.built.get(), this.saved.quads.get()]);
    const form = object && isTyped(object) ? (await this.normalise([object])).get(object) : object;
    const pattern = [subject, predicate, form ?? object, graph] as const;
    return built.match(pattern).concat(saved.match(pattern));
  }

  private builtFiles(): Promise<GraphFile[]> {
    const { snapshot, base } = this.setup;
    return Promise.all(
      snapshot.manifest.graphs.map(async ({ name, file, sha256 }) => ({
        graph: underBase(name, base),
        scope: sha256.slice(0, SCOPE_DIGITS),
        bytes: await snapshot.read(file),
      })),
    );
  }

  private savedFiles(): GraphFile[] {
    const amended = this.setup.amended();
    if (!amended) return [];
    return amended.manifest.graphs.flatMap(({ name }) =>
      amended.additionsTo(name).map((bytes) => ({
        graph: underBase(name, this.setup.base),
        scope: this.savedScope,
        bytes,
      })),
    );
  }

  private index(files: readonly GraphFile[]): Promise<BlankQuads> {
    return BlankQuads.read(files, this.setup.base, (literals) => this.normalise(literals));
  }

  /** An engine keeps a number or a date by its value, so `"01"^^xsd:int` may come back as `1`. */
  private async normalise(literals: readonly Term[]): Promise<Map<Term, Term>> {
    const forms = new Map<Term, Term>();
    for (const some of batchesOf(literals, Math.min(LITERALS_A_QUERY, this.setup.maxRows))) {
      const values = some.map((literal, at) => `(${at} ${literal})`).join(' ');
      const rows = await this.select(`SELECT ?at ?form { VALUES (?at ?form) { ${values} } }`);
      for (const { at, form } of rows) forms.set(some[Number(textOf(at!))]!, form!);
    }
    return forms;
  }

  /** A client's patterns are queries from outside, and so share the endpoint's workers and limits. */
  private async select(query: string, signal?: AbortSignal): Promise<Row[]> {
    const request = { query, mediaTypes: { solutions: TSV } };
    const { body } = await this.setup.store.query(request, signal);
    return parseRows(new TextDecoder().decode(body));
  }
}

function isPossible([subject, predicate, , graph]: Pattern): boolean {
  return !isLiteral(subject ?? '') && isIri(predicate ?? '') && isIri(graph ?? '');
}

function hasBlank(pattern: Pattern): boolean {
  return pattern.some((term) => term !== undefined && isBlank(term));
}

function quadOf(termAt: (place: number) => Term): Quad {
  return [termAt(0), termAt(1), termAt(2), termAt(3)];
}

function sparqlOf(pattern: Pattern): string {
  const [subject, predicate, object, graph] = PLACES.map((place, at) =>
    pattern[at] === undefined ? `?${place}` : written(pattern[at]),
  );
  const triple = `${subject} ${predicate} ${object}`;
  return pattern[3] === UNION ? triple : `GRAPH ${graph} { ${triple} }`;
}
