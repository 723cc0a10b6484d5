import { hash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { STATUS_CODES } from 'node:http';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { pipeline } from 'node:stream/promises';
import { counted } from '../../formats/bytes.js';
import { MAX_FILE_BYTES, inBytes } from '../../formats/limits.js';
import { codeOf, messageOf } from '../../platform/errors.js';
import { packageVersion } from '../../platform/package-files.js';
import { FetchFailure, withTimeout } from './attempts.js';
import type { Fetch, Origin } from './cache.js';
import { identityOf, withoutCredentials } from './locations.js';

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
  const checkSize = (size: number): void => {
    if (size > limit) throw new FetchFailure(`it is over the limit of ${inBytes(limit)}`);
  };
  return ({ folder }) =>
    withTimeout(timeout, async (signal, alive) => {
      let target = url;
      for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        const conditions = conditionsFor(target, known);
        const response = await fetch(identityOf(target), {
          headers: {
            'user-agent': `phenokb/${packageVersion()}`,
            ...(target.origin === url.origin && authorization(url)),
            ...conditions,
          },
          redirect: 'manual',
          signal,
        }).catch((error: unknown) => {
          throw new FetchFailure(causeOf(error), true);
        });
        alive();

        if (response.status === 200) {
          const stated = Number(response.headers.get('content-length'));
          if (stated > limit) await response.body?.cancel().catch(() => {});
          checkSize(stated);
          await pipeline(
            counted(contentOf(response, alive), checkSize),
            createWriteStream(join(folder, DOWNLOAD), { flush: true }),
          );
          return { origin: originOf(target, response), names: [DOWNLOAD] };
        }
        await response.body?.cancel().catch(() => {});
        if (response.status === 304 && Object.keys(conditions).length > 0) return undefined;
        if (!REDIRECTS.includes(response.status)) throw refusal(response, target);
        target = redirected(response, target);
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

function originOf(target: URL, { headers }: Response): Origin {
  return {
    ...marksOf(target),
    etag: headers.get('etag') ?? undefined,
    lastModified: headers.get('last-modified') ?? undefined,
  };
}

/**
 * Validators go only to the address that gave them: a PURL may come to point at another file with
 * an earlier date. A signed link has a new query each time, so the ETag goes with any query.
 */
function conditionsFor(url: URL, known: Origin | undefined): Record<string, string> {
  const { target, targetPath } = marksOf(url);
  const conditions: Record<string, string> = {};
  if (known?.etag && known.targetPath === targetPath) conditions['if-none-match'] = known.etag;
  // Dates count whole seconds, so one is sent only where there is nothing better.
  else if (known?.lastModified && known.target === target) {
    conditions['if-modified-since'] = known.lastModified;
  }
  return conditions;
}

function authorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const pair = Buffer.from(`${unescape(username)}:${unescape(password)}`);
  return { authorization: `Basic ${pair.toString('base64')}` };
}

function redirected({ headers }: Response, from: URL): URL {
  const location = headers.get('location');
  const next = location && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (next?.protocol === 'http:' || next?.protocol === 'https:') return next;
  throw new FetchFailure(`${from.host} redirects to something that is not an http or https URL`);
}

function refusal({ status, headers }: Response, { host }: URL): FetchFailure {
  const retryAfter = headers.get('retry-after') ?? '';
  const pause = Number(retryAfter) || (Date.parse(retryAfter) - Date.now()) / 1000 || 0;
  return new FetchFailure(
    `${host} answered ${status} ${STATUS_CODES[status] ?? ''}`.trim(),
    status >= 500 || status === 408 || status === 429,
    pause,
  );
}

/**
 * A site under repair may answer 200 with a notice, or with nothing. That would be skipped as a file
 * of no known format, and the knowledge base would quietly lose a source.
 */
async function* contentOf({ body }: Response, alive: () => void): AsyncGenerator<Uint8Array> {
  let head = Buffer.alloc(0);
  try {
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      alive();
      if (head.length < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES)]);
      yield chunk;
    }
  } catch (error) {
    // The pipeline throws the disk's errors in here too, and those are not the server's doing.
    if (!(error instanceof TypeError)) throw error;
    throw new FetchFailure(`the download was cut short (${causeOf(error)})`, true);
  }
  if (head.length === 0) throw new FetchFailure('the answer is empty', true);
  if (WEB_PAGE.test(head.toString())) {
    throw new FetchFailure('the answer is a web page, and not a data file');
  }
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
function causeOf(error: unknown): string {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  return withoutCredentials(messageOf(cause).trim() || (codeOf(cause) ?? 'the connection failed'));
}
