import type { Corpus } from './corpus.js';
import type { Key } from './hierarchy.js';
import { mean, sum } from './measures.js';

export interface Feature {
  readonly key: Key;
  readonly weight: number;
}

/** The mean, the most and the sum of the information content of a profile, or what is usual for them. */
export interface Depth {
  readonly mean: number;
  readonly max: number;
  readonly sum: number;
}

export interface Rating {
  readonly simple: number;
  readonly profile: Depth;
  readonly corpus: Depth;
}

/** A class with more of the annotations than this is the top of the tree, and no category. */
const MOST_OF_A_CATEGORY = 0.9;
/** A term with no parent and less than this is a stray, of which some ontologies have dozens. */
const LEAST_OF_A_ROOT = 0.01;

/** Rates how fully a profile is annotated, beside those of a corpus. */
export class Sufficiency {
  private readonly usual = new Map<Key | undefined, Depth>();

  constructor(private readonly corpus: Corpus) {}

  /** Within a category, only what is under it counts, in the profile and in the corpus alike. */
  rate(features: readonly Feature[], category?: Key): Rating {
    const { corpus } = this;
    const own = features.filter(
      ({ key }) => category === undefined || corpus.hierarchy.subsumers(key).has(category),
    );
    const values = own.map(({ key, weight }) => weight * corpus.ic(key));
    const weights = sum(own.map(({ weight }) => weight));
    const profile = {
      mean: weights > 0 ? sum(values) / weights : 0,
      max: Math.max(0, ...values),
      sum: sum(values),
    };
    if (!this.usual.has(category)) this.usual.set(category, this.depthOfCorpus(category));
    const usual = this.usual.get(category)!;
    const ratios = (['mean', 'max', 'sum'] as const).map((key) =>
      profile[key] > 0 ? Math.min(profile[key] / usual[key], 1) : 0,
    );
    return { simple: mean(ratios), profile, corpus: usual };
  }

  /** The widest classes that each hold no more than nine tenths of the annotations. */
  topCategories(): Key[] {
    const { subsumers, profiles, items, hierarchy } = this.corpus;
    const uses = new Float64Array(items.length);
    for (const profile of profiles) for (const place of profile) uses[place]!++;
    const total = sum(uses);
    const shareOf = (key: Key): number =>
      sum(subsumers.get(key)!.items.map((place) => uses[place]!)) / total;
    const wide = new Set([...subsumers.keys()].filter((key) => shareOf(key) > MOST_OF_A_CATEGORY));
    return [...subsumers.keys()].filter((key) => {
      const above = [...hierarchy.subsumers(key).keys()].filter((other) => other !== key);
      if (wide.has(key) || !above.every((other) => wide.has(other))) return false;
      return above.length > 0 || shareOf(key) >= LEAST_OF_A_ROOT;
    });
  }

  private depthOfCorpus(category: Key | undefined): Depth {
    const { corpus } = this;
    const within =
      category === undefined ? undefined : new Set(corpus.subsumers.get(category)?.items);
    const contents = corpus.items.map((key) => corpus.ic(key));
    const profiles = corpus.profiles
      .map((profile) =>
        [...profile].filter((place) => within?.has(place) ?? true).map((place) => contents[place]!),
      )
      .filter(({ length }) => length > 0);
    return {
      mean: mean(profiles.map(mean)),
      max: profiles.flat().reduce((most, value) => Math.max(most, value), 0),
      sum: mean(profiles.map(sum)),
    };
  }
}
