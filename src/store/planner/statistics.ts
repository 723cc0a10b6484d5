import { gunzipSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { entry } from '../../platform/collections.js';
import { textOf, written, type Term } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import type { Snapshot } from '../../snapshot/reader.js';
import {
  ANY_PREDICATE,
  STATISTICS_VERSION,
  membersOf,
  summarise,
  type End,
  type PredicateCounts,
  type StoredStatistics,
  type Tallies,
  type Tally,
} from '../../snapshot/statistics.js';
import type { Row } from '../store.js';
import { unmarked } from './shapes.js';

/** A guess at triples that were not counted, spread over so many subjects and objects. */
function evenly(triples: number, distinct: number): PredicateCounts {
  const usual = triples / distinct;
  const end: End = { distinct, frequent: {}, usual, degrees: [usual, usual] };
  return { triples, isText: false, ends: [end, end] };
}

export const MOST_NAMED = 15;

/** For a predicate that the build did not see, which saved statements may use. */
const UNSEEN = evenly(100, 100);

/** How many triples there are of each sort. A snapshot that does not say has them counted as they are needed. */
export class Statistics {
  private readonly stored: StoredStatistics | undefined;
  private readonly counted = new Map<Term, PredicateCounts>();
  private readonly namings = new LRUCache<string, Term[]>({
    max: 1000,
    memoMethod: (query) => this.select(query).map(({ thing }) => thing!),
  });
  private readonly graphs: ReadonlyMap<Term, number>;

  constructor(
    { manifest, statistics }: Pick<Snapshot, 'manifest' | 'statistics'>,
    private readonly base: string,
    private readonly select: (query: string) => Row[],
  ) {
    const stored =
      statistics && (JSON.parse(gunzipSync(statistics).toString()) as StoredStatistics);
    this.stored = stored?.version === STATISTICS_VERSION ? stored : undefined;
    this.graphs = new Map(manifest.graphs.map(({ name, triples }) => [name, triples]));
    const { triples } = manifest.counts;
    this.counted.set(ANY_PREDICATE, evenly(triples, triples / 8 + 1));
  }

  get graphCount(): number {
    return this.graphs.size;
  }

  /** `object` is given if the query fixes it. */
  of(predicate: Term, object?: Term): PredicateCounts {
    const members =
      predicate === rdf.type && object && this.stored?.predicates[membersOf(this.relative(object))];
    if (members) return members;
    const counts = this.stored
      ? this.stored.predicates[this.relative(predicate)]
      : entry(this.counted, unmarked(predicate), () => this.count(predicate));
    return counts?.triples ? counts : UNSEEN;
  }

  /** How many of a predicate's triples have a term at this end. */
  with({ frequent, usual }: End, term: Term): number {
    const key = this.relative(term);
    return Object.hasOwn(frequent, key) ? frequent[key]! : Math.max(usual, 1);
  }

  /** A few of the subjects that have a value. A thing is often picked by its label, and what follows turns on which it is. */
  named(predicate: Term, value: Term): Term[] {
    const query = `SELECT ?thing { ?thing ${written(unmarked(predicate))} ${value} } LIMIT ${MOST_NAMED}`;
    return this.namings.memo(query);
  }

  /** How common a term is, roughly: as a subject, as an object, and as a graph. */
  sizeOf(term: Term): string {
    const counts = [
      ...this.of(ANY_PREDICATE).ends.map((end) => this.with(end, term)),
      this.inGraph(term),
    ];
    return counts.map((count) => Math.floor(Math.log2(count) / 2)).join();
  }

  inGraph(name: Term): number {
    return this.graphs.get(this.relative(name)) ?? UNSEEN.triples;
  }

  private relative(term: Term): Term {
    const iri = unmarked(term);
    return iri.startsWith(this.base) ? iri.slice(this.base.length) : iri;
  }

  private count(predicate: Term): PredicateCounts {
    const tally = (pattern: string): Tally =>
      new Map(
        this.select(`SELECT ?term (COUNT(*) AS ?n) { ${pattern} } GROUP BY ?term`).map(
          ({ term, n }) => [this.relative(term!), Number(textOf(n!))],
        ),
      );
    const verb = written(unmarked(predicate));
    const tallies: Tallies = [tally(`?term ${verb} []`), tally(`[] ${verb} ?term`)];
    return summarise(tallies, tallies);
  }
}
