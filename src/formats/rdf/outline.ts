import type { Graph } from '../../rdf/graph.js';
import { inBestLanguage } from '../../rdf/language.js';
import { splitOboPurl } from '../../rdf/prefixes.js';
import { CLASSIC_RELATIONS } from '../../rdf/relations.js';
import { isIri, textOf, type Term } from '../../rdf/term.js';
import { OBO, OBO_REL, iao, oboInOwl, owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import { clauseOf, type Clause } from '../obo/clause.js';
import type { OboDocument, Stanza } from '../obo/reader.js';
import { isBuiltIn, isDeprecated, restateAsOwl } from './as-owl.js';
import type { RdfDocument } from './document.js';

/** An ontology's triples, with as much of it in OBO's form as it takes to resolve ids. */
export interface RdfOntology extends OboDocument {
  readonly rdf: RdfDocument;
  /** By the id of each Typedef: the property that it stands for. */
  readonly properties: ReadonlyMap<string, Term>;
}

export const PROPERTY_TYPES = [
  owl.ObjectProperty,
  owl.AnnotationProperty,
  owl.DatatypeProperty,
  rdf.Property,
];

export function ontologyIn(document: RdfDocument): RdfOntology {
  const { graph } = document;
  restateAsOwl(graph);
  const ontology = ownOntology(graph);
  const home = /^http:\/\/purl\.obolibrary\.org\/obo\/([\w-]+)/.exec(ontology ?? '')?.[1];
  const stanzas: Stanza[] = [];
  const properties = new Map<string, Term>();

  for (const subject of graph.subjects()) {
    if (!isIri(subject) || isBuiltIn(subject)) continue;
    const types = graph.objects(subject, rdf.type);
    if (types.some((type) => PROPERTY_TYPES.includes(type))) {
      if (isTag(graph, subject)) continue;
      const id = propertyId(subject, home);
      properties.set(id, subject);
      stanzas.push({ type: 'Typedef', id, line: 0, clauses: propertyClauses(graph, subject) });
    } else if (types.includes(owl.Class) || types.includes(owl.NamedIndividual)) {
      if (isMention(graph, subject, home)) continue;
      const type = types.includes(owl.Class) ? 'Term' : 'Instance';
      stanzas.push({ type, id: subject, line: 0, clauses: standing(graph, subject) });
    }
  }

  const header =
    ontology === undefined
      ? []
      : [
          clauseOf('ontology', ontology),
          ...clausesOf(graph, ontology, {
            import: owl.imports,
            'data-version': owl.versionInfo,
            version: owl.versionIRI,
          }),
        ];
  return { header, stanzas, problems: document.problems, rdf: document, properties };
}

/** A file may declare the ontologies that it imports, and before its own. */
function ownOntology(graph: Graph): Term | undefined {
  const all = graph.subjectsOfType(owl.Ontology).filter(isIri);
  return all.find((iri) => !all.some((other) => graph.has(other, owl.imports, iri))) ?? all[0];
}

/** A subset or a synonym type, which OWL has to model as a property. */
export function isTag(graph: Graph, property: Term): boolean {
  return [oboInOwl.SubsetProperty, oboInOwl.SynonymTypeProperty].some((parent) =>
    graph.has(property, rdfs.subPropertyOf, parent),
  );
}

/**
 * OWL tools declare every class that they mention, and keep a class for each alt_id. Neither is a
 * term of this ontology.
 */
export function isMention(graph: Graph, iri: Term, home: string | undefined): boolean {
  if (graph.has(iri, iao.obsolescenceReason, iao.termsMerged)) {
    const id = splitOboPurl(iri)?.join(':');
    const owners = graph.objects(iri, iao.replacedBy);
    return owners.some((owner) =>
      graph.objects(owner, oboInOwl.hasAlternativeId).map(textOf).includes(id!),
    );
  }
  const prefix = splitOboPurl(iri)?.[0];
  return (
    [...graph.properties(iri)].length === 1 && prefix !== undefined && prefix.toLowerCase() !== home
  );
}

/** A property that came from a bare name in OBO gets it back, and so joins its other spellings. */
function propertyId(iri: Term, home: string | undefined): string {
  if (iri.startsWith(OBO_REL)) return `OBO_REL:${iri.slice(OBO_REL.length)}`;
  const [, ontology, name] = iri.startsWith(OBO)
    ? (/^(.+)#([a-z][\w-]*)$/i.exec(iri.slice(OBO.length)) ?? [])
    : [];
  const isShared =
    ontology === home || CLASSIC_RELATIONS.some((relation) => relation.name === name);
  return name !== undefined && isShared ? name : iri;
}

function standing(graph: Graph, subject: Term): Clause[] {
  return [
    ...inBestLanguage(graph.objects(subject, rdfs.label))
      .map(textOf)
      .sort()
      .map((name) => clauseOf('name', name)),
    ...(isDeprecated(graph, subject) ? [clauseOf('is_obsolete', 'true')] : []),
    ...clausesOf(graph, subject, {
      alt_id: oboInOwl.hasAlternativeId,
      replaced_by: iao.replacedBy,
      consider: oboInOwl.consider,
    }),
  ];
}

function propertyClauses(graph: Graph, property: Term): Clause[] {
  const isMetadata = !graph.has(property, rdf.type, owl.ObjectProperty);
  return [
    ...standing(graph, property),
    ...clausesOf(graph, property, { alt_id: oboInOwl.shorthand }),
    ...(isMetadata ? [clauseOf('is_metadata_tag', 'true')] : []),
  ];
}

function clausesOf(graph: Graph, subject: Term, predicates: Record<string, Term>): Clause[] {
  return Object.entries(predicates).flatMap(([tag, predicate]) =>
    graph.objects(subject, predicate).map((object) => clauseOf(tag, textOf(object))),
  );
}
