import { z } from 'zod';
import type { Evolution } from '../evolution/evolution.js';
import { quote } from '../formats/problem.js';
import { compareText, entry } from '../platform/collections.js';
import { messageOf } from '../platform/errors.js';
import { each, type Work } from '../platform/turns.js';
import { textOf, type Term } from '../rdf/term.js';
import { rdfs } from '../rdf/vocabulary.js';
import type { Settings } from '../services/conditions.js';
import type { Lexicon } from '../services/lexicon.js';
import { badParameter } from '../services/parameters.js';
import type { Row } from '../store/store.js';
import type { Item } from './hierarchy.js';
import {
  CORPORA,
  type CorpusName,
  type Member,
  type Method,
  type SimilarityData,
} from './messages.js';
import { SimilarityThread } from './thread.js';

const flag = z.union([z.boolean(), z.enum(['true', 'false']).transform((text) => text === 'true')]);
const annotationProfile = z.object({
  features: z.array(z.object({ id: z.string(), isPresent: flag.default(true) })).max(10_000),
});

/** Where each kind of subject is usually sought, the likeliest first. */
const COUNTERPARTS: Record<CorpusName, readonly CorpusName[]> = {
  taxa: ['genes', 'taxa'],
  genes: ['taxa', 'diseases', 'genes'],
  diseases: ['diseases'],
  variation: ['genes', 'variation'],
};

/** How pages list the like of a subject. funSimAvg would put the smallest profiles first. */
export function listingMethod(
  corpus: CorpusName,
): Pick<Method, 'corpus' | 'measure' | 'combine' | 'ignoresVague'> {
  // Taxa and genes seldom share a whole phenotype, which leaves GraphIC near 0 for all of them.
  const measure = corpus === 'diseases' ? 'graphic' : 'resnik';
  return { corpus, measure, combine: 'best_match_average', ignoresVague: corpus !== 'diseases' };
}

/** The stored profiles, and what a request may say of one. A term counts as the term that it is bridged to. */
export class Profiles {
  readonly thread: SimilarityThread;
  private readonly lexicon: Lexicon;
  private readonly loaded: readonly CorpusName[];

  private constructor(
    private readonly evolution: Evolution,
    private readonly corpora: ReadonlyMap<Term, CorpusName>,
    data: SimilarityData,
  ) {
    this.lexicon = evolution.lexicon;
    const present = new Set(data.profiles.map(({ corpus }) => corpus));
    this.loaded = CORPORA.filter((name) => present.has(name));
    this.thread = new SimilarityThread(data);
  }

  /** `rows` are those of the named query `profiles`. */
  static *of(rows: readonly Row[], evolution: Evolution): Work<Profiles> {
    const { evidence, links, variation, lexicon } = evolution;
    const corpora = new Map<Term, CorpusName>();
    const own = new Map<Term, Set<Term>>();
    const add = (subject: Term, corpus: CorpusName, phenotypes: readonly Term[]): void => {
      corpora.set(subject, corpus);
      const profile = entry(own, subject, () => new Set());
      for (const iri of phenotypes) profile.add(iri);
    };
    yield* each(
      [...evidence.states, ...evidence.observations],
      ({ isState, holders, phenotypes }) => {
        const iris = phenotypes.map(({ iri }) => iri);
        for (const holder of iris.length > 0 ? holders : [])
          add(holder, isState ? 'taxa' : 'genes', iris);
      },
    );
    for (const { subject, corpus, phenotypes } of rows)
      add(subject!, textOf(corpus!) as CorpusName, textOf(phenotypes!).split(' '));

    const position = (iri: Term): number => lexicon.get(iri)?.position ?? Infinity;
    const parents = [...links.all()]
      .filter(({ relation }) => relation === rdfs.subClassOf)
      .map(({ subject, target }) => [lexicon.bridged(subject), lexicon.bridged(target)] as const)
      .filter(([child, parent]) => child !== parent)
      // The order of a sum changes its last digit, and so must not be left to the store.
      .sort((a, b) => compareText(a[0], b[0]) || compareText(a[1], b[1]));
    yield;
    const data: SimilarityData = {
      links: parents,
      vague: evolution.mutants.vagueStructures(),
      phenotypes: new Map<Term, Item>([
        ...lexicon.entries.flatMap(({ iri }) =>
          lexicon.twinsOf(iri).map((twin) => [twin, { entity: iri }] as const),
        ),
        ...evidence
          .allPhenotypes()
          .map(
            ({ iri, structure, quality }) =>
              [iri, { entity: structure, quality: lexicon.bridged(quality) }] as const,
          ),
      ]),
      profiles: [
        ...[...own].map(([subject, iris]) => ({
          subject,
          corpus: corpora.get(subject)!,
          phenotypes: [...iris].join(' '),
        })),
        ...[...variation.profiles()].map(([subject, phenotypes]) => ({
          subject,
          corpus: 'variation' as const,
          phenotypes: phenotypes.map(({ iri }) => iri).join(' '),
        })),
      ].sort((a, b) => position(a.subject) - position(b.subject)),
    };
    yield;
    return new Profiles(evolution, corpora, data);
  }

