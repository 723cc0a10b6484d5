import { append, entry } from '../platform/collections.js';
import type { Term } from '../rdf/term.js';
import type { Evidence, Phenotype, Source } from './evidence.js';
import { ABSENT, PRESENT, valuesOf, type Presence, type Testimony } from './presence.js';
import type { Clade, Split, Taxonomy } from './taxonomy.js';

/** One of the states that a character has where it changes. */
export interface Side {
  /** The children that have it, and the taxon itself if it does. */
  readonly taxa: readonly Term[];
  /** The state of a matrix, or else the value of a trait. */
  readonly state?: Source;
  readonly value?: number;
}

/** A taxon whose children differ in the character of a matrix, or in whether they have a structure. */
export interface Change {
  readonly clade: Clade;
  readonly sides: readonly Side[];
  readonly structure?: Term;
}

/** Where on the tree characters change. Each pass is made when it is first wanted, and kept. */
export class Variation {
  private ofMatrices: readonly Change[] | undefined;
  private byTaxon: Map<Term, readonly Phenotype[]> | undefined;
  private readonly ofStructures = new Map<Term, readonly Change[]>();

  constructor(
    private readonly evidence: Evidence,
    private readonly presence: Presence,
    private readonly taxonomy: Taxonomy,
  ) {}

  inCharacters(): readonly Change[] {
    if (this.ofMatrices) return this.ofMatrices;
    const characters = new Map<Term, Source[]>();
    for (const state of this.evidence.states)
      if (state.character) append(characters, state.character, state);
    return (this.ofMatrices = [...characters.values()].flatMap((states) => {
      const own = new Map<Term, bigint>();
      const bits = states.map((_, at) => 1n << BigInt(at));
      states.forEach(({ holders }, at) => {
        for (const taxon of holders) own.set(taxon, (own.get(taxon) ?? 0n) | bits[at]!);
      });
      return this.taxonomy.splits(own).map((split) => ({
        clade: split.clade,
        sides: states
          .map((state, at) => ({ state, taxa: having(split, bits[at]!) }))
          .filter(({ taxa }) => taxa.length > 0),
      }));
    }));
  }

  inPresenceOf(structure: Term): readonly Change[] {
    return entry(this.ofStructures, structure, () =>
      this.inTrait(this.presence.of(structure)).map((change) => ({ ...change, structure })),
    );
  }

  /** The same pass for anything that states say is there or is not. */
  inTrait(testimonies: readonly Pick<Testimony, 'source' | 'value'>[]): Change[] {
    if (testimonies.every(({ value }) => value === testimonies[0]!.value)) return [];
    const own = [...valuesOf(testimonies)].map(([taxon, value]) => [taxon, BigInt(value)] as const);
    return this.taxonomy.splits(own).map((split) => ({
      clade: split.clade,
      sides: [ABSENT, PRESENT].map((value) => ({ value, taxa: having(split, BigInt(value)) })),
    }));
  }

  /** Each taxon's variation profile: the phenotypes of all the states of the characters that change there. */
  profiles(): ReadonlyMap<Term, readonly Phenotype[]> {
    if (this.byTaxon) return this.byTaxon;
    const all = new Map<Term, Set<Phenotype>>();
    for (const { clade, sides } of this.inCharacters()) {
      for (const phenotype of sides.flatMap(({ state }) => state!.phenotypes))
        entry(all, clade.taxon, () => new Set()).add(phenotype);
    }
    return (this.byTaxon = new Map([...all].map(([taxon, profile]) => [taxon, [...profile]])));
  }
}

function having({ sets }: Split, bit: bigint): Term[] {
  return sets.filter(([, states]) => states & bit).map(([taxon]) => taxon);
}
