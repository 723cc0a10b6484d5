import type { Evolution } from '../evolution/evolution.js';
import { append } from '../platform/collections.js';
import { integer, literal, type Term } from '../rdf/term.js';
import type { Addresses } from '../services/addresses.js';
import type { Entry } from '../services/entry.js';
import type { Lexicon } from '../services/lexicon.js';
import type { Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import { wordKey, wordsOf } from './words.js';

const LOSS = /^(?:loss(?:es)?|lost|absen(?:t|ce)|no|without|lack(?:s|ing)?|missing)$/;
const FILLER = /^(?:of|the|a|an|is|are)$/;
const WITHOUT = /^(\p{L}{3,})less(?:ness)?$/u;
const MOST_WORDS = 12;
const MOST_TRAITS = 3;

/** Reads a text such as "scale loss", "no scales" or "round opercle" as a structure with a quality. */
export class TraitSearch {
  private byWords: Map<string, Entry[]> | undefined;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly addresses: Addresses,
  ) {}

  find({ settings, slots }: Lookup, { anatomy }: Evolution): Row[] {
    const words = wordsOf(settings.get('text') ?? '').filter((word) => !FILLER.test(word));
    if (slots.has('type') || words.length > MOST_WORDS) return [];
    const rest = words
      .filter((word) => !LOSS.test(word))
      .map((word) => word.replace(WITHOUT, '$1'));
    const absent = anatomy.absent.filter((iri) => this.lexicon.get(iri)).slice(0, 1);
    const pairs = rest.join() === words.join() ? this.splits(words) : this.pairs(rest, absent);
    return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()]
      .slice(0, MOST_TRAITS)
      .map(([entity, quality], position) => {
        const [structure, state] = [this.lexicon.get(entity)!, this.lexicon.get(quality)!];
        const query = new URLSearchParams({ entity: structure.id, quality: state.id });
        return {
          trait: integer(position),
          trait_label: literal(`${structure.name}, ${state.name}`),
          trait_url: literal(this.addresses.urlAt(`trait?${query.toString()}`)),
          entity,
          quality,
        };
      });
  }

  /** The quality may come first or last. */
  private splits(words: readonly string[]): [Term, Term][] {
    return words.slice(1).flatMap((_, at) => {
      const [start, end] = [words.slice(0, at + 1), words.slice(at + 1)];
      return [
        ...this.pairs(start, this.named(end, 'quality')),
        ...this.pairs(end, this.named(start, 'quality')),
      ];
    });
  }

  private pairs(words: readonly string[], qualities: readonly Term[]): [Term, Term][] {
    return this.named(words, 'entity').flatMap((entity) =>
      qualities.map((quality): [Term, Term] => [entity, quality]),
    );
  }

  /** Those that have the words for a name, or else for a synonym. */
  private named(words: readonly string[], role: 'entity' | 'quality'): Term[] {
    const { lexicon } = this;
    const key = wordKey(words.join(' '));
    const found = (this.index().get(key) ?? []).filter((item) => lexicon.plays(item, role));
    const own = found.filter(({ name }) => keyOf(name) === key);
    return (own.length > 0 ? own : found).map(({ iri }) => lexicon.bridged(iri));
  }

  private index(): Map<string, Entry[]> {
    if (this.byWords) return this.byWords;
    this.byWords = new Map();
    for (const item of this.lexicon.entries) {
      if (item.isObsolete || item.kind !== 'term' || this.lexicon.typeOf(item) !== 'term') continue;
      for (const key of new Set([item.name, ...item.synonyms].map(keyOf)))
        append(this.byWords, key, item);
    }
    return this.byWords;
  }
}

function keyOf(name: string): string {
  return wordKey(
    wordsOf(name)
      .filter((word) => !FILLER.test(word))
      .join(' '),
  );
}
