import { hash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import type { CacheFile } from '../snapshot/start-cache.js';
import type { OnProgress } from './store.js';
import { CODE, Oxigraph, blankNode, memory, references } from './oxigraph.js';

// An image is the memory of an engine that has just loaded. The file has the blocks that are not all
// zeros, then its outline as JSON, and then the outline's length and checksum.

const PAGE_BYTES = 65_536;
const BLOCK_BYTES = 64 * PAGE_BYTES;
const TAIL_BYTES = 8;

/** Most of the time goes in touching new memory, which several threads can do at once. */
const READERS = 3;

/** Oxigraph's generator takes a new seed after 64 KiB, and a blank node uses 16 bytes of that. */
const NODES_TO_RESEED = 4200;

interface Outline {
  /** A checksum of Oxigraph's code, by which alone the memory has a meaning. */
  readonly code: string;
  readonly bytes: number;
  readonly store: number;
  /** Each in a list of its own, which is empty for `undefined`. */
  readonly references: unknown[][];
  readonly blocks: [start: number, checksum: number][];
}

type Handle = Oxigraph & { __wbg_ptr: number };

/** Call before anything else of Oxigraph's has been made. It writes nothing if there is state that it cannot save. */
export async function writeImage(store: Oxigraph, file: CacheFile): Promise<void> {
  const values = Array.from({ length: references.length }, (_, at) => references.get(at));
  if (values.some((value) => value === Object(value) || typeof value === 'symbol')) return;
  const zeros = Buffer.alloc(BLOCK_BYTES);
  const bytes = memory.buffer.byteLength;
  const starts = Array.from(
    { length: Math.ceil(bytes / BLOCK_BYTES) },
    (_, at) => at * BLOCK_BYTES,
  );
  const used = starts.filter((start) => !zeros.equals(blockAt(start)));
  const outline: Outline = {
    code: hash('sha256', CODE),
    bytes,
    store: (store as Handle).__wbg_ptr,
    references: values.map((value) => (value === undefined ? [] : [value])),
    blocks: used.map((start) => [start, crc32(blockAt(start))]),
  };
  const json = Buffer.from(JSON.stringify(outline));
  const tail = Buffer.from(new Uint32Array([json.length, crc32(json)]).buffer);
  await file.write([...used.map(blockAt), json, tail]);
}

/** Undefined if there is no image. If it throws, the instance is spoilt, and its thread must end. */
export async function readImage(
  file: CacheFile,
  onProgress: OnProgress,
): Promise<Oxigraph | undefined> {
  const handle = await open(file.path).catch(() => undefined);
  if (!handle) return undefined;
  try {
    const outline = await outlineOf(handle);
    // A new instance has its own data in the first block, and nothing beyond.
    if (outline.code !== hash('sha256', CODE) || outline.blocks[0]?.[0] !== 0) return undefined;
    memory.grow((outline.bytes - memory.buffer.byteLength) / PAGE_BYTES);
    await readBlocks(handle, outline, onProgress);
    references.grow(outline.references.length - references.length);
    outline.references.forEach(([value], at) => references.set(at, value));
    // Or every engine from this image would give the same RAND() and UUID().
    for (let count = 0; count < NODES_TO_RESEED; count++) blankNode();
    await file.touch();
    return Object.assign(Object.create(Oxigraph.prototype) as Handle, { __wbg_ptr: outline.store });
  } finally {
    await handle.close();
  }
}

function blockAt(start: number): Uint8Array {
  return new Uint8Array(memory.buffer).subarray(start, start + BLOCK_BYTES);
}

async function outlineOf(handle: FileHandle): Promise<Outline> {
  const { size } = await handle.stat();
  const last = async (length: number, before: number): Promise<Buffer> => {
    if (length + before > size) throw damaged();
    return (await handle.read(Buffer.alloc(length), 0, length, size - before - length)).buffer;
  };
  const [length, checksum] = new Uint32Array((await last(TAIL_BYTES, 0)).buffer);
  const json = await last(length!, TAIL_BYTES);
  if (crc32(json) !== checksum) throw damaged();
  return JSON.parse(json.toString()) as Outline;
}

async function readBlocks(
  handle: FileHandle,
  { blocks }: Outline,
  onProgress: OnProgress,
): Promise<void> {
  const left = blocks.entries();
  const reader = async (): Promise<void> => {
    for (const [at, [start, checksum]] of left) {
      const block = blockAt(start);
      await handle.read(block, 0, block.length, at * BLOCK_BYTES);
      if (crc32(block) !== checksum) throw damaged();
      onProgress(at / blocks.length);
    }
  };
  await Promise.all(Array.from({ length: READERS }, reader));
}

function damaged(): Error {
  return new Error('the image of the loaded store is damaged');
}
