import { SYNONYM_SCOPES } from '../formats/obo/owl-annotations.js';
import { PLAIN_EDGES } from '../formats/obographs/reader.js';
import type { Meta, OboGraph, PropertyValue } from '../formats/obographs/schema.js';
import { isTrue } from '../formats/rdf/as-owl.js';
import type { Graph } from '../rdf/graph.js';
import { inBestLanguage } from '../rdf/language.js';
import { linkOf } from '../rdf/links.js';
import { isBlank, isIri, isLiteral, textOf, type Term } from '../rdf/term.js';
import { NAMESPACES, iao, oboInOwl, owl, rdf, rdfs } from '../rdf/vocabulary.js';
import { ClauseMaker, type Statement } from './obo-clauses.js';
import { OboIds } from './obo-ids.js';

type Node = NonNullable<OboGraph['nodes']>[number];
type Lists = Required<
  Pick<
    OboGraph,
    | 'nodes'
    | 'edges'
    | 'logicalDefinitionAxioms'
    | 'equivalentNodesSets'
    | 'domainRangeAxioms'
    | 'propertyChainAxioms'
  >
>;

const NODE_TYPES = new Map<Term, Partial<Node>>([
  [owl.Class, { type: 'CLASS' }],
  [owl.ObjectProperty, { type: 'PROPERTY', propertyType: 'OBJECT' }],
  [owl.AnnotationProperty, { type: 'PROPERTY', propertyType: 'ANNOTATION' }],
  [owl.DatatypeProperty, { type: 'PROPERTY', propertyType: 'DATA' }],
  [owl.NamedIndividual, { type: 'INDIVIDUAL' }],
]);
const EDGE_NAMES = new Map([...PLAIN_EDGES].map(([name, predicate]) => [predicate, name]));
const SYNONYMS = [...SYNONYM_SCOPES.values()];

/** An ontology's graph as OBO Graphs JSON. */
export class OboGraphsExport {
  readonly json: OboGraph;
  /** How many axioms the format has no way to write. */
  lost = 0;
  private readonly axioms: ClauseMaker;
  private readonly lists: Lists = {
    nodes: [],
    edges: [],
    logicalDefinitionAxioms: [],
    equivalentNodesSets: [],
    domainRangeAxioms: [],
    propertyChainAxioms: [],
  };

