import { entry } from '../platform/collections.js';
import { PhenokbError } from '../platform/errors.js';
import { Corpus } from './corpus.js';
import { Enrichment, type Enriched } from './enrichment.js';
import { chanceScores, expectOf, regress, type ChanceModel } from './expect.js';
import { Hierarchy, type Item, type Key } from './hierarchy.js';
import { PROFILE_MEASURES, mean } from './measures.js';
import type {
  DecayPlan,
  DecayStep,
  Explanation,
  Match,
  Member,
  Method,
  SimilarityData,
} from './messages.js';
import { pairwise, type PairScore } from './pairwise.js';
import { Random, itemDrawer } from './random.js';
import { best, bestPairs, scoreAll, type Pair } from './scoring.js';
import { Sufficiency, type Rating } from './sufficiency.js';

interface Page {
  readonly offset: number;
  readonly limit: number;
}

export interface Comparison {
  readonly scores: Record<string, number>;
  readonly pairs: readonly Explanation[];
  /** The rows on the page, each with a cell for every item of the second profile. */
  readonly matrix: readonly (readonly Explanation[])[];
}

/** A corpus, and what has been worked out from it so far. */
interface Prepared {
  readonly corpus: Corpus;
  readonly models: Map<string, ChanceModel>;
  sufficiency?: Sufficiency;
  categories?: Key[];
  enrichment?: Enrichment;
}

const MOST_ITEMS = 3000;
/** More pairs than this in one answer are of no use to anyone, and would take the server's memory. */
const MOST_PAIRS = 100_000;
/** A comparison scores its pairs one by one, while other searches wait. */
const MOST_COMPARED = 2_000_000;

/** Every similarity operation, over IRIs. It blocks while it works, so a server keeps it in a thread. */
export class SimilarityEngine {
  private readonly hierarchy: Hierarchy;
  private readonly profiles = new Map<string, string>();
  private readonly variations = new Map<string, string>();
  private readonly prepared = new Map<string, Prepared>();

  constructor(private readonly data: SimilarityData) {
    this.hierarchy = new Hierarchy(data.links);
    for (const { corpus, subject, phenotypes } of data.profiles)
      (corpus === 'variation' ? this.variations : this.profiles).set(subject, phenotypes);
  }

  /** Works out all that a search by this method needs. */
  prepare(method: Method): void {
    this.modelOf(method);
  }

  search(
    method: Method,
    members: readonly Member[],
    { offset, limit }: Page,
  ): { matches: Match[]; total: number } {
    const query = this.query(method, members);
    const total = query.length === 0 ? 0 : this.preparedFor(method).corpus.subjects.length;
    limitPairs(query.length * Math.min(limit, total));
    return { matches: total === 0 ? [] : this.matches(method, query, offset, limit), total };
  }

  compare(
    method: Method,
    x: readonly Member[],
    y: readonly Member[],
    { offset, limit }: Page,
  ): Comparison {
    const [first, second] = [this.query(method, x), this.query(method, y)];
    if (first.length * second.length > MOST_COMPARED)
      throw new PhenokbError(
        `These profiles make ${first.length * second.length} pairs, and a comparison may have ${MOST_COMPARED}. Compare smaller ones.`,
      );
    const rows = first.slice(offset, offset + limit);
    limitPairs(rows.length * second.length);
    const compare = pairwise(this.preparedFor(method).corpus, method.measure);
    const [forward, backward] = [
      bestPairs(first, second, compare),
      bestPairs(second, first, compare),
    ];
    const scoresOf = (pairs: readonly PairScore[]): Float64Array =>
      Float64Array.from(pairs, ({ score }) => score);
    return {
      scores: Object.fromEntries(
        Object.entries(PROFILE_MEASURES).map(([name, combine]) => [
          name,
          combine(scoresOf(forward), scoresOf(backward)),
        ]),
      ),
      pairs: forward.map((pair) => this.explain(pair)),
      matrix: rows.map((query) =>
        second.map((match) => this.explain({ query, match, ...compare(query, match) })),
      ),
    };
  }

  sufficiency(
    method: Method,
    features: readonly { member: Member; weight: number }[],
    stated: readonly string[] | undefined,
  ): Rating & {
    categorical: number;
    scaled: number;
    categories: (Rating & { category: string })[];
  } {
    const prepared = this.preparedFor(method);
    const sufficiency = (prepared.sufficiency ??= new Sufficiency(prepared.corpus));
    const weights = new Map<Key, number>();
    for (const { member, weight } of features)
      for (const key of this.query(method, [member]))
        weights.set(key, Math.max(weight, weights.get(key) ?? 0));
    const weighted = [...weights].map(([key, weight]) => ({ key, weight }));
    const keys = stated
      ? this.query(method, stated)
      : (prepared.categories ??= sufficiency.topCategories());
    const categories = keys.map((key) => ({
      category: this.hierarchy.itemOf(key).entity,
      ...sufficiency.rate(weighted, key),
    }));
    const whole = sufficiency.rate(weighted);
    const categorical =
      categories.length > 0 ? mean(categories.map(({ simple }) => simple)) : whole.simple;
    return { ...whole, categorical, scaled: (whole.simple + 0.5 * categorical) / 1.5, categories };
  }

