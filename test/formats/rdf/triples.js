import { readRdf } from '#dist/formats/rdf/reader.js';
import { writeNTriples } from '#dist/formats/rdf/turtle.js';
import { graphOfRdf } from '../../support/rdf.js';
import { TURTLE_PREFIXES } from '../../support/turtle.js';
import { chunks } from '../bytes.js';

export const read = (reader, content, size) => readRdf(chunks(content, size), reader, 'a b.rdf.gz');

/** A reader's triples, in the form that `expected` gives for the same graph. */
export async function triplesOf({ graph }) {
  const triples = [...graph].flatMap(([subject, properties]) =>
    [...properties].flatMap(([predicate, objects]) => objects.map((o) => [subject, predicate, o])),
  );
  let text = '';
  for await (const piece of writeNTriples([triples])) text += piece;
  return graphOfRdf(text, 'application/n-triples');
}

export const expected = (turtle) => graphOfRdf(TURTLE_PREFIXES + turtle, 'text/turtle');
