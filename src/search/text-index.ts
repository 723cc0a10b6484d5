import { each, type Work } from '../platform/turns.js';
import { fold } from '../services/folding.js';

/** How good a match is: the whole text, its start, the start of a word, anywhere. */
export const TIERS = 4;

const WORD_CHARACTER = /[\p{L}\p{N}]/u;
const END = '\n';

/** The characters that have a code of their own. All others share one, and 0 is none. */
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz0123456789 -_:.,;\'"()[]/+*%&#<>=?!^';
const WORD_CODES = ALPHABET.indexOf(' ');
const OTHER = 63;
const CODES = new Uint8Array(128).fill(OTHER);
[...ALPHABET].forEach((character, index) => (CODES[character.charCodeAt(0)] = index + 1));
CODES[END.charCodeAt(0)] = 0;

const GRAM = 3;
const GRAMS = 64 ** GRAM;

const codeAt = (text: string, at: number): number => CODES[text.charCodeAt(at)] ?? OTHER;

/**
 * Substring search. Every run of up to three characters has a list of the items that hold it, so a
 * short text, which has the most matches, needs no comparing, and a long one needs little.
 */
export class TextIndex {
  /** Each item's folded texts, with a line end before and after each. */
  private readonly texts: string[] = [];
  /** Where each run's list starts in `hits`. */
  private readonly starts = new Int32Array(GRAMS + 1);
  private hits = new Int32Array();

  private constructor() {}

  static *of(items: readonly (readonly string[])[]): Work<TextIndex> {
    const index = new TextIndex();
    const { starts } = index;
    yield* each(items, (texts) => index.texts.push(['', ...texts.map(fold), ''].join(END)));
    const latest = new Int32Array(GRAMS).fill(-1);
    yield* index.eachGram((gram, item) => {
      if (latest[gram] !== item) starts[gram + 1]!++;
      latest[gram] = item;
    });
    for (let gram = 0; gram < GRAMS; gram++) starts[gram + 1]! += starts[gram]!;

    const hits = (index.hits = new Int32Array(starts[GRAMS]!));
    const ends = starts.slice();
    latest.fill(-1);
    yield* index.eachGram((gram, item, tier) => {
      const hit = item * TIERS + tier;
      if (latest[gram] !== item) hits[ends[gram]!++] = hit;
      else if (hit < hits[ends[gram]! - 1]!) hits[ends[gram]! - 1] = hit;
      latest[gram] = item;
    });
    return index;
  }

  /** For each item that has the folded text, in order: its number times `TIERS`, plus its best tier. */
  find(sought: string): Int32Array {
    let candidates = this.hitsOf(sought.slice(0, GRAM));
    if (sought.length <= GRAM && [...sought].every((character) => ALPHABET.includes(character)))
      return candidates;
    for (let at = 1; at + GRAM <= sought.length; at++) {
      const others = this.hitsOf(sought.slice(at, at + GRAM));
      if (others.length < candidates.length) candidates = others;
    }
    const found = new Int32Array(candidates.length);
    let length = 0;
    for (const hit of candidates) {
      const item = Math.floor(hit / TIERS);
      const tier = bestTier(this.texts[item]!, sought);
      if (tier < TIERS) found[length++] = item * TIERS + tier;
    }
    return found.subarray(0, length);
  }

  private hitsOf(run: string): Int32Array {
    let gram = 0;
    for (let at = 0; at < run.length; at++) gram = gram * 64 + codeAt(run, at);
    return this.hits.subarray(this.starts[gram], this.starts[gram + 1]);
  }

  private eachGram(visit: (gram: number, item: number, tier: number) => void): Work<void> {
    return each(this.texts.entries(), ([item, text]) => {
      for (let at = 1; at < text.length; at++) {
        const start = startTier(text, at);
        for (let end = at, gram = 0; end < at + GRAM;) {
          const code = codeAt(text, end++);
          if (code === 0) break;
          gram = gram * 64 + code;
          visit(gram, item, start === 1 && text[end] === END ? 0 : start);
        }
      }
    });
  }
}

/** The tier of a folded text in another that is not folded yet, or `TIERS` if it is not there. */
export function tierIn(text: string, sought: string): number {
  return bestTier(END + fold(text) + END, sought);
}

function bestTier(texts: string, sought: string): number {
  let best = TIERS;
  for (let at = texts.indexOf(sought); at >= 0; at = texts.indexOf(sought, at + 1)) {
    const start = startTier(texts, at);
    best = Math.min(best, start === 1 && texts[at + sought.length] === END ? 0 : start);
  }
  return best;
}

function startTier(text: string, at: number): number {
  const before = codeAt(text, at - 1);
  if (before === 0) return 1;
  const isInWord = before === OTHER ? WORD_CHARACTER.test(text[at - 1]!) : before <= WORD_CODES;
  return isInWord ? 3 : 2;
}
