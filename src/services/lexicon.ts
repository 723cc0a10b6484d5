import { append, compareText, distinct } from '../platform/collections.js';
import { atOnce, each, type Work } from '../platform/turns.js';
import { compositionId, mapComposition, parseComposition } from '../rdf/composition.js';
import { isFullIri } from '../rdf/iri.js';
import { languageOf } from '../rdf/language.js';
import { acrossBridges } from '../rdf/links.js';
import { prefixOf, usualSpelling, type Prefixes } from '../rdf/prefixes.js';
import { textOf, type Term } from '../rdf/term.js';
import type { Row } from '../store/store.js';
import type { Entry, ObjectType, Role } from './entry.js';
import { fold } from './folding.js';
import { Roles } from './roles.js';

const NONE: readonly string[] = [];

/** Every id and name in a knowledge base, as the named query `lexicon` gives them. */
export class Lexicon {
  /** In the order of their names. */
  entries: readonly Entry[] = [];
  /** Those of them that saved statements give. */
  saved: readonly Entry[] = [];

  /** The types that some entry has. */
  types: ReadonlySet<ObjectType> = new Set();

  private readonly byIri = new Map<string, Entry>();
  /** By the ids that are no CURIE of an entry's IRI, and by the IRIs that such ids expand to. */
  private readonly bySpelling = new Map<string, Entry>();
  private readonly ontologies = new Map<string, Entry>();
  /** The rows about each ontology, which give its graph and its subsets. */
  private readonly contents = new Map<Entry, readonly Row[]>();
  private readonly successors = new Map<string, string>();
  private readonly bridges = new Map<string, readonly string[]>();
  /** By term: those that are bridged to it. */
  private readonly twins = new Map<string, string[]>();
  private built: readonly Entry[] = [];
  private hasQualities = false;
  private termPrefixes: ReadonlySet<string | undefined> = new Set();
  /** The rows that say which terms are used as taxa, and which as entities. */
  private builtRoles: readonly Row[] = [];
  private roles!: Roles;

  private constructor(private readonly prefixes: Prefixes) {}

  static *of(rows: readonly Row[], prefixes: Prefixes): Work<Lexicon> {
    const lexicon = new Lexicon(prefixes);
    yield* lexicon.fill(rows);
    return lexicon;
  }

  private *fill(rows: readonly Row[]): Work<void> {
    this.built = (yield* this.addAll(rows, false)).sort(byName);
    yield;
    this.builtRoles = rows.flatMap(({ term, role }) =>
      role && this.byIri.has(term!) ? { term: this.byIri.get(term!)!.iri, role } : [],
    );
    this.hasQualities = this.built.some(({ attribute }) => attribute);
    this.termPrefixes = new Set(
      this.built.filter(({ ontologies }) => ontologies.length > 0).map(({ id }) => prefixOf(id)),
    );
    for (const iri of [...this.bridges.keys()].sort())
      if (this.bridged(iri) !== iri) append(this.twins, this.bridged(iri), iri);
    yield;
    this.amend([]);
  }

  /** Takes these rows for all that saved statements give, in place of any before. */
  amend(rows: readonly Row[]): void {
    for (const { iri } of this.saved) this.byIri.delete(iri);
    for (const [spelling, item] of this.bySpelling)
      if (item.isSaved) this.bySpelling.delete(spelling);
    this.saved = atOnce(this.addAll(rows, true)).sort(byName);
    this.entries = [...this.built, ...this.saved].sort(byName);
    this.entries.forEach((item, position) => (item.position = position));
    this.roles = new Roles([...this.builtRoles, ...rows], (iri) => this.byIri.get(iri));
    this.types = new Set(this.entries.map((item) => this.typeOf(item)));
  }

  get(iri: string): Entry | undefined {
    return this.byIri.get(iri);
  }

  /** What a CURIE, an IRI, an alt_id, any spelling of a relation or a post-composition names. */
  find(text: string): Entry | undefined {
    const id = usualSpelling(text.trim());
    const iri = this.prefixes.expand(id) ?? '';
    const own = this.byIri.get(iri) ?? this.byIri.get(id);
    const successor = this.byIri.get(this.successors.get(iri) ?? '');
    if (successor && (!own || successor.alternateIds.includes(own.id))) return successor;
    return (
      own ??
      this.bySpelling.get(id) ??
      this.bySpelling.get(iri) ??
      this.bySpelling.get(
        id.startsWith('OBO_REL:') ? id.slice('OBO_REL:'.length) : `OBO_REL:${id}`,
      ) ??
      this.findComposition(id)
    );
  }

