import { valueOf, valuesOf, type OboDocument, type Stanza } from '../../formats/obo/reader.js';
import { quote, type Report } from '../../formats/problem.js';
import { append, entry } from '../../platform/collections.js';
import { isFullIri } from '../../rdf/iri.js';
import { prefixOf } from '../../rdf/prefixes.js';
import type { Source } from '../read/sources.js';
import type { Place } from './places.js';
import type { Identifiers, Scope } from './scopes.js';
import { UnknownTerms } from './unknown-terms.js';

/** What one source says of a term's standing. */
interface Definition {
  readonly id: string;
  readonly name: string | undefined;
  readonly source: string;
  readonly line: number;
  readonly isObsolete: boolean;
  readonly replacedBy: readonly string[];
  readonly consider: readonly string[];
}

/** Which terms exist, which source speaks for each, and where moved ids lead. */
export class TermIndex {
  /** The terms that are used, and that no source defines. */
  readonly unresolved = new Set<string>();

  readonly unknown = new UnknownTerms((prefix) => this.hasPrefix(prefix));

  private readonly prefixes = new Set<string | undefined>();
  /** By IRI, with the primary source's definition first. */
  private readonly definitions = new Map<string, Definition[]>();
  private readonly lent = new Map<string, string>();
  private readonly alternates = new Map<string, string>();
  /** The ids that were written for IRIs, where no definition gives one. */
  private readonly written = new Map<string, string>();

  constructor(ontologies: readonly Source<OboDocument>[], identifiers: Identifiers) {
    const sizes = new Map<string, number>();
    const sizeKey = ({ source, id }: Definition): string => `${prefixOf(id)} ${source}`;
    for (const source of ontologies) {
      for (const stanza of source.content.stanzas.filter(({ type }) => type !== 'Typedef')) {
        const key = sizeKey(this.define(stanza, source, identifiers.scopeOf(source)));
        sizes.set(key, (sizes.get(key) ?? 0) + 1);
      }
    }
    // Ontologies carry stale copies of each other's terms. A term's home has most of its prefix.
    for (const copies of this.definitions.values()) {
      copies.sort((a, b) => sizes.get(sizeKey(b))! - sizes.get(sizeKey(a))!);
    }
  }

  /** Reports each alt_id that is also the id of a live term, and so is not followed. */
  reportLiveAlternates(reporter: (file: string) => Report): void {
    for (const [alternate, owner] of this.alternates) {
      if (!this.isDefined(alternate) || this.isObsolete(alternate)) continue;
      const message = `The alt_id ${this.idOf(alternate)} of ${this.idOf(owner)} is also the id of a live term, which it is taken to mean.`;
      reporter(this.sourceOf(owner)!)({ kind: 'untidy-clause', message });
    }
  }

  /** Each alt_id and each obsolete term that stands for another term, with that term. */
  *moved(): Generator<[iri: string, current: string]> {
    for (const iri of new Set([...this.alternates.keys(), ...this.definitions.keys()])) {
      const current = this.current(iri);
      if (current !== iri) yield [iri, current];
    }
  }

  /** Each defined term: its IRI, and its sources, the primary one first. */
  *defined(): Generator<[iri: string, sources: string[]]> {
    for (const [iri, copies] of this.definitions) {
      yield [iri, copies.map(({ source }) => source)];
    }
  }

  isDefined(iri: string): boolean {
    return this.definitions.has(iri);
  }

  /** Whether any loaded term has this prefix. */
  hasPrefix(prefix: string | undefined): boolean {
    return prefix !== undefined && this.prefixes.has(prefix);
  }

  isObsolete(iri: string): boolean {
    return this.definitions.get(iri)?.[0]!.isObsolete ?? false;
  }

  sourceOf(iri: string): string | undefined {
    return this.definitions.get(iri)?.[0]!.source;
  }

  /** Where its stanza is in its primary source, if that has lines. */
  lineOf(iri: string): number | undefined {
    return this.definitions.get(iri)?.[0]!.line || undefined;
  }

  idOf(iri: string): string {
    return this.definitions.get(iri)?.[0]!.id ?? this.written.get(iri) ?? iri;
  }

  /** The label that the primary source gives, or else any source. */
  labelOf(iri: string): string | undefined {
    return this.definitions.get(iri)?.find(({ name }) => name)?.name ?? this.lent.get(iri);
  }

  /** Names a term that no ontology defines. The first name that is offered stands. */
  lendLabel(iri: string, label: string): void {
    if (!this.isDefined(iri)) entry(this.lent, iri, () => label);
  }

