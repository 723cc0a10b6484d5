import { clauseOf } from '../formats/obo/clause.js';
import { writeObo } from '../formats/obo/writer.js';
import { writeOboXml } from '../formats/obo/xml-writer.js';
import { isDeprecated } from '../formats/rdf/as-owl.js';
import { LOCAL_NAME, writeRdfXml } from '../formats/rdf/rdf-xml.js';
import { writeNTriples, writeTurtle } from '../formats/rdf/turtle.js';
import { PhenokbError } from '../platform/errors.js';
import type { Graph } from '../rdf/graph.js';
import { isFullIri } from '../rdf/iri.js';
import { isIri, isLiteral, parseLiteral, type Term, type Triple } from '../rdf/term.js';
import { NAMESPACES, oboInOwl, owl, rdf } from '../rdf/vocabulary.js';
import type { OntologyFormat } from './formats.js';
import { OboExport } from './obo-document.js';
import { OboGraphsExport } from './obographs.js';
import { slimmed } from './pruning.js';

/** Which of an ontology to write, and how. */
export interface Selection {
  readonly format: OntologyFormat;
  /** The IRIs that the wanted subset has. Without any, every term is wanted. */
  readonly subsets?: readonly string[];
  readonly obsolete?: boolean;
}

export interface OntologyText {
  readonly pieces: Iterable<string> | AsyncIterable<string>;
  /** How many axioms the format has no way to write. The text says so too. */
  readonly lost: number;
}

const BATCH = 2000;

/** `whole` may gain declarations. */
export function ontologyText(
  whole: Graph,
  prefixes: Readonly<Record<string, string>>,
  selection: Selection,
): OntologyText {
  const graph = selected(whole, selection);
  const { format } = selection;
  if (format === 'obo' || format === 'oboxml') {
    const { header, stanzas, ids, lost } = new OboExport(graph, prefixes);
    if (lost > 0) header.push(clauseOf('remark', lossNote(lost)));
    const pieces =
      format === 'obo'
        ? writeObo({ header, stanzas }, (id) => ids.nameOf(id))
        : writeOboXml({ header, stanzas });
    return { pieces, lost };
  }
  if (format === 'json') {
    const { json, lost } = new OboGraphsExport(graph, prefixes);
    if (lost > 0) ((json.meta ??= {}).comments ??= []).push(lossNote(lost));
    return { pieces: [`${JSON.stringify({ graphs: [json] }, undefined, 1)}\n`], lost };
  }
  declareCountedRelations(graph);
  if (format === 'jsonld') return { pieces: expandedJsonLd(graph), lost: 0 };
  if (format === 'nt') return { pieces: writeNTriples(batchesOf(graph)), lost: 0 };
  const namespaces = namespacesOf(graph, prefixes, format === 'rdf');
  return {
    pieces: (format === 'rdf' ? writeRdfXml : writeTurtle)(batchesOf(graph), namespaces),
    lost: 0,
  };
}

/** An OWL parser guesses the kind of an undeclared relation, but fails to in a cardinality. */
function declareCountedRelations(graph: Graph): void {
  for (const node of graph.subjects()) {
    if (graph.objects(node, owl.onClass).length === 0) continue;
    for (const relation of graph.objects(node, owl.onProperty).filter(isIri))
      graph.add(relation, rdf.type, owl.ObjectProperty);
  }
}

function lossNote(lost: number): string {
  return `${lost} of this ontology's axioms cannot be written in this format, and are left out. The RDF forms have them all.`;
}

function selected(graph: Graph, { subsets = [], obsolete = true }: Selection): Graph {
  if (subsets.length === 0 && obsolete) return graph;
  const isTerm = (iri: Term): boolean =>
    [owl.Class, owl.NamedIndividual].some((type) => graph.has(iri, rdf.type, type));
  const isUnwanted = (iri: Term): boolean =>
    (!obsolete && isDeprecated(graph, iri)) ||
    (subsets.length > 0 &&
      isTerm(iri) &&
      !subsets.some((subset) => graph.has(iri, oboInOwl.inSubset, subset)));
  return slimmed(
    graph,
    new Set([...graph.subjects()].filter((iri) => isIri(iri) && isUnwanted(iri))),
  );
}

function* batchesOf(graph: Graph): Generator<Triple[]> {
  let batch: Triple[] = [];
  for (const [subject, properties] of graph) {
    for (const [predicate, objects] of properties)
      for (const object of objects) batch.push([subject, predicate, object]);
    if (batch.length < BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

/** The usual prefixes, and one for each other namespace that a predicate is in. */
function namespacesOf(
  graph: Graph,
  prefixes: Readonly<Record<string, string>>,
  needsNames: boolean,
): Record<string, string> {
  const found = new Map<string, string>(
    Object.entries(NAMESPACES)
      .filter(([, iri]) => isFullIri(iri))
      .map(([prefix, iri]) => [iri, prefix]),
  );
  const predicates = new Set<Term>();
  for (const [, properties] of graph)
    for (const [predicate] of properties) predicates.add(predicate);
  for (const predicate of predicates) {
    const local = LOCAL_NAME.exec(predicate.replace(/%[\dA-F]{2}/gi, '///'))?.[0];
    if (!local && needsNames)
      throw new PhenokbError(`RDF/XML cannot name the property ${predicate}. Ask for Turtle.`);
    const namespace = local && predicate.slice(0, -local.length);
    if (!namespace || found.has(namespace)) continue;
    const known = Object.keys(prefixes).find(
      (prefix) => prefixes[prefix] === namespace && /^(?!xml|ns\d)[a-z]\w*$/i.test(prefix),
    );
    found.set(namespace, known ?? `ns${found.size}`);
  }
  return Object.fromEntries([...found].map(([iri, prefix]) => [prefix, iri]));
}

function* expandedJsonLd(graph: Graph): Generator<string> {
  const value = (term: Term): object => {
    if (!isLiteral(term)) return { '@id': term };
    const { text, datatype, language } = parseLiteral(term);
    return { '@value': text, '@type': datatype, '@language': language };
  };
  let separator = '[';
  for (const [subject, properties] of graph) {
    const pairs = [...properties].map(
      ([predicate, objects]) => [predicate, objects.map(value)] as const,
    );
    yield `${separator}\n${JSON.stringify({ '@id': subject, ...Object.fromEntries(pairs) })}`;
    separator = ',';
  }
  yield '\n]\n';
}
