import { relationSpelling, type Naming } from '../build/ids/naming.js';
import type { Where } from '../build/ids/places.js';
import { quote } from '../formats/problem.js';
import { PhenokbError } from '../platform/errors.js';
import { safeIri, underBase } from '../rdf/iri.js';
import type { Prefixes } from '../rdf/prefixes.js';
import { OBO } from '../rdf/vocabulary.js';
import type { Entry } from '../services/entry.js';
import type { Lexicon } from '../services/lexicon.js';

/** What follows the base in phenokb's own IRIs. A source's may start with the base too, and stay whole. */
const OWN_PATH = /^(?:id\/|graph\/|vocab#)[\w/-]+$/;

const BLANK = "reads as a blank node under the server's base";

/** Names terms as a build would, from what the snapshot holds. Minted IRIs are relative, as in a build. */
export class LexiconNaming implements Naming {
  /** The terms that statements use and the snapshot lacks, as when an ontology has dropped one. */
  readonly unresolved = new Map<string, string>();

  constructor(
    readonly lexicon: Lexicon,
    private readonly prefixes: Prefixes,
    private readonly base: string,
  ) {}

  readonly relative = (term: string): string => {
    const path = this.pathOf(term);
    return OWN_PATH.test(path) ? path : term;
  };

  absolute(iri: string): string {
    return underBase(iri, this.base);
  }

  readonly iri = (id: string): string => {
    const iri = this.expanded(id);
    if (this.readsAsBlank(iri)) throw new PhenokbError(`${quote(id)} ${BLANK}`);
    return this.relative(iri);
  };

  /** Why a statement may not bring in a thing of this kind under this id, if it may not. */
  faultInNew(id: string, kind: string): string | undefined {
    const iri = this.expanded(id);
    if (this.built(iri)) return undefined;
    if (this.readsAsBlank(iri)) return BLANK;
    if (/^[^?#]*\/\.\.?(?:[/?#]|$)/.test(iri))
      return 'has "." or ".." as a step of its path, so RDF readers would take it for another IRI';
    const path = this.pathOf(iri);
    return OWN_PATH.test(path) && !new RegExp(`^id/${kind}/[\\da-f]+$`).test(path)
      ? 'is of the form that the server keeps for what it names itself'
      : undefined;
  }

  /** What the snapshot itself holds, whatever has been saved since. */
  built(iri: string): Entry | undefined {
    const found = this.lexicon.get(this.absolute(iri));
    return found?.isSaved ? undefined : found;
  }

  term(id: string, { report }: Where): string {
    const found = this.built(this.iri(id));
    const current = found && this.lexicon.current(found);
    if (current?.isObsolete)
      report({ kind: 'obsolete-term', message: `${id} is obsolete, with no single replacement` });
    // The snapshot also holds the terms that a source uses and no ontology defines.
    if (!current || current.ontologies.length === 0)
      report({ kind: 'unknown-term', message: `${id} is in no loaded ontology` });
    if (current) return this.relative(current.iri);
    this.unresolved.set(this.iri(id), id);
    return this.iri(id);
  }

  relation(id: string, { report }: Where): string {
    const found = this.lexicon.find(relationSpelling(id));
    if (found?.kind === 'relation') return found.iri;
    report({ kind: 'unknown-relation', message: `the relation ${id} is in no loaded ontology` });
    return this.iri(relationSpelling(id));
  }

  termId(iri: string): string {
    return this.built(iri)?.id ?? this.unresolved.get(iri) ?? this.prefixes.contract(iri);
  }

  termName(iri: string): string {
    return this.built(iri)?.name ?? this.termId(iri);
  }

  relationId(iri: string): string {
    return this.termId(iri);
  }

  relationName(iri: string): string {
    return this.termName(iri);
  }

  private expanded(id: string): string {
    return this.lexicon.find(id)?.iri ?? this.prefixes.expand(id) ?? safeIri(`${OBO}phenokb#${id}`);
  }

  /** Empty unless it is under the base. */
  private pathOf(iri: string): string {
    return iri.startsWith(this.base) ? iri.slice(this.base.length) : '';
  }

  private readsAsBlank(iri: string): boolean {
    return /^\/*_:/.test(this.pathOf(iri)) && !this.built(iri);
  }
}
