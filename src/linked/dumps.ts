import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import type { RequestHandler } from 'express';
import { isUnchanged } from '../http/representing.js';
import type { Site } from '../http/site.js';
import { STATEMENTS_GRAPH } from '../rdf/minted.js';

export const WHOLE_DUMP = 'all.trig.gz';

/** The snapshot's own files, with what saved statements add. Gzip members may be joined, so one with the base goes in front of them. */
export function dumpRoute(site: Site): RequestHandler<{ name: string }> {
  return async (request, response, next) => {
    const { name } = request.params;
    const chosen = site.manifest.graphs.filter(({ file }) => name === WHOLE_DUMP || name === file);
    if (chosen.length === 0) return next();
    if (isUnchanged(site, request, response, 'application/gzip')) return;
    const members: Uint8Array[] = [gzipSync(`@base <${site.base}> .\n`)];
    for (const graph of chosen) {
      if (graph.name !== STATEMENTS_GRAPH) members.push(await site.snapshot.read(graph.file));
      members.push(...site.additionsTo(graph.name));
    }
    response
      .attachment(name)
      .type('application/gzip')
      .set('Content-Length', String(members.reduce((sum, { length }) => sum + length, 0)));
    if (request.method === 'HEAD') response.end();
    else await pipeline(Readable.from(members), response);
  };
}
