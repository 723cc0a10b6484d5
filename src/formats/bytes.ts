import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf } from '../platform/errors.js';
import { FREE_GZIP_BYTES, MAX_FILE_BYTES, MAX_GZIP_RATIO, inBytes } from './limits.js';
import { BrokenFileError } from './problem.js';

export type Bytes = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 64 * 1024;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function isGzipFault(error: unknown): boolean {
  return codeOf(error)?.startsWith('Z_') ?? false;
}

/** A file's content, gunzipped if it is gzip. */
export async function decompress(file: Bytes, limit = MAX_FILE_BYTES): Promise<Bytes> {
  const [head, bytes] = await peek(file, 2);
  if (!isGzip(head)) return bytes;
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // The reader of the last stream sees any error, so the callback has nothing to do.
  pipeline(Readable.from(bytes), gunzip, () => {});
  return counted(gunzip, (size) => {
    if (size > limit) {
      throw new BrokenFileError(
        `Gunzipped, the file is over the limit of ${inBytes(limit)}. Split it.`,
      );
    }
    if (size > FREE_GZIP_BYTES && size > MAX_GZIP_RATIO * gunzip.bytesWritten) {
      throw new BrokenFileError(
        `The gzip data expands more than ${MAX_GZIP_RATIO} times, which is the limit. ` +
          'If the file is sound, gunzip it first.',
      );
    }
  });
}

/** The same bytes. Before each chunk, `check` is told how many that makes, and may throw. */
export async function* counted(bytes: Bytes, check: (size: number) => void): Bytes {
  let size = 0;
  for await (const chunk of bytes) {
    check((size += chunk.length));
    yield chunk;
  }
}

/** At least the first `length` bytes, and all of the bytes again. */
export async function peek(bytes: Bytes, length: number): Promise<[Buffer, Bytes]> {
  const iterator = bytes[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < length) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): Bytes {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, whole()];
}
