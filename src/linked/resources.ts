import type { RequestHandler } from 'express';
import { quote } from '../formats/problem.js';
import { whileWanted } from '../http/deadlines.js';
import { negotiate } from '../http/negotiation.js';
import { HttpProblem } from '../http/refusal.js';
import { decodePart } from '../http/requests.js';
import type { Site } from '../http/site.js';
import { append } from '../platform/collections.js';
import { Graph } from '../rdf/graph.js';
import { isBlank, isIri, type Term } from '../rdf/term.js';
import { foaf, rdfs } from '../rdf/vocabulary.js';
import { segment } from '../services/addresses.js';
import type { Row } from '../store/store.js';
import { datasetIri } from './descriptions.js';
import { adder, type Asked } from './documents.js';
import { voidTerms } from './vocabulary.js';

const FORMS = [
  { mediaType: 'application/json' },
  { mediaType: 'text/html' },
  { mediaType: 'text/turtle' },
  { mediaType: 'application/rdf+xml' },
  { mediaType: 'application/n-triples' },
  { mediaType: 'application/ld+json' },
];

/** The triples about one thing, with a label and a document for each thing that they name. */
export async function describeResource(
  site: Site,
  { parts: [id = ''], signal }: Asked,
): Promise<Graph> {
  const { lexicon, addresses, context } = site.services();
  const rows = await rowsAbout(site, id, signal);
  const iri = lexicon.find(id)?.iri ?? lexicon.spellings(id).iri!;
  const graph = new Graph('');
  const add = adder(graph);
  const document = `${site.base}resource/${segment(context.compact(iri))}`;
  graph.add(document, foaf.primaryTopic, iri);
  graph.add(document, voidTerms.inDataset, datasetIri(site.base));
  graph.add(iri, foaf.isPrimaryTopicOf, addresses.urlOf(iri));

  const inner = new Map<Term, Row[]>();
  for (const row of rows) {
    const { subject, predicate, object, label } = row;
    const other = (subject ?? object)!;
    if (isBlank(other)) append(inner, other, row);
    else add(subject ?? iri, predicate!, object ?? iri);
    if (label) add(other, rdfs.label, label);
    // An OBO IRI leads to its own project's server, so a crawler needs telling where our document is.
    if (isIri(other) && !other.startsWith(site.base) && lexicon.get(other))
      add(other, foaf.isPrimaryTopicOf, addresses.urlOf(other));
  }
  // Half of a list or of a nested expression would say something false.
  for (const [node, own] of inner) {
    if (own.some((row) => row.inner_object === undefined || isBlank(row.inner_object))) continue;
    for (const row of own) {
      add(iri, row.predicate!, node);
      add(node, row.inner_predicate!, row.inner_object!);
    }
  }
  return graph;
}

/** A minted IRI names a thing and not a document, so it answers 303: to a page, or to its triples. */
export function redirectToDocument(site: Site): RequestHandler {
  return async (request, response) => {
    response.vary('Accept');
    const { addresses, context } = site.services();
    const [, path = '', suffix = ''] = /^\/(id\/[^.]*|.*?)((?<=^\/id\/[^.]*)\.\w+)?$/.exec(
      request.path,
    )!;
    decodePart(path, 'path');
    const iri = site.base + path;
    await rowsAbout(site, iri, whileWanted(response));
    const wantsPage = suffix
      ? suffix === '.html'
      : negotiate(request.get('Accept'), FORMS)?.mediaType === 'text/html';
    const target = wantsPage
      ? addresses.urlOf(iri)
      : `${site.base}resource/${segment(context.compact(iri))}`;
    response
      .status(303)
      .set('Location', target + suffix)
      .end();
  };
}

async function rowsAbout(site: Site, id: string, signal: AbortSignal): Promise<Row[]> {
  const rows = await site.services().rows('resource', [['id', id]], signal);
  if (rows.length === 0) throw new HttpProblem(404, `Nothing is known of ${quote(id, 300)}.`);
  return rows;
}

export async function describeVocabulary(site: Site, { signal }: Asked): Promise<Graph> {
  const graph = new Graph('');
  const add = adder(graph);
  for (const { subject, predicate, object } of await site.services().rows('vocabulary', [], signal))
    add(subject!, predicate!, object!);
  return graph;
}
