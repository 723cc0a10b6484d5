import { entry } from '../platform/collections.js';
import type { Corpus } from './corpus.js';
import type { Key } from './hierarchy.js';
import { TERM_MEASURES, sum, type Measures, type Totals } from './measures.js';

export interface PairScore {
  readonly score: number;
  /** The most informative subsumer that they share, if they share any. */
  readonly subsumer: Key | undefined;
  readonly ic: number;
}

/** An item's subsumers, the most informative first and among equals the nearest. */
interface Lineage extends Totals {
  readonly keys: readonly Key[];
  /** Small numbers that stand for the keys. */
  readonly slots: readonly number[];
  readonly steps: readonly number[];
  readonly contents: Float64Array;
}

const UNSHARED = -1;

/**
 * Scores any two items, in the corpus or not, and says why. It remembers their subsumers while it
 * lasts, and is quickest while the first item stays the same.
 */
export function pairwise(
  corpus: Corpus,
  measure: Measures['measure'],
): (a: Key, b: Key) => PairScore {
  const { statistic, score } = TERM_MEASURES[measure];
  const lineages = new Map<Key, Lineage>();
  const slots = new Map<Key, number>();
  /** For each slot, where its subsumer is in the lineage of `marked`. */
  const ranks: number[] = [];
  let marked: Lineage | undefined;

  function lineageOf(key: Key): Lineage {
    const ranked = [...corpus.hierarchy.subsumers(key)]
      .map(([subsumer, steps]) => ({ subsumer, steps, ic: corpus.ic(subsumer) }))
      .sort((x, y) => y.ic - x.ic || x.steps - y.steps);
    const contents = Float64Array.from(ranked, ({ ic }) => ic);
    const lineage = {
      ic: corpus.ic(key),
      sum: sum(contents),
      size: ranked.length,
      keys: ranked.map(({ subsumer }) => subsumer),
      slots: ranked.map(({ subsumer }) => entry(slots, subsumer, () => ranks.push(UNSHARED) - 1)),
      steps: ranked.map(({ steps }) => steps),
      contents,
    };
    lineages.set(key, lineage);
    return lineage;
  }

  function mark(lineage: Lineage): void {
    for (const slot of marked?.slots ?? []) ranks[slot] = UNSHARED;
    lineage.slots.forEach((slot, rank) => (ranks[slot] = rank));
    marked = lineage;
  }

  return (a, b) => {
    const first = lineages.get(a) ?? lineageOf(a);
    const second = lineages.get(b) ?? lineageOf(b);
    if (first !== marked) mark(first);
    let best = first.size;
    let shared = 0;
    for (let at = 0; at < second.size; at++) {
      const rank = ranks[second.slots[at]!]!;
      if (rank === UNSHARED) continue;
      if (rank < best) best = rank;
      if (statistic === 'sum') shared += first.contents[rank]!;
      else if (statistic === 'count') shared++;
      else if (statistic === 'most') shared = first.contents[best]!;
      else shared = Math.max(shared, 1 / (1 + first.steps[rank]! + second.steps[at]!));
    }
    return {
      score: score(shared, first, second),
      subsumer: first.keys[best],
      ic: first.contents[best] ?? 0,
    };
  };
}
