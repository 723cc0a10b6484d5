import { quote } from '../formats/problem.js';
import { addressOf } from '../http/representing.js';
import { badParameter, onlyValue, type Pairs } from '../http/requests.js';
import type { Site } from '../http/site.js';
import { Graph } from '../rdf/graph.js';
import { safeIri } from '../rdf/iri.js';
import { LANGUAGE_TAG } from '../rdf/language.js';
import { integer, literal, tagged, type Term } from '../rdf/term.js';
import { NAMESPACES, dcterms, foaf, rdf } from '../rdf/vocabulary.js';
import { UNION } from '../store/patterns/pattern.js';
import type { Asked } from './documents.js';
import { skolemised, unskolemised } from './skolem.js';
import { hydra, voidTerms } from './vocabulary.js';

export const POSITIONS = ['subject', 'predicate', 'object'] as const;
export const PAGE_SIZE = 100;

const ABSOLUTE = /^[a-z][a-z\d+.-]*:[^\s<>"]*$/i;
const LOOPBACK = /^http:\/\/(?:localhost|127\.0\.0\.1)(?=[:/])/;

/** A page of the triples that match a pattern, and in a graph of its own the count and the controls. */
export async function describeFragment(
  { base, patterns }: Site,
  asked: Asked,
): Promise<[data: Graph, metadata: Graph]> {
  const [subject, predicate, object] = POSITIONS.map((position) => {
    const term = termOf(position, onlyValue(asked.pairs, position));
    return term && unskolemised(term, base);
  });
  const pattern = [subject, predicate, object, UNION] as const;
  const page = pageOf(asked.pairs);
  const total = await patterns.count(pattern, asked.signal);
  const slice = { offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const data = new Graph('');
  for (const quad of await patterns.slice(pattern, slice, asked.signal))
    data.add(skolemised(quad[0], base), quad[1], skolemised(quad[2], base));
  return [data, controlsOf(base, asked, page, total)];
}

function controlsOf(base: string, asked: Asked, page: number, total: number): Graph {
  const metadata = new Graph(`${safeIri(asked.url)}#metadata`);
  const dataset = `${base}#dataset`;
  const pageUrl = (number: number): Term =>
    safeIri(
      base +
        addressOf('fragments', [
          ...asked.pairs.filter(([name]) => name !== 'page'),
          ['page', String(number)],
        ]),
    );
  // Comunica takes for data every graph but the one whose topic has the page as a subset.
  metadata.add(metadata.name, foaf.primaryTopic, dataset);
  metadata.add(dataset, rdf.type, voidTerms.Dataset);
  metadata.add(dataset, rdf.type, hydra.Collection);
  addSearchForm(metadata, dataset, base);
  for (const fragment of namesOf(asked.url)) {
    metadata.add(dataset, voidTerms.subset, fragment);
    metadata.add(fragment, rdf.type, hydra.PartialCollectionView);
    metadata.add(fragment, dcterms.source, dataset);
    for (const key of [voidTerms.triples, hydra.totalItems])
      metadata.add(fragment, key, integer(total));
    metadata.add(fragment, hydra.itemsPerPage, integer(PAGE_SIZE));
    metadata.add(fragment, hydra.first, pageUrl(1));
    if (page > 1) metadata.add(fragment, hydra.previous, pageUrl(page - 1));
    if (page * PAGE_SIZE < total) metadata.add(fragment, hydra.next, pageUrl(page + 1));
  }
  return metadata;
}

/** A client looks for the controls under the URL that it used, which may say localhost where the base says 127.0.0.1. */
function namesOf(url: string): Set<Term> {
  const aliases = ['localhost', '127.0.0.1'].map((host) => url.replace(LOOPBACK, `http://${host}`));
  return new Set([url, ...aliases].map(safeIri));
}

export function addSearchForm(graph: Graph, dataset: Term, base: string): void {
  const mappings = POSITIONS.map(
    (position) =>
      [
        hydra.mapping,
        graph.node(
          [hydra.variable, literal(position)],
          [hydra.property, NAMESPACES.rdf + position],
        ),
      ] as const,
  );
  graph.add(
    dataset,
    hydra.search,
    graph.node(
      [hydra.template, literal(`${base}fragments{?${POSITIONS.join()}}`)],
      [hydra.variableRepresentation, hydra.ExplicitRepresentation],
      ...mappings,
    ),
  );
}

/** Reads Hydra's explicit representation, in which a literal has quotes and no escapes. */
function termOf(position: string, text: string | undefined): Term | undefined {
  if (text === undefined || text.startsWith('?')) return undefined;
  const iri = text.replace(/^<(.*)>$/, '$1');
  if (ABSOLUTE.test(iri)) return safeIri(iri);
  const [, value, language, datatype] = /^"(.*)"(?:@([^"]+)|\^\^<?([^"<>]+)>?)?$/s.exec(text) ?? [];
  if (
    value !== undefined &&
    language === undefined &&
    (datatype === undefined || ABSOLUTE.test(datatype))
  )
    return literal(value, datatype && safeIri(datatype));
  if (language !== undefined && LANGUAGE_TAG.test(language)) return tagged(value!, language);
  throw badParameter(
    position,
    `must be a full IRI or a literal in double quotes, not ${quote(text)}`,
  );
}

function pageOf(pairs: Pairs): number {
  const text = onlyValue(pairs, 'page') ?? '1';
  if (!/^[1-9]\d{0,8}$/.test(text))
    throw badParameter('page', `must be a whole number from 1 up, not ${quote(text)}`);
  return Number(text);
}
