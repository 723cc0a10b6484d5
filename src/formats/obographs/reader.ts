import type { Graph, Property } from '../../rdf/graph.js';
import { Prefixes, STANDARD_PREFIXES, splitOboPurl } from '../../rdf/prefixes.js';
import { TRUE, literal, type Term } from '../../rdf/term.js';
import { NAMESPACES, OBO, iao, oboInOwl, owl, rdf, rdfs } from '../../rdf/vocabulary.js';
import { lineOfPath, parseJson } from '../json.js';
import { BrokenFileError, quote } from '../problem.js';
import { isBuiltIn } from '../rdf/as-owl.js';
import { RdfDocument } from '../rdf/document.js';
import { wholeText, type Bytes } from '../text.js';
import {
  KNOWN_KEYS,
  graphDocument,
  type Meta,
  type OboGraph,
  type PropertyValue,
} from './schema.js';

const NODE_TYPES = {
  CLASS: owl.Class,
  INDIVIDUAL: owl.NamedIndividual,
  OBJECT: owl.ObjectProperty,
  ANNOTATION: owl.AnnotationProperty,
  DATA: owl.DatatypeProperty,
};

/** The edges that are no `pred some obj`. */
export const PLAIN_EDGES = new Map([
  ['is_a', rdfs.subClassOf],
  ['subPropertyOf', rdfs.subPropertyOf],
  ['inverseOf', owl.inverseOf],
  ['type', rdf.type],
]);

/** It is text in OBO and in the OWL made from it, even where it holds an ORCID. */
const CREATED_BY = `${NAMESPACES.oboInOwl}created_by`;

const PREFIXES = new Prefixes(Object.entries(STANDARD_PREFIXES));

/** Reads OBO Graphs JSON as the OWL that it stands for. */
export async function readOboGraphs(bytes: Bytes): Promise<RdfDocument> {
  const text = await wholeText(bytes);
  const parsed = graphDocument.safeParse(withoutNulls(parseJson(text)));
  if (!parsed.success) {
    const { path, message } = parsed.error.issues[0]!;
    throw new BrokenFileError(
      `This is not valid OBO Graphs JSON at ${path.join('.')}: ${message}.`,
      lineOfPath(text, path),
    );
  }
  const document = new RdfDocument();
  for (const source of parsed.data.graphs) new GraphReader(document, source).read();
  return document;
}

/** Many serialisers write null for a key that has no value. */
function withoutNulls(json: unknown): unknown {
  const pending = [json];
  while (pending.length > 0) {
    const node = pending.pop() as Record<string, unknown> | null;
    if (typeof node !== 'object' || node === null) continue;
    for (const [key, value] of Object.entries(node)) {
      if (value === null && !Array.isArray(node)) delete node[key];
      else pending.push(value);
    }
  }
  return json;
}

class GraphReader {
  private readonly graph: Graph;
  /** The ontology's short name, under which bare ids go. */
  private readonly name: string;
  private readonly unknownKeys = new Set<string>();

  constructor(
    private readonly document: RdfDocument,
    private readonly source: OboGraph,
  ) {
    this.graph = document.graph;
    this.name = /(?<![\w-])([\w-]+)(\.\w+)?$/.exec(source.id ?? '')?.[1] ?? 'ontology';
  }

  read(): void {
    const { graph, source } = this;
    this.checkKeys(source, KNOWN_KEYS.graph);
    if (source.id) {
      const ontology = this.iri(source.id);
      graph.add(ontology, rdf.type, owl.Ontology);
      this.describe(ontology, source);
    }
    this.readNodes();
    for (const { sub, pred, obj, meta } of source.edges ?? []) {
      const [subject, object] = [this.iri(sub), this.iri(obj)];
      const predicate = PLAIN_EDGES.get(pred) ?? this.iri(pred);
      const isDirect = isBuiltIn(predicate) || graph.has(subject, rdf.type, owl.NamedIndividual);
      if (isDirect) this.state(subject, predicate, object, { meta });
      else this.state(subject, rdfs.subClassOf, graph.some(predicate, object), { meta });
    }
    this.readDefinitions();
    this.readRelationAxioms();
  }

  private readNodes(): void {
    const { graph, source } = this;
    const relations = new Set(source.edges?.map(({ pred }) => pred));
    for (const node of source.nodes ?? []) {
      this.checkKeys(node, KNOWN_KEYS.node);
      const subject = this.iri(node.id);
      // Older files leave out the type of what they only describe, and the kind of every property.
      const isProperty =
        node.type === undefined
          ? relations.has(node.id) || hasShorthand(node)
          : node.type === 'PROPERTY';
      const kind =
        node.propertyType ??
        (relations.has(node.id) || hasShorthand(node) ? 'OBJECT' : 'ANNOTATION');
      graph.add(
        subject,
        rdf.type,
        NODE_TYPES[isProperty ? kind : node.type === 'INDIVIDUAL' ? node.type : 'CLASS'],
      );
      this.describe(subject, node);
      if (node.lbl && !isProperty)
        graph.addText(subject, oboInOwl.id, splitOboPurl(subject)?.join(':'));
    }
  }

