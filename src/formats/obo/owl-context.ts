import type { Graph, Property } from '../../rdf/graph.js';
import { literal, type Term } from '../../rdf/term.js';
import { NAMESPACES, iao, oboInOwl, owl, rdfs } from '../../rdf/vocabulary.js';
import type { ProblemKind, Report } from '../problem.js';
import type { Clause, OboQualifier } from './clause.js';

/** How the ids in one OBO document become IRIs, which depends on the other sources too. */
export interface OboNames {
  /** The ontology's short name, such as `tao`. */
  readonly ontology: string;
  /** Any id. A bare name belongs to this ontology. */
  iri(id: string): string;
  /** A class that an axiom relies on, and that some source should therefore define. */
  reference(id: string, line: number): string;
  relation(id: string): string;
  /** Whether a relation's Typedef, in any source, sets this flag. */
  hasFlag(relation: string, flag: 'is_metadata_tag' | 'is_class_level'): boolean;
}

const QUANTIFIERS = ['cardinality', 'minCardinality', 'maxCardinality', 'all_only', 'all_some'];
const CONDITIONS = ['gci_relation', 'gci_filler'];

/** Qualifiers that change what a clause means. Any other is a remark about it. */
const LOGICAL_QUALIFIERS = new Set([...QUANTIFIERS, ...CONDITIONS]);

/** The qualifiers that are named after a tag or a scope, and stand for its property. */
export const QUALIFIER_PROPERTIES = new Map([
  ['name', rdfs.label],
  ['comment', rdfs.comment],
  ['def', iao.definition],
  ['xref', oboInOwl.hasDbXref],
  ['namespace', oboInOwl.hasOBONamespace],
  ['scope', oboInOwl.hasScope],
  ['EXACT', oboInOwl.hasExactSynonym],
  ['NARROW', oboInOwl.hasNarrowSynonym],
  ['BROAD', oboInOwl.hasBroadSynonym],
  ['RELATED', oboInOwl.hasRelatedSynonym],
]);

/** The clauses of a [Term] on which they have a meaning. */
const QUALIFIED_TAGS = new Map([
  ['relationship', [...QUANTIFIERS, ...CONDITIONS]],
  ['intersection_of', QUANTIFIERS],
  ['union_of', QUANTIFIERS],
  ['is_a', CONDITIONS],
  ['equivalent_to', CONDITIONS],
  ['disjoint_from', CONDITIONS],
]);

/** What every part of the OBO-to-OWL mapping works with. */
export class OwlContext {
  constructor(
    readonly graph: Graph,
    readonly names: OboNames,
    readonly report: Report,
  ) {}

  /** Adds a triple, with the clause's xrefs and qualifiers as annotations on it. */
  state(subject: Term, predicate: Term, object: Term, clause: Clause, ...extra: Property[]): void {
    const { graph } = this;
    graph.add(subject, predicate, object);
    const remarks = [...extra, ...this.remarks(clause.qualifiers)];
    if (remarks.length === 0 && clause.xrefs.length === 0) return;

    const axiom = graph.reify(subject, predicate, object);
    for (const remark of remarks) graph.add(axiom, ...remark);
    for (const { id, description, qualifiers } of clause.xrefs) {
      graph.add(axiom, oboInOwl.hasDbXref, literal(id));
      if (description === undefined && qualifiers.length === 0) continue;
      const note = graph.reify(axiom, oboInOwl.hasDbXref, literal(id), owl.Annotation);
      graph.addText(note, rdfs.label, description);
      for (const remark of this.remarks(qualifiers)) graph.add(note, ...remark);
    }
  }

  remarks(qualifiers: readonly OboQualifier[]): Property[] {
    return qualifiers
      .filter(([name]) => !LOGICAL_QUALIFIERS.has(name))
      .map(([name, value]) => [
        QUALIFIER_PROPERTIES.get(name) ?? this.tagProperty(name),
        literal(value),
      ]);
  }

  /** Reports each logical qualifier that stands where the mapping has no use for it. */
  checkQualifiers(clause: Clause, isOfTerm: boolean): void {
    for (const [name] of clause.qualifiers) {
      if (!LOGICAL_QUALIFIERS.has(name)) continue;
      if (isOfTerm && QUALIFIED_TAGS.get(clause.tag)?.includes(name)) continue;
      const message = `The qualifier ${name} means nothing on this "${clause.tag}", and is not loaded.`;
      this.problem('bad-value', clause, message);
    }
  }

  /** The annotation property of a tag or qualifier that has no mapping of its own. */
  tagProperty(name: string): string {
    if (name === 'comment') return rdfs.comment;
    if (name === 'xref') return oboInOwl.hasDbXref;
    return this.names.iri(name.includes(':') ? name : NAMESPACES.oboInOwl + name);
  }

  /** The clause's values, if it has from `least` to `most` of them. Otherwise reports its `form`. */
  words(clause: Clause, form: string, least: number, most = least): string[] | undefined {
    const words = clause.values.map((value) => value.text);
    if (words.length >= least && words.length <= most && words[0] !== '') return words;
    this.problem('bad-value', clause, `Not loaded: the form is "${clause.tag}: ${form}".`);
    return undefined;
  }

  /** The value of a clause that holds one id. */
  id(clause: Clause): string | undefined {
    const id = clause.values[0]?.text ?? '';
    if (/^\S+$/.test(id)) return id;
    this.problem('bad-value', clause, `Not loaded: "${clause.tag}" takes one id, with no spaces.`);
    return undefined;
  }

  flag(clause: Clause): boolean | undefined {
    const value = clause.values[0]?.text.toLowerCase();
    if (value === 'true' || value === 'false') return value === 'true';
    this.problem('bad-value', clause, `Not loaded: "${clause.tag}" must be true or false.`);
    return undefined;
  }

  problem(kind: ProblemKind, { line }: Clause, message: string): void {
    this.report({ kind, line, message });
  }
}
