import { quote } from '../formats/problem.js';
import { batchesOf } from '../platform/collections.js';
import { prefixOf } from '../rdf/prefixes.js';
import { integer, literal, textOf } from '../rdf/term.js';
import type { Entry } from '../services/entry.js';
import { fold } from '../services/folding.js';
import type { Lexicon } from '../services/lexicon.js';
import { RequestError } from '../services/request-error.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import { FIELDS, Shelf, type Field, type Filter, type Match } from './shelf.js';
import { tierIn } from './text-index.js';

/** Genes are sought under this prefix, so it is never unknown, even where none is loaded. */
const GENES = 'ZFIN';

const OF_SUGGESTIONS = FIELDS.filter(({ type }) => type !== 'def');
const SHORTEST_STEM = 3;
const MATCHES_A_BATCH = 1000;

/** Finds terms and genes by any part of their names, ids, synonyms and definitions. */
export class TermSearch {
  private readonly built: Shelf;
  /** Apart, so that a save does not cost the indexing of everything. */
  private saved: { of: readonly Entry[]; shelf: Shelf } | undefined;
  private readonly holds: (term: Entry) => boolean;

  /** With `isOfEverything` it also finds what is no term, such as publications. */
  constructor(
    private readonly lexicon: Lexicon,
    isOfEverything = false,
  ) {
    this.holds = ({ kind }) =>
      isOfEverything
        ? !['relation', 'stage', 'ontology'].includes(kind)
        : ['term', 'gene', 'composition'].includes(kind);
    this.built = new Shelf(lexicon.entries.filter((term) => !term.isSaved && this.holds(term)));
  }

  async find({ settings, page: { offset, limit } }: Lookup): Promise<Found> {
    const text = settings.get('text')!;
    const sought = fold(text.trim());
    const fields = FIELDS.filter(({ type }) => settings.get(type) === 'true');
    await this.built.prepare(fields);
    const ontologies = settings.get('ontology') ?? '';
    const [withObsolete, withCompositions] = ['obsolete', 'compositions'].map(
      (name) => settings.get(name) === 'true',
    );
    const tests = ontologies.match(/[^,;\s]+/g)?.map((name) => this.membership(name));
    const isAllowed = (term: Entry): boolean =>
      (withObsolete || !term.isObsolete) && (tests?.some((test) => test(term)) ?? true);

    // An IRI or a post-composition's id is in no index, and is found only whole.
    const named = [fields[0]?.type === 'name' && /[/^]/.test(text) && this.lexicon.find(text)].find(
      (term): term is Entry => !!term && this.holds(term) && isAllowed(term),
    );
    const { matches, total } = this.ranked(sought, fields, offset + limit, {
      key: `${withObsolete} ${withCompositions} ${named?.iri} ${ontologies}`,
      allows: (term) =>
        term !== named && isAllowed(term) && (withCompositions || term.kind !== 'composition'),
    });
    if (named)
      matches.unshift({ term: named, field: { type: 'name', textsOf: ({ id }) => [id] }, rank: 0 });
    const batches = batchesFor(matches.slice(offset, offset + limit), sought);
    return { rows: [], list: { total: total + Number(!!named), batches } };
  }

  /** The same over names, ids and synonyms, for things of some types. With no text, it lists them. */
  async findAny({ settings, slots, page: { offset, limit } }: Lookup): Promise<Found> {
    await this.prepare();
    const { lexicon } = this;
    const types = [...new Set(slots.get('type')?.map(textOf))].sort();
    const isOfType = (term: Entry, type: string): boolean =>
      type === 'entity' || type === 'quality'
        ? lexicon.couldPlay(term, type)
        : type === lexicon.typeOf(term);
    const filter: Filter = {
      key: `types ${types.join()}`,
      allows: (term) =>
        !term.isObsolete && (types.length === 0 || types.some((type) => isOfType(term, type))),
    };
    const sought = fold(settings.get('text')?.trim() ?? '');
    const matches = sought ? this.suggested(sought, filter) : this.listed(filter);
    return {
      rows: [],
      list: {
        total: matches.length,
        batches: batchesFor(matches.slice(offset, offset + limit), sought),
      },
    };
  }

