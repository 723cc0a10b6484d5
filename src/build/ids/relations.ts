import { valueOf, valuesOf, type OboDocument, type Stanza } from '../../formats/obo/reader.js';
import { entry } from '../../platform/collections.js';
import { isFullIri } from '../../rdf/iri.js';
import { prefixOf } from '../../rdf/prefixes.js';
import { CLASSIC_RELATIONS } from '../../rdf/relations.js';
import type { Source } from '../read/sources.js';
import type { Identifiers, Scope } from './scopes.js';

type Flag = 'is_metadata_tag' | 'is_class_level';

interface Typedef {
  readonly stanza: Stanza;
  readonly scope: Scope;
}

/** Gives each relation one IRI, however the sources spell it. */
export class RelationRegistry {
  /** By IRI: every spelling that has been met. */
  readonly spellings = new Map<string, Set<string>>();

  /** By name with no prefix, such as `part_of`. */
  private readonly byName = new Map<string, string>();
  /** By the IRI that a former or alternative id would otherwise have. */
  private readonly byAlias = new Map<string, string>();
  /** What a file's own Typedef says, where two ontologies use one name for different things. */
  private readonly own = new Map<Scope, Map<string, string>>();
  private readonly defined = new Set<string>();
  private readonly flags = new Set<string>();

  constructor(ontologies: readonly Source<OboDocument>[], identifiers: Identifiers) {
    for (const { name, iri, id, formerIds } of CLASSIC_RELATIONS) {
      this.byName.set(name, iri);
      this.defined.add(iri);
      for (const former of formerIds) this.byAlias.set(identifiers.shared.iri(former), iri);
      for (const spelling of [name, id, ...formerIds]) this.resolve(spelling, identifiers.shared);
    }
    const typedefs = ontologies.flatMap((source) =>
      source.content.stanzas
        .filter(({ type }) => type === 'Typedef')
        .map((stanza) => ({ stanza, scope: identifiers.scopeOf(source) })),
    );
    this.nameRelations(typedefs);
    for (const typedef of typedefs) this.define(typedef);
    for (const typedef of typedefs) this.addAliases(typedef);
  }

  resolve(id: string, scope: Scope): string {
    const iri = this.find(id, scope);
    entry(this.spellings, iri, () => new Set()).add(id);
    return iri;
  }

  /** Whether a source has a Typedef for it, or it is one that phenokb knows. */
  isDefined(iri: string): boolean {
    return this.defined.has(iri);
  }

  hasFlag(iri: string, flag: Flag): boolean {
    return this.flags.has(`${flag} ${iri}`);
  }

  private find(id: string, scope: Scope): string {
    const name = nameIn(id);
    const named = name && (this.own.get(scope)?.get(name) ?? this.byName.get(name));
    if (named && (isPlainName(id) || isClassic(name))) return named;
    const iri = scope.iri(id);
    if (this.byAlias.has(iri)) return this.byAlias.get(iri)!;
    // Phenex wrote PATO's `towards` as `PATO:towards`, and so on.
    return named && !this.defined.has(iri) ? named : iri;
  }

  /** A name goes to the BFO or RO property that any Typedef gives for it, if one does. */
  private nameRelations(typedefs: readonly Typedef[]): void {
    const plain = typedefs.filter(({ stanza }) => isPlainName(stanza.id));
    const replaced = plain.filter(({ stanza }) => replacementOf(stanza) !== undefined);
    const named = plain.filter(
      ({ stanza }) => !replacementOf(stanza) && !isClassic(nameIn(stanza.id)),
    );
    const claim = ({ stanza, scope }: Typedef, id: string | undefined): void => {
      if (id) entry(this.byName, nameIn(stanza.id)!, () => this.find(id, scope));
    };
    for (const typedef of named) claim(typedef, standardXref(typedef.stanza));
    for (const typedef of named) claim(typedef, numberedXref(typedef.stanza));
    for (const typedef of named) claim(typedef, metadataXref(typedef.stanza));
    for (const typedef of replaced) claim(typedef, replacementOf(typedef.stanza));
    for (const typedef of named) claim(typedef, prefixOf(typedef.stanza.id) && typedef.stanza.id);
    for (const typedef of named) claim(typedef, typedef.stanza.id);
    for (const { stanza, scope } of named) {
      const xref = standardXref(stanza);
      if (xref)
        entry(this.own, scope, () => new Map()).set(nameIn(stanza.id)!, this.find(xref, scope));
    }
    // In other files the name means the replacement, which must not become obsolete itself.
    for (const { stanza, scope } of replaced) {
      entry(this.own, scope, () => new Map()).set(nameIn(stanza.id)!, scope.iri(stanza.id));
    }
  }

  private define({ stanza, scope }: Typedef): void {
    if (!isPlainName(stanza.id)) this.defined.add(scope.iri(stanza.id));
    const iri = this.resolve(stanza.id, scope);
    this.defined.add(iri);
    for (const flag of ['is_metadata_tag', 'is_class_level']) {
      if (valueOf(stanza.clauses, flag)?.toLowerCase() === 'true') this.flags.add(`${flag} ${iri}`);
    }
  }

  private addAliases({ stanza, scope }: Typedef): void {
    const iri = this.find(stanza.id, scope);
    const label = valueOf(stanza.clauses, 'name')?.replaceAll(' ', '_');
    const aliases = [
      ...valuesOf(stanza.clauses, 'alt_id'),
      ...(label && /^\w+$/.test(label) ? [label] : []),
    ];
    for (const alias of aliases) {
      if (isPlainName(alias)) entry(this.byName, nameIn(alias)!, () => iri);
      else if (!this.defined.has(scope.iri(alias)))
        entry(this.byAlias, scope.iri(alias), () => iri);
      this.resolve(alias, scope);
    }
  }
}

/** The part after any prefix, unless that is a number. */
function nameIn(id: string): string | undefined {
  if (isFullIri(id)) return undefined;
  const prefix = prefixOf(id);
  const name = prefix === undefined ? id : id.slice(prefix.length + 1);
  return /^\d+$/.test(name) ? undefined : name;
}

/** `OBO_REL:x` and a bare `x` have always meant the same. */
function isPlainName(id: string): boolean {
  return nameIn(id) !== undefined && (prefixOf(id) ?? 'OBO_REL') === 'OBO_REL';
}

/** A classic name outranks any xref: PATO gives part_of the mistyped BFO:00000050. */
function isClassic(name: string | undefined): boolean {
  return CLASSIC_RELATIONS.some((relation) => relation.name === name);
}

function replacementOf({ clauses }: Stanza): string | undefined {
  const [replacement, ...others] = valuesOf(clauses, 'replaced_by');
  const isObsolete = valueOf(clauses, 'is_obsolete')?.toLowerCase() === 'true';
  return isObsolete && others.length === 0 ? replacement : undefined;
}

/** The property, such as Dublin Core's, that a metadata tag is short for. */
function metadataXref({ clauses }: Stanza): string | undefined {
  const isMetadata = valueOf(clauses, 'is_metadata_tag')?.toLowerCase() === 'true';
  return isMetadata ? valuesOf(clauses, 'xref').find((id) => /^\S+:\S+$/.test(id)) : undefined;
}

function standardXref(stanza: Stanza): string | undefined {
  return valuesOf(stanza.clauses, 'xref').find((id) => /^(BFO|RO):\d+$/.test(id));
}

/** An xref that is an OBO id, as opposed to a citation. */
function numberedXref(stanza: Stanza): string | undefined {
  return valuesOf(stanza.clauses, 'xref').find((id) => /^(?!PMID|ISBN)[A-Z]+:\d{7}$/.test(id));
}
