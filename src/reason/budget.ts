import { getHeapStatistics } from 'node:v8';
import type { Id } from './axioms.js';

/** A link takes up to about 70 bytes, and the sources need room too. docs/limits.md states these. */
const HEAP_BYTES_PER_LINK = 100;

/** V8's limit includes its young generation, and phenokb's own code needs room. */
const RESERVED_BYTES = 96 * 1024 ** 2;

const FREE_STEPS = 100_000_000;
const STEPS_PER_LINK = 50;

/** Which limit was passed, and what was being worked out. With no `relation`, it was is_a. */
export interface Excess {
  readonly what: 'links' | 'steps';
  readonly limit: number;
  readonly id: Id;
  readonly relation?: Id;
}

/**
 * A chain or a circle of n terms entails links by the square of n, and a rule that joins two links
 * takes steps by its cube. This stops the first before the heap is full, and the second well before its end.
 */
export class Budget {
  private readonly mostLinks = Math.floor(
    (getHeapStatistics().heap_size_limit - RESERVED_BYTES) / HEAP_BYTES_PER_LINK,
  );
  private links = 0;
  private steps = 0;

  constructor(private readonly refusal: (excess: Excess) => Error) {}

  addLinks(count: number, id: Id, relation?: Id): void {
    if ((this.links += count) > this.mostLinks)
      throw this.refusal({ what: 'links', limit: this.mostLinks, id, relation });
  }

  addSteps(count: number, id: Id, relation?: Id): void {
    const limit = FREE_STEPS + STEPS_PER_LINK * this.links;
    if ((this.steps += count) > limit) throw this.refusal({ what: 'steps', limit, id, relation });
  }
}
