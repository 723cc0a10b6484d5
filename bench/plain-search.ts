import { append, entry } from '#dist/platform/collections.js';
import type { Diseases } from './diseases.js';

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/**
 * The plain way to search: each term of the query against each term of each disease. Every term's
 * ancestors and information content are worked out beforehand, so only the scoring is timed.
 */
export class PlainSearch {
  private readonly parents = new Map<string, string[]>();
  private readonly ancestors = new Map<string, Set<string>>();
  private readonly ic = new Map<string, number>();

  constructor(private readonly diseases: Diseases) {
    for (const [child, parent] of diseases.links) append(this.parents, child, parent);
    const counts = new Map<string, number>();
    for (const terms of diseases.profiles.values())
      for (const term of new Set(terms.flatMap((own) => [...this.above(own)])))
        counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const [term, count] of counts) this.ic.set(term, Math.log(diseases.profiles.size / count));
  }

  /** Every disease's funSimAvg, highest first. */
  search(measure: 'resnik' | 'graphic', query: readonly string[]): number[] {
    const scores = [...this.diseases.profiles.values()].map((terms) => {
      const matrix = query.map((a) => terms.map((b) => this[measure](a, b)));
      const forward = matrix.map((row) => Math.max(...row));
      const backward = terms.map((_, column) => Math.max(...matrix.map((row) => row[column]!)));
      return (mean(forward) + mean(backward)) / 2;
    });
    return scores.sort((a, b) => b - a);
  }

  private resnik(a: string, b: string): number {
    const others = this.above(b);
    let most = 0;
    for (const term of this.above(a))
      if (others.has(term)) most = Math.max(most, this.ic.get(term)!);
    return most;
  }

  private graphic(a: string, b: string): number {
    const [first, second] = [this.above(a), this.above(b)];
    let [shared, all] = [0, 0];
    for (const term of first) all += this.ic.get(term)!;
    for (const term of second) {
      if (first.has(term)) shared += this.ic.get(term)!;
      else all += this.ic.get(term)!;
    }
    return all > 0 ? shared / all : 0;
  }

  private above(term: string): Set<string> {
    return (
      this.ancestors.get(term) ??
      entry(this.ancestors, term, () => {
        const parents = this.parents.get(term) ?? [];
        return new Set([term, ...parents.flatMap((parent) => [...this.above(parent)])]);
      })
    );
  }
}