  /** The term that an id now stands for: through alt_ids, and through sole replacements. */
  current(iri: string): string {
    const seen = new Set([iri]);
    let last = iri;
    for (let next = this.successor(iri); next !== undefined; next = this.successor(next)) {
      // Terms that replace each other in a circle have nowhere to go.
      if (seen.has(next)) return iri;
      seen.add((last = next));
    }
    return last;
  }

  /** The term that an annotation means. Moved, obsolete and unknown ones are reported. */
  annotated(id: string, place: Place): string {
    const { scope, report, line } = place;
    const stated = this.stated(id, scope);
    const iri = this.current(stated);
    if (iri !== stated) {
      const message = `${this.describe(stated)} has moved, and is loaded as ${this.describe(iri)}.`;
      report({ kind: 'moved-term', line, message });
    }
    if (this.isObsolete(iri)) {
      const { replacedBy, consider } = this.definitions.get(iri)![0]!;
      const others = [...replacedBy, ...consider].map((other) => this.describe(other));
      const advice =
        others.length > 0 ? `Consider ${others.join(' or ')}.` : 'Choose another term.';
      const message = `${this.describe(iri)} is obsolete, with no single replacement. It is kept. ${advice}`;
      report({ kind: 'obsolete-term', line, message });
    } else if (!this.isDefined(iri)) {
      this.unresolved.add(iri);
      this.unknown.add(this.idOf(iri), this.describe(iri), place);
    }
    return iri;
  }

  /** The term that an ontology's axiom means. An obsolete one still has a stanza, and so stands. */
  referenced(id: string, { scope, report, line }: Place): string {
    const stated = this.stated(id, scope);
    if (this.isDefined(stated)) return stated;
    const iri = this.alternates.get(stated);
    if (iri !== undefined) {
      const message = `${this.idOf(stated)} is an alt_id, and is loaded as ${this.describe(iri)}.`;
      report({ kind: 'moved-term', line, message });
      return iri;
    }
    this.unresolved.add(stated);
    const message = `${this.describe(stated)} is referred to, and no loaded ontology defines it. The link is kept.`;
    report({ kind: 'dangling-reference', line, message, term: this.idOf(stated) });
    return stated;
  }

  /** A term's id with its name, for a message. */
  describe(iri: string): string {
    const [id, label] = [this.idOf(iri), this.labelOf(iri)];
    const shown = /^\S{1,200}$/.test(id) ? id : quote(id);
    return label === undefined ? shown : `${shown} ${quote(label)}`;
  }

  describeId(id: string, scope: Scope): string {
    return this.describe(this.stated(id, scope));
  }

  private stated(id: string, scope: Scope): string {
    const iri = scope.iri(id);
    if (!this.isDefined(iri))
      entry(this.written, iri, () => (isFullIri(id) ? scope.contract(iri) : id));
    return iri;
  }

  private successor(iri: string): string | undefined {
    const definition = this.definitions.get(iri)?.[0];
    if (definition && !definition.isObsolete) return undefined;
    const replacements = [...new Set(definition?.replacedBy)];
    return this.alternates.get(iri) ?? (replacements.length === 1 ? replacements[0] : undefined);
  }

  private define(stanza: Stanza, source: Source<OboDocument>, scope: Scope): Definition {
    const { clauses } = stanza;
    const iri = scope.iri(stanza.id);
    const id = isFullIri(stanza.id) ? scope.contract(iri) : stanza.id;
    const linked = (tag: string): string[] =>
      valuesOf(clauses, tag).map((other) => this.stated(other, scope));

    for (const alternate of linked('alt_id').filter((other) => other !== iri)) {
      const owner = entry(this.alternates, alternate, () => iri);
      if (owner === iri) continue;
      const message = `The alt_id ${this.idOf(alternate)} of ${id} also belongs to ${this.idOf(owner)}, which it is taken to mean.`;
      source.report({ kind: 'untidy-clause', line: stanza.line, message });
    }
    const definition = {
      id,
      name: valueOf(clauses, 'name') || undefined,
      source: source.name,
      line: stanza.line,
      isObsolete: valueOf(clauses, 'is_obsolete')?.toLowerCase() === 'true',
      replacedBy: linked('replaced_by'),
      consider: linked('consider'),
    };
    if (new Set(valuesOf(clauses, 'name')).size > 1) {
      const message = `${id} has more than one name. It is shown as ${quote(definition.name ?? id)}.`;
      source.report({ kind: 'untidy-clause', line: stanza.line, message });
    }
    this.prefixes.add(prefixOf(id));
    append(this.definitions, iri, definition);
    return definition;
  }
}
