import { hash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { STATUS_CODES, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { pipeline } from 'node:stream/promises';
import { counted, decompress, isGzip, isGzipFault, type Bytes } from '../../formats/bytes.js';
import { MAX_FILE_BYTES, inBytes, inFigures } from '../../formats/limits.js';
import { BrokenFileError } from '../../formats/problem.js';
import { packageVersion } from '../../platform/package-files.js';
import { FetchFailure, withTimeout } from './attempts.js';
import type { Fetch, Origin } from './cache.js';
import { identityOf } from './locations.js';
import { cutShort, get, type Reply } from './reply.js';

/** The one file in the copy of a URL. */
export const DOWNLOAD = 'download';

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const HEAD_BYTES = 512;
const WEB_PAGE = /^\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+)?html[\s>]/i;

/** One attempt at a URL. `known` describes the copy in hand, if there is one. */
export function download(
  url: URL,
  known: Origin | undefined,
  timeout: number,
  limit = MAX_FILE_BYTES,
): Fetch {
  return ({ folder }) =>
    withTimeout(timeout, async (signal, alive) => {
      let target = url;
      for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        const conditions = conditionsFor(target, known);
        const headers = {
          'user-agent': `phenokb/${packageVersion()}`,
          ...(target.origin === url.origin && authorization(url)),
          ...conditions,
        };
        const reply = await get(identityOf(target), headers, signal, alive);
        const { message } = reply;
        try {
          if (message.statusCode === 200) {
            const bytes = await save(reply, join(folder, DOWNLOAD), limit, alive);
            const origin = originOf(target, reply, bytes);
            checkAgainst(known, origin);
            return { origin, names: [DOWNLOAD] };
          }
          if (message.statusCode === 304 && Object.keys(conditions).length > 0) return undefined;
          if (!REDIRECTS.includes(message.statusCode!)) throw refusal(message, target);
          target = redirected(message, target);
        } finally {
          message.destroy();
        }
      }
      throw new FetchFailure(`it redirects more than ${MAX_REDIRECTS} times`);
    });
}

function marksOf(target: URL): Pick<Origin, 'target' | 'targetPath'> {
  return {
    target: hash('sha256', identityOf(target)),
    targetPath: hash('sha256', target.origin + target.pathname),
  };
}

function originOf(target: URL, { message, statesItsEnd }: Reply, bytes: number): Origin {
  const { etag, 'last-modified': lastModified } = message.headers;
  return { ...marksOf(target), etag, lastModified, bytes, isWhole: statesItsEnd };
}

/** A reply that does not state its end can still be seen to be less than the same version was. */
function checkAgainst(known: Origin | undefined, found: Origin): void {
  if (found.isWhole || !known?.bytes || known.target !== found.target) return;
  const versionOf = ({ etag, lastModified }: Origin): string | undefined => etag ?? lastModified;
  if (versionOf(found) && versionOf(found) === versionOf(known) && found.bytes! < known.bytes)
    throw cutShort(`the same version had ${inFigures(known.bytes)} bytes before`);
}

/**
 * Validators go only to the address that gave them: a PURL may come to point at another file with
 * an earlier date. A signed link has a new query each time, so the ETag goes with any query.
 * None goes for a copy that may have been cut, which a 304 would keep for good.
 */
function conditionsFor(url: URL, known: Origin | undefined): Record<string, string> {
  if (!known?.isWhole) return {};
  const { target, targetPath } = marksOf(url);
  const conditions: Record<string, string> = {};
  if (known.etag && known.targetPath === targetPath) conditions['if-none-match'] = known.etag;
  // Dates count whole seconds, so one is sent only where there is nothing better.
  else if (known.lastModified && known.target === target) {
    conditions['if-modified-since'] = known.lastModified;
  }
  return conditions;
}

function authorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const pair = Buffer.from(`${unescape(username)}:${unescape(password)}`);
  return { authorization: `Basic ${pair.toString('base64')}` };
}

function redirected({ headers }: IncomingMessage, from: URL): URL {
  // Node reads a header as Latin-1, and servers write a file's name in UTF-8.
  const location = Buffer.from(headers.location ?? '', 'latin1').toString();
  const next = location && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (next?.protocol === 'http:' || next?.protocol === 'https:') return next;
  throw new FetchFailure(`${from.host} redirects to something that is not an http or https URL`);
}

function refusal(
  { statusCode: status = 0, headers }: IncomingMessage,
  { host }: URL,
): FetchFailure {
  const retryAfter = headers['retry-after'] ?? '';
  const pause = Number(retryAfter) || (Date.parse(retryAfter) - Date.now()) / 1000 || 0;
  return new FetchFailure(
    `${host} answered ${status} ${STATUS_CODES[status] ?? ''}`.trim(),
    status >= 500 || status === 408 || status === 429,
    pause,
  );
}

/** Gives the size of the file. */
async function save(reply: Reply, path: string, limit: number, alive: () => void): Promise<number> {
  const checkSize = (size: number): void => {
    if (size > limit) throw new FetchFailure(`it is over the limit of ${inBytes(limit)}`);
  };
  checkSize(Number(reply.message.headers['content-length']));
  let head = Buffer.alloc(0);
  async function* content(): Bytes {
    for await (const chunk of counted(reply.content(), checkSize)) {
      if (head.length < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES)]);
      yield chunk;
    }
  }
  const file = createWriteStream(path, { flush: true });
  await pipeline(content(), file);

  // A site under repair may answer 200 with a notice, or with nothing. That would be skipped as a
  // file of no known format, and the knowledge base would quietly lose a source.
  if (head.length === 0) throw new FetchFailure('the answer is empty', true);
  if (WEB_PAGE.test(head.toString())) {
    throw new FetchFailure('the answer is a web page, and not a data file');
  }
  if (isGzip(head)) await checkGzip(path, alive);
  return file.bytesWritten;
}

/** The reader would find a cut too, but by then the good copy would be gone. */
async function checkGzip(path: string, alive: () => void): Promise<void> {
  try {
    const chunks = (await decompress(createReadStream(path)))[Symbol.asyncIterator]();
    while (!(await chunks.next()).done) alive();
  } catch (error) {
    // A file that is over a limit is not cut, and is for its reader to report.
    if (!(error instanceof BrokenFileError)) throw isGzipFault(error) ? cutShort(error) : error;
  }
}
