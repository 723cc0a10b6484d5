import { quote } from '../formats/problem.js';
import { addressOf } from '../http/representing.js';
import { badParameter, onlyValue, type Pairs } from '../http/requests.js';
import type { Site } from '../http/site.js';
import { Graph } from '../rdf/graph.js';
import { safeIri } from '../rdf/iri.js';
import { LANGUAGE_TAG } from '../rdf/language.js';
import { integer, isLiteral, literal, tagged, textOf, written, type Term } from '../rdf/term.js';
import { NAMESPACES, dcterms, foaf, rdf } from '../rdf/vocabulary.js';
import { TSV } from '../store/result-formats.js';
import { parseRows } from '../store/rows.js';
import type { Row } from '../store/store.js';
import { adder, type Asked } from './documents.js';
import { hydra, voidTerms } from './vocabulary.js';

export const POSITIONS = ['subject', 'predicate', 'object'] as const;
export const PAGE_SIZE = 100;

const ABSOLUTE = /^[a-z][a-z\d+.-]*:[^\s<>"]*$/i;
const MOST_COUNTS = 1000;

/** A page of the triples that match a pattern, and in a graph of its own the count and the controls. */
export class Fragments {
  /** Each page of a pattern has the same count, which may take a second to find. */
  private readonly counts = new Map<string, number>();

  constructor(private readonly site: Site) {}

  async graphs({ pairs, url, signal }: Asked): Promise<[data: Graph, metadata: Graph]> {
    const { base } = this.site;
    const terms = POSITIONS.map((position) => termOf(position, onlyValue(pairs, position)));
    const page = pageOf(pairs);
    const data = new Graph('');
    const add = adder(data);
    let total = 0;
    if (!terms.slice(0, 2).some((term) => term && isLiteral(term))) {
      const pattern = terms
        .map((term, index) => (term ? written(term) : `?${POSITIONS[index]}`))
        .join(' ');
      total = terms.some(Boolean)
        ? await this.count(pattern, signal)
        : this.site.manifest.counts.triples;
      const offset = (page - 1) * PAGE_SIZE;
      for (const row of offset < total
        ? await this.select(`SELECT * { ${pattern} } OFFSET ${offset} LIMIT ${PAGE_SIZE}`, signal)
        : []) {
        add(terms[0] ?? row.subject!, terms[1] ?? row.predicate!, terms[2] ?? row.object!);
      }
    }

    const fragment = safeIri(url);
    const metadata = new Graph(`${fragment}#metadata`);
    const dataset = `${base}#dataset`;
    const pageUrl = (number: number): Term =>
      safeIri(
        base +
          addressOf('fragments', [
            ...pairs.filter(([name]) => name !== 'page'),
            ['page', String(number)],
          ]),
      );
    metadata.add(metadata.name, foaf.primaryTopic, fragment);
    metadata.add(dataset, rdf.type, voidTerms.Dataset);
    metadata.add(dataset, rdf.type, hydra.Collection);
    metadata.add(dataset, voidTerms.subset, fragment);
    addSearchForm(metadata, dataset, base);
    metadata.add(fragment, rdf.type, hydra.PartialCollectionView);
    metadata.add(fragment, dcterms.source, dataset);
    for (const key of [voidTerms.triples, hydra.totalItems])
      metadata.add(fragment, key, integer(total));
    metadata.add(fragment, hydra.itemsPerPage, integer(PAGE_SIZE));
    metadata.add(fragment, hydra.first, pageUrl(1));
    if (page > 1) metadata.add(fragment, hydra.previous, pageUrl(page - 1));
    if (page * PAGE_SIZE < total) metadata.add(fragment, hydra.next, pageUrl(page + 1));
    return [data, metadata];
  }

  private async count(pattern: string, signal: AbortSignal): Promise<number> {
    const key = `${this.site.revision} ${pattern}`;
    const known = this.counts.get(key);
    if (known !== undefined) return known;
    const [row] = await this.select(`SELECT (COUNT(*) AS ?count) { ${pattern} }`, signal);
    const count = Number(textOf(row!.count!));
    if (this.counts.size >= MOST_COUNTS) this.counts.clear();
    this.counts.set(key, count);
    return count;
  }

  /** A crawler's patterns are queries from outside, and so share the endpoint's workers and limits. */
  private async select(query: string, signal: AbortSignal): Promise<Row[]> {
    const { body } = await this.site.store.query({ query, mediaTypes: { solutions: TSV } }, signal);
    return parseRows(new TextDecoder().decode(body));
  }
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
