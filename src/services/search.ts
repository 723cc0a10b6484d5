import { append } from '../collections.js';
import { quote } from '../formats/problem.js';
import { prefixOf } from '../rdf/prefixes.js';
import { OBO } from '../rdf/vocabulary.js';
import type { Entry, Lexicon } from './lexicon.js';
import { RequestError } from './request-error.js';
import { TextIndex, fold } from './text-index.js';

export type MatchType = 'name' | 'syn' | 'def';

export interface Match {
  readonly term: Entry;
  readonly type: MatchType;
  readonly text: string;
}

export interface SearchRequest {
  readonly text: string;
  readonly types: readonly MatchType[];
  /** Id prefixes or ontology ids. None means all. */
  readonly ontologies: readonly string[];
  readonly includesObsolete: boolean;
  readonly includesCompositions: boolean;
}

/** Genes are sought under this prefix, so it is never unknown, even where none is loaded. */
const GENES = 'ZFIN';

/** Finds terms and genes by any part of their names, ids, synonyms and definitions. */
export class TermSearch {
  private readonly fields: (readonly [MatchType, TextIndex<Entry>])[];
  private readonly byPrefix = new Map<string, Entry[]>([[GENES, []]]);
  private readonly byOntology = new Map<string, Entry[]>();

  constructor(private readonly lexicon: Lexicon) {
    const terms = lexicon.entries.filter(({ kind }) =>
      ['term', 'gene', 'composition'].includes(kind),
    );
    const index = (textsOf: (term: Entry) => readonly string[]): TextIndex<Entry> =>
      new TextIndex(terms, textsOf);
    this.fields = [
      ['name', index(({ name }) => [name])],
      [
        'name',
        index(({ id, kind, alternateIds }) =>
          kind === 'composition' ? [] : [id, ...alternateIds],
        ),
      ],
      ['syn', index(({ synonyms }) => synonyms)],
      ['def', index(({ definitions }) => definitions)],
    ];
    for (const term of terms) {
      append(this.byPrefix, prefixOf(term.id) ?? '', term);
      for (const iri of term.ontologies) append(this.byOntology, ontologyId(iri), term);
    }
  }

  /** Each term once, by its best match: exact, prefix, word start, the rest; then by field and name. */
  search({
    text,
    types,
    ontologies,
    includesObsolete,
    includesCompositions,
  }: SearchRequest): Match[] {
    const wanted = ontologies.length > 0 ? this.membersOf(ontologies) : undefined;
    const sought = fold(text.trim());
    const hits = this.fields
      .filter(([type]) => types.includes(type))
      .flatMap(([type, index]) => index.find(sought).map((tier, rank) => ({ type, tier, rank })))
      .sort((a, b) => a.rank - b.rank);

    const matches = new Map<Entry, Match>();
    const add = (term: Entry, type: MatchType, matched: string): void => {
      if (matches.has(term) || (term.isObsolete && !includesObsolete)) return;
      if (!wanted || wanted[term.position]) matches.set(term, { term, type, text: matched });
    };
    // An IRI or a post-composition's id is in no index, and is found only whole.
    const named = types.includes('name') && /[:^]/.test(text) ? this.lexicon.find(text) : undefined;
    if (named?.kind === 'composition' || (named?.kind === 'term' && text.includes('/')))
      add(named, 'name', named.id);
    for (const { type, tier } of hits) {
      for (const [term, matched] of tier)
        if (includesCompositions || term.kind !== 'composition') add(term, type, matched);
    }
    return [...matches.values()];
  }

  /** Marks the terms by their positions. `TAO` is a prefix, and `tao` all that the ontology holds. */
  private membersOf(names: readonly string[]): Uint8Array {
    const marks = new Uint8Array(this.lexicon.entries.length);
    for (const name of names) {
      const prefix = [...this.byPrefix.keys()].find(
        (known) => known.toLowerCase() === name.toLowerCase(),
      );
      const terms =
        this.byPrefix.get(name) ??
        this.byOntology.get(ontologyId(name)) ??
        (prefix && this.byPrefix.get(prefix));
      if (!terms) {
        const known = [...this.byPrefix.keys()].filter(Boolean).sort().join(', ');
        const message = `No ontology or id prefix is called ${quote(name)}, given for "ontology". The prefixes are: ${known}.`;
        throw new RequestError('unknown-id', 'ontology', message);
      }
      for (const { position } of terms) marks[position] = 1;
    }
    return marks;
  }
}

function ontologyId(iri: string): string {
  return (iri.startsWith(OBO) ? iri.slice(OBO.length).replace(/\.owl$/, '') : iri).toLowerCase();
}
