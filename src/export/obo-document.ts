import { CITING_TAGS, ID_TAGS, clauseOf, type Clause, type Value } from '../formats/obo/clause.js';
import {
  FLAG_TAGS,
  LINK_TAGS,
  PLAIN_FLAGS,
  PLAIN_TAGS,
  SYNONYM_SCOPES,
  TEXT_TAGS,
} from '../formats/obo/owl-annotations.js';
import { CLASS_AXIOMS } from '../formats/obo/owl-terms.js';
import { CHARACTERISTICS, DOMAIN_AXIOMS, RELATION_AXIOMS } from '../formats/obo/owl-typedefs.js';
import { HEADER_TAGS } from '../formats/obo/owl.js';
import type { Stanza } from '../formats/obo/reader.js';
import { unmarked } from '../formats/obo/spellings.js';
import { isBuiltIn, isTrue } from '../formats/rdf/as-owl.js';
import { PROPERTY_TYPES, isMention, isTag } from '../formats/rdf/outline.js';
import { compareText } from '../platform/collections.js';
import type { Graph } from '../rdf/graph.js';
import { safeIri } from '../rdf/iri.js';
import { inBestLanguage } from '../rdf/language.js';
import { isBlank, isIri, isLiteral, parseLiteral, textOf, type Term } from '../rdf/term.js';
import { NAMESPACES, OBO, iao, oboInOwl, owl, rdf, rdfs, xsd } from '../rdf/vocabulary.js';
import { ClauseMaker, ownTag, quoted, word, type Statement } from './obo-clauses.js';
import { OboIds } from './obo-ids.js';
import { ClassClauses } from './obo-logic.js';

const inverted = (...tables: ReadonlyMap<string, Term>[]): Map<Term, string> =>
  new Map(
    tables
      .flatMap((table) => [...table].map(([tag, predicate]) => [predicate, tag] as const))
      .reverse(),
  );

const OWN_TAGS = new Map(
  [...PLAIN_FLAGS, ...PLAIN_TAGS].map((tag) => [tag, NAMESPACES.oboInOwl + tag]),
);
const TEXTS = inverted(TEXT_TAGS, FLAG_TAGS, OWN_TAGS, new Map([['xref', oboInOwl.hasDbXref]]));
const IDS = inverted(LINK_TAGS, new Map([['subset', oboInOwl.inSubset]]));
const RELATION_IDS = inverted(RELATION_AXIOMS, DOMAIN_AXIOMS);
const SCOPES = inverted(SYNONYM_SCOPES);
const HEADERS = inverted(HEADER_TAGS);
const FLAGS = inverted(CHARACTERISTICS);

/** A stanza may have only one of each. Further ones become property values. */
const SINGLE = [rdfs.label, iao.definition, rdfs.comment];
const DECLARATIONS = [owl.Class, rdfs.Class, owl.NamedIndividual, owl.Ontology, ...PROPERTY_TYPES];
const STANZA_ORDER = ['Term', 'Typedef', 'Instance'];

/** An ontology's graph as OBO: the OBO-to-OWL mapping, backwards. */
export class OboExport {
  readonly ids: OboIds;
  readonly header: Clause[];
  readonly stanzas: Stanza[];
  private readonly maker: ClauseMaker;
  private readonly logic: ClassClauses;
  private readonly namespace: string | undefined;

  constructor(
    private readonly graph: Graph,
    prefixes: Readonly<Record<string, string>>,
  ) {
    this.ids = new OboIds(graph, prefixes);
    this.maker = new ClauseMaker(graph, this.ids);
    this.logic = new ClassClauses(this.maker);
    this.namespace = graph.objects(this.ids.ontology, oboInOwl['default-namespace']).map(textOf)[0];
    const subjects = [...new Set([...graph.subjects(), ...this.logic.conditional.keys()])].filter(
      (subject) => isIri(subject) && subject !== this.ids.ontology,
    );
    const tags = subjects.filter((subject) => isTag(graph, subject));
    this.stanzas = subjects
      .filter((subject) => !tags.includes(subject))
      .flatMap((subject) => this.stanzasOf(subject))
      .sort(
        (a, b) =>
          STANZA_ORDER.indexOf(a.type) - STANZA_ORDER.indexOf(b.type) || compareText(a.id, b.id),
      );
    this.header = [...tags.flatMap((tag) => this.declaration(tag)), ...this.ontologyClauses()];
    for (const idspace of this.ids.undeclared) this.header.push(clauseOf('idspace', ...idspace));
  }

  /** How many axioms OBO has no way to write. */
  get lost(): number {
    return this.maker.lost;
  }

