import { append, compareText, entry } from '../platform/collections.js';
import { sharingTheThread } from '../platform/turns.js';
import { double, integer, literal, type Term } from '../rdf/term.js';
import { pato } from '../rdf/vocabulary.js';
import { badParameter } from '../services/parameters.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import type { Phenotype } from './evidence.js';
import type { Evolution } from './evolution.js';
import type { Fit, Grade, Sought } from './mutants.js';

/** A score's whole part. No number of weaker fits makes up for a stronger one. */
const LEVELS: Record<Grade, number> = { same: 2, implies: 1, lesser: 0, related: 0 };

/** A fit this far off is of another attribute. Among the many phenotypes of a clade, it is chance. */
const LEAST_IN_PROFILE = 0.3;

interface Support {
  readonly sought: Sought;
  readonly fit: Fit;
  readonly level: number;
  readonly weight: number;
}

interface Candidate {
  readonly gene: Term;
  /** Best first. */
  readonly supports: readonly Support[];
  readonly level: number;
  readonly weight: number;
  /** How many genotypes and papers have its best fits. */
  readonly witnesses: number;
}

export async function findCandidates(
  evolution: Evolution,
  { settings, slots, page, signal }: Lookup,
): Promise<Found> {
  const { anatomy, evidence, lexicon, mutants, values, variation } = evolution;
  const [entity, quality, taxon] = ['entity', 'quality', 'taxon'].map((key) => slots.get(key)?.[0]);
  if (!entity && !taxon) throw badParameter('entity', 'or else "taxon" must be given.');
  const structure = entity && lexicon.bridged(entity);
  const isOwn = settings.get('profile') === 'own';
  const phenotypes = isOwn
    ? evidence.about(taxon ?? '').flatMap((state) => state.phenotypes)
    : (variation.profiles().get(taxon ?? '') ?? []);
  const all = taxon
    ? soughtIn(evolution, phenotypes, structure, quality)
    : [{ structure: structure!, quality, isAbsence: !!quality && anatomy.meansAbsent(quality) }];

  const byGene = new Map<Term, Support[]>();
  for await (const sought of sharingTheThread(all, signal)) {
    const fits = taxon ? inProfile(evolution, sought) : mutants.fits(sought);
    const rarity = taxon ? rarityOf(fits, mutants.geneCount) : () => 1;
    for (const fit of fits) {
      // Where several genes are mutated at once, any of them may be the cause.
      const { holders } = fit.source;
      const level = LEVELS[fit.grade];
      const weight = (fit.closeness * rarity(level)) / holders.length;
      for (const gene of holders) append(byGene, gene, { sought, fit, level, weight });
    }
  }
  const candidates = [...byGene]
    .map(([gene, supports]) => candidateOf(gene, supports))
    .sort(
      (a, b) =>
        b.level - a.level ||
        b.weight - a.weight ||
        b.witnesses - a.witnesses ||
        values.compare(a.gene, b.gene),
    );

  const most = candidates.reduce((top, { weight }) => Math.max(top, weight), 1);
  const shown = Number(settings.get('examples'));
  function* batches(): Generator<Row[]> {
    for (const candidate of candidates.slice(page.offset, page.offset + page.limit))
      yield rowsOf(evolution, candidate, candidate.level + candidate.weight / most, shown);
  }
  const message = candidates.length === 0 ? whyNone(evolution, taxon, all, isOwn) : undefined;
  return {
    rows: [{ message: message && literal(message) }],
    list: { total: candidates.length, batches: batches() },
  };
}

/** A profile, less what says nothing that a mutant could show. */
function soughtIn(
  { anatomy, mutants, evidence, lexicon }: Evolution,
  phenotypes: readonly Phenotype[],
  entity: Term | undefined,
  quality: Term | undefined,
): Sought[] {
  const within = entity && anatomy.within(entity, true);
  const found = new Map<string, Sought>();
  for (const phenotype of phenotypes) {
    if (quality && !anatomy.above(phenotype.quality).includes(quality)) continue;
    const { isPresent, lacksRelated, absent } = anatomy.claimOf(phenotype);
    const own: Sought[] =
      isPresent && !lacksRelated
        ? [
            {
              structure: phenotype.structure,
              quality: phenotype.quality,
              related: phenotype.related && lexicon.bridged(phenotype.related),
              isAbsence: false,
            },
          ]
        : absent.map((structure) => ({ structure, quality: anatomy.absent[0], isAbsence: true }));
    for (const sought of own) {
      const isEmpty = sought.quality === pato.present || sought.quality === evidence.rootQuality;
      if (isEmpty || mutants.isVague(sought.structure)) continue;
      if (!within || within.has(sought.structure))
        found.set([sought.structure, sought.quality, sought.related].join(' '), sought);
    }
  }
  return [...found].sort(([a], [b]) => compareText(a, b)).map(([, sought]) => sought);
}