  prepare(): Promise<void> {
    return this.built.prepare(OF_SUGGESTIONS);
  }

  /** A term that is bridged to another match is left out, since the two count as one. */
  private suggested(sought: string, filter: Filter): Match[] {
    const { lexicon } = this;
    const found = this.shelves().flatMap((shelf) => [
      shelf.ranked(sought, OF_SUGGESTIONS, filter, Infinity).matches,
      sought.length > SHORTEST_STEM ? shelf.byWords(sought, OF_SUGGESTIONS, filter) : [],
    ]);
    const best = new Map<string, Match>();
    for (const match of this.merged(found)) {
      const iri = lexicon.bridged(match.term.iri);
      const first = best.get(iri);
      if (!first || (match.term.iri === iri && first.term !== match.term)) best.set(iri, match);
    }
    return [...best.values()];
  }

  private shelves(): Shelf[] {
    const { saved } = this.lexicon;
    if (this.saved?.of !== saved) {
      this.saved = { of: saved, shelf: new Shelf(saved.filter(this.holds)) };
      // A statement may have made a term a taxon.
      this.built.filters.clear();
    }
    return this.saved.shelf.terms.length > 0 ? [this.built, this.saved.shelf] : [this.built];
  }

  private ranked(
    sought: string,
    fields: readonly Field[],
    most: number,
    filter: Filter,
  ): { matches: Match[]; total: number } {
    const found = this.shelves().map((shelf) => shelf.ranked(sought, fields, filter, most));
    return {
      matches: this.merged(found.map(({ matches }) => matches)),
      total: found.reduce((sum, { total }) => sum + total, 0),
    };
  }

  private listed(filter: Filter): Match[] {
    return this.merged(
      this.shelves().map((shelf) => {
        const marks = shelf.marks(filter);
        return shelf.terms
          .filter((_, item) => marks[item])
          .map((term) => ({ term, field: FIELDS[0]!, rank: 0 }));
      }),
    );
  }

  private merged(lists: readonly Match[][]): Match[] {
    return lists.flat().sort((a, b) => a.rank - b.rank || this.lexicon.inOrder(a.term, b.term));
  }

  /** `TAO` is a prefix, and `tao` all that the ontology holds. */
  private membership(name: string): (term: Entry) => boolean {
    const prefixes = [
      ...new Set([GENES, ...this.shelves().flatMap((shelf) => [...shelf.prefixes])]),
    ];
    const ontology = prefixes.includes(name) ? undefined : this.lexicon.ontology(name);
    if (ontology) return ({ ontologies }) => ontologies.includes(ontology.iri);
    const prefix = prefixes.includes(name)
      ? name
      : prefixes.find((known) => known.toLowerCase() === name.toLowerCase());
    if (prefix) return ({ id }) => prefixOf(id) === prefix;
    const message = `No ontology or id prefix is called ${quote(name)}, given for "ontology". The prefixes are: ${prefixes.filter(Boolean).sort().join(', ')}.`;
    throw new RequestError('unknown-id', 'ontology', message);
  }
}

function* batchesFor(matches: readonly Match[], sought: string): Generator<Row[]> {
  for (const some of batchesOf(matches, MATCHES_A_BATCH)) {
    yield some.map(({ term, field }, position) => ({
      position: integer(position),
      term: term.iri,
      match_type: literal(field.type),
      match_text: literal(bestOf(field.textsOf(term), sought)),
    }));
  }
}

function bestOf(texts: readonly string[], sought: string): string {
  if (texts.length === 1) return texts[0]!;
  const tiers = texts.map((text) => tierIn(text, sought));
  return texts[tiers.indexOf(Math.min(...tiers))]!;
}
