/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
};

/** Text without case or accents, and with one space for each run of blanks. */
export function fold(text: string): string {
  const spaced = text.replace(/\s{2,}|[^\S ]/g, ' ');
  if (/^[ -~]*$/.test(spaced)) return spaced.toLowerCase();
  return spaced
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[ßæœøłđıς]/g, (letter) => PLAIN[letter]!);
}

type Hit<T> = readonly [item: T, text: string];

/** Matches by how good they are: the whole text, its start, the start of a word, anywhere. */
export type Tiers<T> = readonly [Hit<T>[], Hit<T>[], Hit<T>[], Hit<T>[]];

const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/**
 * Substring search. The texts are joined into one string, which the runtime scans at gigabytes a
 * second, so that even all the names of all vertebrates need no cleverer structure.
 */
export class TextIndex<T> {
  private readonly hits: Hit<T>[];
  private readonly joined: string;
  /** Where each text starts in `joined`, and then where one more would. */
  private readonly starts = [0];

  constructor(items: readonly T[], textsOf: (item: T) => readonly string[]) {
    this.hits = items.flatMap((item) => textsOf(item).map((text) => [item, text] as const));
    const folded = this.hits.map(([, text]) => `${fold(text)}\n`);
    for (const text of folded) this.starts.push(this.starts.at(-1)! + text.length);
    this.joined = folded.join('');
  }

  /** `sought` must be folded. Each tier keeps the order of the items. */
  find(sought: string): Tiers<T> {
    const { joined, starts } = this;
    const tiers: Tiers<T> = [[], [], [], []];
    let index = 0;
    let at = sought === '' ? -1 : joined.indexOf(sought);
    while (at >= 0) {
      while (starts[index + 1]! <= at) index++;
      const end = starts[index + 1]!;
      let tier: 0 | 1 | 2 | 3 = 3;
      if (at === starts[index]) tier = at + sought.length + 1 === end ? 0 : 1;
      for (; at >= 0 && at < end; at = joined.indexOf(sought, at + 1)) {
        if (tier === 3 && !WORD_CHARACTER.test(joined[at - 1]!)) tier = 2;
      }
      tiers[tier].push(this.hits[index]!);
    }
    return tiers;
  }
}