  private readDefinitions(): void {
    const { graph, source } = this;
    for (const {
      definedClassId,
      genusIds = [],
      restrictions = [],
      meta,
    } of source.logicalDefinitionAxioms ?? []) {
      const subject = this.iri(definedClassId);
      const operands = [
        ...genusIds.map((id) => this.iri(id)),
        ...restrictions.flatMap((some) =>
          some?.propertyId && some.fillerId
            ? graph.some(this.iri(some.propertyId), this.iri(some.fillerId))
            : [],
        ),
      ];
      if (operands.length > 1 && operands.length === genusIds.length + restrictions.length) {
        this.state(
          subject,
          owl.equivalentClass,
          graph.expression(owl.intersectionOf, graph.list(operands)),
          { meta },
        );
        continue;
      }
      // With an operand missing the equivalence would be false, but one direction of it still holds.
      for (const operand of operands) this.state(subject, rdfs.subClassOf, operand, { meta });
      const message = `The logical definition of ${definedClassId} is not whole, and is loaded as subclass links only.`;
      this.document.problems.push({ kind: 'untidy-clause', message });
    }
    for (const { representativeNodeId, nodeIds = [], meta } of source.equivalentNodesSets ?? []) {
      const first = representativeNodeId ?? nodeIds[0];
      for (const other of nodeIds.filter((id) => id !== first)) {
        this.state(this.iri(first!), owl.equivalentClass, this.iri(other), { meta });
      }
    }
  }

  private readRelationAxioms(): void {
    const { graph, source } = this;
    for (const axiom of source.domainRangeAxioms ?? []) {
      const relation = this.iri(axiom.predicateId);
      for (const id of axiom.domainClassIds ?? []) graph.add(relation, rdfs.domain, this.iri(id));
      for (const id of axiom.rangeClassIds ?? []) graph.add(relation, rdfs.range, this.iri(id));
      for (const { sub, pred, obj } of axiom.allValuesFromEdges ?? []) {
        const only = graph.restriction(this.iri(pred), [owl.allValuesFrom, this.iri(obj)]);
        graph.add(this.iri(sub), rdfs.subClassOf, only);
      }
    }
    for (const { predicateId, chainPredicateIds = [], meta } of source.propertyChainAxioms ?? []) {
      const chain = graph.list(chainPredicateIds.map((id) => this.iri(id)));
      this.state(this.iri(predicateId), owl.propertyChainAxiom, chain, { meta });
    }
  }

  private describe(subject: Term, { lbl, meta = {} }: { lbl?: string; meta?: Meta }): void {
    if (lbl) this.graph.add(subject, rdfs.label, this.text(lbl));
    for (const [predicate, object, about] of this.statements(meta))
      this.state(subject, predicate, object, about);
  }

  private *statements(meta: Meta): Generator<readonly [Term, Term, PropertyValue]> {
    this.checkKeys(meta, KNOWN_KEYS.meta);
    const { definition } = meta;
    if (definition?.val) yield [iao.definition, this.text(definition.val), definition];
    for (const comment of meta.comments ?? []) yield [rdfs.comment, this.text(comment), {}];
    for (const subset of meta.subsets ?? []) yield [oboInOwl.inSubset, this.iri(subset), {}];
    for (const xref of meta.xrefs ?? [])
      yield [oboInOwl.hasDbXref, this.text(xref.val?.trim()), xref];
    for (const synonym of meta.synonyms ?? []) {
      const scope = (synonym.pred ?? 'hasRelatedSynonym').replace(
        /^\w+$/,
        `${NAMESPACES.oboInOwl}$&`,
      );
      yield [this.iri(scope), this.text(synonym.val), synonym];
    }
    for (const value of meta.basicPropertyValues ?? []) {
      // The format does not say whether a value is an IRI or text.
      const isIri =
        !value.valType && value.pred !== CREATED_BY && /^https?:\/\/\S+$/.test(value.val ?? '');
      yield [
        this.iri(value.pred!),
        isIri ? this.iri(value.val!) : this.text(value.val, value.valType),
        value,
      ];
    }
    if (meta.version) {
      const isIri = /^https?:/.test(meta.version);
      yield isIri
        ? [owl.versionIRI, this.iri(meta.version), {}]
        : [owl.versionInfo, this.text(meta.version), {}];
    }
    if (meta.deprecated) yield [owl.deprecated, TRUE, {}];
  }

  private state(
    subject: Term,
    predicate: Term,
    object: Term,
    { xrefs = [], lbl, synonymType, meta = {} }: PropertyValue,
  ): void {
    const { graph } = this;
    graph.add(subject, predicate, object);
    const remarks = [...this.statements(meta)].map(([key, value]): Property => [key, value]);
    for (const xref of xrefs) remarks.push([oboInOwl.hasDbXref, this.text(xref)]);
    if (lbl) remarks.push([rdfs.label, this.text(lbl)]);
    if (synonymType) remarks.push([oboInOwl.hasSynonymType, this.iri(synonymType)]);
    if (remarks.length === 0) return;
    const axiom = graph.reify(subject, predicate, object);
    for (const remark of remarks) graph.add(axiom, ...remark);
  }

  private iri(id: string): Term {
    const bare = id === this.source.id ? `${OBO}${this.name}.owl` : `${OBO}${this.name}#${id}`;
    return this.document.iri(/^https?:/.test(id) ? id : (PREFIXES.expand(id) ?? bare));
  }

  private text(text = '', datatype?: string): Term {
    return literal(this.document.text(text), datatype && this.iri(datatype));
  }

  private checkKeys(object: object, known: readonly string[]): void {
    for (const key of Object.keys(object).filter((name) => !known.includes(name))) {
      if (this.unknownKeys.has(key)) continue;
      this.unknownKeys.add(key);
      this.document.problems.push({
        kind: 'unsupported-content',
        message: `The key ${quote(key)} is not loaded.`,
      });
    }
  }
}

function hasShorthand({ meta }: { meta?: Meta }): boolean {
  return meta?.basicPropertyValues?.some(({ pred }) => pred === oboInOwl.shorthand) ?? false;
}
