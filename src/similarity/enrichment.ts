import type { Corpus } from './corpus.js';
import type { Key } from './hierarchy.js';

export interface Enriched {
  readonly subject: number;
  /** How many terms of the set the subject has, and how many it has in all. */
  readonly count: number;
  readonly size: number;
  readonly fold: number;
  /** The natural log of the p-value, which stays exact where the p-value itself would be 0. */
  readonly logP: number;
  readonly bonferroni: number;
  readonly fdr: number;
}

const logFactorials = [0];

function logChoose(n: number, k: number): number {
  while (logFactorials.length <= n)
    logFactorials.push(logFactorials.at(-1)! + Math.log(logFactorials.length));
  return logFactorials[n]! - logFactorials[k]! - logFactorials[n - k]!;
}

/** The log of the chance of `count` or more marked things among `drawn`, from a `population` with `marked` such. */
export function logUpperTail(
  count: number,
  drawn: number,
  marked: number,
  population: number,
): number {
  const [least, most] = [Math.max(0, drawn + marked - population), Math.min(drawn, marked)];
  if (count <= least) return 0;
  if (count > most) return -Infinity;
  const terms = Array.from(
    { length: most - count + 1 },
    (_, more) =>
      logChoose(marked, count + more) + logChoose(population - marked, drawn - count - more),
  );
  const largest = terms.reduce((a, b) => Math.max(a, b));
  return Math.min(
    largest +
      Math.log(terms.reduce((all, term) => all + Math.exp(term - largest), 0)) -
      logChoose(population, drawn),
    0,
  );
}

/** Tests each subject for having more of a set of terms than chance would give it. */
export class Enrichment {
  /** How many terms each subject has: those that it is annotated to, and all above them. */
  private readonly sizes: readonly number[];

  constructor(private readonly corpus: Corpus) {
    const above = corpus.items.map((key) => [...corpus.hierarchy.subsumers(key).keys()]);
    this.sizes = corpus.profiles.map(
      (profile) => new Set([...profile].flatMap((place) => above[place]!)).size,
    );
  }

  /** The subjects that have any, the least likely first. Each term must be one that some subject has. */
  of(terms: readonly Key[]): Enriched[] {
    const { profiles, subsumers, items } = this.corpus;
    const counts = new Int32Array(profiles.length);
    for (const term of terms) {
      const isUnder = new Uint8Array(items.length);
      for (const place of subsumers.get(term)!.items) isUnder[place] = 1;
      profiles.forEach(
        (profile, subject) => (counts[subject]! += Number(profile.some((place) => isUnder[place]))),
      );
    }
    const found = [...counts.entries()]
      .filter(([, count]) => count > 0)
      .map(([subject, count]) => {
        const size = this.sizes[subject]!;
        const logP = logUpperTail(count, terms.length, size, subsumers.size);
        return {
          subject,
          count,
          size,
          logP,
          fold: count / terms.length / (size / subsumers.size),
          bonferroni: Math.min(Math.exp(logP) * profiles.length, 1),
          fdr: 1,
        };
      })
      .sort((a, b) => a.logP - b.logP || a.subject - b.subject);
    // Benjamini and Hochberg's. The subjects that have none of the terms were tested too.
    for (let rank = found.length, least = 1; rank > 0; rank--) {
      least = found[rank - 1]!.fdr = Math.min(
        least,
        (Math.exp(found[rank - 1]!.logP) * profiles.length) / rank,
      );
    }
    return found;
  }
}
