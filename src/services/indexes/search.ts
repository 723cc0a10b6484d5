import { append, entry } from '../../collections.js';
import { quote } from '../../formats/problem.js';
import { prefixOf } from '../../rdf/prefixes.js';
import { integer, literal, textOf } from '../../rdf/term.js';
import type { Row } from '../../store/store.js';
import { fold } from '../folding.js';
import type { Entry, Lexicon } from '../lexicon.js';
import { RequestError } from '../request-error.js';
import type { Found, Index, Lookup } from './index.js';
import { TIERS, TextIndex, tierIn } from './text-index.js';

interface Field {
  /** The parameter that turns it on, and its `match_type`. */
  readonly type: 'name' | 'syn' | 'def';
  readonly textsOf: (term: Entry) => readonly string[];
}

/** Where two match equally well, the earlier wins. */
const FIELDS: readonly Field[] = [
  { type: 'name', textsOf: ({ name, labels }) => [name, ...labels.map(textOf)] },
  {
    type: 'name',
    textsOf: ({ id, kind, alternateIds }) =>
      kind === 'composition' || kind === 'phenotype' ? [] : [id, ...alternateIds],
  },
  { type: 'syn', textsOf: ({ synonyms }) => synonyms },
  { type: 'def', textsOf: ({ definitions }) => definitions },
];

/** Genes are sought under this prefix, so it is never unknown, even where none is loaded. */
const GENES = 'ZFIN';

const UNMATCHED = 255;
const MOST_FILTERS = 64;

interface Match {
  readonly term: Entry;
  readonly field: Field;
}

/** Finds terms and genes by any part of their names, ids, synonyms and definitions. */
export class TermSearch implements Index {
  private readonly terms: readonly Entry[];
  private readonly indexes = new Map<Field, TextIndex>();
  private readonly byPrefix = new Map<string, number[]>([[GENES, []]]);
  private readonly byOntology = new Map<string, number[]>();
  /** Autocomplete asks with the same filters at every key. */
  private readonly filters = new Map<string, Uint8Array>();
  /** Each term's best rank in the search in hand. */
  private readonly best: Uint8Array;

  /** With `isOfEverything` it also finds what is no term, such as publications. */
  constructor(
    private readonly lexicon: Lexicon,
    isOfEverything = false,
  ) {
    this.terms = lexicon.entries.filter(({ kind }) =>
      isOfEverything
        ? !['relation', 'stage', 'ontology'].includes(kind)
        : ['term', 'gene', 'composition'].includes(kind),
    );
    this.best = new Uint8Array(this.terms.length).fill(UNMATCHED);
    this.terms.forEach((term, item) => {
      append(this.byPrefix, prefixOf(term.id) ?? '', item);
      for (const iri of term.ontologies) append(this.byOntology, iri, item);
    });
  }

  find({ settings, page: { offset, limit } }: Lookup): Found {
    const text = settings.get('text')!;
    const sought = fold(text.trim());
    const fields = FIELDS.filter(({ type }) => settings.get(type) === 'true');
    const [ontology = '', obsolete, compositions] = ['ontology', 'obsolete', 'compositions'].map(
      (name) => settings.get(name),
    );
    let wanted = this.filter(ontology, obsolete === 'true', compositions === 'true');

    // An IRI or a post-composition's id is in no index, and is found only whole.
    const named =
      fields[0]?.type === 'name' && /[/^]/.test(text) ? this.lexicon.find(text) : undefined;
    const item = named ? this.terms.indexOf(named) : -1;
    const isNamed = this.filter(ontology, obsolete === 'true', true)[item] === 1;
    if (isNamed) wanted = wanted.with(item, 0);

    const { matches, total } = this.ranked(sought, fields, wanted, offset + limit);
    if (isNamed)
      matches.unshift({ term: named!, field: { type: 'name', textsOf: ({ id }) => [id] } });
    const rows = rowsOf(matches.slice(offset, offset + limit), sought);
    return { rows: [], list: { total: total + Number(isNamed), batches: [rows] } };
  }

