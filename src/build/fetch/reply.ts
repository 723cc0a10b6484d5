import { get as httpGet, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { get as httpsGet } from 'node:https';
import { Readable, pipeline, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { peek, type Bytes } from '../../formats/bytes.js';
import { quote } from '../../formats/problem.js';
import { codeOf, messageOf } from '../../platform/errors.js';
import { FetchFailure } from './attempts.js';
import { withoutCredentials } from './locations.js';

// Not `fetch`, which takes a cut in compressed data, or in a last reply's chunks, for the end.

export interface Reply {
  readonly message: IncomingMessage;
  /** False if only the closing of the connection ends it, which a cut does too. */
  readonly statesItsEnd: boolean;
  /** The body, decoded. It throws a FetchFailure if that can be seen not to be whole. */
  content(): Bytes;
}

export function get(
  url: string,
  headers: OutgoingHttpHeaders,
  signal: AbortSignal,
  alive: () => void,
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    // A reset, or bytes past the stated length, is told to the request while the body seems whole.
    let fault: Error | undefined;
    async function* body(message: IncomingMessage): Bytes {
      for await (const chunk of message as Bytes) {
        alive();
        yield chunk;
      }
      if (fault) throw fault;
    }
    const send = url.startsWith('https:') ? httpsGet : httpGet;
    const all = { accept: '*/*', 'accept-encoding': 'gzip, deflate, br', ...headers };
    send(url, { headers: all, signal }, (message) => {
      alive();
      const { 'content-length': length, 'transfer-encoding': transfer = '' } = message.headers;
      resolve({
        message,
        statesItsEnd: length !== undefined || /chunked$/i.test(transfer),
        content: () => decoded(body(message), message.headers['content-encoding'] ?? ''),
      });
    }).on('error', (error) => {
      fault = error;
      reject(new FetchFailure(causeOf(error), true));
    });
  });
}

export function cutShort(error: unknown): FetchFailure {
  return new FetchFailure(`the download was cut short or damaged (${causeOf(error)})`, true);
}

async function* decoded(body: Bytes, codings: string): Bytes {
  try {
    let bytes = body;
    for (const coding of codings.toLowerCase().split(',').reverse()) {
      const [head, whole] = await peek(bytes, 1);
      const decoder = decoderFor(coding.trim(), head);
      // The reader of the last stream sees any error, so the callback has nothing to do.
      bytes = decoder ? pipeline(Readable.from(whole), decoder, () => {}) : whole;
    }
    yield* bytes;
  } catch (error) {
    throw error instanceof FetchFailure ? error : cutShort(error);
  }
}

function decoderFor(coding: string, head: Buffer): Transform | undefined {
  if (coding === 'gzip' || coding === 'x-gzip') return createGunzip();
  if (coding === 'br') return createBrotliDecompress();
  // Some servers leave out the zlib header that "deflate" should have.
  if (coding === 'deflate') return (head[0]! & 0x0f) === 8 ? createInflate() : createInflateRaw();
  if (/^(?:zstd|(?:x-)?compress)$/.test(coding))
    throw new FetchFailure(`the answer is encoded as ${quote(coding)}, which was not asked for`);
  // Any other word, such as "UTF-8", is a server's slip and says nothing of the bytes.
  return undefined;
}

function causeOf(error: unknown): string {
  const code = codeOf(error);
  if (code?.startsWith('HPE_')) return 'the reply is not sound HTTP, or not of its stated length';
  if (code === 'ECONNRESET') return 'the other side closed the connection';
  return withoutCredentials(messageOf(error).trim() || (code ?? 'the connection failed'));
}
