import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text as wholeOf } from 'node:stream/consumers';
import { writeTurtle } from '../../formats/rdf/turtle.js';
import { PhenokbError } from '../../platform/errors.js';
import { underBase } from '../../rdf/iri.js';
import { STATEMENTS_GRAPH } from '../../rdf/minted.js';
import { isLiteral, textOf, type Triple } from '../../rdf/term.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { checksumOf } from '../../snapshot/checksum.js';
import { LOCK, MANIFEST } from '../../snapshot/layout.js';
import { takeLock } from '../../snapshot/lock.js';
import { damaged, readManifest, type Manifest } from '../../snapshot/manifest.js';
import { chunksOf } from './chunks.js';
import { Connection } from './connection.js';
import {
  FILE_PIECE_BYTES,
  HOLDS,
  PUBLISHED,
  filesGraph,
  holdingsIn,
  mergedGraph,
  pieceOf,
  readFileIn,
  rootOf,
  savedGraphs,
  stepGraphs,
  textOfPiece,
  type Holding,
} from './layout.js';
import type { StoreSettings } from './settings.js';

export interface PublishOptions {
  /** How many triples go in one request. */
  readonly chunkTriples?: number;
  readonly onProgress?: (done: number, of: number) => void;
  /** Called when the snapshot is all in the engine, under `base`, and before any switch to it. */
  readonly onWhole?: (base: string, isInService: boolean) => Promise<void>;
}

export interface Published {
  /** False if the engine was serving this snapshot already. */
  readonly switched: boolean;
  /** How many triples were sent, and how many an earlier try had left there. */
  readonly sent: number;
  readonly kept: number;
}

/** Virtuoso takes at most 10 MB in a request. */
const CHUNK_TRIPLES = 20_000;

/** Sends the snapshot in a folder to an engine, beside the one in service, and switches to it once it is whole. */
export async function publishSnapshot(
  directory: string,
  settings: StoreSettings,
  options: PublishOptions = {},
): Promise<Published> {
  if (!settings.graphStore)
    throw new PhenokbError(
      'To publish, "store" needs "graphStore": the URL of the engine\'s Graph Store Protocol.',
    );
  const connection = new Connection(settings);
  // A build would clear the files away.
  const lock = await takeLock(
    join(directory, LOCK),
    (pid) => `Another command (process ${pid}) is at work in ${directory}.`,
  );
  try {
    const manifest = await readManifest(directory);
    const base = `${rootOf(connection)}${manifest.data}/`;
    const before = await holdingsIn(connection);
    const isInService = before[0]?.base === base && before[0].turn !== undefined;
    const upload = new Upload(connection, directory, manifest, base, options);
    // One that statements have changed was whole before that, and no longer has its manifest's counts.
    const isChanged = before.some((one) => one.base === base && one.shown.steps > 0);
    if (!isInService && !isChanged) await upload.run();
    await options.onWhole?.(base, isInService);
    if (!isInService) {
      // One triple is added in one step on any engine, where replacing a graph may not be.
      await connection.write(
        'POST',
        base,
        `<${base}> <${PUBLISHED}> ${(before[0]?.turn ?? 0) + 1} .`,
      );
    }
    // The one before stays, for the requests and the servers that are still on it.
    const all = await holdingsIn(connection);
    for (const holding of all.filter(({ turn }, index) => index > 1 || turn === undefined))
      await remove(connection, holding);
    return { switched: !isInService, sent: upload.sent, kept: upload.kept };
  } finally {
    await lock.release();
  }
}

interface GraphToSend {
  readonly graph: string;
  readonly triples: number;
  readonly chunks: () => AsyncIterable<Triple[]>;
}

class Upload {
  sent = 0;
  kept = 0;

  constructor(
    private readonly connection: Connection,
    private readonly directory: string,
    private readonly manifest: Manifest,
    private readonly base: string,
    private readonly options: PublishOptions,
  ) {}

  async run(): Promise<void> {
    const { connection, manifest, base } = this;
    const parts = [...manifest.graphs, manifest.findings];
    for (const { file, sha256 } of [...parts, manifest.repeats]) {
      if ((await checksumOf(this.pathOf(file)).catch(() => '')) !== sha256)
        throw damaged(this.pathOf(file), "its checksum is not the manifest's");
    }
    // These come first, so that whatever follows can be found and cleared away.
    await connection.write('POST', base, `<${rootOf(connection)}> <${HOLDS}> <${base}> .`);
    for (const graph of graphsOfStatements(base)) await connection.write('DELETE', graph);
    await this.sendFile(MANIFEST, Buffer.from(JSON.stringify(manifest)));
    for (const { name, file, triples } of manifest.graphs)
      await this.sendGraph({
        graph: underBase(name, base),
        triples,
        chunks: () => this.chunksOf(file),
      });
    await this.sendGraph({
      graph: mergedGraph(base),
      triples: manifest.counts.triples,
      chunks: () => this.mergedChunks(),
    });
    for (const { file } of parts) await this.sendFile(file, await readFile(this.pathOf(file)));
  }

