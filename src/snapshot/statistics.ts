import { entry } from '../platform/collections.js';
import type { Description } from '../rdf/graph.js';
import { isLiteral, type Term } from '../rdf/term.js';
import { rdf } from '../rdf/vocabulary.js';

/** Raise it when the meaning changes. Statistics of another version are gathered again from the store. */
export const STATISTICS_VERSION = 1;

/** Stands for any predicate. */
export const ANY_PREDICATE = '';

/** Stands for the triples that give one class its members, which differ much from class to class. */
export const membersOf = (type: Term): string => `a ${type}`;

const FREQUENT_FROM = 16;
const MOST_FREQUENT = 20_000;

/** The terms at one end of a predicate's triples. */
export interface End {
  readonly distinct: number;
  /** Those with many triples, and how many. */
  readonly frequent: Readonly<Record<Term, number>>;
  /** How many each of the others has, on average. */
  readonly usual: number;
  /** In how many triples of any predicate such a term is the subject, and the object, on average. */
  readonly degrees: readonly [asSubject: number, asObject: number];
}

export interface PredicateCounts {
  readonly triples: number;
  /** Whether every object is a string. */
  readonly isText: boolean;
  readonly ends: readonly [subjects: End, objects: End];
}

/** What the planner knows of a snapshot. IRIs that phenokb minted are relative. */
export interface StoredStatistics {
  readonly version: number;
  readonly predicates: Readonly<Record<Term, PredicateCounts>>;
}

export type Tally = Map<Term, number>;
export type Tallies = readonly [subjects: Tally, objects: Tally];

/** Counts triples as they are written. */
export class StatisticsGatherer {
  private readonly byPredicate = new Map<Term, Tallies>();

  *watch(descriptions: Iterable<Description>): Generator<Description> {
    for (const [subject, found] of descriptions) {
      const properties = [...found];
      for (const [predicate, objects] of properties) {
        this.count(predicate, subject, objects);
        if (predicate === rdf.type)
          for (const type of objects) this.count(membersOf(type), subject, [type]);
      }
      yield [subject, properties];
    }
  }

  result(): StoredStatistics {
    const all: Tallies = [new Map(), new Map()];
    for (const [predicate, tallies] of this.byPredicate)
      for (const end of predicate.startsWith(membersOf('')) ? [] : ([0, 1] as const))
        for (const [term, count] of tallies[end]) add(all[end], term, count);
    const predicates = [...this.byPredicate, [ANY_PREDICATE, all] as const].map(
      ([predicate, tallies]) => [predicate, summarise(tallies, all)] as const,
    );
    return { version: STATISTICS_VERSION, predicates: Object.fromEntries(predicates) };
  }

  private count(predicate: string, subject: Term, objects: readonly Term[]): void {
    if (objects.length === 0) return;
    const tallies = entry(this.byPredicate, predicate, (): Tallies => [new Map(), new Map()]);
    add(tallies[0], subject, objects.length);
    for (const object of objects) add(tallies[1], object, 1);
  }
}

/** `all` has the tallies of every predicate together. */
export function summarise(tallies: Tallies, all: Tallies): PredicateCounts {
  let triples = 0;
  for (const count of tallies[0].values()) triples += count;
  const rounded = (value: number): number => Number((value || 0).toPrecision(3));
  const endOf = (tally: Tally): End => {
    const many: [Term, number][] = [];
    let [asSubject, asObject] = [0, 0];
    for (const [term, count] of tally) {
      if (count >= FREQUENT_FROM) many.push([term, count]);
      asSubject += count * (all[0].get(term) ?? 0);
      asObject += count * (all[1].get(term) ?? 0);
    }
    const frequent = many.sort((a, b) => b[1] - a[1]).slice(0, MOST_FREQUENT);
    const rest = frequent.reduce((left, [, count]) => left - count, triples);
    return {
      distinct: tally.size,
      frequent: Object.fromEntries(frequent),
      usual: rounded(rest / (tally.size - frequent.length)),
      degrees: [rounded(asSubject / triples), rounded(asObject / triples)],
    };
  };
  const isText = [...tallies[1].keys()].every((term) => isLiteral(term) && !term.endsWith('>'));
  return { triples, isText, ends: [endOf(tallies[0]), endOf(tallies[1])] };
}

function add(tally: Tally, term: Term, count: number): void {
  tally.set(term, (tally.get(term) ?? 0) + count);
}