  constructor(
    private readonly graph: Graph,
    prefixes: Readonly<Record<string, string>>,
  ) {
    const ids = new OboIds(graph, prefixes);
    this.axioms = new ClauseMaker(graph, ids);
    for (const subject of graph.subjects()) {
      const types = graph.objects(subject, rdf.type);
      if (isBlank(subject)) {
        this.lost += [rdfs.subClassOf, owl.equivalentClass, owl.disjointWith, owl.members].flatMap(
          (key) => graph.objects(subject, key),
        ).length;
        this.lost += types.filter((type) => /#(Negative\w+|Imp)$/.test(type)).length;
      } else if (subject !== ids.ontology && types.length > 0) {
        const kind = [...NODE_TYPES].find(([type]) => types.includes(type))?.[1];
        this.lists.nodes.push({ id: subject, ...kind, ...this.describe(subject) });
      } else if (subject !== ids.ontology) this.addUndeclared(subject);
    }
    this.json = {
      id: isIri(ids.ontology) ? ids.ontology : undefined,
      ...this.describe(ids.ontology),
      ...this.lists,
    };
  }

  /** What has no type has no node, and so only its links can be written. */
  private addUndeclared(subject: Term): void {
    for (const [predicate, objects] of this.graph.properties(subject)) {
      if (predicate === oboInOwl.id || predicate === oboInOwl.shorthand) continue;
      for (const object of objects) if (!this.addLogic([subject, predicate, object])) this.lost++;
    }
  }

  private describe(subject: Term): { lbl?: string; meta?: Meta } {
    const [label] = inBestLanguage(this.graph.objects(subject, rdfs.label));
    const meta: Meta = {};
    for (const [predicate, objects] of this.graph.properties(subject)) {
      if (predicate === oboInOwl.id) continue;
      const [best] = inBestLanguage(objects);
      for (const object of new Set([best!, ...objects])) {
        const statement = [subject, predicate, object] as const;
        if ((predicate !== rdfs.label || object !== label) && !this.addLogic(statement))
          this.addMeta(meta, statement);
      }
    }
    return { lbl: label && textOf(label), meta: Object.keys(meta).length > 0 ? meta : undefined };
  }

  /** Whether the triple is a logical one, and so has been dealt with. */
  private addLogic(statement: Statement): boolean {
    const { graph, lists } = this;
    const [sub, predicate, object] = statement;
    const edge = (pred: string, obj: string): void => {
      for (const { meta } of this.remarks(statement)) lists.edges.push({ sub, pred, obj, meta });
    };
    const link = predicate === rdfs.subClassOf ? linkOf(graph, object) : undefined;
    const operands = graph
      .objects(object, owl.intersectionOf)
      .flatMap((list) => graph.members(list));
    const isBuiltInType = predicate === rdf.type && object.startsWith(NAMESPACES.owl);
    if (isBuiltInType) this.lost += Number(object.endsWith('Property') && !NODE_TYPES.has(object));
    else if (link) edge(EDGE_NAMES.get(link[0]) ?? link[0], link[1]);
    else if (
      isIri(object) &&
      (EDGE_NAMES.has(predicate) ||
        (graph.has(object, rdf.type, owl.NamedIndividual) &&
          graph.has(sub, rdf.type, owl.NamedIndividual)))
    )
      edge(EDGE_NAMES.get(predicate) ?? predicate, object);
    else if (predicate === owl.equivalentClass && isIri(object))
      lists.equivalentNodesSets.push({ representativeNodeId: sub, nodeIds: [sub, object] });
    else if (
      predicate === owl.equivalentClass &&
      operands.length > 1 &&
      operands.every((node) => linkOf(graph, node))
    ) {
      const restrictions = operands
        .filter(isBlank)
        .map((node) => linkOf(graph, node)!)
        .map(([propertyId, fillerId]) => ({ propertyId, fillerId }));
      lists.logicalDefinitionAxioms.push({
        definedClassId: sub,
        genusIds: operands.filter(isIri),
        restrictions,
        meta: this.remarks(statement)[0]!.meta,
      });
    } else if (predicate === owl.propertyChainAxiom && graph.members(object).every(isIri)) {
      lists.propertyChainAxioms.push({
        predicateId: sub,
        chainPredicateIds: graph.members(object),
      });
    } else if (isIri(object) && (predicate === rdfs.domain || predicate === rdfs.range)) {
      lists.domainRangeAxioms.push({
        predicateId: sub,
        [predicate === rdfs.domain ? 'domainClassIds' : 'rangeClassIds']: [object],
      });
    } else if (isBlank(object)) this.lost++;
    else return false;
    return true;
  }

  private addMeta(meta: Meta, statement: Statement): void {
    const [, predicate, object] = statement;
    const val = textOf(object);
    const values = this.remarks(statement).map((remarks) => ({ val, ...remarks }));
    if (predicate === owl.versionIRI) meta.version = val;
    else if (predicate === owl.deprecated && isTrue(object)) meta.deprecated = true;
    else if (predicate === rdfs.comment) (meta.comments ??= []).push(val);
    else if (predicate === oboInOwl.inSubset) (meta.subsets ??= []).push(val);
    else if (predicate === oboInOwl.hasDbXref) (meta.xrefs ??= []).push(...values);
    else if (SYNONYMS.includes(predicate))
      (meta.synonyms ??= []).push(
        ...values.map((value) => ({ pred: predicate.slice(NAMESPACES.oboInOwl.length), ...value })),
      );
    else if (predicate === iao.definition && !meta.definition)
      meta.definition = { ...values[0], xrefs: values.flatMap(({ xrefs = [] }) => xrefs) };
    else
      (meta.basicPropertyValues ??= []).push(
        ...values.map((value) => ({ pred: predicate, ...value })),
      );
  }

  /** What is said about a triple, once for each time that it is annotated. */
  private remarks(statement: Statement): PropertyValue[] {
    const found = this.axioms.axiomsOf(statement).map((axiom) => {
      const value: PropertyValue = {};
      for (const [pred, object] of this.axioms.remarksOn(axiom)) {
        const val = textOf(object);
        if (pred === oboInOwl.hasDbXref && isLiteral(statement[2])) (value.xrefs ??= []).push(val);
        else if (pred === oboInOwl.hasSynonymType) value.synonymType = val;
        else ((value.meta ??= {}).basicPropertyValues ??= []).push({ pred, val });
      }
      return value;
    });
    return found.length > 0 ? found : [{}];
  }
}
