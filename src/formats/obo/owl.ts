import type { Graph } from '../../rdf/graph.js';
import { isFullIri } from '../../rdf/iri.js';
import { literal, type Term } from '../../rdf/term.js';
import { NAMESPACES, OBO, oboInOwl, owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import { quote, type Report } from '../problem.js';
import type { Clause } from './clause.js';
import { SYNONYM_SCOPES, isIsoDate, mapAnnotation, mapPropertyValue } from './owl-annotations.js';
import { OwlContext, type OboNames } from './owl-context.js';
import { mapInstance, mapTerm } from './owl-terms.js';
import { mapTypedef } from './owl-typedefs.js';
import { valueOf, type OboDocument, type Stanza } from './reader.js';
import { markSpellings, spellingsIn } from './spellings.js';

const STANZA_MAPPERS = { Term: mapTerm, Typedef: mapTypedef, Instance: mapInstance };

export const HEADER_TAGS = new Map([
  ['format-version', oboInOwl.hasOBOFormatVersion],
  ['remark', rdfs.comment],
  ['namespace-id-rule', `${NAMESPACES.oboInOwl}NamespaceIdRule`],
]);

/** Header tags that would add axioms or change ids, if they were acted on. */
const UNAPPLIED_TAGS = new Set(['owl-axioms', 'id-mapping', 'default-relationship-id-prefix']);

/** Adds a document to a graph by the standard OBO-to-OWL mapping. Returns the ontology's IRI. */
export function mapOboToOwl(
  { header, stanzas }: OboDocument,
  names: OboNames,
  graph: Graph,
  report: Report,
): Term {
  const context = new OwlContext(graph, names, report);
  const ontology = ontologyIri(names, valueOf(header, 'ontology') || names.ontology);
  graph.add(ontology, rdf.type, owl.Ontology);
  for (const clause of header) mapHeader(context, ontology, clause);

  const namespace = valueOf(header, 'default-namespace');
  const spellings = spellingsIn(stanzas, (id) => names.relation(id));
  for (const stanza of markSpellings(stanzas, spellings)) mapStanza(context, stanza, namespace);
  for (const [relation, ids] of spellings) {
    for (const id of ids)
      if (ids.length > 1 || names.iri(id) !== relation)
        graph.addText(relation, oboInOwl.shorthand, id);
  }
  return ontology;
}

function ontologyIri(names: OboNames, name: string): string {
  return names.iri(isFullIri(name) ? name : `${OBO}${name.replace(/\.(obo|owl)$/, '')}.owl`);
}

function mapStanza(context: OwlContext, stanza: Stanza, namespace: string | undefined): void {
  const { graph, names } = context;
  const iriOf = (id: string): string =>
    stanza.type === 'Typedef' ? names.relation(id) : names.iri(id);
  const subject = iriOf(stanza.id);
  for (const clause of stanza.clauses) context.checkQualifiers(clause, stanza.type === 'Term');
  for (const clause of STANZA_MAPPERS[stanza.type](context, subject, stanza)) {
    mapAnnotation(context, subject, clause, iriOf);
  }
  graph.addText(subject, oboInOwl.id, stanza.id);
  if (!valueOf(stanza.clauses, 'namespace')) {
    graph.addText(subject, oboInOwl.hasOBONamespace, namespace);
  }
}

function mapHeader(context: OwlContext, ontology: Term, clause: Clause): void {
  const { graph, names } = context;
  const text = clause.values.map((value) => value.text).join(' ');
  if (text === '') {
    return context.problem('untidy-clause', clause, `An empty "${clause.tag}" is ignored.`);
  }
  if (UNAPPLIED_TAGS.has(clause.tag)) {
    const message = `The header's "${clause.tag}" is kept as text, but what it says is not applied.`;
    context.problem('unsupported-content', clause, message);
  }
  switch (clause.tag) {
    case 'ontology':
      return;
    case 'property_value':
      return mapPropertyValue(context, ontology, clause);
    case 'subsetdef':
    case 'synonymtypedef':
      return mapDeclaration(context, clause);
    case 'import':
    case 'typeref':
      return graph.add(
        ontology,
        owl.imports,
        isFullIri(text) ? names.iri(text) : ontologyIri(names, text),
      );
    case 'data-version':
    case 'version': {
      const iri = `${OBO}${names.ontology}/${text}/${names.ontology}.owl`;
      graph.add(ontology, owl.versionIRI, names.iri(iri));
      return graph.addText(ontology, owl.versionInfo, text);
    }
    case 'date':
      if (!isIsoDate(text.replace(/^(\d\d):(\d\d):(\d{4})/, '$3-$2-$1'))) {
        const message = `The date ${quote(text)} is not in the form dd:MM:yyyy HH:mm.`;
        context.problem('bad-date', clause, `${message} It is kept as text.`);
      }
  }
  const property = HEADER_TAGS.get(clause.tag) ?? context.tagProperty(clause.tag);
  context.state(ontology, property, literal(text), clause);
}

/** A subset or a synonym type, each of which OWL models as an annotation property. */
function mapDeclaration(context: OwlContext, clause: Clause): void {
  const { graph, names } = context;
  const isSubset = clause.tag === 'subsetdef';
  const [id, description, scope] =
    context.words(clause, 'name "description"', 1, isSubset ? 2 : 3) ?? [];
  if (id === undefined) return;
  const property = names.iri(id);
  const parent = isSubset ? oboInOwl.SubsetProperty : oboInOwl.SynonymTypeProperty;
  graph.add(property, rdf.type, owl.AnnotationProperty);
  context.state(property, rdfs.subPropertyOf, parent, clause);
  graph.addText(property, isSubset ? rdfs.comment : rdfs.label, description);
  if (scope === undefined) return;
  const scopeProperty = SYNONYM_SCOPES.get(scope.toUpperCase());
  if (scopeProperty) graph.add(property, oboInOwl.hasScope, scopeProperty);
  else
    context.problem(
      'bad-value',
      clause,
      `${quote(scope)} is not a synonym scope, and is not loaded.`,
    );
}
