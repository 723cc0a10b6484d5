import { createHash } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { TrigWriter } from '../formats/rdf/trig.js';
import { syncFolder } from '../platform/durable.js';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import type { Description } from '../rdf/graph.js';
import { written, type Term } from '../rdf/term.js';
import {
  DATA_FOLDER,
  LOCK,
  MANIFEST,
  PROBLEMS_JSON,
  PROBLEMS_TEXT,
  newDataFolder,
} from './layout.js';
import { takeLock, type Lock } from './lock.js';
import {
  FORMAT,
  FORMAT_VERSION,
  NewerFormatError,
  holdsSnapshot,
  readManifest,
  type Manifest,
  type Part,
} from './manifest.js';
import { StatisticsGatherer } from './statistics.js';

type Contents = Pick<
  Manifest,
  | 'title'
  | 'builtAt'
  | 'builtBy'
  | 'recipe'
  | 'problemLog'
  | 'examples'
  | 'federation'
  | 'queries'
  | 'description'
  | 'license'
  | 'severities'
  | 'sources'
  | 'prefixes'
> & {
  counts: Omit<Manifest['counts'], 'triples'>;
};

/**
 * Writes a snapshot beside the one in use. Nothing refers to the new files until they are all on
 * the disk and one rename replaces the manifest, so a build may be killed at any moment.
 */
export class SnapshotWriter {
  private readonly data = newDataFolder();
  private readonly graphs: Manifest['graphs'] = [];
  private readonly gatherer = new StatisticsGatherer();
  private repeats: Part | undefined;
  private isCommitted = false;

  private constructor(
    private readonly directory: string,
    private readonly isNew: boolean,
    private readonly lock: Lock,
  ) {}

  static async open(directory: string): Promise<SnapshotWriter> {
    await refuseForeignFiles(directory);
    return writing(directory, async () => {
      const isNew = (await mkdir(directory, { recursive: true })) !== undefined;
      // A second build would clear away the first one's files.
      const lock = await takeLock(
        join(directory, LOCK),
        (pid) => `Another build (process ${pid}) is writing to ${directory}.`,
      );
      const writer = new SnapshotWriter(directory, isNew, lock);
      await mkdir(join(directory, writer.data));
      return writer;
    });
  }

  async addGraph(name: string, contents: readonly Iterable<Description>[]): Promise<void> {
    const trig = new TrigWriter();
    const stem = name
      .replace(/^.*(\/|%2F)/, '')
      .replace(/(%..|[^\w-])+/g, '_')
      .slice(0, 60);
    const file = `${this.graphs.length + 1}-${stem}.trig.gz`;
    const sha256 = await this.writePart(
      file,
      trig.write(name, this.gatherer.watch(chain(contents))),
    );
    this.graphs.push({ name, file, triples: trig.triples, sha256 });
  }

  async addRepeats(quads: Iterable<readonly [Term, Term, Term, Term]>): Promise<void> {
    const lines = [...quads].map(
      ([subject, predicate, object, graph]) =>
        `${written(graph)} { ${[subject, predicate, object].map(written).join(' ')} }\n`,
    );
    const file = 'repeats.trig.gz';
    this.repeats = {
      file,
      triples: lines.length,
      sha256: await this.writePart(file, [lines.join('')]),
    };
  }

  async commit(
    { counts, sources, prefixes, ...about }: Contents,
    found: readonly object[],
  ): Promise<Manifest> {
    const findings = await this.writeJson('findings.json.gz', found);
    const statistics = await this.writeJson('statistics.json.gz', this.gatherer.result());
    const { data, graphs } = this;
    const repeats = this.repeats!;
    const triples = graphs.reduce((sum, graph) => sum + graph.triples, -repeats.triples);
    const manifest: Manifest = {
      format: FORMAT,
      formatVersion: FORMAT_VERSION,
      ...about,
      counts: { triples, ...counts },
      sources,
      prefixes,
      data,
      graphs,
      repeats,
      findings,
      statistics,
    };
    await syncFolder(join(this.directory, data));
    await this.replaceFile(MANIFEST, `${JSON.stringify(manifest, undefined, 2)}\n`);
    this.isCommitted = true;
    await syncFolder(this.directory);
    return manifest;
  }

  /** Replaces a file beside the manifest in one step. */
  async replaceFile(name: string, text: string): Promise<void> {
    const draft = join(this.directory, this.data, `${name}.draft`);
    await writing(this.directory, async () => {
      await writeFile(draft, text, { flush: true });
      await rename(draft, join(this.directory, name));
    });
  }

  /** Clears away this build's data if it failed, or all earlier builds' if it did not. */
  async close(): Promise<void> {
    const folders = (await readdir(this.directory)).filter((name) => DATA_FOLDER.test(name));
    for (const name of folders.filter((folder) => (folder === this.data) !== this.isCommitted)) {
      await rm(join(this.directory, name), { recursive: true, force: true });
    }
    await this.lock.release();
    if (this.isNew && !this.isCommitted) await rmdir(this.directory).catch(() => {});
  }

  private async writeJson(file: string, value: object): Promise<Omit<Part, 'triples'>> {
    return { file, sha256: await this.writePart(file, [JSON.stringify(value)]) };
  }

  private async writePart(file: string, text: Iterable<string>): Promise<string> {
    const hash = createHash('sha256');
    await writing(this.directory, () =>
      pipeline(
        Readable.from(text, { highWaterMark: 4 }),
        createGzip({ level: 3, chunkSize: 1 << 20 }),
        async function* (chunks: AsyncIterable<Buffer>) {
          for await (const chunk of chunks) {
            hash.update(chunk);
            yield chunk;
          }
        },
        createWriteStream(join(this.directory, this.data, file), { flush: true }),
      ),
    );
    return hash.digest('hex');
  }
}

async function refuseForeignFiles(directory: string): Promise<void> {
  if (await holdsSnapshot(directory)) {
    // A damaged snapshot may be built over. A newer one may hold what this version would lose.
    await readManifest(directory).catch((error: unknown) => {
      if (error instanceof NewerFormatError) throw error;
    });
    return;
  }
  const foreign = [MANIFEST, PROBLEMS_TEXT, PROBLEMS_JSON].find((name) =>
    existsSync(join(directory, name)),
  );
  if (foreign === undefined) return;
  throw new PhenokbError(
    `${directory} holds a ${foreign} that is not part of a phenokb snapshot, and a build would ` +
      'replace it. Remove it, or choose another --out.',
  );
}

/** Turns a system error, such as a full disk, into one that says what was being done. */
async function writing<T>(directory: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof PhenokbError || !/^E[A-Z]+$/.test(codeOf(error) ?? '')) throw error;
    throw new PhenokbError(`The snapshot cannot be written to ${directory}: ${messageOf(error)}`);
  }
}

function* chain<T>(parts: readonly Iterable<T>[]): Generator<T> {
  for (const part of parts) yield* part;
}
