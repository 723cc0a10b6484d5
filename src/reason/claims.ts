import { pato } from '../rdf/vocabulary.js';

/** The parts of a phenotype that tell whether a structure is there. */
export interface Statement {
  readonly entity: string;
  readonly quality: string;
  readonly related: string | undefined;
  readonly isZero: boolean;
}

/** What the ontologies entail, as far as a claim depends on it. */
export interface Facts {
  /** The qualities that mean a structure is absent. */
  readonly absent: readonly string[];
  /** A term, and all that it is a kind of. */
  above(term: string): readonly string[];
  /** The named terms that are a kind of it. Those that are part of nothing may be left out. */
  kinds(term: string): readonly string[];
  /** All that it is part of. */
  wholes(term: string): readonly string[];
}

/** The structures that a phenotype itself says are there and are not. More follows along their links. */
export interface Claim {
  /** Whether its entity is there. */
  readonly isPresent: boolean;
  /** Whether it says that its entity has none of its related entity. */
  readonly lacksRelated: boolean;
  readonly absent: readonly string[];
}

export function claimOf({ entity, quality, related, isZero }: Statement, facts: Facts): Claim {
  const qualities = facts.above(quality);
  const lacksAll = related !== undefined && qualities.includes(pato.lacksAllParts);

  // Rule absence: what is absent, or counted as none, is not there.
  const isAbsent = !lacksAll && facts.absent.some((other) => qualities.includes(other));
  if (isAbsent || (isZero && related === undefined))
    return { isPresent: false, lacksRelated: false, absent: [entity] };

  // Rule presence: what has any other quality is there.
  if (related === undefined || !(lacksAll || isZero))
    return { isPresent: true, lacksRelated: false, absent: [] };

  // Rule lack: a bearer with none of a structure is there, and the structure is absent from it. A
  // toothless maxilla leaves other teeth open, so that is only of what can be nowhere else. What is
  // part of nothing is taken for the whole organism.
  const isConfined = (term: string): boolean => facts.wholes(term).includes(entity);
  const isEverywhere = facts.wholes(entity).length === 0 || isConfined(related);
  return {
    isPresent: true,
    lacksRelated: true,
    absent: isEverywhere ? [related] : facts.kinds(related).filter(isConfined),
  };
}
