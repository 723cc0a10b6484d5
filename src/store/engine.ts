import { constants, gunzipSync } from 'node:zlib';
import type { Term } from '../rdf/term.js';
import type { Snapshot } from '../snapshot/reader.js';
import { Oxigraph, namedNode, parse, type NamedNode, type Quad } from './oxigraph.js';
import { Statistics } from './planner/statistics.js';
import type { Holdings } from './query-plan.js';
import { TSV } from './result-formats.js';
import { parseRows } from './rows.js';
import type { Dataset } from './sparql/algebra.js';
import type { Amendment, OnProgress } from './store.js';
import { isTrap } from './trap.js';

const TRIG = 'application/trig';
const CHUNK_BYTES = 1 << 20;

const BYTES_PER_TRIPLE = 400;
const SPARE_BYTES = 128 * 1024 ** 2;
/** Rust allocates at most half of the address space at once. */
const MAX_RESERVATION = 2000 * 1024 ** 2;

export function loadSnapshot(snapshot: Snapshot, base: string, onProgress?: OnProgress): Oxigraph {
  const { counts, graphs } = snapshot.manifest;
  const store = new Oxigraph();
  reserveMemory(counts.triples * BYTES_PER_TRIPLE + SPARE_BYTES);
  let done = 0;
  for (const [at, { triples }] of graphs.entries()) {
    const pieces = chunks(snapshot.graphs[at]!, (share) =>
      onProgress?.(Math.min((done + share * triples) / counts.triples, 1)),
    );
    store.load(pieces, { format: TRIG, base_iri: base, lenient: true, no_transaction: true });
    done += triples;
  }
  return store;
}

/** A snapshot loaded into Oxigraph. Every call blocks, so it belongs in a worker. */
export class Engine implements Holdings {
  readonly statistics: Statistics;
  private readonly repeats: Quad[];
  private holdsRepeats = true;

  constructor(
    private readonly store: Oxigraph,
    snapshot: Snapshot,
    readonly base: string,
  ) {
    const options = { format: TRIG, base_iri: base, lenient: true };
    this.repeats = parse(gunzipSync(snapshot.repeats), options);
    this.statistics = new Statistics(snapshot, base, (query) => parseRows(this.run(query)));
  }

  /**
   * Oxigraph's union of all graphs gives a triple once for each graph that holds it. Taking the
   * few repeats out makes the union exact at no cost to any query, but leaves gaps in the graphs.
   */
  setRepeats(areHeld: boolean): void {
    if (areHeld === this.holdsRepeats) return;
    for (const quad of this.repeats) this.store[areHeld ? 'add' : 'delete'](quad);
    this.holdsRepeats = areHeld;
  }

  amend({ added, removed }: Amendment): void {
    const options = { format: TRIG, base_iri: this.base, lenient: true };
    for (const quad of parse(removed.join(''), options)) this.store.delete(quad);
    // Loading is many times quicker, but gives a blank node another label, by which it could not be removed.
    const mayHaveBlank = (quad: string): boolean => quad.includes(' _:');
    this.store.load(added.filter((quad) => !mayHaveBlank(quad)).join(''), {
      ...options,
      no_transaction: true,
    });
    for (const quad of parse(added.filter(mayHaveBlank).join(''), options)) this.store.add(quad);
  }

  graphs(): Term[] {
    return parseRows(this.run('SELECT ?name { GRAPH ?name {} }')).map(({ name }) => name!);
  }

  isRepeated(predicate: Term): boolean {
    return this.repeats.some((quad) => quad.predicate.value === predicate);
  }

  /** With no dataset, the default graph is the union of all graphs. */
  run(query: string, mediaType: string = TSV, dataset?: Dataset): string {
    const graphs = (iris: string[]): NamedNode[] => [...new Set(iris)].map((iri) => namedNode(iri));
    return this.store.query(query, {
      base_iri: this.base,
      results_format: mediaType,
      use_default_graph_as_union: !dataset,
      ...(dataset && {
        default_graph: graphs(dataset.defaultGraphs),
        named_graphs: graphs(dataset.namedGraphs),
      }),
    }) as string;
  }
}

/** Each chunk is copied into the engine's memory, which never shrinks, so they are kept small. */
function* chunks(compressed: Uint8Array, onProgress: OnProgress): Generator<Uint8Array> {
  // A gzip file ends with its length. Given that, zlib fills one buffer rather than joining many.
  const length = Buffer.from(compressed.slice(-4)).readUInt32LE();
  const bytes = gunzipSync(compressed, { chunkSize: length + constants.Z_MIN_CHUNK });
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    onProgress(at / bytes.length);
    yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

/**
 * Makes the engine grow its memory in one step. Left to itself it takes thousands, and V8 answers
 * them with a thousand full garbage collections, which halves the speed of two workers loading.
 *
 * Oxigraph has no call for this, so it is given one byte that claims to be many. It allocates room
 * for them, fails to parse the byte, and frees the room. Untouched pages cost nothing.
 */
function reserveMemory(bytes: number): void {
  const length = { value: Math.min(bytes, MAX_RESERVATION) };
  try {
    parse(Object.defineProperty(new Uint8Array(1), 'length', length), {
      format: 'application/n-triples',
    });
  } catch (error) {
    if (isTrap(error)) throw error;
  }
}
