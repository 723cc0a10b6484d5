import { hash } from 'node:crypto';
import type { Corpus } from './corpus.js';

/** Numbers that depend on nothing but a seed, so that a result can be had again on any machine. */
export class Random {
  private drawn = 0;

  /** Those that share a seed may share `known`, the numbers drawn so far, and work out each only once. */
  constructor(
    private readonly seed: string | number,
    private readonly known: number[] = [],
  ) {}

  /** From 0 up to, and not including, 1. */
  next(): number {
    const place = this.drawn++;
    this.known[place] ??=
      hash('sha256', `${this.seed} ${place}`, 'buffer').readUIntBE(0, 6) / 2 ** 48;
    return this.known[place];
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** Up to `count` members from distinct places. */
  sample<T>(values: readonly T[], count: number): T[] {
    const pool = [...values];
    return Array.from(
      { length: Math.min(count, pool.length) },
      () => pool.splice(this.below(pool.length), 1)[0]!,
    );
  }
}

/** Draws the places of items, each as often as the corpus has it. */
export function itemDrawer({ profiles }: Corpus, random: Random): () => number {
  const all = profiles.flatMap((profile) => [...profile]);
  return () => all[random.below(all.length)]!;
}