  typeOf(item: Entry): ObjectType {
    const { kind } = item;
    if (kind === 'term') return this.roles.isTaxon(item) ? 'taxon' : 'term';
    return kind === 'composition' || kind === 'relation' || kind === 'stage' ? 'term' : kind;
  }

  /** What has exactly this name, in any case: live things first. */
  named(name: string): Entry[] {
    const { entries } = this;
    const folded = fold(name.trim());
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (entries[middle]!.foldedName < folded) low = middle + 1;
      else high = middle;
    }
    while (entries[high]?.foldedName === folded) high++;
    return entries
      .slice(low, high)
      .sort((a, b) => Number(a.isObsolete) - Number(b.isObsolete) || this.inOrder(a, b));
  }

  /** By name. Of two with one name, the one that annotations use more is the likelier to be meant. */
  inOrder(a: Entry, b: Entry): number {
    const { roles } = this;
    return (
      (a.foldedName === b.foldedName && roles.useOf(b) - roles.useOf(a)) || a.position - b.position
    );
  }

  /** Whether an ontology with this prefix is loaded, so that an id which it lacks is a mistake. */
  hasTermsOf(prefix: string | undefined): boolean {
    return prefix !== undefined && this.termPrefixes.has(prefix);
  }

  /** Until its taxonomy has an annotation, all that can be known is that a term is no entity or quality. */
  couldBeTaxon(item: Entry): boolean {
    return this.roles.isTaxon(item) || (!item.attribute && !this.roles.isOfEntities(item));
  }

  /** The ontology with this id, in any case, or with this IRI. */
  ontology(text: string): Entry | undefined {
    return this.ontologies.get(text.toLowerCase());
  }

  graphOf(ontology: Entry): string {
    return this.contents.get(ontology)!.find(({ graph }) => graph)!.graph!;
  }

  subsetsOf(ontology: Entry): Term[] {
    return this.contents.get(ontology)!.flatMap(({ subset }) => subset ?? []);
  }

  /** The IRIs of the subsets with this name or IRI. Several ontologies may have one of a name. */
  subsets(text: string): Term[] {
    const all = [...this.contents.keys()].flatMap((ontology) => this.subsetsOf(ontology));
    return [...new Set(all.filter((iri) => iri === text || iri.replace(/^.*[#/]/, '') === text))];
  }

  /** An id's IRI, unless its prefix is unknown, and its CURIE, whether or not anything has the id. */
  spellings(text: string): { iri: string | undefined; curie: string } {
    const id = usualSpelling(text);
    const isKnown = isFullIri(id) || this.prefixes.namespaces.has(prefixOf(id) ?? '');
    const relation = this.find(id)?.kind === 'relation' ? this.find(id)!.iri : undefined;
    const iri = relation ?? (isKnown ? this.prefixes.expand(id) : undefined);
    return { iri, curie: iri === undefined ? id : this.prefixes.contract(iri) };
  }

  /** The IRI that an annotation with this id would have. There are too many of them to hold here. */
  annotation(id: string): string | undefined {
    const iri = this.prefixes.expand(/^[\da-f]+$/.test(id) ? `ANNOTATION:${id}` : id);
    return iri && this.prefixes.contract(iri).startsWith('ANNOTATION:') ? iri : undefined;
  }

  /** The replacement of an obsolete term that has just one, and any other term itself. */
  current(term: Entry): Entry {
    return this.byIri.get(this.successors.get(term.iri) ?? '') ?? term;
  }

  /** The term that this one counts as: the one at the end of its bridges, or else itself. */
  readonly bridged = (iri: string): string =>
    this.bridges.has(iri) ? acrossBridges(iri, (from) => this.bridges.get(from) ?? NONE) : iri;

  /** The other terms that count as this one. */
  twinsOf(iri: string): readonly string[] {
    return this.twins.get(iri) ?? NONE;
  }

  /** Whether a term is of the kind that annotations have in this place. Every quality has an attribute. */
  plays(item: Entry, role: Role): boolean {
    if (role === 'subject') return this.typeOf(item) !== 'term';
    if (role === 'taxon') return this.typeOf(item) === 'taxon';
    if (item.kind !== 'term' && item.kind !== 'composition') return false;
    if (role === 'quality') return item.attribute !== undefined;
    return !item.attribute && (item.kind === 'composition' || this.roles.isOfEntities(item));
  }

  /** The same, but true of any term that nothing speaks against, as where there are no annotations yet. */
  couldPlay(item: Entry, role: 'entity' | 'quality'): boolean {
    if (this.plays(item, role)) return true;
    if (item.kind !== 'term' || this.roles.isTaxon(item) || item.attribute) return false;
    return role === 'entity' || !this.hasQualities;
  }

  /** Its parts may be spelled in any way and order, and may have moved since it was written. */
  private findComposition(id: string): Entry | undefined {
    const parsed = id.includes('^') ? parseComposition(id) : undefined;
    const usual = (part: string): string => {
      const found = this.find(part);
      return found ? this.current(found).id : part;
    };
    return parsed && this.bySpelling.get(compositionId(mapComposition(parsed, usual)));
  }

  private *addAll(rows: readonly Row[], isSaved: boolean): Work<Entry[]> {
    const facts = new Map<string, Row[]>();
    yield* each(rows, (row) => append(facts, row.term!, row));
    const added: Entry[] = [];
    yield* each(facts, ([iri, own]) => {
      const item = this.add(iri, own, isSaved);
      if (item) added.push(item);
    });
    return added;
  }

  private add(iri: string, rows: readonly Row[], isSaved: boolean): Entry | undefined {
    const values = (variable: string): readonly string[] => {
      let found: string[] | undefined;
      for (const { [variable]: value } of rows)
        if (value !== undefined) (found ??= []).push(textOf(value));
      return found ? distinct(found.sort(compareText)) : NONE;
    };

    const [successor] = values('stands_for');
    if (successor) this.successors.set(iri, successor);
    if (values('bridged_to').length > 0) this.bridges.set(iri, values('bridged_to'));

    const mentioners = values('only_mentioned_by');
    const ontologies =
      mentioners.length > 0
        ? values('ontology').filter((other) => !mentioners.includes(other))
        : values('ontology');
    const spellings = values('spelling');
    const kinds = values('kind') as readonly Entry['kind'][];
    const stated =
      kinds.find((found) => found === 'article' || found === 'disease') ??
      (ontologies.length > 0 ? 'term' : kinds.at(-1));
    // A curator may have used a relation as a term, which does not make it one.
    const isRelation =
      spellings.length > 0 && ontologies.length === 0 && (stated ?? 'term') === 'term';
    const kind = isRelation ? 'relation' : stated;
    if (!kind) return undefined;
    const [alias] = values('id');
    const id = alias ?? this.prefixes.contract(iri);
    const name = values('name')[0] ?? values('label')[0] ?? id;
    const item: Entry = {
      iri,
      kind,
      id,
      name,
      labels: taggedLabels(rows),
      foldedName: fold(name),
      isObsolete: values('obsolete').includes('true'),
      alternateIds: values('alt_id'),
      synonyms: values('synonym'),
      definitions: values('definition'),
      ontologies,
      attribute: values('attribute')[0],
      rank: values('rank')[0],
      isSaved,
      position: 0,
    };
    this.byIri.set(iri, item);
    if (kind === 'ontology') {
      this.contents.set(item, rows);
      for (const spelling of [...spellings, id]) this.ontologies.set(spelling.toLowerCase(), item);
      return item;
    }
    for (const spelling of alias === undefined ? spellings : [alias, ...spellings]) {
      this.addSpelling(spelling, item);
      if (kind === 'relation') this.addSpelling(this.prefixes.expand(spelling) ?? spelling, item);
    }
    return item;
  }

  /** Where two things share a spelling, the choice must not depend on the order of the rows. */
  private addSpelling(spelling: string, item: Entry): void {
    const other = this.bySpelling.get(spelling);
    const rank = ({ id, iri }: Entry): string => `${id === spelling ? 0 : 1} ${iri}`;
    if (!other || (item.isSaved === other.isSaved && rank(item) < rank(other)))
      this.bySpelling.set(spelling, item);
  }
}

function byName(a: Entry, b: Entry): number {
  return compareText(a.foldedName, b.foldedName) || compareText(a.id, b.id);
}

function taggedLabels(rows: readonly Row[]): readonly Term[] {
  let labels: Term[] | undefined;
  for (const { label } of rows) if (label && languageOf(label)) (labels ??= []).push(label);
  return labels ? distinct(labels.sort(compareText)) : NONE;
}
