import type { Graph } from '../../rdf/graph.js';
import { TRUE, isIri, textOf, type Term } from '../../rdf/term.js';
import { NAMESPACES, iao, oboInOwl, owl, rdf, rdfs, skos } from '../../rdf/vocabulary.js';

/** For a concept: each SKOS property, with the one that OBO ontologies use for the same. */
const SKOS_AS_OBO = [
  [skos.prefLabel, rdfs.label],
  [skos.altLabel, oboInOwl.hasExactSynonym],
  [skos.hiddenLabel, oboInOwl.hasRelatedSynonym],
  [skos.definition, iao.definition],
  [skos.scopeNote, rdfs.comment],
  [skos.note, rdfs.comment],
] as const;

const TOP_CONCEPT_OF = `${NAMESPACES.skos}topConceptOf`;

/** Types that only an object property can have. */
const CHARACTERISTICS = [owl.TransitiveProperty, owl.SymmetricProperty, owl.AsymmetricProperty];

/** Whether an IRI is of the languages themselves, which no ontology defines. */
export function isBuiltIn(iri: Term): boolean {
  // Converters have left properties such as oboInOwl#http://purl.org/dc/terms/contributor.
  return (['rdf', 'rdfs', 'owl', 'xsd', 'oboInOwl'] as const).some(
    (prefix) => iri.startsWith(NAMESPACES[prefix]) && !iri.includes('/', NAMESPACES[prefix].length),
  );
}

/** Files write a flag as a boolean or as text. */
export function isTrue(flag: Term): boolean {
  return /^(true|1)$/i.test(textOf(flag));
}

export function isDeprecated(graph: Graph, iri: Term): boolean {
  return graph.objects(iri, owl.deprecated).some(isTrue);
}

/**
 * Adds the triples that say in OWL what SKOS, RDFS and OWL without declarations say otherwise, so
 * that the reasoner and the queries need know one vocabulary. Nothing is taken away.
 */
export function restateAsOwl(graph: Graph): void {
  const subjects = [...graph.subjects()].filter((subject) => isIri(subject) && !isBuiltIn(subject));
  for (const subject of subjects) restateSkos(graph, subject);
  for (const subject of subjects) declare(graph, subject);
  for (const subject of subjects) {
    const types = graph.objects(subject, rdf.type);
    const isInstance =
      !types.some(isBuiltIn) &&
      types.some((type) => !isIri(type) || graph.has(type, rdf.type, owl.Class));
    if (isInstance) graph.add(subject, rdf.type, owl.NamedIndividual);
  }
  if (graph.subjectsOfType(owl.Ontology).length > 0) return;
  const [scheme] = graph.subjectsOfType(skos.ConceptScheme).filter(isIri);
  if (scheme) graph.add(scheme, rdf.type, owl.Ontology);
}

function restateSkos(graph: Graph, subject: Term): void {
  const links = [
    ...graph.objects(subject, skos.broader).map((broad) => [subject, broad] as const),
    ...graph.objects(subject, skos.narrower).map((narrow) => [narrow, subject] as const),
  ];
  for (const [narrow, broad] of links.filter((link) => link.every(isIri))) {
    graph.add(narrow, rdfs.subClassOf, broad);
    graph.add(narrow, rdf.type, owl.Class);
  }
  const isConcept =
    links.length > 0 ||
    graph.has(subject, rdf.type, skos.Concept) ||
    [skos.inScheme, TOP_CONCEPT_OF].some((key) => graph.objects(subject, key).length > 0);
  if (isConcept) graph.add(subject, rdf.type, owl.Class);
  // An OWL ontology may use SKOS for its labels and definitions too.
  const lacking = SKOS_AS_OBO.filter(
    ([, property]) => graph.objects(subject, property).length === 0,
  );
  for (const [own, property] of lacking) {
    for (const text of graph.objects(subject, own)) graph.add(subject, property, text);
  }
}

function declare(graph: Graph, subject: Term): void {
  const types = graph.objects(subject, rdf.type);
  const has = (predicate: Term): boolean => graph.objects(subject, predicate).length > 0;
  if (
    types.includes(rdfs.Class) ||
    types.includes(owl.DeprecatedClass) ||
    has(rdfs.subClassOf) ||
    has(owl.disjointWith)
  ) {
    graph.add(subject, rdf.type, owl.Class);
  }
  if (
    types.some((type) => CHARACTERISTICS.includes(type)) ||
    has(owl.propertyChainAxiom) ||
    has(owl.inverseOf)
  ) {
    graph.add(subject, rdf.type, owl.ObjectProperty);
  }
  if (types.includes(owl.DeprecatedClass)) graph.add(subject, owl.deprecated, TRUE);
  // OWL 1 let a named class have the operands itself.
  for (const operator of [owl.intersectionOf, owl.unionOf]) {
    for (const list of graph.objects(subject, operator)) {
      graph.add(subject, owl.equivalentClass, graph.expression(operator, list));
    }
  }
}
