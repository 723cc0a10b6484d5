import { compareText, entry, tally } from '../platform/collections.js';
import type { Term } from '../rdf/term.js';
import { OBO, rdfs } from '../rdf/vocabulary.js';
import type { Anatomy } from './anatomy.js';
import type { Evidence } from './evidence.js';

/** "Organism subdivision", as the reference anatomies have it. */
const SUBDIVISIONS = [`${OBO}CARO_0000032`, `${OBO}UBERON_0000475`];

/** A whole that holds more than this share of the annotated structures divides nothing. */
const WIDEST_SUBDIVISION = 0.6;
const WIDEST_OTHER = 0.5;
const NARROWEST_OTHER = 0.02;

/** Sorts structures into regions of the body. */
export class Regions {
  private readonly wholes = new Map<Term, Term[]>();
  private readonly regions = new Map<Term, Term[]>();
  private shares: Map<Term, number> | undefined;

  constructor(
    private readonly evidence: Evidence,
    private readonly anatomy: Anatomy,
  ) {}

  /** One that is part of no region, as a joint may be, goes with what it has some other link to. */
  of(structure: Term): Term | undefined {
    return entry(this.regions, structure, () => {
      const neighbours = this.anatomy
        .above(structure)
        .flatMap((kind) => this.anatomy.links.from(kind))
        .filter(({ relation }) => relation !== rdfs.subClassOf)
        .map(({ target }) => target)
        .sort();
      return [structure, ...neighbours].flatMap((term) => this.around(term) ?? []).slice(0, 1);
    })[0];
  }

  /** The widest subdivision of the body that it is, or is part of. Failing that, the widest whole of any kind. */
  private around(structure: Term): Term | undefined {
    const shareOf = (whole: Term): number => (this.shares ??= this.count()).get(whole) ?? 0;
    const wholes = this.wholesOf(structure).toSorted(
      (a, b) => shareOf(b) - shareOf(a) || compareText(a, b),
    );
    const isSubdivision = (whole: Term): boolean =>
      !SUBDIVISIONS.includes(whole) &&
      this.anatomy.above(whole).some((above) => SUBDIVISIONS.includes(above));
    return (
      wholes.find((whole) => shareOf(whole) <= WIDEST_SUBDIVISION && isSubdivision(whole)) ??
      wholes.find(
        (whole) =>
          shareOf(whole) <= WIDEST_OTHER &&
          shareOf(whole) >= NARROWEST_OTHER &&
          whole !== structure,
      )
    );
  }

  private count(): Map<Term, number> {
    const structures = new Set(
      this.evidence.states.flatMap(({ phenotypes }) => phenotypes.map((one) => one.structure)),
    );
    const counts = tally([...structures].flatMap((structure) => this.wholesOf(structure)));
    return new Map([...counts].map(([whole, count]) => [whole, count / structures.size]));
  }

  /** Not what those are kinds of, since "bone" is no region although much is part of some bone. */
  private wholesOf(structure: Term): Term[] {
    return entry(this.wholes, structure, () => {
      const found = new Set([structure]);
      for (const part of found)
        for (const whole of this.anatomy.nearestWholes(part)) found.add(whole);
      return [...found].filter((whole) => this.anatomy.isPlain(whole));
    });
  }
}