  /** The same over names, ids and synonyms, for things of some types. With no text, it lists them. */
  findAny({ settings, slots, page: { offset, limit } }: Lookup): Found {
    const types = [...new Set(slots.get('type')?.map(textOf))].sort();
    const wanted = entry(this.filters, `types ${types.join()}`, () =>
      Uint8Array.from(this.terms, (term) =>
        Number(
          !term.isObsolete && (types.length === 0 || types.includes(this.lexicon.typeOf(term))),
        ),
      ),
    );
    const sought = fold(settings.get('text')?.trim() ?? '');
    const all = sought
      ? undefined
      : this.terms.filter((_, item) => wanted[item]).map((term) => ({ term, field: FIELDS[0]! }));
    const { matches, total } = all
      ? { matches: all, total: all.length }
      : this.ranked(sought, FIELDS.slice(0, 3), wanted, offset + limit);
    return {
      rows: [],
      list: { total, batches: [rowsOf(matches.slice(offset, offset + limit), sought)] },
    };
  }

  /** Each term once, by its best match: exact, prefix, word start, the rest; then by field and name. */
  private ranked(
    sought: string,
    fields: readonly Field[],
    wanted: Uint8Array,
    most: number,
  ): { matches: Match[]; total: number } {
    const { best, terms } = this;
    const found = fields.map((field) => this.indexOf(field).find(sought));
    found.forEach((hits, field) => {
      for (let at = 0; at < hits.length; at++) {
        const item = hits[at]! >> 2;
        const rank = (hits[at]! & 3) * FIELDS.length + field;
        if (wanted[item] === 1 && rank < best[item]!) best[item] = rank;
      }
    });
    const byRank = Array.from({ length: TIERS * FIELDS.length }, (): Match[] => []);
    let total = 0;
    found.forEach((hits, field) => {
      for (let at = 0; at < hits.length; at++) {
        const item = hits[at]! >> 2;
        const rank = (hits[at]! & 3) * FIELDS.length + field;
        if (best[item] !== rank) continue;
        best[item] = UNMATCHED;
        total++;
        if (byRank[rank]!.length < most)
          byRank[rank]!.push({ term: terms[item]!, field: fields[field]! });
      }
    });
    return { matches: byRank.flat(), total };
  }

  /** Built when it is first needed, so that start-up does not wait for it. */
  private indexOf(field: Field): TextIndex {
    return entry(this.indexes, field, () => new TextIndex(this.terms.map(field.textsOf)));
  }

  /** Has a 1 for each term that a request allows. */
  private filter(ontologies: string, withObsolete: boolean, withCompositions: boolean): Uint8Array {
    if (this.filters.size > MOST_FILTERS) this.filters.clear();
    return entry(this.filters, `${withObsolete} ${withCompositions} ${ontologies}`, () => {
      const marks = new Uint8Array(this.terms.length);
      const items =
        ontologies.match(/[^,;\s]+/g)?.flatMap((name) => this.membersOf(name)) ?? this.terms.keys();
      for (const item of items) {
        const { isObsolete, kind } = this.terms[item]!;
        marks[item] = Number(
          (withObsolete || !isObsolete) && (withCompositions || kind !== 'composition'),
        );
      }
      return marks;
    });
  }

  /** `TAO` is a prefix, and `tao` all that the ontology holds. */
  private membersOf(name: string): readonly number[] {
    const prefix = [...this.byPrefix.keys()].find(
      (known) => known.toLowerCase() === name.toLowerCase(),
    );
    const ontology = this.lexicon.ontology(name);
    const items =
      this.byPrefix.get(name) ??
      (ontology && (this.byOntology.get(ontology.iri) ?? [])) ??
      (prefix && this.byPrefix.get(prefix));
    if (items) return items;
    const known = [...this.byPrefix.keys()].filter(Boolean).sort().join(', ');
    const message = `No ontology or id prefix is called ${quote(name)}, given for "ontology". The prefixes are: ${known}.`;
    throw new RequestError('unknown-id', 'ontology', message);
  }
}

function rowsOf(matches: readonly Match[], sought: string): Row[] {
  return matches.map(({ term, field }, position) => ({
    position: integer(position),
    term: term.iri,
    match_type: literal(field.type),
    match_text: literal(bestOf(field.textsOf(term), sought)),
  }));
}

function bestOf(texts: readonly string[], sought: string): string {
  if (texts.length === 1) return texts[0]!;
  const tiers = texts.map((text) => tierIn(text, sought));
  return texts[tiers.indexOf(Math.min(...tiers))]!;
}
