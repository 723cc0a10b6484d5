import { messageOf } from '../../platform/errors.js';
import { readJson } from '../json.js';
import { BrokenFileError, quote } from '../problem.js';
import type { Bytes } from '../text.js';
import { RdfDocument, type ParsedQuad } from './document.js';

export async function readJsonLd(bytes: Bytes, base: string): Promise<RdfDocument> {
  const [json, { default: jsonld }] = await Promise.all([readJson(bytes), import('jsonld')]);
  if (typeof json !== 'object' || json === null) {
    throw new BrokenFileError('This is not valid JSON-LD: it must be an object or an array.');
  }
  trimIds(json);
  const document = new RdfDocument();
  let remote: string | undefined;
  const quads = await jsonld
    .toRDF(json, {
      base,
      documentLoader: (url) => Promise.reject(new Error((remote = url))),
      // JSON-LD drops what its context does not define, and says so only here.
      eventHandler: ({ event: { message, details = {} } }) => {
        const [what] = Object.values(details);
        const shown = quote(typeof what === 'string' ? what : JSON.stringify(what ?? ''));
        document.problems.push({ kind: 'unsupported-content', message: `${shown}: ${message}` });
      },
    })
    .catch((error: unknown) => {
      throw new BrokenFileError(
        remote === undefined
          ? `This is not valid JSON-LD: ${messageOf(error)}`
          : `The JSON-LD context ${quote(remote, 200)} is not fetched. Put its content in the file.`,
      );
    });
  for (const quad of quads) document.add(quad as ParsedQuad);
  for (const context of [(json as Record<string, unknown>)['@context']].flat()) {
    for (const [key, value] of Object.entries(context ?? {})) {
      if (typeof value === 'string' && /[/#_]$/.test(value)) document.prefixes.set(key, value);
    }
  }
  return document;
}

/** With a blank round it an id is no IRI, and JSON-LD would drop all that is said of it. */
function trimIds(json: unknown): void {
  if (typeof json !== 'object' || json === null) return;
  const node = json as Record<string, unknown>;
  const trimmed = (id: unknown): unknown => (typeof id === 'string' ? id.trim() : id);
  for (const [key, value] of Object.entries(node)) {
    if (key === '@id' || key === '@type')
      node[key] = Array.isArray(value) ? value.map(trimmed) : trimmed(value);
    else if (key !== '@value') trimIds(value);
  }
}