  /** The engine's own count says where an earlier try got to. If that is within a chunk, the graph starts again. */
  private async sendGraph(part: GraphToSend, mayResume = true): Promise<void> {
    const { connection, base } = this;
    const { graph } = part;
    const held = mayResume ? await this.countOf(graph) : 0;
    if (held === part.triples) return this.note('kept', held);
    let [passed, slack] = [0, 0];
    let sending: Promise<void> = Promise.resolve();
    for await (const chunk of part.chunks()) {
      const isHeld = passed < held;
      passed += chunk.length;
      slack += mayMerge(chunk);
      if (isHeld && passed > held) break;
      if (isHeld || chunk.length === 0) continue;
      const turtle = await wholeOf(
        writeTurtle([chunk], { ...NAMESPACES, pk: base + NAMESPACES.pk }),
      );
      // The next chunk is made while the engine takes this one.
      await sending;
      sending = connection.write('POST', graph, turtle).then(() => this.note('sent', chunk.length));
      sending.catch(() => {});
    }
    await sending;
    const count = await this.countOf(graph);
    if (passed === part.triples && count <= passed && count >= passed - slack)
      return this.note('kept', held);
    if (held === 0)
      throw new PhenokbError(
        `The engine holds ${count} triples of ${graph.replace(base, '')}, which has ${part.triples}. Nothing has been switched.`,
      );
    await connection.write('DELETE', graph);
    return this.sendGraph(part, false);
  }

  private chunksOf(file: string): AsyncGenerator<Triple[]> {
    return chunksOf(this.pathOf(file), this.base, this.options.chunkTriples ?? CHUNK_TRIPLES);
  }

  /** Each repeated triple is sent only the first time, so that the engine's count tells how far it has got. */
  private async *mergedChunks(): AsyncGenerator<Triple[]> {
    const { graphs, repeats } = this.manifest;
    const subjects = new Set<string>();
    for await (const chunk of this.chunksOf(repeats.file))
      for (const [subject] of chunk) subjects.add(subject);
    const seen = new Set<string>();
    const isFirst = (triple: Triple): boolean =>
      !subjects.has(triple[0]) || seen.size < seen.add(triple.join(' ')).size;
    for (const { file } of graphs)
      for await (const chunk of this.chunksOf(file)) yield chunk.filter(isFirst);
  }

  private async sendFile(file: string, bytes: Buffer): Promise<void> {
    const { connection, base } = this;
    const isThere = async (): Promise<boolean> =>
      bytes.equals(await readFileIn(connection, base, file));
    if (await isThere()) return;
    for (let at = 0; at <= bytes.length; at += FILE_PIECE_BYTES)
      await connection.write(
        'POST',
        filesGraph(base),
        `${pieceOf(base, file, at / FILE_PIECE_BYTES)} ${textOfPiece(bytes.subarray(at, at + FILE_PIECE_BYTES))} .`,
      );
    if (!(await isThere()))
      throw new PhenokbError(
        `The engine does not give back ${file} as it was sent. Nothing has been switched.`,
      );
  }

  private async countOf(graph: string): Promise<number> {
    const [row] = await this.connection.few(
      `SELECT (COUNT(*) AS ?count) { GRAPH <${graph}> { ?s ?p ?o } }`,
    );
    return Number(textOf(row?.count ?? '"0"'));
  }

  private note(how: 'sent' | 'kept', triples: number): void {
    const { graphs, counts } = this.manifest;
    const all = graphs.reduce((sum, graph) => sum + graph.triples, counts.triples);
    this[how] += triples;
    this.options.onProgress?.(Math.min(this.sent + this.kept, all), all);
  }

  private pathOf(file: string): string {
    return join(this.directory, this.manifest.data, file);
  }
}

/** An engine may store 1.0 and 1.00, said of one thing, as one triple. */
function mayMerge(chunk: readonly Triple[]): number {
  const isTyped = (term: string): boolean => isLiteral(term) && term.endsWith('>');
  return chunk.filter(([subject, predicate, object], index) => {
    const [lastSubject, lastPredicate] = chunk[index - 1] ?? [];
    const [nextSubject, nextPredicate] = chunk[index + 1] ?? [];
    return (
      isTyped(object) &&
      ((subject === lastSubject && predicate === lastPredicate) ||
        (subject === nextSubject && predicate === nextPredicate))
    );
  }).length;
}

function graphsOfStatements(base: string): string[] {
  return [base + STATEMENTS_GRAPH, ...Object.values(savedGraphs(base))];
}

async function remove(connection: Connection, { base, shown }: Holding): Promise<void> {
  // It stops counting as whole before any of it goes.
  await connection.write('PUT', base, `<${rootOf(connection)}> <${HOLDS}> <${base}> .`);
  let graphs: Manifest['graphs'] = [];
  try {
    ({ graphs } = JSON.parse(
      (await readFileIn(connection, base, MANIFEST)).toString(),
    ) as Manifest);
  } catch (error) {
    // No graph is sent until the manifest is whole.
    if (!(error instanceof SyntaxError)) throw error;
  }
  for (const graph of [
    ...graphs.map(({ name }) => underBase(name, base)),
    ...graphsOfStatements(base),
    ...Object.values(stepGraphs(base, shown.steps + 1)),
    mergedGraph(base),
    filesGraph(base),
    base,
  ])
    await connection.write('DELETE', graph);
}
