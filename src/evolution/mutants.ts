import { append, entry } from '../platform/collections.js';
import { PART_OF } from '../rdf/relations.js';
import type { Term } from '../rdf/term.js';
import { pato, rdfs } from '../rdf/vocabulary.js';
import { NEEDS, type Anatomy } from './anatomy.js';
import type { Evidence, Phenotype, Source } from './evidence.js';

/** A phenotype to find mutants for. Without a quality, any change of the structure is it. */
export interface Sought {
  readonly structure: Term;
  readonly quality: Term | undefined;
  readonly related?: Term;
  readonly isAbsence: boolean;
}

export type Grade = 'same' | 'implies' | 'lesser' | 'related';

/** One observation's phenotype that bears on what is sought. */
export interface Fit {
  readonly source: Source;
  readonly phenotype: Phenotype;
  readonly grade: Grade;
  /** Above 0 and up to 1, for telling fits of one grade apart. */
  readonly closeness: number;
}

/** What one phenotype of a mutant does to one structure. */
interface Effect {
  readonly phenotype: Phenotype;
  readonly isAbsence: boolean;
  /** Whether there is less of the structure. */
  readonly isLess: boolean;
}

type Place = 'itself' | 'kind' | 'part';
type Rating = readonly [grade: Grade, closeness: number];

const LESS = [pato.decreasedAmount, pato.decreasedSize, pato.hypoplastic, pato.degenerate];

/** A structure is vague if more than this share of the anatomy needs it, and more than this many structures. */
const VAGUE_SHARE = 0.1;
const VAGUE_COUNT = 10;

/** Finds the mutants whose phenotypes bear on another. */
export class Mutants {
  readonly geneCount: number;
  private readonly effects = new Map<Term, Effect[]>();
  private readonly breadths = new Map<Term, number>();
  private anatomySize: number | undefined;

  constructor(
    private readonly evidence: Evidence,
    private readonly anatomy: Anatomy,
  ) {
    const ofGenes = evidence.observations.filter(({ holders }) => holders.length > 0);
    this.geneCount = new Set(ofGenes.flatMap(({ holders }) => holders)).size;
    for (const phenotype of new Set(ofGenes.flatMap(({ phenotypes }) => phenotypes)))
      this.addEffects(phenotype);
  }

  fits(sought: Sought): Fit[] {
    const rate = sought.isAbsence ? this.rateForAbsence : this.rateForQuality;
    const own = [...this.placesIn(sought.structure)].flatMap(([structure, place]) =>
      (this.effects.get(structure) ?? []).flatMap((effect) =>
        this.observed(effect.phenotype, rate(effect, place, sought)),
      ),
    );
    return sought.isAbsence ? [...own, ...this.implying(sought.structure)] : own;
  }

  /** Whether so much needs a structure that to share it says nothing, as with "anatomical structure". */
  isVague(structure: Term): boolean {
    const { anatomy, evidence } = this;
    this.anatomySize ??= this.distinct(
      anatomy.dependants(anatomy.needs(evidence.allPhenotypes().map(({ entity }) => entity))),
    );
    return this.breadthOf(structure) > Math.max(VAGUE_COUNT, VAGUE_SHARE * this.anatomySize);
  }

  /** Those that annotated structures are kinds of. */
  vagueStructures(): Set<Term> {
    const { anatomy, evidence } = this;
    const above = evidence
      .allPhenotypes()
      .flatMap(({ structure }) => anatomy.above(structure).slice(1));
    return new Set(
      [...new Set(above)].filter((term) => anatomy.isPlain(term) && this.isVague(term)),
    );
  }

  private addEffects(phenotype: Phenotype): void {
    const { anatomy, effects } = this;
    const { isPresent, lacksRelated, absent } = anatomy.claimOf(phenotype);
    const qualities = anatomy.above(phenotype.quality);
    const isLess = LESS.some((quality) => qualities.includes(quality));
    append(effects, phenotype.structure, { phenotype, isAbsence: !isPresent, isLess });
    for (const structure of isPresent ? absent : [])
      append(effects, structure, { phenotype, isAbsence: true, isLess: false });
    const related = phenotype.related && anatomy.lexicon.bridged(phenotype.related);
    const hasFewer = lacksRelated || qualities.includes(pato.lacksOrHasFewerParts);
    if (related && hasFewer && !absent.includes(related))
      append(effects, related, { phenotype, isAbsence: false, isLess: true });
  }

  /** A structure with its kinds and parts. To be a kind or part of a vague one counts for nothing. */
  private placesIn(structure: Term): Map<Term, Place> {
    const places = new Map<Term, Place>();
    if (!this.isVague(structure)) {
      for (const part of this.reach(structure, [rdfs.subClassOf, PART_OF], 'down'))
        places.set(part, 'part');
      for (const kind of this.reach(structure, [rdfs.subClassOf], 'down')) places.set(kind, 'kind');
    }
    return places.set(structure, 'itself');
  }

