import { writeRdfXml } from '../formats/rdf-xml.js';
import { writeNTriples, writeTurtle } from '../formats/turtle.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { Answer } from './answer.js';
import type { Context } from './context.js';
import { triplesOf } from './triples.js';

export interface Representation {
  /** What `?media=` and a suffix call it. */
  readonly name: string;
  readonly mediaType: string;
  write(answer: Answer, context: Context): AsyncIterable<string>;
}

/** The forms that every service's answer is offered in, with the default first. */
export const REPRESENTATIONS: readonly Representation[] = [
  { name: 'json', mediaType: 'application/json', write: (answer) => writeJson(answer) },
  {
    name: 'jsonld',
    mediaType: 'application/ld+json',
    write: (answer, context) => writeJson(withContext(answer, context)),
  },
  {
    name: 'ttl',
    mediaType: 'text/turtle',
    write: (answer, context) => writeTurtle(triplesOf(answer, context), namespacesOf(context)),
  },
  {
    name: 'nt',
    mediaType: 'application/n-triples',
    write: (answer, context) => writeNTriples(triplesOf(answer, context)),
  },
  {
    name: 'rdf',
    mediaType: 'application/rdf+xml',
    write: (answer, context) => writeRdfXml(triplesOf(answer, context), namespacesOf(context)),
  },
];

async function* writeJson({ document, list }: Answer): AsyncGenerator<string> {
  if (!list) {
    yield `${JSON.stringify(document)}\n`;
    return;
  }

  const fields = Object.entries(document ?? {}).map(
    ([key, value]) => `${JSON.stringify(key)}:${JSON.stringify(value)}`,
  );
  const at = Object.keys(document ?? {}).indexOf(list.key);
  let text = document ? `{${[...fields.slice(0, at), JSON.stringify(list.key)].join(',')}:[` : '[';
  let separator = '';
  for await (const batch of list.batches) {
    if (batch.length === 0) continue;
    yield text + separator + JSON.stringify(batch).slice(1, -1);
    [text, separator] = ['', ','];
  }
  yield `${text}${[']', ...fields.slice(at + 1)].join(',')}${document ? '}' : ''}\n`;
}

/** A bare list has nowhere to carry a context, and so becomes the document's `@graph`. */
function withContext({ document, list }: Answer, { definitions }: Context): Answer {
  if (document) return { document: { '@context': definitions, ...document }, list };
  return { document: { '@context': definitions, '@graph': [] }, list: { ...list!, key: '@graph' } };
}

function namespacesOf({ prefixes }: Context): Record<string, string> {
  return Object.fromEntries(
    Object.keys(NAMESPACES).map((prefix) => [prefix, prefixes.namespaces.get(prefix)!]),
  );
}
