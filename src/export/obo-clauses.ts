import {
  CITING_TAGS,
  type Clause,
  type OboQualifier,
  type Value,
  type Xref,
} from '../formats/obo/clause.js';
import { QUALIFIER_PROPERTIES } from '../formats/obo/owl-context.js';
import { append } from '../platform/collections.js';
import type { Graph } from '../rdf/graph.js';
import { isBlank, isIri, textOf, type Term } from '../rdf/term.js';
import { NAMESPACES, iao, oboInOwl, owl, rdf, rdfs } from '../rdf/vocabulary.js';
import type { OboIds } from './obo-ids.js';

export const word = (text: string): Value => ({ text, quoted: false });
export const quoted = (text: string): Value => ({ text, quoted: true });

export type Statement = readonly [subject: Term, predicate: Term, object: Term];

const STRUCTURE = [rdf.type, owl.annotatedSource, owl.annotatedProperty, owl.annotatedTarget];

const QUALIFIER_NAMES = new Map([...QUALIFIER_PROPERTIES].map(([name, iri]) => [iri, name]));

const MAX_DEPTH = 100;

/** Makes clauses of triples, with what OWL says about each triple as xrefs and qualifiers. */
export class ClauseMaker {
  /** How many axioms OBO has had no way to write. */
  lost = 0;
  /** By a triple's key: the nodes that annotate it. */
  private readonly axioms = new Map<string, Term[]>();

  constructor(
    readonly graph: Graph,
    readonly ids: OboIds,
  ) {
    for (const node of graph.subjects()) {
      const [source] = graph.objects(node, owl.annotatedSource);
      if (source === undefined) continue;
      const [predicate = ''] = graph.objects(node, owl.annotatedProperty);
      const [target = ''] = graph.objects(node, owl.annotatedTarget);
      append(this.axioms, this.keyOf([source, predicate, target]), node);
    }
  }

  axiomsOf(statement: Statement): readonly Term[] {
    return this.axioms.get(this.keyOf(statement)) ?? [];
  }

  /** One clause for each time that the triple is annotated, or else one plain clause. */
  clauses(
    statement: Statement,
    tag: string,
    values: readonly Value[],
    qualifiers: readonly OboQualifier[] = [],
  ): Clause[] {
    const plain = { tag, line: 0, values, xrefs: [], qualifiers };
    const annotated = this.axiomsOf(statement).map((axiom) => this.annotate(plain, axiom));
    return annotated.length > 0 ? annotated : [plain];
  }

  /** Equal for equal expressions, since files repeat one for each use and for each annotation. */
  keyOf(terms: readonly Term[], depth = 0): string {
    const { graph } = this;
    const key = (term: Term): string => {
      if (
        !isBlank(term) ||
        depth > MAX_DEPTH ||
        graph.objects(term, owl.annotatedSource).length > 0
      )
        return term;
      const parts = [...graph.properties(term)].filter(
        ([predicate]) =>
          predicate !== rdfs.subClassOf &&
          predicate !== owl.equivalentClass &&
          predicate !== owl.disjointWith,
      );
      return `[${parts
        .map(([predicate, objects]) => `${predicate} ${this.keyOf(objects, depth + 1)}`)
        .sort()
        .join()}]`;
    };
    return terms.map(key).join(' ');
  }

  private annotate(clause: Clause, axiom: Term): Clause {
    const { tag } = clause;
    const [values, qualifiers] = [[...clause.values], [...clause.qualifiers]];
    const xrefs: Xref[] = [];
    for (const [predicate, object] of this.remarksOn(axiom)) {
      if (predicate === oboInOwl.hasDbXref && CITING_TAGS.has(tag))
        xrefs.push(...this.xrefs(axiom, object));
      else if (
        predicate === oboInOwl.hasSynonymType &&
        tag === 'synonym' &&
        values.length === 2 &&
        isIri(object)
      )
        values.push(word(this.ids.of(object)));
      else if (predicate === rdfs.label && tag === 'xref' && values.length === 1)
        values.push(quoted(textOf(object)));
      else if (predicate !== iao.reversibleChain)
        qualifiers.push(this.qualifier(predicate, object));
    }
    return { ...clause, values, xrefs, qualifiers };
  }

  private xrefs(axiom: Term, xref: Term): Xref[] {
    const notes = this.axiomsOf([axiom, oboInOwl.hasDbXref, xref]).map((note) =>
      this.remarksOn(note),
    );
    return (notes.length > 0 ? notes : [[]]).map((remarks) => {
      const label = remarks.find(([predicate]) => predicate === rdfs.label);
      const qualifiers = remarks
        .filter((remark) => remark !== label)
        .map((remark) => this.qualifier(...remark));
      return { id: textOf(xref), description: label && textOf(label[1]), qualifiers };
    });
  }

  remarksOn(axiom: Term): (readonly [Term, Term])[] {
    return [...this.graph.properties(axiom)]
      .filter(([predicate]) => !STRUCTURE.includes(predicate))
      .flatMap(([predicate, objects]) => objects.map((object) => [predicate, object] as const));
  }

  private qualifier(predicate: Term, object: Term): OboQualifier {
    const value = isIri(object) ? this.ids.value(object) : textOf(object);
    const name = QUALIFIER_NAMES.get(predicate);
    if (name) return [name, value];
    const id = this.ids.curie(predicate);
    return [ownTag(predicate) ?? (id.includes(':') ? id : predicate), value];
  }
}

/** The tag or qualifier that a property in the oboInOwl namespace is named after. */
export function ownTag(predicate: Term): string | undefined {
  const name = predicate.startsWith(NAMESPACES.oboInOwl)
    ? predicate.slice(NAMESPACES.oboInOwl.length)
    : '';
  return /^[\w.-]+$/.test(name) ? name : undefined;
}
