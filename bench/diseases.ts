import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { entry } from '#dist/platform/collections.js';
import { readHpo } from '#dist/formats/hpo.js';
import { Corpus } from '#dist/similarity/corpus.js';
import { SimilarityEngine } from '#dist/similarity/engine.js';
import { chanceScores, expectOf, regress, type ChanceModel } from '#dist/similarity/expect.js';
import { Hierarchy } from '#dist/similarity/hierarchy.js';
import type { Measures } from '#dist/similarity/measures.js';
import type { Match, Method } from '#dist/similarity/messages.js';
import type { Random } from '#dist/similarity/random.js';
import { scoreAll } from '#dist/similarity/scoring.js';

interface OboGraphs {
  readonly graphs: readonly [{ edges: readonly Record<'sub' | 'pred' | 'obj', string>[] }];
}

/** HPO's is_a links and disease profiles, with the engine that a server would have for them. */
export class Diseases {
  readonly corpus: Corpus;
  private readonly engine: SimilarityEngine;
  private readonly models = new Map<string, ChanceModel>();
  private readonly annotations: readonly string[];

  private constructor(
    readonly links: readonly (readonly [child: string, parent: string])[],
    readonly profiles: ReadonlyMap<string, readonly string[]>,
  ) {
    this.annotations = [...profiles.values()].flat();
    const hierarchy = new Hierarchy(links);
    const keys = [...profiles].map(
      ([subject, terms]) =>
        [subject, terms.toSorted().map((entity) => hierarchy.keyOf({ entity }))] as const,
    );
    this.corpus = new Corpus(hierarchy, new Map(keys), 'subjects');
    this.engine = new SimilarityEngine({
      links,
      phenotypes: new Map(),
      profiles: [...profiles].map(([subject, terms]) => ({
        corpus: 'diseases',
        subject,
        phenotypes: terms.join(' '),
      })),
    });
  }

  static async read(folder: string): Promise<Diseases> {
    const text = gunzipSync(readFileSync(join(folder, 'hp.json.gz'))).toString();
    const curie = (iri: string): string => iri.replace(/^.*\/HP_/, 'HP:');
    const links = (JSON.parse(text) as OboGraphs).graphs[0].edges
      .filter(({ pred }) => pred === 'is_a')
      .map(({ sub, obj }) => [curie(sub), curie(obj)] as const);
    const table = await readHpo(createReadStream(join(folder, 'phenotype.hpoa.gz')), '\t');
    const profiles = new Map<string, string[]>();
    for (const { subject, term, kind } of table.associations) {
      if (kind !== 'present') continue;
      const terms = entry(profiles, subject, () => []);
      if (!terms.includes(term)) terms.push(term);
    }
    return new Diseases(links, profiles);
  }

  search(measures: Measures, terms: readonly string[], limit: number): Match[] {
    const method: Method = {
      corpus: 'diseases',
      basis: 'subjects',
      subsumers: 'entity',
      ...measures,
    };
    return this.engine.search(method, terms, { offset: 0, limit }).matches;
  }

  /** The expect score of every disease, without the pairs that a search would explain each with. */
  expects(measures: Measures, terms: readonly string[]): number[] {
    const { corpus } = this;
    const model = entry(this.models, JSON.stringify(measures), () =>
      regress(chanceScores(corpus, measures)),
    );
    const query = terms.map((entity) => corpus.hierarchy.keyOf({ entity }));
    return Array.from(scoreAll(corpus, query, measures), (score, at) =>
      expectOf(
        model,
        { querySize: query.length, size: corpus.profiles[at]!.length, score },
        corpus.subjects.length,
      ),
    );
  }

  /** Distinct terms, each drawn as often as diseases have it. */
  randomTerms(random: Random, count: number, except: readonly string[] = []): string[] {
    const terms = new Set<string>();
    while (terms.size < count) {
      const term = this.annotations[random.below(this.annotations.length)]!;
      if (!except.includes(term)) terms.add(term);
    }
    return [...terms];
  }
}
