import type { Links } from '../ontology/links.js';
import { entry } from '../platform/collections.js';
import { inTurns, type Work } from '../platform/turns.js';
import { FALSE, TRUE, integer, type Term } from '../rdf/term.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { TermValues } from '../services/term-values.js';
import type { Row } from '../store/store.js';
import { absenceOf } from './annotations.js';
import type { Phenotype } from './evidence.js';
import type { Evolution } from './evolution.js';
import { selectAnnotations, type Holding } from './selection.js';
import { Taxonomy, type Clade } from './taxonomy.js';

/** How many taxa with results are in a clade, and how many of those have each mark. */
interface Tally<Mark> {
  taxa: number;
  readonly marks: Map<Mark, number>;
}

/** Hangs the taxa that have results on the taxonomy, and opens as much of it as there is room for. */
export class TaxonTree<Mark> {
  private readonly taxonomy: Taxonomy;
  private readonly tallies = new Map<Clade, Tally<Mark>>();
  private readonly root: Clade | undefined;
  private readonly unplaced: readonly Clade[];
  private readonly opened = new Set<Clade>();

  constructor(
    links: Links,
    private readonly values: TermValues,
    private readonly marks: ReadonlyMap<Term, readonly Mark[]>,
  ) {
    this.taxonomy = new Taxonomy(links, marks.keys());
    for (const clade of this.taxonomy.fromTheLeaves()) {
      const tally = { taxa: Number(marks.has(clade.taxon)), marks: new Map<Mark, number>() };
      for (const mark of marks.get(clade.taxon) ?? []) tally.marks.set(mark, 1);
      for (const below of clade.children.map((child) => this.tallies.get(child)!)) {
        tally.taxa += below.taxa;
        for (const [mark, count] of below.marks)
          tally.marks.set(mark, (tally.marks.get(mark) ?? 0) + count);
      }
      this.tallies.set(clade, tally);
    }
    [this.root, ...this.unplaced] = this.largestFirst(this.taxonomy.tops).map(this.fork);
    if (this.root) this.opened.add(this.root);
  }

  /** Opens the largest branches until about so many are shown. */
  *openLargest(nodes: number): Work<void> {
    const closed = this.root ? this.branches(this.root) : [];
    for (let room = nodes - closed.length - 1; ;) {
      yield;
      let largest: Clade | undefined;
      for (const clade of closed) {
        const fits = clade.children.length > 0 && clade.children.length <= room;
        if (fits && (!largest || this.sizeOf(clade) > this.sizeOf(largest))) largest = clade;
      }
      if (!largest) break;
      this.opened.add(largest);
      closed.splice(closed.indexOf(largest), 1, ...this.branches(largest));
      room -= largest.children.length;
    }
  }

  /** Opens these taxa and the way to them, the largest first, until `most` branches are open. */
  openTo(taxa: readonly Term[], most: number): void {
    for (const target of this.largestFirst(taxa.flatMap((one) => this.taxonomy.get(one) ?? []))) {
      const way: Clade[] = [];
      for (let clade: Clade | undefined = target; clade; clade = clade.parent)
        if (!this.opened.has(clade) && this.fork(clade) === clade) way.push(clade);
      if (this.opened.size + way.length <= most) for (const clade of way) this.opened.add(clade);
    }
  }

  /** Each branch that is shown, followed by those below it. `describe` gives its rows' own variables. */
  *rows(describe: (taxon: Term, marks: ReadonlyMap<Mark, number>) => Row[]): Work<Row[]> {
    const rows: Row[] = this.unplaced.map(({ taxon }) => ({ unplaced: taxon }));
    const left: [Clade, parent: Term | undefined, level: number][] = this.root
      ? [[this.root, undefined, 0]]
      : [];
    for (let position = 0; left.length > 0; position++) {
      const [clade, parent, level] = left.pop()!;
      const { taxa, marks } = this.tallies.get(clade)!;
      const node = {
        position: integer(position),
        node: clade.taxon,
        parent,
        level: integer(level),
        taxa: integer(taxa),
        leaf: clade.children.length === 0 ? TRUE : FALSE,
      };
      for (const own of describe(clade.taxon, marks)) rows.push(Object.assign({}, node, own));
      for (const branch of this.opened.has(clade) ? this.branches(clade).reverse() : [])
        left.push([branch, clade.taxon, level + 1]);
      yield;
    }
    return rows;
  }

  /** A rank with one branch and no results of its own tells nothing. */
  private readonly fork = (clade: Clade): Clade => {
    let found = clade;
    while (found.children.length === 1 && !this.marks.has(found.taxon)) found = found.children[0]!;
    return found;
  };

  private branches({ children }: Clade): Clade[] {
    return children.map(this.fork).sort((a, b) => this.values.compare(a.taxon, b.taxon));
  }

  private sizeOf(clade: Clade): number {
    return this.tallies.get(clade)!.taxa;
  }

  private largestFirst(clades: readonly Clade[]): Clade[] {
    return clades.toSorted(
      (a, b) => this.sizeOf(b) - this.sizeOf(a) || this.values.compare(a.taxon, b.taxon),
    );
  }
}

/** Put before a quality, for the taxa that by it lack only kinds or parts of the entity. */
const PARTIAL = 'partial ';

/** The tree of the taxa that pass the filters of /phenotypes, marked with their qualities. */
export async function findTree(evolution: Evolution, lookup: Lookup): Promise<Found> {
  const holdings = await selectAnnotations(evolution.evidence, lookup);
  return { rows: await inTurns(treeRows(evolution, holdings, lookup), lookup.signal) };
}

function* treeRows(
  evolution: Evolution,
  holdings: readonly Holding[],
  { settings, slots }: Lookup,
): Work<Row[]> {
  const [entity] = slots.get('entity') ?? [];
  const scopes = new Map<Phenotype, boolean>();
  const isPartial = (phenotype: Phenotype): boolean =>
    entity !== undefined &&
    entry(scopes, phenotype, () => {
      const scope = absenceOf(evolution, phenotype, entity);
      return scope === 'kind' || scope === 'part';
    });
  const qualities = new Map<Term, Map<Term, boolean>>();
  for (const { holder, isTaxon, phenotypes } of holdings) {
    yield;
    if (!isTaxon) continue;
    const own = entry(qualities, holder, () => new Map());
    for (const one of phenotypes)
      own.set(one.quality, (own.get(one.quality) ?? true) && isPartial(one));
  }
  const marks = [...qualities].map(
    ([holder, own]) =>
      [
        holder,
        [...own].flatMap(([quality, is]) => (is ? [quality, PARTIAL + quality] : quality)),
      ] as const,
  );
  yield;
  const tree = new TaxonTree(evolution.links, evolution.values, new Map(marks));
  yield* tree.openLargest(Number(settings.get('nodes')));
  return yield* tree.rows((_, counts) =>
    [...counts]
      .filter(([quality]) => !quality.startsWith(PARTIAL))
      .map(([quality, count]) => {
        const partial = counts.get(PARTIAL + quality);
        return {
          quality,
          count: integer(count),
          rank: integer(-count),
          partial: partial === undefined ? undefined : integer(partial),
        };
      }),
  );
}
