import { Readable } from 'node:stream';
import { parentPort, workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { readTurtle } from '../formats/rdf/turtle-reader.js';
import { PhenokbError } from '../platform/errors.js';
import type { ExportJob, ExportReply } from './downloads.js';
import { ontologyText } from './ontology-text.js';

// Writes one ontology, which takes seconds for a large one, away from the thread that serves requests.

const PIECE_LENGTH = 1 << 20;

const { trig, base, prefixes, selection } = workerData as ExportJob;

async function write(): Promise<ExportReply> {
  const { graph } = await readTurtle(Readable.from([Buffer.from(trig)]), base);
  const { pieces, lost } = ontologyText(graph, prefixes, selection);
  // Members of a gzip file may be joined, and so no text need be held whole.
  const members: Buffer[] = [];
  let text = '';
  for await (const piece of pieces) {
    text += piece;
    if (text.length < PIECE_LENGTH) continue;
    members.push(gzipSync(text, { level: 1 }));
    text = '';
  }
  return { gzip: Buffer.concat([...members, gzipSync(text, { level: 1 })]), lost };
}

parentPort!.postMessage(
  await write().catch((error: unknown) => {
    if (error instanceof PhenokbError) return { refusal: error.message };
    throw error;
  }),
);