  private typeOf(subject: Term): Stanza['type'] | undefined {
    const { graph, ids } = this;
    const types = graph.objects(subject, rdf.type);
    const hasId = graph.objects(subject, oboInOwl.id).length > 0;
    if (!hasId && !this.logic.conditional.has(subject)) {
      if (isBuiltIn(subject) || isMention(graph, subject, ids.name.split('/')[0])) return undefined;
      if (types.length === 0) {
        const said = [...graph.properties(subject)].filter(
          ([predicate]) => predicate !== oboInOwl.shorthand,
        );
        this.maker.lost += said.length;
        return undefined;
      }
    }
    if (types.includes(owl.Class)) return 'Term';
    if (types.some((type) => PROPERTY_TYPES.includes(type)) || isBuiltIn(subject)) return 'Typedef';
    return types.length === 0 ? 'Term' : 'Instance';
  }

  private stanzasOf(subject: Term): Stanza[] {
    const { graph, ids } = this;
    const type = this.typeOf(subject);
    if (!type) return [];
    const clauses = type === 'Term' ? this.logic.of(subject) : [];
    const logical: Term[] =
      type === 'Term' ? [...CLASS_AXIOMS.values(), owl.intersectionOf, owl.unionOf] : [];
    for (const [predicate, objects] of graph.properties(subject)) {
      if (predicate === oboInOwl.id || logical.includes(predicate)) continue;
      if (predicate === oboInOwl.shorthand && ids.spellings(subject).length > 0) continue;
      for (const object of objects)
        clauses.push(...this.clausesOf([subject, predicate, object], type));
    }
    if (
      graph.has(subject, rdf.type, owl.AnnotationProperty) &&
      !clauses.some(({ tag }) => tag === 'is_metadata_tag')
    ) {
      clauses.push(clauseOf('is_metadata_tag', 'true'));
    }
    const written = graph.objects(subject, oboInOwl.id).map(textOf).sort(compareText);
    const [id, ...twins] = type === 'Typedef' && written.length > 0 ? written : [ids.of(subject)];
    const all = clauses.map(unmarked);
    return [id!, ...twins].map((own) => ({
      type,
      id: own,
      line: 0,
      clauses: all
        .filter(({ marks }) => (twins.find((twin) => marks.includes(twin)) ?? id) === own)
        .map((found) => this.respelled(found)),
    }));
  }

  private respelled({ marks, clause }: ReturnType<typeof unmarked>): Clause {
    if (marks.length === 0 || !ID_TAGS.has(clause.tag)) return clause;
    const { ids } = this;
    const values = clause.values.map(({ text }) =>
      word(ids.spellings(ids.iri(text)).find((id) => marks.includes(id)) ?? text),
    );
    return { ...clause, values };
  }

  private clausesOf(statement: Statement, type: Stanza['type']): Clause[] {
    const { graph, ids, maker } = this;
    const [, predicate, object] = statement;
    const as = (tag: string, ...values: Value[]): Clause[] => maker.clauses(statement, tag, values);
    const link = (iri: Term): Value => word(ids.of(iri));
    if (predicate === owl.propertyChainAxiom) return this.chain(statement);
    if (isBlank(object)) {
      maker.lost++;
      return [];
    }
    if (isLiteral(object)) return this.textClauses(statement, type);
    if (predicate === rdf.type) {
      if (DECLARATIONS.includes(object)) return [];
      if (FLAGS.has(object)) return as(FLAGS.get(object)!, word('true'));
      if (type === 'Instance') return as('instance_of', link(object));
    }
    const tag =
      IDS.get(predicate) ?? (type === 'Typedef' ? RELATION_IDS.get(predicate) : undefined);
    if (tag) return as(tag, link(object));
    const isMetadata = graph
      .objects(predicate, oboInOwl.is_metadata_tag)
      .map(textOf)
      .includes('true');
    // The two tags mean the same here. Files made from OWL, whose tags have xrefs, use the first.
    const isLink = isMetadata
      ? type === 'Term' && graph.objects(predicate, oboInOwl.hasDbXref).length > 0
      : type !== 'Term' && graph.has(predicate, rdf.type, owl.ObjectProperty);
    return as(isLink ? 'relationship' : 'property_value', link(predicate), word(ids.value(object)));
  }

  private textClauses(statement: Statement, type: Stanza['type']): Clause[] {
    const { graph, maker } = this;
    const [subject, predicate, object] = statement;
    const { text, language } = parseLiteral(object);
    const others = graph.objects(subject, predicate);
    // What was repeated in a stanza comes back repeated.
    const mayRepeat = language === undefined && graph.objects(subject, oboInOwl.id).length > 0;
    const isExtra =
      SINGLE.includes(predicate) && !mayRepeat && inBestLanguage(others)[0] !== object;
    const tag = TEXTS.get(predicate);
    if (SCOPES.has(predicate)) {
      const isForeign = language !== undefined && language !== 'en';
      return maker.clauses(
        statement,
        'synonym',
        [quoted(text), word(SCOPES.get(predicate)!)],
        isForeign ? [['language', language]] : [],
      );
    }
    if (tag === undefined || isExtra || text === '') return this.propertyValue(statement);
    if (predicate === owl.deprecated)
      return maker.clauses(statement, tag, [word(String(isTrue(object)))]);
    const isDefault =
      tag === 'namespace' && text === this.namespace && maker.axiomsOf(statement).length === 0;
    if (isDefault && (others.length === 1 || type === 'Typedef')) return [];
    return maker.clauses(statement, tag, [CITING_TAGS.has(tag) ? quoted(text) : word(text)]);
  }