  private readonly rateForAbsence = (effect: Effect, place: Place): Rating | undefined => {
    if (effect.isAbsence)
      return place === 'itself' ? ['same', 1] : ['lesser', place === 'kind' ? 0.9 : 0.5];
    if (place === 'part' || effect.phenotype.quality === this.evidence.rootQuality)
      return undefined;
    if (effect.isLess) return ['lesser', place === 'itself' ? 0.8 : 0.6];
    return ['related', place === 'itself' ? 0.3 : 0.2];
  };

  private readonly rateForQuality = (
    { phenotype, isAbsence }: Effect,
    place: Place,
    { quality, related }: Sought,
  ): Rating | undefined => {
    const { anatomy } = this;
    const isRelatedAlike =
      related === undefined ||
      (phenotype.related !== undefined && anatomy.above(phenotype.related).includes(related));
    // PATO has "aplastic" as a kind of "decreased size", but what is not there is not small.
    const hasIt = (sought: Term): boolean =>
      !isAbsence && isRelatedAlike && anatomy.above(phenotype.quality).includes(sought);
    if (quality === undefined || hasIt(quality))
      return place === 'part' ? ['lesser', 0.6] : ['same', place === 'itself' ? 1 : 0.8];
    if (place === 'part' || phenotype.quality === this.evidence.rootQuality) return undefined;
    const isAlike =
      anatomy.above(quality).includes(phenotype.attribute) ||
      anatomy.above(phenotype.quality).includes(quality);
    return ['related', (isAlike ? 0.4 : 0.15) * (place === 'itself' ? 1 : 0.75)];
  };

  /** The absences of what a structure needs, and of all its kinds at once. */
  private implying(structure: Term): Fit[] {
    const ofNeeds = this.needed(structure).flatMap((needed) => {
      const excess = Math.max(this.breadthOf(needed) / this.breadthOf(structure), 1);
      return this.lacking(needed, 0.8 / (1 + Math.log(excess)));
    });
    return [...ofNeeds, ...(this.isVague(structure) ? [] : this.lackingEveryKind(structure))];
  }

  /** A genotype that lacks each of a structure's several kinds lacks it, as far as the ontology knows. */
  private lackingEveryKind(structure: Term): Fit[] {
    const { anatomy } = this;
    const kinds = anatomy.links
      .to(structure)
      .filter(({ relation, subject }) => relation === rdfs.subClassOf && anatomy.isPlain(subject))
      .map(({ subject }) => subject);
    if (kinds.length < 2) return [];
    const stated = new Map<Term, { kinds: Set<Term>; fits: Fit[] }>();
    for (const kind of kinds) {
      for (const fit of this.lacking(kind, 1)) {
        const { genotype, holders } = fit.source;
        const own = entry(stated, genotype ?? holders.join(), () => ({
          kinds: new Set<Term>(),
          fits: [],
        }));
        own.kinds.add(kind);
        own.fits.push(fit);
      }
    }
    return [...stated.values()].flatMap(({ kinds: lacked, fits }) => {
      const isGone = (kind: Term): boolean =>
        lacked.has(kind) || this.needed(kind).some((other) => lacked.has(other));
      const closeness = 0.8 + (0.2 * lacked.size) / kinds.length;
      return kinds.every(isGone) ? fits.map((fit) => ({ ...fit, closeness })) : [];
    });
  }

  private needed(structure: Term): Term[] {
    return [...this.reach(structure, NEEDS, 'up')].filter(
      (other) => other !== structure && !this.isVague(other),
    );
  }

  private lacking(structure: Term, closeness: number): Fit[] {
    return (this.effects.get(structure) ?? [])
      .filter(({ isAbsence }) => isAbsence)
      .flatMap(({ phenotype }) => this.observed(phenotype, ['implies', closeness]));
  }

  private observed(phenotype: Phenotype, rating: Rating | undefined): Fit[] {
    if (!rating) return [];
    const [grade, closeness] = rating;
    return this.evidence
      .describing(phenotype)
      .filter(({ isState, holders }) => !isState && holders.length > 0)
      .map((source) => ({ source, phenotype, grade, closeness }));
  }

  /** What holds in a model organism's own anatomy holds of its mutants, so this follows those links too. */
  private reach(structure: Term, relations: readonly Term[], direction: 'up' | 'down'): Set<Term> {
    const { links, lexicon } = this.anatomy;
    const reached = new Set([structure]);
    for (const term of reached) {
      for (const twin of [term, ...lexicon.twinsOf(term)]) {
        for (const edge of direction === 'up' ? links.from(twin) : links.to(twin)) {
          if (relations.includes(edge.relation))
            reached.add(lexicon.bridged(direction === 'up' ? edge.target : edge.subject));
        }
      }
    }
    return reached;
  }

  private breadthOf(structure: Term): number {
    return entry(this.breadths, structure, () => this.reach(structure, NEEDS, 'down').size);
  }

  private distinct(terms: Iterable<Term>): number {
    return new Set([...terms].map(this.anatomy.lexicon.bridged)).size;
  }
}
