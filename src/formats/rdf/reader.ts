import { basename } from 'node:path';
import type { OntologyReader } from '../detect.js';
import { BrokenFileError } from '../problem.js';
import type { Bytes } from '../text.js';
import type { RdfDocument } from './document.js';

export type RdfReader = Exclude<OntologyReader, 'obo'>;

/** Reads any format that stands for RDF. */
export async function readRdf(
  bytes: Bytes,
  reader: RdfReader,
  fileName: string,
): Promise<RdfDocument> {
  const document = await parse(bytes, reader, fileName);
  // Turtle allows it, but it is what a failed export leaves, and must not replace a good ontology.
  const [subject] = document.graph.subjects();
  if (subject === undefined) {
    throw new BrokenFileError(
      `The file has no triples. ${document.problems[0]?.message ?? ''}`.trim(),
      1,
    );
  }
  return document;
}

/** A parser's code is loaded only if a file needs it. */
async function parse(bytes: Bytes, reader: RdfReader, fileName: string): Promise<RdfDocument> {
  // Relative IRIs must not depend on where the file happens to be.
  const base = `file:///${encodeURIComponent(basename(fileName).replace(/\.gz$/i, ''))}`;
  switch (reader) {
    case 'rdf-xml':
      return (await import('./rdf-xml-reader.js')).readRdfXml(bytes, base);
    case 'turtle':
      return (await import('./turtle-reader.js')).readTurtle(bytes, base);
    case 'json-ld':
      return (await import('./json-ld-reader.js')).readJsonLd(bytes, base);
    case 'obographs':
      return (await import('../obographs/reader.js')).readOboGraphs(bytes);
  }
}
