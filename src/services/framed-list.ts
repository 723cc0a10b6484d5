import { append } from '../platform/collections.js';
import { atOnce, each, inTurns, type Work } from '../platform/turns.js';
import type { Row } from '../store/store.js';
import type { Binding } from './binding.js';
import type { Json } from './json.js';
import type { Page } from './slices.js';
import type { TermValues } from './term-values.js';

/** A list of more rows than this is filled in turns with other requests. */
const MANY_ROWS = 500;

const ALL: Page = { offset: 0, limit: Infinity };

/** What one request brings to a frame besides the rows. */
export interface Filling extends Binding {
  readonly values: TermValues;
  readonly signal?: AbortSignal;
  /** The member of a list that is not to be filled. */
  readonly skipped?: Json;
  /** How many members a list may have, unless it is the paged one. */
  readonly mostMembers?: number;
}

/** A filling that is under way, with the long lists that have yet to get their members. */
export interface Underway extends Filling {
  readonly later: Work<unknown>[];
}

export type Fill = (rows: readonly Row[], filling: Underway) => Json | undefined;

const wholeLengths = new WeakMap<readonly unknown[], number>();

/** How long a list would be without `mostMembers`. */
export function wholeLengthOf(list: readonly unknown[]): number {
  return wholeLengths.get(list) ?? list.length;
}

/** What `fill` makes, once all its lists are full. */
export async function filled<T>(filling: Filling, fill: (underway: Underway) => T): Promise<T> {
  const later: Work<unknown>[] = [];
  const made = fill({ ...filling, later });
  function* rest(): Work<void> {
    for (let work; (work = later.pop());) yield* work;
  }
  if (later.length > 0) await inTurns(rest(), filling.signal);
  return made;
}

/** A list in a frame: one member for each distinct value of the variables in `by`. */
export class FramedList {
  constructor(
    readonly template: Json | undefined,
    readonly by: readonly string[],
    private readonly order: readonly string[],
    private readonly fillMember: Fill,
    private readonly limitOf: (rows: readonly Row[], filling: Filling) => number,
  ) {}

  /** As a part of a frame. */
  readonly fill: Fill = (rows, filling) => {
    const members: Json[] = [];
    if (filling.skipped === this.template) return members;
    const work = this.fillInto(members, rows, filling, {
      offset: 0,
      limit: filling.mostMembers ?? Infinity,
    });
    if (rows.length > MANY_ROWS) filling.later.push(work);
    else atOnce(work);
    return members;
  };

  /** Some of its members alone, and how many there are in all. */
  async page(
    rows: readonly Row[],
    filling: Filling,
    page = ALL,
  ): Promise<{ members: Json[]; total: number }> {
    const members: Json[] = [];
    await filled(filling, (underway) =>
      underway.later.push(this.fillInto(members, rows, underway, page)),
    );
    return { members, total: wholeLengthOf(members) };
  }

  sorted<T>(items: readonly T[], rowOf: (item: T) => Row, values: TermValues): Work<T[]> {
    return values.sorted(items, (item) => this.order.map((name) => rowOf(item)[name]));
  }

  private *fillInto(
    members: Json[],
    rows: readonly Row[],
    filling: Underway,
    { offset, limit }: Page,
  ): Work<void> {
    const { by } = this;
    const most = this.limitOf(rows, filling);
    const groups = new Map<string, Row[]>();
    yield* each(most > 0 ? rows : [], (row) => {
      if (row[by[0]!] !== undefined) append(groups, by.map((name) => row[name]).join('\n'), row);
    });
    const all = [...groups.values()];
    const sorted =
      all.length < 2 ? all : yield* this.sorted(all, ([first]) => first!, filling.values);
    const total = Math.min(sorted.length, most);
    for (let at = offset; at < Math.min(offset + limit, total); at++) {
      members.push(this.fillMember(sorted[at]!, filling) ?? null);
      if (rows.length > MANY_ROWS) yield;
    }
    if (members.length < total) wholeLengths.set(members, total);
  }
}
