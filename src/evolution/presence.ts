import { append } from '../platform/collections.js';
import { literal, type Term } from '../rdf/term.js';
import type { Anatomy } from './anatomy.js';
import type { Evidence, Phenotype, Source } from './evidence.js';

/** A value is one of these, or both together. */
export const ABSENT = 1;
export const PRESENT = 2;
export const BOTH = ABSENT | PRESENT;

const WRITTEN = [undefined, literal('0'), literal('1'), literal('0&1')];

export function written(value: number): Term | undefined {
  return WRITTEN[value];
}

/** One phenotype of one state, saying that one structure is present or absent. */
export interface Testimony {
  readonly source: Source;
  readonly phenotype: Phenotype;
  readonly structure: Term;
  readonly value: number;
}

/** Which taxa have and lack which structures, by the states of all studies together. */
export class Presence {
  private readonly absences = new Map<Term, Testimony[]>();
  private readonly presences = new Map<Term, Testimony[]>();

  constructor(
    evidence: Evidence,
    private readonly anatomy: Anatomy,
  ) {
    for (const testimony of evidence.states.flatMap((state) => this.testimoniesIn(state)))
      append(
        testimony.value === ABSENT ? this.absences : this.presences,
        testimony.structure,
        testimony,
      );
  }

  testimoniesIn(source: Source): Testimony[] {
    return source.phenotypes.flatMap((phenotype) => {
      const { isPresent, absent } = this.anatomy.claimOf(phenotype);
      return [
        ...absent.map((structure) => ({ source, phenotype, structure, value: ABSENT })),
        ...(isPresent ? [{ source, phenotype, structure: phenotype.entity, value: PRESENT }] : []),
      ];
    });
  }

  /** It is absent where something that it needs is, and present where something that needs it is. */
  of(structure: Term): Testimony[] {
    const { anatomy, absences, presences } = this;
    return [
      ...[...anatomy.needs([structure])].flatMap((term) => absences.get(term) ?? []),
      ...[...anatomy.dependants([structure])].flatMap((term) => presences.get(term) ?? []),
    ];
  }

  /** Those that name this very structure as absent. */
  absencesOf(structure: Term): readonly Testimony[] {
    return this.absences.get(structure) ?? [];
  }

  /** The structures that some taxon lacks. No other can vary. */
  everAbsent(): Set<Term> {
    return this.anatomy.dependants(this.absences.keys());
  }
}

/** Each taxon's value. */
export function valuesOf(
  testimonies: readonly Pick<Testimony, 'source' | 'value'>[],
): Map<Term, number> {
  const values = new Map<Term, number>();
  for (const { source, value } of testimonies)
    for (const taxon of source.holders) values.set(taxon, (values.get(taxon) ?? 0) | value);
  return values;
}
