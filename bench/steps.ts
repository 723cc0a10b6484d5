// What each child process runs. Times count from the start of the process, imports included.
import { once } from 'node:events';
import { closeSync, createReadStream, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export interface Measured {
  readonly seconds: number;
  readonly bytes: number;
  readonly triples?: number;
  readonly stages?: readonly { stage: string; seconds: number }[];
  readonly url?: string;
}

interface Manifest {
  readonly data: string;
  readonly graphs: readonly { file: string }[];
}

const BASE = 'http://127.0.0.1:8080/';
const CHUNK_BYTES = 1 << 20;

const now = (): Measured => ({ seconds: process.uptime(), bytes: process.memoryUsage.rss() });

const STEPS = {
  async build(config: string, out: string): Promise<Measured> {
    const { build } = await import('phenokb');
    const { manifest, stages } = await build(config, { out, force: true });
    const bytes = process.resourceUsage().maxRSS * 1024;
    return { ...now(), bytes, stages, triples: manifest.counts.triples };
  },

  /** The snapshot's triples as plain N-Triples, which is what Oxigraph's bulk load is measured on. */
  async export(snapshot: string, path: string): Promise<Measured> {
    const { Parser, Writer } = await import('n3');
    const { data, graphs } = JSON.parse(
      readFileSync(join(snapshot, 'manifest.json'), 'utf8'),
    ) as Manifest;
    const writer = new Writer({ format: 'N-Triples' });
    const file = openSync(path, 'w');
    for (const graph of graphs) {
      const text = gunzipSync(readFileSync(join(snapshot, data, graph.file))).toString();
      let lines = '';
      await new Promise<void>((resolve, reject) => {
        new Parser({ baseIRI: BASE }).parse(text, (error, quad) => {
          if (error) return reject(error);
          if (quad) lines += writer.quadToString(quad.subject, quad.predicate, quad.object);
          if (quad && lines.length < CHUNK_BYTES) return;
          writeSync(file, lines);
          lines = '';
          if (!quad) resolve();
        });
      });
    }
    closeSync(file);
    return now();
  },

  async bare(path: string): Promise<Measured> {
    const { Store } = await import('oxigraph');
    const store = new Store();
    store.load(chunksOf(path), {
      format: 'application/n-triples',
      no_transaction: true,
      lenient: true,
    });
    return { ...now(), triples: store.size };
  },

  /** One copy of the store, with no server. */
  async copy(snapshot: string): Promise<Measured> {
    const { readSnapshot } = await import('#dist/snapshot/reader.js');
    const { loadSnapshot } = await import('#dist/store/engine.js');
    loadSnapshot(await readSnapshot(snapshot), BASE);
    return now();
  },

  /** An OBO file as OWL triples in memory, which is as far as the OWL API's reading goes. */
  async read(path: string): Promise<Measured> {
    const { readObo } = await import('#dist/formats/obo/reader.js');
    const { indexNames } = await import('#dist/build/ids/meanings.js');
    const { ontologyGraphs } = await import('#dist/build/link/ontology-graphs.js');
    const sources = [{ name: path, content: await readObo(createReadStream(path)), report() {} }];
    const [graph] = ontologyGraphs(sources, indexNames(sources, {}));
    let triples = 0;
    for (const [, properties] of graph!)
      for (const [, objects] of properties) triples += objects.length;
    return { ...now(), triples };
  },

  async static(json: string): Promise<Measured> {
    const { default: express } = await import('express');
    const answer: unknown = JSON.parse(json);
    const server = express()
      .get('/term/search', (_, response) => void response.json(answer))
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    return { ...now(), url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
  },

  async serve(snapshot: string, cache: string): Promise<Measured> {
    const { serve } = await import('phenokb');
    const { url } = await serve(snapshot, { port: 0, cacheMegabytes: Number(cache || 0) });
    return { ...now(), url };
  },

  /** As `serve`, under the usual base, so that it may find a start cache. Its queries soon time out. */
  async start(snapshot: string): Promise<Measured> {
    const { serve } = await import('phenokb');
    const log = { warn() {}, error: console.error };
    const { url } = await serve(snapshot, {
      port: 0,
      base: BASE,
      sparql: { timeoutSeconds: 1 },
      log,
    });
    return { ...now(), url };
  },

  async term(snapshot: string, id: string): Promise<Measured> {
    const { openKnowledgeBase } = await import('phenokb');
    await (await openKnowledgeBase(snapshot)).entity(id);
    return now();
  },
};

export type Step = keyof typeof STEPS;

function* chunksOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  const chunk = new Uint8Array(CHUNK_BYTES);
  for (let length; (length = readSync(file, chunk)) > 0;) yield chunk.subarray(0, length);
  closeSync(file);
}

const [step, first = '', second = ''] = process.argv.slice(2);
process.send!(await STEPS[step as Step](first, second));