  enrichment(
    method: Method,
    members: readonly Member[],
    { offset, limit }: Page,
  ): {
    results: (Omit<Enriched, 'subject'> & { subject: string })[];
    total: number;
    population: number;
    sample: number;
    unannotated: string[];
  } {
    const prepared = this.preparedFor(method);
    const { subsumers, subjects } = prepared.corpus;
    const all = this.query(method, members);
    const terms = all.filter((key) => subsumers.has(key));
    const found = (prepared.enrichment ??= new Enrichment(prepared.corpus)).of(terms);
    return {
      results: found
        .slice(offset, offset + limit)
        .map((result) => ({ ...result, subject: subjects[result.subject]! })),
      total: found.length,
      population: subsumers.size,
      sample: terms.length,
      unannotated: all
        .filter((key) => !subsumers.has(key))
        .map((key) => this.hierarchy.itemOf(key).entity),
    };
  }

  /** Each query starts as part of a real profile, and loses one of its items at each step to a random one. */
  decay(method: Method, { queries, size, seed }: DecayPlan): DecayStep[] {
    const { corpus } = this.preparedFor(method);
    const random = new Random(seed);
    const draw = itemDrawer(corpus, random);
    const large = [...corpus.profiles.keys()].filter(
      (subject) => corpus.profiles[subject]!.length >= size,
    );
    if (large.length < queries || corpus.items.length < 2 * size) {
      throw new PhenokbError(
        `${large.length} of the ${method.corpus} have ${size} or more phenotypes, of ${corpus.items.length} in all, which is too few. Ask for fewer queries, or smaller ones.`,
      );
    }
    return random.sample(large, queries).flatMap((subject, index) => {
      const places = random.sample([...corpus.profiles[subject]!], size);
      const used = new Set(places);
      return Array.from({ length: size + 1 }, (_, replaced) => {
        while (replaced > 0 && used.size < size + replaced)
          used.add((places[replaced - 1] = draw()));
        const [match] = this.matches(
          method,
          places.map((place) => corpus.items[place]!),
          0,
          1,
        );
        return { ...match!, query: index + 1, origin: corpus.subjects[subject]!, replaced };
      });
    });
  }

  private matches(method: Method, query: readonly Key[], offset: number, limit: number): Match[] {
    const [{ corpus }, model] = [this.preparedFor(method), this.modelOf(method)];
    const scores = scoreAll(corpus, query, method);
    const compare = pairwise(corpus, method.measure);
    return best(scores, offset + limit)
      .slice(offset)
      .map((subject) => {
        const [score, profile] = [
          scores[subject]!,
          [...corpus.profiles[subject]!].map((place) => corpus.items[place]!),
        ];
        return {
          subject: corpus.subjects[subject]!,
          score,
          expect: expectOf(
            model,
            { querySize: query.length, size: profile.length, score },
            corpus.subjects.length,
          ),
          pairs: bestPairs(query, profile, compare).map((pair) => this.explain(pair)),
        };
      });
  }

  private modelOf(method: Method): ChanceModel {
    const { corpus, models } = this.preparedFor(method);
    return entry(models, `${method.measure} ${method.combine}`, () =>
      regress(chanceScores(corpus, method)),
    );
  }

  private preparedFor(method: Method): Prepared {
    return entry(this.prepared, `${method.corpus} ${method.basis} ${method.subsumers}`, () => {
      const keys = new Map<string, Key>();
      const own = this.data.profiles.filter(({ corpus }) => corpus === method.corpus);
      const annotations = own.map(
        ({ subject, phenotypes }) =>
          [
            subject,
            phenotypes
              .split(' ')
              .sort()
              .map((iri) => entry(keys, iri, () => this.keyOf(method, iri))),
          ] as const,
      );
      return {
        corpus: new Corpus(this.hierarchy, new Map(annotations), method.basis),
        models: new Map(),
      };
    });
  }

  private query(method: Method, members: readonly Member[]): Key[] {
    const profileOf = (subject: string): string | undefined =>
      (method.corpus === 'variation' ? this.variations.get(subject) : undefined) ??
      this.profiles.get(subject);
    const all = members.flatMap<Member>((member) =>
      typeof member === 'string' ? (profileOf(member)?.split(' ').sort() ?? member) : member,
    );
    const keys = [...new Set(all.map((member) => this.keyOf(method, member)))];
    if (keys.length > MOST_ITEMS)
      throw new PhenokbError(
        `A profile may have ${MOST_ITEMS} phenotypes, and this has ${keys.length}.`,
      );
    return keys;
  }

  private keyOf({ subsumers }: Method, member: Member): Key {
    const item: Item =
      typeof member === 'string'
        ? (this.data.phenotypes.get(member) ?? { entity: member })
        : member;
    return this.hierarchy.keyOf(subsumers === 'entity' ? { entity: item.entity } : item);
  }

  private explain({ query, match, subsumer, ic, score }: Pair): Explanation {
    const { hierarchy } = this;
    return {
      query: hierarchy.itemOf(query),
      match: hierarchy.itemOf(match),
      subsumer: subsumer === undefined ? undefined : hierarchy.itemOf(subsumer),
      ic,
      score,
    };
  }
}

function limitPairs(count: number): void {
  if (count > MOST_PAIRS)
    throw new PhenokbError(
      `The answer would have ${count} pairs, and may have ${MOST_PAIRS}. Give a smaller limit, and take it in pages.`,
    );
}
