import { once } from 'node:events';
import { Readable } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { decodeText } from '../formats/text.js';
import { QueryError } from '../platform/query-error.js';
import { Turns } from '../platform/turns.js';
import { underBase } from '../rdf/iri.js';
import type { SnapshotFiles } from '../snapshot/reader.js';
import type { Selection } from './ontology-text.js';

export interface ExportJob {
  readonly trig: Uint8Array;
  readonly base: string;
  readonly prefixes: Readonly<Record<string, string>>;
  readonly selection: Selection;
}

export type ExportReply =
  { readonly gzip: Uint8Array; readonly lost: number } | { readonly refusal: string };

export interface Download {
  readonly text: AsyncIterable<string>;
  /** How many axioms the format has no way to write. */
  readonly lost: number;
}

const MOST_WAITING = 16;

/**
 * Writes ontologies, one at a time. It reads the snapshot's copy of a graph, because the store would
 * rewrite literals, and a million rows from it would hold up every service.
 */
export class Downloads {
  private readonly turns = new Turns(MOST_WAITING, 'downloads');

  constructor(
    private readonly snapshot: SnapshotFiles,
    private readonly base: string,
  ) {}

  async write(graph: string, selection: Selection, signal?: AbortSignal): Promise<Download> {
    const { snapshot, base } = this;
    const { file } = snapshot.manifest.graphs.find(({ name }) => underBase(name, base) === graph)!;
    const job = {
      base,
      prefixes: snapshot.manifest.prefixes,
      selection,
    };
    const reply = await this.turns.take(
      async () => run({ ...job, trig: await snapshot.read(file) }, signal),
      signal,
    );
    if ('refusal' in reply) throw new QueryError('not-acceptable', reply.refusal);
    return { text: decodeText(Readable.from([reply.gzip])), lost: reply.lost };
  }
}

async function run(job: ExportJob, signal: AbortSignal | undefined): Promise<ExportReply> {
  const worker = new Worker(new URL('./worker.js', import.meta.url), {
    workerData: job,
    execArgv: [],
  });
  try {
    return ((await once(worker, 'message', { signal })) as [ExportReply])[0];
  } finally {
    await worker.terminate();
  }
}
