import { relationSpelling, type Naming } from '../build/ids/naming.js';
import type { Where } from '../build/ids/places.js';
import { safeIri, underBase } from '../rdf/iri.js';
import type { Prefixes } from '../rdf/prefixes.js';
import { OBO } from '../rdf/vocabulary.js';
import type { Entry } from '../services/entry.js';
import type { Lexicon } from '../services/lexicon.js';

/** Names terms as a build would, from what the snapshot holds. Minted IRIs are relative, as in a build. */
export class LexiconNaming implements Naming {
  /** The terms that statements use and the snapshot lacks, as when an ontology has dropped one. */
  readonly unresolved = new Map<string, string>();

  constructor(
    readonly lexicon: Lexicon,
    private readonly prefixes: Prefixes,
    private readonly base: string,
  ) {}

  readonly relative = (term: string): string =>
    term.startsWith(this.base) ? term.slice(this.base.length) : term;

  absolute(iri: string): string {
    return underBase(iri, this.base);
  }

  readonly iri = (id: string): string =>
    this.relative(
      this.lexicon.find(id)?.iri ?? this.prefixes.expand(id) ?? safeIri(`${OBO}phenokb#${id}`),
    );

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
    if (current) return this.relative(current.iri);
    report({ kind: 'unknown-term', message: `${id} is in no loaded ontology` });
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
}
