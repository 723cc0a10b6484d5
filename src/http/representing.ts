import { hash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import type { Request, Response } from 'express';
import { quote } from '../formats/problem.js';
import { packageVersion } from '../platform/package-files.js';
import { sharingTheThread } from '../platform/turns.js';
import { whileWanted } from './deadlines.js';
import { wantsNoBody } from './delivery.js';
import { negotiate, type Offer } from './negotiation.js';
import { HttpProblem } from './refusal.js';
import type { Pairs } from './requests.js';
import type { Site } from './site.js';

export interface NamedOffer extends Offer {
  /** What `?media=` and a suffix call it. */
  readonly name: string;
}

const VERSION = packageVersion();

/** Six copies of a longer address would be more than some proxies take in headers. */
const LONGEST_ALTERNATE = 300;
const ALTERNATES = ['html', 'json', 'jsonld', 'ttl', 'nt', 'rdf'];

export function choose<T extends NamedOffer>(
  offers: readonly T[],
  name: string | undefined,
  accept: string | undefined,
): T {
  const chosen =
    name === undefined ? negotiate(accept, offers) : offers.find((offer) => offer.name === name);
  if (chosen) return chosen;
  const offered = offers.map(({ name: media, mediaType }) => ({ media, type: mediaType }));
  const list = offered.map(({ media, type }) => `${type} (${media})`).join(', ');
  throw new HttpProblem(
    406,
    `${quote(name ?? accept ?? '')} is not on offer. These are: ${list}.`,
    { offered },
  );
}

/** Sets the ETag, which changes with the data. If the client has that answer, it gets a 304 and this is true. */
export function isUnchanged(
  { revision, base }: Site,
  request: Request,
  response: Response,
  mediaType: string,
): boolean {
  if (request.method === 'POST') return false;
  // One statement's is its version, so that others' saves do not fail an If-Match.
  const version = response.locals.version as number | undefined;
  const tag = version
    ? `"${version}${mediaType === 'application/json' ? '' : `-${mediaType}`}"`
    : `"${hash('sha1', [VERSION, revision, base, mediaType, request.originalUrl].join(' '), 'base64url')}"`;
  response.locals.isOfData = !version;
  response.setHeader('ETag', version ? tag : `W/${tag}`);
  return hasCopy(request, response, tag);
}

/** If the client has the answer with this tag, it gets a 304 and this is true. */
export function hasCopy(request: Request, response: Response, tag: string): boolean {
  if (!request.get('If-None-Match')?.includes(tag)) return false;
  response.status(304).end();
  return true;
}

/** A path from the base, with its query. The path must be percent-encoded already. */
export function addressOf(path: string, pairs: Pairs = []): string {
  const safe = path.replace(/[^\w\-.~:/@!$&()*+,;=%]/g, encodeURIComponent);
  return pairs.length === 0 ? safe : `${safe}?${new URLSearchParams(pairs).toString()}`;
}

/** The `Link` values for a document's other forms. `path` has no suffix. */
export function alternates(
  base: string,
  path: string,
  pairs: Pairs,
  others: readonly NamedOffer[],
): string[] {
  const [start, query] = addressOf(
    path,
    pairs.filter(([name]) => name !== 'media'),
  ).split(/(?=\?)/);
  if (start!.length + (query?.length ?? 0) > LONGEST_ALTERNATE) return [];
  return others
    .filter(({ name }) => ALTERNATES.includes(name))
    .map(
      ({ name, mediaType }) =>
        `<${base}${start}.${name}${query ?? ''}>; rel="alternate"; type="${mediaType}"`,
    );
}

/** A short answer goes whole, with its length. A long one is streamed as fast as the client reads. */
export async function send(
  pieces: AsyncIterable<string> | Iterable<string>,
  response: Response,
): Promise<void> {
  const iterator = sharingTheThread(pieces, whileWanted(response));
  let start = '';
  while (start.length < 65_536) {
    const piece = await iterator.next();
    if (piece.done)
      return void response.setHeader('Content-Length', Buffer.byteLength(start)).end(start);
    start += piece.value;
  }
  if (wantsNoBody(response)) return void response.end();
  await pipeline(async function* () {
    yield start;
    yield* iterator;
  }, response);
}
