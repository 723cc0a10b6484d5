import { z } from 'zod';
import { batchesOf, compareText } from '../../collections.js';
import { messageOf } from '../../errors.js';
import { quote } from '../../formats/problem.js';
import { textOf, type Term } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import {
  CORPORA,
  type CorpusName,
  type Member,
  type Method,
  type SimilarityData,
} from '../../similarity/messages.js';
import { SimilarityThread } from '../../similarity/thread.js';
import type { Row } from '../../store/store.js';
import type { Settings } from '../conditions.js';
import type { Lexicon } from '../lexicon.js';
import { badParameter } from '../parameters.js';
import type { Links } from './links.js';

const flag = z.union([z.boolean(), z.enum(['true', 'false']).transform((text) => text === 'true')]);
const annotationProfile = z.object({
  features: z.array(z.object({ id: z.string(), isPresent: flag.default(true) })).max(10_000),
});

/** Where each kind of subject is usually sought, the likeliest first. */
const COUNTERPARTS: Record<CorpusName, readonly CorpusName[]> = {
  taxa: ['genes', 'taxa'],
  genes: ['taxa', 'diseases', 'genes'],
  diseases: ['diseases'],
};

/** The stored profiles, as the named query `profiles` gives them, and what a request may say of one. */
export class Profiles {
  readonly thread: SimilarityThread;
  private readonly corpora = new Map<Term, CorpusName>();
  private readonly loaded: readonly CorpusName[];

  constructor(
    rows: readonly Row[],
    links: Links,
    private readonly lexicon: Lexicon,
  ) {
    const position = (iri: Term): number => lexicon.get(iri)?.position ?? Infinity;
    const data: SimilarityData = {
      links: [...links.all()]
        .filter(({ relation }) => relation === rdfs.subClassOf)
        .map(({ subject, target }) => [subject, target] as const)
        // The order of a sum changes its last digit, and so must not be left to the store.
        .sort((a, b) => compareText(a[0], b[0]) || compareText(a[1], b[1])),
      phenotypes: new Map(
        rows.flatMap(({ phenotype, entity, quality }) =>
          entity ? [[phenotype!, { entity, quality }]] : [],
        ),
      ),
      profiles: rows
        .flatMap(({ subject, corpus, phenotypes }) =>
          subject
            ? { subject, corpus: textOf(corpus!) as CorpusName, phenotypes: textOf(phenotypes!) }
            : [],
        )
        .sort((a, b) => position(a.subject) - position(b.subject)),
    };
    for (const { subject, corpus } of data.profiles) this.corpora.set(subject, corpus);
    const present = new Set(this.corpora.values());
    this.loaded = CORPORA.filter((name) => present.has(name));
    this.thread = new SimilarityThread(data);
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
    };
  }

  /** A term, a phenotype, `entity|quality`, or a subject that has a profile. */
  member(id: string): Member | undefined {
    const { lexicon } = this;
    const found = id
      .split('|')
      .map((part) => lexicon.find(part))
      .map((item) => item && lexicon.current(item));
    const [first, second] = found;
    if (first && found.length === 1 && (first.kind === 'phenotype' || this.corpora.has(first.iri)))
      return first.iri;
    const areTerms =
      found.length <= 2 &&
      found.every(
        (item) =>
          item && item.kind !== 'relation' && lexicon.typeOf(item) === 'term' && !item.isObsolete,
      );
    return areTerms ? { entity: first!.iri, quality: second?.iri } : undefined;
  }

  /** A "+" separates ids in a path as it does in a query. */
  members(terms: readonly Term[] = []): { members: Member[]; unresolvable: string[] } {
    const ids = [...new Set(terms.flatMap((term) => textOf(term).split('+')).filter(Boolean))];
    return {
      members: ids.flatMap((id) => this.member(id) ?? []),
      unresolvable: ids.filter((id) => !this.member(id)),
    };
  }
}

/** Few enough that other services hardly wait for a query. */
const SUBJECTS_A_QUERY = 200;

export async function profileRows(
  ask: (name: string, slots?: Record<string, Term[]>) => Promise<Row[]>,
): Promise<Row[]> {
  const listed = await ask('profile-subjects');
  const corpora = new Map(
    listed.flatMap(({ subject, corpus }) => (subject ? [[subject, corpus]] : [])),
  );
  const rows = listed.filter(({ phenotype }) => phenotype);
  for (const slice of batchesOf([...corpora.keys()], SUBJECTS_A_QUERY)) {
    for (const row of await ask('profiles', { slice }))
      rows.push({ ...row, corpus: corpora.get(row.subject!) });
  }
  return rows;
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
