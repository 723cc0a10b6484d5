import { batchesOf, entry } from '../platform/collections.js';
import type { Graph } from '../rdf/graph.js';
import { isMinted } from '../rdf/minted.js';
import { integer, isBlank, written, type Triple } from '../rdf/term.js';
import { tuple } from '../services/query-template.js';
import type { Amendment } from '../store/store.js';
import type { Ask } from './overlay-parts.js';
import { checkTriple } from './soundness.js';

const TRIPLES_A_QUERY = 5000;

const keyOf = (triple: Triple): string => triple.map(written).join(' ');

/**
 * Keeps count of the triples that saved statements add. Several may want one triple, and the
 * snapshot may have it already, so it is added with the first and removed with the last.
 */
export class Ledger {
  private readonly wanted = new Map<string, { readonly graph: string; count: number }>();
  /** Whether the snapshot has each triple. The store is asked before it is ever given the triple. */
  private readonly inSnapshot = new Map<string, boolean>();
  private readonly surveyed = new WeakSet<Graph>();
  private parts: ReadonlySet<Graph> = new Set();
  private hidden: ReadonlySet<string> = new Set();

  constructor(
    private readonly ask: Ask,
    /** Whether an IRI that phenokb minted is sure not to be in the snapshot. */
    private readonly isNew: (iri: string) => boolean,
  ) {}

  /** How many more triples the store has than the snapshot. */
  get growth(): number {
    return this.wanted.size - this.hidden.size;
  }

  /** Must see each part before `change` does. It throws if one cannot be given to the store. */
  async survey(parts: Iterable<Graph>): Promise<void> {
    const unseen = [...parts].filter((part) => !this.surveyed.has(part));
    const doubtful = new Map<string, Triple>();
    const isNew = (term: string): boolean => isBlank(term) || (isMinted(term) && this.isNew(term));
    for (const part of unseen) {
      for (const triple of part.triples()) {
        checkTriple(triple);
        if (!isNew(triple[0]) && !isNew(triple[2]) && !this.inSnapshot.has(keyOf(triple)))
          doubtful.set(keyOf(triple), triple);
      }
    }
    for (const some of batchesOf([...doubtful], TRIPLES_A_QUERY)) {
      const rows = await this.ask('held-triples', {
        triples: some.map(([, triple], position) => tuple(integer(position), ...triple)),
      });
      const held = new Set(rows.map(({ position }) => position));
      some.forEach(([key], position) => this.inSnapshot.set(key, held.has(integer(position))));
    }
    for (const part of unseen) this.surveyed.add(part);
  }

  isInSnapshot(triple: Triple): boolean {
    return this.inSnapshot.get(keyOf(triple)) ?? false;
  }

  /** What takes the store from the last parts to these. `hidden` has triples of the snapshot to take out. */
  change(parts: ReadonlySet<Graph>, hidden: readonly Graph[]): Amendment {
    const [added, removed] = [[] as string[], [] as string[]];
    const keysOf = (part: Graph): string[] =>
      [...part.triples()].map(keyOf).filter((key) => !this.inSnapshot.get(key));
    for (const part of parts) {
      for (const key of this.parts.has(part) ? [] : keysOf(part)) {
        if (entry(this.wanted, key, () => ({ graph: part.name, count: 0 })).count++ === 0)
          added.push(quadOf(part.name, key));
      }
    }
    for (const part of this.parts) {
      for (const key of parts.has(part) ? [] : keysOf(part)) {
        const use = this.wanted.get(key)!;
        if (--use.count === 0 && this.wanted.delete(key)) removed.push(quadOf(use.graph, key));
      }
    }
    const toHide = new Set(
      hidden.flatMap((part) =>
        [...part.triples()].map((triple) => quadOf(part.name, keyOf(triple))),
      ),
    );
    for (const quad of toHide) if (!this.hidden.has(quad)) removed.push(quad);
    for (const quad of this.hidden) if (!toHide.has(quad)) added.push(quad);
    [this.parts, this.hidden] = [parts, toHide];
    return { added, removed };
  }

  /** The triples that have been added to a graph, as Turtle writes them. */
  addedTo(graph: string): string[] {
    const found: string[] = [];
    for (const [key, use] of this.wanted) if (use.graph === graph) found.push(key);
    return found;
  }
}

function quadOf(graph: string, key: string): string {
  return `<${graph}> { ${key} }\n`;
}
