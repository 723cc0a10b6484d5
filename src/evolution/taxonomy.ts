import type { Links } from '../ontology/links.js';
import { entry } from '../platform/collections.js';
import type { Term } from '../rdf/term.js';
import { rdfs } from '../rdf/vocabulary.js';

export interface Clade {
  readonly taxon: Term;
  readonly parent: Clade | undefined;
  readonly children: Clade[];
  /** Its place in a list that has every clade after its parent. */
  readonly position: number;
}

/** A taxon whose sets of states share none. Each set is a child's or its own, with a bit for each state. */
export interface Split {
  readonly clade: Clade;
  readonly sets: readonly (readonly [taxon: Term, states: bigint])[];
}

/** Some taxa and those above them, as a tree. A taxon with several parents hangs from the first, so as to count once. */
export class Taxonomy {
  readonly tops: Clade[] = [];
  private readonly clades = new Map<Term, Clade>();
  private readonly inOrder: Clade[] = [];

  constructor(
    private readonly links: Links,
    taxa: Iterable<Term>,
  ) {
    for (const taxon of [...new Set(taxa)].sort()) this.add(taxon);
  }

  get(taxon: Term): Clade | undefined {
    return this.clades.get(taxon);
  }

  /** Every clade, each before its parent. */
  fromTheLeaves(): Clade[] {
    return this.inOrder.toReversed();
  }

  /** The child of a clade that a taxon hangs from, or the clade itself for its own taxon. */
  branchOf(clade: Clade, taxon: Term): Clade | undefined {
    let found = this.clades.get(taxon);
    while (found && found !== clade && found.parent !== clade) found = found.parent;
    return found;
  }

  /**
   * One pass up the tree for one character. A taxon takes the states that its own set and its
   * children's all share. If they share none it takes them all, and the character changes there.
   */
  splits(own: Iterable<readonly [taxon: Term, states: bigint]>): Split[] {
    const sets = new Map<Clade, [Term, bigint][]>();
    for (const [taxon, states] of own) {
      const leaf = this.clades.get(taxon)!;
      entry(sets, leaf, () => []).push([taxon, states]);
      for (let above = leaf.parent; above && !sets.has(above); above = above.parent)
        sets.set(above, []);
    }
    const found: Split[] = [];
    const positions = Int32Array.from(sets.keys(), ({ position }) => position);
    for (const position of positions.sort().reverse()) {
      const clade = this.inOrder[position]!;
      const below = sets.get(clade)!;
      let [shared, all] = [below[0]![1], below[0]![1]];
      for (let at = 1; at < below.length; at++) {
        shared &= below[at]![1];
        all |= below[at]![1];
      }
      if (shared === 0n) found.push({ clade, sets: below });
      if (clade.parent) sets.get(clade.parent)!.push([clade.taxon, shared || all]);
    }
    return found;
  }

  private add(taxon: Term): void {
    const lineage = new Set<Term>();
    let next: Term | undefined = taxon;
    while (next !== undefined && !this.clades.has(next)) {
      lineage.add(next);
      [next] = this.links
        .from(next)
        .filter(({ relation, isInferred }) => relation === rdfs.subClassOf && !isInferred)
        .map(({ target }) => target)
        .filter((target) => !lineage.has(target))
        .sort();
    }
    let parent = this.clades.get(next ?? '');
    for (const step of [...lineage].reverse()) {
      const clade: Clade = { taxon: step, parent, children: [], position: this.inOrder.length };
      (parent?.children ?? this.tops).push(clade);
      this.clades.set(step, clade);
      this.inOrder.push(clade);
      parent = clade;
    }
  }
}
