import { gunzipSync } from 'node:zlib';
import { Store as Oxigraph, namedNode, parse, type NamedNode, type Quad } from 'oxigraph';
import type { Snapshot } from '../snapshot/reader.js';
import { TSV } from './result-formats.js';

const TRIG = 'application/trig';
const CHUNK_BYTES = 1 << 20;

export interface Scope {
  readonly isUnion: boolean;
  readonly dataset?: { readonly defaultGraphs: string[]; readonly namedGraphs: string[] };
}

/** A snapshot loaded into Oxigraph. Every call blocks, so it belongs in a worker. */
export class Engine {
  private readonly store = new Oxigraph();
  private readonly repeats: Quad[];
  private holdsRepeats = true;

  constructor(
    snapshot: Snapshot,
    readonly base: string,
  ) {
    const options = { format: TRIG, base_iri: base, lenient: true };
    for (const graph of snapshot.graphs) {
      this.store.load(chunks(graph), { ...options, no_transaction: true });
    }
    this.repeats = parse(gunzipSync(snapshot.repeats), options);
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

  run(
    query: string,
    mediaType: string = TSV,
    { isUnion, dataset }: Scope = { isUnion: true },
  ): string {
    const graphs = (iris: string[]): NamedNode[] => [...new Set(iris)].map((iri) => namedNode(iri));
    return this.store.query(query, {
      base_iri: this.base,
      results_format: mediaType,
      use_default_graph_as_union: isUnion,
      ...(dataset && {
        default_graph: graphs(dataset.defaultGraphs),
        named_graphs: graphs(dataset.namedGraphs),
      }),
    }) as string;
  }
}

/** Each chunk is copied into the engine's memory, which never shrinks, so they are kept small. */
function* chunks(compressed: Uint8Array): Generator<Uint8Array> {
  const bytes = gunzipSync(compressed);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
