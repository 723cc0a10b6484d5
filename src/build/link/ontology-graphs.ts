import type { OboNames } from '../../formats/obo/owl-context.js';
import { mapOboToOwl } from '../../formats/obo/owl.js';
import { valuesOf, type OboDocument } from '../../formats/obo/reader.js';
import { quote } from '../../formats/problem.js';
import { isBuiltIn } from '../../formats/rdf/as-owl.js';
import type { RdfOntology } from '../../formats/rdf/outline.js';
import { entry } from '../../platform/collections.js';
import { Graph } from '../../rdf/graph.js';
import { CLASS_LINKS } from '../../rdf/links.js';
import { sourceGraph } from '../../rdf/minted.js';
import { isIri, type Term } from '../../rdf/term.js';
import { OBO, iao, oboInOwl, owl, rdf } from '../../rdf/vocabulary.js';
import type { Names } from '../ids/meanings.js';
import { ontologyName, shortName } from '../ids/scopes.js';
import type { Ontology, Source } from '../read/sources.js';

/** One graph of OWL for each ontology, whatever its format. */
export function ontologyGraphs(sources: readonly Source<Ontology>[], names: Names): Graph[] {
  return sources.map((source) => {
    const { content } = source;
    const graph = new Graph(sourceGraph(source.name));
    if ('rdf' in content) copyRdf({ ...source, content }, namesIn(source, names), graph);
    else mapOboToOwl(content, namesIn(source, names), graph, source.report);
    for (const { tag, values, line } of content.header) {
      const target = values[0]?.text ?? '';
      if (tag !== 'import' || importedSource(target, sources)) continue;
      const message = `The import ${quote(target, 200)} is not among the sources, and is not fetched. Add it if its terms are needed.`;
      source.report({ kind: 'unresolved-import', line, message });
    }
    return graph;
  });
}

/** The source that has this ontology IRI or version IRI, or else this name or file name. */
export function importedSource<T extends Source<OboDocument>>(
  target: string,
  sources: readonly T[],
): T | undefined {
  const name = shortName(target);
  return (
    sources.find(({ content: { header } }) =>
      ['ontology', 'version'].some((tag) => valuesOf(header, tag).includes(target)),
    ) ??
    sources.find((source) => ontologyName(source) === name) ??
    sources.find((source) => shortName(source.name) === name.replace(/.*\//, ''))
  );
}

function namesIn(source: Source<OboDocument>, { identifiers, relations, terms }: Names): OboNames {
  const scope = identifiers.scopeOf(source);
  return {
    ontology: scope.ontology,
    iri: (id) => scope.iri(id),
    reference: (id, line) => terms.referenced(id, { scope, report: source.report, line }),
    relation: (id) => relations.resolve(id, scope),
    hasFlag: (relation, flag) => relations.hasFlag(relation, flag),
  };
}

/** The file's own triples, with relations under their one IRI and alt_ids followed, as in OBO. */
function copyRdf({ content }: Source<RdfOntology>, names: OboNames, graph: Graph): void {
  const stated = content.rdf.graph;
  const renamed = new Map<Term, Term>();
  for (const [id, iri] of content.properties) renamed.set(iri, names.relation(id));
  const properties = new Set(renamed.keys());
  const rename = (term: Term): Term => renamed.get(term) ?? term;
  const relation = (term: Term): Term =>
    isIri(term) && !isBuiltIn(term) ? entry(renamed, term, () => names.relation(term)) : term;
  const reference = (term: Term): Term =>
    isIri(term) && !isBuiltIn(term) ? names.reference(term, 0) : term;

  const operands = new Set<Term>();
  for (const subject of stated.subjects()) {
    for (const operator of [owl.intersectionOf, owl.unionOf]) {
      for (const head of stated.objects(subject, operator))
        for (const cell of stated.cells(head)) operands.add(cell);
    }
    for (const property of stated.objects(subject, owl.onProperty)) relation(property);
  }

  function objectOf(subject: Term, predicate: Term, object: Term): Term {
    // An annotation must change with the triple that it is about.
    const [annotated] =
      predicate === owl.annotatedTarget ? stated.objects(subject, owl.annotatedProperty) : [];
    if (annotated && annotated !== predicate) return objectOf(subject, annotated, object);
    if (CLASS_LINKS.has(predicate) || (predicate === rdf.first && operands.has(subject)))
      return reference(object);
    if (predicate !== iao.replacedBy && predicate !== oboInOwl.consider) return rename(object);
    const isOfRelation = properties.has(subject);
    // Older files give these as text.
    if (/^"[\w.-]+:[^\s"\\]+"$/.test(object))
      return names[isOfRelation ? 'relation' : 'iri'](object.slice(1, -1));
    return isOfRelation ? relation(object) : rename(object);
  }

  // Whatever reads the graph takes the first ontology for the file's own.
  for (const iri of valuesOf(content.header, 'ontology')) graph.add(iri, rdf.type, owl.Ontology);
  for (const [subject, statements] of stated) {
    for (const [predicate, objects] of statements) {
      for (const object of objects)
        graph.add(rename(subject), relation(predicate), objectOf(subject, predicate, object));
    }
  }
  if (graph.subjectsOfType(owl.Ontology).length === 0)
    graph.add(names.iri(`${OBO}${names.ontology}.owl`), rdf.type, owl.Ontology);
}

/** A loaded ontology. */
export interface Loaded {
  /** What requests call it, such as `uberon`. */
  readonly id: string;
  readonly source: Source<Ontology>;
  readonly graph: Graph;
  /** The IRIs of the classes and instances that it has stanzas for. */
  readonly terms: ReadonlySet<string>;
}
