import { gzipSync } from 'node:zlib';
import { entry } from '../platform/collections.js';
import type { Graph } from '../rdf/graph.js';
import { INFERRED_GRAPH, STATEMENTS_GRAPH, isMinted } from '../rdf/minted.js';
import { pk } from '../rdf/vocabulary.js';
import { queryText } from '../services/named-queries.js';
import { Services, type ServicesSetup } from '../services/services.js';
import type { Manifest } from '../snapshot/manifest.js';
import type { Row } from '../store/store.js';
import { LexiconNaming } from './lexicon-naming.js';
import { lexiconRows } from './lexicon-rows.js';
import type { Ask } from './overlay-parts.js';
import { Overlay, type Plan } from './overlay.js';
import type { Saved } from './saved.js';
import { Sieve } from './setting-aside.js';

const STATEMENTS_FILE = 'statements.trig.gz';

/** Keeps one snapshot's store and services in step with the saved statements. */
export class Curated {
  /** That of the statements which the store and the services show. */
  revision = '';
  /** The snapshot's, with the statements counted in. */
  manifest: Manifest;

  private readonly overlay: Overlay;
  private readonly sieve: Sieve;
  private readonly naming: LexiconNaming;
  private readonly rows = new WeakMap<Graph, Row[]>();
  private named: readonly Graph[] = [];
  private compositions = '';
  /** The last that the store was given. */
  private planned: { revision: string; plan: Plan; setAside: Saved['setAside'] } | undefined;
  private running: Promise<void> | undefined;

  private constructor(
    private readonly setup: ServicesSetup,
    private readonly saved: Saved,
    readonly services: Services,
  ) {
    this.manifest = setup.snapshot.manifest;
    this.naming = new LexiconNaming(services.lexicon, services.context.prefixes, setup.base);
    this.overlay = new Overlay(askingOf(services), this.naming);
    this.sieve = new Sieve(this.overlay);
  }

  /** Resolves once the store and the services show every saved statement. */
  static async open(setup: ServicesSetup, saved: Saved): Promise<Curated> {
    const curated = new Curated(setup, saved, await Services.open(setup));
    await curated.catchUp();
    return curated;
  }

  /** Resolves when all that is saved by now shows. Saves that come together are worked out together. */
  async catchUp(): Promise<void> {
    const { records } = this.saved;
    const update = (): Promise<void> =>
      (this.running ??= this.update().finally(() => (this.running = undefined)));
    // A shared store may change, or come back, with no save.
    if (this.setup.store.sharing) await update();
    while (parseInt(this.revision || '0') < records) await update();
  }

  /** Loads the axioms, which the first new phenotype would otherwise wait for. */
  async prepare(): Promise<void> {
    await this.overlay.classes.classifier.get();
  }

  /** Gzipped TriG of what has been added to a graph. A count cannot be taken out of the snapshot's file, so the new ones are left out. */
  additionsTo(graph: string): Uint8Array[] {
    const triples = this.overlay.ledger
      .addedTo(graph)
      .filter((triple) => triple.split(' ', 2)[1] !== `<${pk.annotation_count}>`)
      // A dump joins this to the snapshot's files, whose blank nodes were numbered by another process.
      .map((triple) => triple.replace(/^_:|(?<=^\S+ \S+ )_:/g, '_:saved_'));
    return triples.length > 0
      ? [gzipSync(`<${graph}> {\n${triples.map((triple) => `${triple} .\n`).join('')}}\n`)]
      : [];
  }

  private async update(): Promise<void> {
    const { store } = this.setup;
    let { revision } = this.saved;
    const isNew = revision !== (this.planned?.revision ?? '');
    if (isNew) {
      this.planned = { revision, ...(await this.sieve.plan(this.saved)) };
      // From here only a shared store waits, so no request sees another disagree with the names and the ETags.
      store.amend(this.planned.plan.apply());
    }
    if (store.sharing) revision += `-${await store.sharing.settle(parseInt(revision || '0'))}`;
    if (!this.planned || revision === this.revision) return;

    const { plan, setAside } = this.planned;
    const rowsOf = (part: Graph): Row[] =>
      entry(this.rows, part, () =>
        lexiconRows(part, (iri) => this.naming.absolute(iri)).filter(
          (row) => row.role ?? !this.naming.built(row.term!),
        ),
      );
    const named = [...plan.parts].filter((part) => rowsOf(part).length > 0);
    const isRenamed =
      named.length !== this.named.length || named.some((part, index) => part !== this.named[index]);
    const rows = isRenamed ? named.flatMap(rowsOf) : undefined;
    const compositions =
      rows
        ?.flatMap(({ term, kind }) =>
          kind && isMinted(this.naming.relative(term!), 'composition') ? term! : [],
        )
        .sort()
        .join() ?? this.compositions;
    this.services.amend({ rows, hasNewLinks: !isNew || compositions !== this.compositions });
    [this.named, this.compositions, this.revision] = [named, compositions, revision];
    this.manifest = this.counted(plan);
    this.saved.setAside = setAside;
  }

  private counted({ counts: more }: Plan): Manifest {
    const built = this.setup.snapshot.manifest;
    const { ledger } = this.overlay;
    const counts = { ...built.counts, triples: built.counts.triples + ledger.growth };
    for (const [key, value] of Object.entries(more)) counts[key as keyof Plan['counts']] += value;
    const triples = ledger.addedTo(STATEMENTS_GRAPH).length;
    const graphs = built.graphs.map((graph) =>
      graph.name === INFERRED_GRAPH
        ? { ...graph, triples: graph.triples + ledger.growth - triples }
        : graph,
    );
    return {
      ...built,
      counts,
      graphs:
        triples > 0
          ? [...graphs, { name: STATEMENTS_GRAPH, file: STATEMENTS_FILE, triples, sha256: '' }]
          : graphs,
    };
  }
}

/** The overlay asks about the snapshot, and a shared store may have other servers' amendments already. */
function askingOf(services: Services): Ask {
  const { store, queries, base } = services.setup;
  return (name, slots = {}) =>
    store.sharing?.selectBuilt(
      queryText(queries.get(name)!, new Map(), new Map(Object.entries(slots)), base),
    ) ?? services.rowsFor(name, slots);
}