  /** Works out what the pages' searches would otherwise wait for. */
  async prepare(): Promise<void> {
    const hasTaxa = this.loaded.includes('taxa');
    const usual = { basis: 'subjects', subsumers: 'entity_quality' } as const;
    const methods = this.loaded
      .filter((corpus) => corpus === 'diseases' || (hasTaxa && this.loaded.includes('genes')))
      .flatMap((corpus): Method[] => [
        { ...usual, ...listingMethod(corpus) },
        { ...usual, corpus, measure: 'graphic', combine: 'fun_sim_avg' },
      ]);
    for (const method of methods) await this.thread.call('prepare', [method]);
  }

  /** Among variation profiles, a taxon that has one stands for it. */
  hasProfile(subject: Term, corpus: string | undefined): boolean {
    return (
      this.corpora.has(subject) || (corpus === 'variation' && this.variationOf(subject).length > 0)
    );
  }

  variationOf(taxon: Term): Term[] {
    return (this.evolution.variation.profiles().get(taxon) ?? []).map(({ iri }) => iri);
  }

  corpusOf(member: Member | undefined): CorpusName | undefined {
    return typeof member === 'string' ? this.corpora.get(member) : undefined;
  }

  /** Without `corpus`, it is the first that is loaded of `wanted`, or of those where a `subject` is usually sought. */
  method(
    settings: Settings,
    { subject, wanted }: { subject?: Member; wanted?: CorpusName } = {},
  ): Method {
    const own = this.corpusOf(subject);
    const usual = [...(wanted ? [wanted] : []), ...(own ? COUNTERPARTS[own] : []), ...CORPORA].find(
      (name) => this.loaded.includes(name),
    );
    const corpus = (settings.get('corpus') as CorpusName | undefined) ?? usual ?? CORPORA[0];
    if (!this.loaded.includes(corpus)) {
      throw badParameter(
        'corpus',
        `must be one that is loaded, and no ${corpus} have phenotypes here. The corpora are: ${this.loaded.join(', ') || 'none'}.`,
      );
    }
    return {
      corpus,
      basis: settings.get('ic') as Method['basis'],
      subsumers: (settings.get('subsumers') ?? 'entity') as Method['subsumers'],
      measure: settings.get('measure') as Method['measure'],
      combine: settings.get('combine') as Method['combine'],
      ignoresVague: settings.get('vague') === 'false',
    };
  }

  /** A term, a phenotype, `entity|quality`, or a subject that has a profile. */
  member(id: string, corpus?: string): Member | undefined {
    const { lexicon } = this;
    const found = id
      .split('|')
      .map((part) => lexicon.find(part))
      .map((item) => item && lexicon.current(item));
    const [first, second] = found;
    if (
      first &&
      found.length === 1 &&
      (first.kind === 'phenotype' || this.hasProfile(first.iri, corpus))
    )
      return first.iri;
    const areTerms =
      found.length <= 2 &&
      found.every(
        (item) =>
          item && item.kind !== 'relation' && lexicon.typeOf(item) === 'term' && !item.isObsolete,
      );
    return areTerms
      ? { entity: lexicon.bridged(first!.iri), quality: second && lexicon.bridged(second.iri) }
      : undefined;
  }

  /** A "+" separates ids in a path as it does in a query. */
  members(
    terms: readonly Term[] = [],
    corpus?: string,
  ): { members: Member[]; unresolvable: string[] } {
    const ids = [...new Set(terms.flatMap((term) => textOf(term).split('+')).filter(Boolean))];
    return {
      members: ids.flatMap((id) => this.member(id, corpus) ?? []),
      unresolvable: ids.filter((id) => !this.member(id, corpus)),
    };
  }
}

export function featuresOf(text: string): z.infer<typeof annotationProfile>['features'] {
  const form = 'must be JSON such as {"features": [{"id": "HP:0000252", "isPresent": true}]}';
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw badParameter('annotation_profile', `${form}: ${quote(messageOf(error))}.`);
  }
  const parsed = annotationProfile.safeParse(json);
  if (parsed.success) return parsed.data.features;
  throw badParameter(
    'annotation_profile',
    `${form}, and ${parsed.error.issues[0]!.path.join('.') || 'it'} is not so.`,
  );
}
