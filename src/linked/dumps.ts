import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import type { Request, RequestHandler, Response } from 'express';
import { wantsNoBody } from '../http/delivery.js';
import { HttpProblem } from '../http/refusal.js';
import { hasCopy } from '../http/representing.js';
import type { Site } from '../http/site.js';
import { STATEMENTS_GRAPH } from '../rdf/minted.js';

export const WHOLE_DUMP = 'all.trig.gz';

/** The snapshot's own files, with what saved statements add. Gzip members may be joined, so one with the base goes in front of them. */
export function dumpRoute(site: Site): RequestHandler<{ name: string }> {
  return async (request, response, next) => {
    const { name } = request.params;
    const chosen = site.manifest.graphs
      .filter(({ file }) => name === WHOLE_DUMP || name === file)
      .map((graph) => ({ ...graph, additions: site.additionsTo(graph.name) }));
    if (chosen.length === 0) return next();
    const members: Uint8Array[] = [gzipSync(`@base <${site.base}> .\n`)];

    // It tells the very bytes, which the revision of the data does not.
    const hash = createHash('sha1').update(members[0]!);
    for (const part of chosen.flatMap(({ sha256, additions }) => [sha256, ...additions]))
      hash.update(part);
    const tag = `"${hash.digest('base64url')}"`;
    response.set({ ETag: tag, 'Accept-Ranges': 'bytes' });
    if (!['*', tag].some((wanted) => (request.get('If-Match') ?? '*').includes(wanted)))
      throw new HttpProblem(412, 'The dump has changed. Download it again from its start.');
    if (hasCopy(request, response, tag)) return;

    for (const graph of chosen) {
      if (graph.name !== STATEMENTS_GRAPH) members.push(await site.snapshot.read(graph.file));
      members.push(...graph.additions);
    }
    const size = members.reduce((sum, { length }) => sum + length, 0);
    const { start, end } = rangeOf(request, response, tag, size);
    response
      .attachment(name)
      .type('application/gzip')
      .set('Content-Length', String(end - start));
    if (wantsNoBody(response)) response.end();
    else await pipeline(Readable.from(between(members, start, end)), response);
  };
}

/** The bytes to send. They are all, unless one range of this version is asked for. */
function rangeOf(
  request: Request,
  response: Response,
  tag: string,
  size: number,
): { start: number; end: number } {
  const isAll = Number(/^bytes=-(\d+)$/.exec(request.get('Range') ?? '')?.[1]) > size;
  const isRanged =
    !isAll &&
    !wantsNoBody(response) &&
    request.get('Range')?.startsWith('bytes=') &&
    (request.get('If-Range') ?? tag) === tag;
  const ranges = isRanged ? request.range(size, { combine: true }) : undefined;
  if (ranges === -1) {
    response.set('Content-Range', `bytes */${size}`);
    throw new HttpProblem(416, `The range is past the end of the file, which has ${size} bytes.`);
  }
  if (typeof ranges !== 'object' || ranges.length > 1) return { start: 0, end: size };
  const { start, end } = ranges[0]!;
  response.status(206).set('Content-Range', `bytes ${start}-${end}/${size}`);
  return { start, end: end + 1 };
}

function* between(
  members: readonly Uint8Array[],
  start: number,
  end: number,
): Generator<Uint8Array> {
  let at = 0;
  for (const member of members) {
    if (at < end && at + member.length > start)
      yield member.subarray(Math.max(start - at, 0), end - at);
    at += member.length;
  }
}
