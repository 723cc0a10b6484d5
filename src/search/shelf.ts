import { entry } from '../platform/collections.js';
import { atOnce, inTurns } from '../platform/turns.js';
import { prefixOf } from '../rdf/prefixes.js';
import { textOf } from '../rdf/term.js';
import type { Entry } from '../services/entry.js';
import { TIERS, TextIndex } from './text-index.js';
import { stemsOf, wordKey } from './words.js';

export interface Field {
  /** The parameter that turns it on, and its `match_type`. */
  readonly type: 'name' | 'syn' | 'def';
  readonly textsOf: (term: Entry) => readonly string[];
}

/** Where two match equally well, the earlier wins. */
export const FIELDS: readonly Field[] = [
  { type: 'name', textsOf: ({ name, labels }) => [name, ...labels.map(textOf)] },
  {
    type: 'name',
    textsOf: ({ id, kind, alternateIds }) =>
      kind === 'composition' || kind === 'phenotype' ? [] : [id, ...alternateIds],
  },
  { type: 'syn', textsOf: ({ synonyms }) => synonyms },
  { type: 'def', textsOf: ({ definitions }) => definitions },
];

const UNMATCHED = 255;
const MOST_FILTERS = 64;

export interface Match {
  readonly term: Entry;
  readonly field: Field;
  /** The lower, the better. */
  readonly rank: number;
}

/** The things that a request allows. `key` is the same for all requests that allow the same. */
export interface Filter {
  readonly key: string;
  readonly allows: (term: Entry) => boolean;
}

/** Some things in the order of their names, with an index of each field. */
export class Shelf {
  readonly prefixes: ReadonlySet<string>;
  /** Autocomplete asks with the same filters at every key. */
  readonly filters = new Map<string, Uint8Array>();
  private readonly indexes = new Map<Field, TextIndex>();
  private readonly building = new Map<Field, Promise<TextIndex>>();
  /** Each term's best rank in the search in hand. */
  private readonly best: Uint8Array;

  constructor(readonly terms: readonly Entry[]) {
    this.best = new Uint8Array(terms.length);
    this.prefixes = new Set(terms.map(({ id }) => prefixOf(id) ?? ''));
  }

  /** Has a 1 for each term that is allowed. */
  marks({ key, allows }: Filter): Uint8Array {
    if (this.filters.size > MOST_FILTERS) this.filters.clear();
    return entry(this.filters, key, () =>
      Uint8Array.from(this.terms, (term) => Number(allows(term))),
    );
  }

  /** Each term once, by its best match: exact, prefix, word start, the rest; then by field and name. */
  ranked(
    sought: string,
    fields: readonly Field[],
    filter: Filter,
    most: number,
  ): { matches: Match[]; total: number } {
    const { terms } = this;
    const best = this.best.fill(UNMATCHED);
    const wanted = this.marks(filter);
    // Only the first of each rank are kept. One that later earns a better rank still counts as ahead.
    const byRank = Array.from({ length: TIERS * FIELDS.length }, (): number[] => []);
    const isFull = new Uint8Array(byRank.length);
    let total = 0;
    for (let field = 0; field < fields.length; field++) {
      const hits = this.indexOf(fields[field]!).find(sought);
      for (let at = 0; at < hits.length; at++) {
        const item = hits[at]! >> 2;
        const rank = (hits[at]! & 3) * FIELDS.length + field;
        if (wanted[item] === 0 || rank >= best[item]!) continue;
        if (best[item] === UNMATCHED) total++;
        best[item] = rank;
        if (isFull[rank] === 1) continue;
        const items = byRank[rank]!;
        // Things of one name stay together, since the caller chooses their order.
        if (items.length < most || terms[items.at(-1)!]?.foldedName === terms[item]!.foldedName)
          items.push(item);
        else isFull[rank] = 1;
      }
    }
    const matches = byRank.flatMap((items, rank) =>
      items
        .filter((item) => best[item] === rank)
        .map((item) => ({ term: terms[item]!, field: fields[rank % FIELDS.length]!, rank })),
    );
    return { matches, total };
  }

  /**
   * The terms with a text that has each of some words, or a longer word that starts so, in any order
   * and number. One that has no other words ranks just after an exact match, and the rest last.
   */
  byWords(sought: string, fields: readonly Field[], filter: Filter): Match[] {
    const stems = stemsOf(sought);
    const wanted = this.marks(filter);
    const key = wordKey(sought);
    const found = new Map<Entry, Match>();
    for (const field of stems.length > 0 ? fields : []) {
      const [rarest, ...others] = stems
        .map((stem) => this.indexOf(field).find(stem))
        .map((hits) => hits.filter((hit) => hit % TIERS < TIERS - 1).map((hit) => hit >> 2))
        .sort((a, b) => a.length - b.length);
      const sets = others.map((items) => new Set(items));
      for (const item of rarest!) {
        const term = this.terms[item]!;
        if (!wanted[item] || found.has(term) || !sets.every((set) => set.has(item))) continue;
        const texts = field.textsOf(term).filter((text) => {
          const own = stemsOf(text);
          return stems.every((stem) =>
            own.some((word) => (stems.length > 1 ? word.startsWith(stem) : word === stem)),
          );
        });
        const same = texts.find((text) => wordKey(text) === key);
        const rank = (same ? 0 : TIERS * FIELDS.length) + FIELDS.indexOf(field) + 0.5;
        const text = same ?? texts[0];
        if (text) found.set(term, { term, field: { ...field, textsOf: () => [text] }, rank });
      }
    }
    return [...found.values()];
  }

  /** Indexes these fields in turns with other work, which a search would do at once. */
  async prepare(fields: readonly Field[]): Promise<void> {
    for (const field of fields.filter((one) => !this.indexes.has(one))) {
      const index = entry(this.building, field, () =>
        inTurns(TextIndex.of(this.terms.map(field.textsOf))),
      );
      this.indexes.set(field, await index);
    }
  }

  private indexOf(field: Field): TextIndex {
    return entry(this.indexes, field, () => atOnce(TextIndex.of(this.terms.map(field.textsOf))));
  }
}