  private propertyValue(statement: Statement): Clause[] {
    const { ids, maker } = this;
    const [, predicate, object] = statement;
    if (isIri(object))
      return maker.clauses(statement, 'property_value', [
        word(ids.of(predicate)),
        word(ids.value(object)),
      ]);
    const { text, datatype = xsd.string, language } = parseLiteral(object);
    const values = [word(ids.of(predicate)), quoted(text), word(ids.of(datatype))];
    return maker.clauses(
      statement,
      'property_value',
      values,
      language ? [['language', language]] : [],
    );
  }

  private chain(statement: Statement): Clause[] {
    const { graph, ids, maker } = this;
    const links = graph.members(statement[2]);
    if (links.length < 2 || !links.every(isIri)) {
      maker.lost++;
      return [];
    }
    const values = links.map((iri) => word(ids.of(iri)));
    if (
      maker
        .axiomsOf(statement)
        .some((axiom) => graph.objects(axiom, iao.reversibleChain).length > 0)
    )
      return maker.clauses(statement, 'equivalent_to_chain', values);
    const isOver = links.length === 2 && links[0] === statement[0];
    return maker.clauses(
      statement,
      isOver ? 'transitive_over' : 'holds_over_chain',
      values.slice(isOver ? 1 : 0),
    );
  }

  private declaration(tag: Term): Clause[] {
    const { graph, ids } = this;
    const isSubset = graph.has(tag, rdfs.subPropertyOf, oboInOwl.SubsetProperty);
    const texts =
      (isSubset ? [rdfs.comment, rdfs.label] : [rdfs.label, rdfs.comment])
        .map((key) => graph.objects(tag, key))
        .find(({ length }) => length > 0) ?? [];
    const scopes = graph
      .objects(tag, oboInOwl.hasScope)
      .flatMap((scope) => SCOPES.get(scope) ?? []);
    const descriptions = texts.length > 0 ? inBestLanguage(texts).map(textOf) : [''];
    return descriptions.flatMap((description) =>
      this.maker.clauses(
        [
          tag,
          rdfs.subPropertyOf,
          isSubset ? oboInOwl.SubsetProperty : oboInOwl.SynonymTypeProperty,
        ],
        isSubset ? 'subsetdef' : 'synonymtypedef',
        [word(ids.of(tag)), quoted(description), ...scopes.slice(0, 1).map(word)],
      ),
    );
  }

  private ontologyClauses(): Clause[] {
    const { graph, ids, maker } = this;
    const { ontology, name } = ids;
    const [versionIri] = graph.objects(ontology, owl.versionIRI);
    const isOf = (text: string): boolean =>
      safeIri(`${OBO}${name}/${text}/${name}.owl`) === versionIri;
    const version =
      graph.objects(ontology, owl.versionInfo).map(textOf).find(isOf) ??
      versionIri?.replace(OBO, '').replace(`${name}/`, '').replace(`/${name}.owl`, '');
    const clauses = [
      clauseOf('ontology', name),
      ...(version ? [clauseOf('data-version', version)] : []),
    ];
    if (graph.objects(ontology, oboInOwl.hasOBOFormatVersion).length === 0)
      clauses.push(clauseOf('format-version', '1.4'));
    for (const [predicate, objects] of graph.properties(ontology)) {
      if (predicate === rdf.type || predicate === owl.versionIRI) continue;
      const tag = HEADERS.get(predicate) ?? ownTag(predicate);
      for (const object of objects) {
        const statement = [ontology, predicate, object] as const;
        if (isBlank(object)) maker.lost++;
        else if (predicate === owl.imports) clauses.push(clauseOf('import', object));
        else if (tag === 'idspace') clauses.push(idspace(textOf(object)));
        else if (tag && isLiteral(object))
          clauses.push(...maker.clauses(statement, tag, [word(textOf(object))]));
        else if (predicate !== owl.versionInfo || textOf(object) !== version)
          clauses.push(...this.propertyValue(statement));
      }
    }
    return clauses;
  }
}

function idspace(text: string): Clause {
  const [prefix = '', namespace = '', ...description] = text.split(' ');
  const clause = clauseOf('idspace', prefix, namespace);
  return description.length === 0
    ? clause
    : { ...clause, values: [...clause.values, quoted(description.join(' '))] };
}