/** A state that gives only an attribute, such as "shape", does not tell which change a mutant would have to show. */
function inProfile({ mutants, lexicon }: Evolution, sought: Sought): Fit[] {
  const isBare = !sought.isAbsence && lexicon.get(sought.quality!)?.attribute === sought.quality;
  return mutants
    .fits(sought)
    .filter(({ grade, closeness }) => LEVELS[grade] > 0 || closeness >= LEAST_IN_PROFILE)
    .map((fit) => (isBare ? { ...fit, grade: 'related', closeness: 0.4 * fit.closeness } : fit));
}

/** For each level: near 1 if one gene fits at least so well, and near 0 if all do. */
function rarityOf(fits: readonly Fit[], genes: number): (level: number) => number {
  const known = new Map<number, number>();
  return (level) =>
    entry(known, level, () => {
      const good = fits.filter(({ grade }) => LEVELS[grade] >= level);
      const fitting = new Set(good.flatMap(({ source }) => source.holders)).size;
      return 1 - Math.log(fitting) / Math.log(genes + 1);
    });
}

/** Only the fits of a gene's best level count, and only the best for each structure. */
function candidateOf(gene: Term, all: Support[]): Candidate {
  all.sort(
    (a, b) =>
      b.level - a.level ||
      b.weight - a.weight ||
      compareText(a.fit.source.iri, b.fit.source.iri) ||
      compareText(a.fit.phenotype.iri, b.fit.phenotype.iri),
  );
  const seen = new Map<string, Support>();
  for (const support of all) {
    const { source, phenotype } = support.fit;
    entry(seen, `${source.genotype} ${source.publication} ${phenotype.iri}`, () => support);
  }
  const supports = [...seen.values()];
  const { level } = supports[0]!;
  const best = supports.filter((support) => support.level === level);

  // One phenotype of a mutant may fit several structures, and must count once.
  const counted = new Set<unknown>();
  let weight = 0;
  for (const { sought, fit, weight: own } of best) {
    if (!counted.has(sought.structure) && !counted.has(fit.phenotype)) weight += own;
    counted.add(sought.structure).add(fit.phenotype);
  }
  const witnesses = new Set(
    best.map(({ fit: { source } }) => `${source.genotype} ${source.publication}`),
  ).size;
  return { gene, supports, level, weight, witnesses };
}

function rowsOf(
  evolution: Evolution,
  { gene, supports }: Candidate,
  score: number,
  shown: number,
): Row[] {
  const own = {
    gene,
    score: double(Math.ceil(score * 1e4 - 1e-6) / 1e4),
    grade: literal(supports[0]!.fit.grade),
    evidence_count: integer(supports.length),
  };
  const evidence = supports.slice(0, shown).map(({ sought, fit }, position) => ({
    ...own,
    ...evolution.cited(fit.source),
    position: integer(position),
    fit: literal(fit.grade),
    phenotype: fit.phenotype.iri,
    entity: fit.phenotype.entity,
    quality: fit.phenotype.quality,
    query: sought.structure,
    query_quality: sought.quality,
  }));
  return [own, ...evidence];
}

function whyNone(
  { mutants, variation, lexicon }: Evolution,
  taxon: Term | undefined,
  sought: readonly Sought[],
  isOwn: boolean,
): string {
  const nameOf = (iri: Term): string => lexicon.get(iri)?.name ?? iri;
  if (mutants.geneCount === 0) return 'No gene here has a phenotype with an entity and a quality.';
  if (taxon && isOwn)
    return `No mutant fits a phenotype of ${nameOf(taxon)} itself, except vaguely.`;
  if (taxon && !variation.profiles().has(taxon))
    return `No annotated character changes among the taxa directly below ${nameOf(taxon)}, so it has no variation profile. Ask for a taxon above it, or by its own phenotypes with profile=own.`;
  if (taxon) return `No mutant fits what changes in ${nameOf(taxon)}, except vaguely.`;
  const { structure } = sought[0]!;
  return mutants.isVague(structure)
    ? `"${nameOf(structure)}" is too broad to match on. Ask for one of its kinds or parts.`
    : `No mutant has this phenotype, one that implies it, or another definite change of the ${nameOf(structure)}.`;
}
