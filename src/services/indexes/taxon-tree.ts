import { append, entry } from '../../collections.js';
import { FALSE, TRUE, integer, type Term } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import type { Row } from '../../store/store.js';
import type { TermValues } from '../term-values.js';
import type { Found, Index, Lookup } from './index.js';
import type { Links } from './links.js';

/** A taxon that is, or is above, a taxon with results. */
interface Clade {
  readonly taxon: Term;
  readonly children: Clade[];
  /** How many taxa with results are in it, and how many of those have each quality. */
  taxa: number;
  readonly marks: Map<Term, number>;
}

/** Hangs the taxa that have results on the taxonomy. */
export class TaxonTree implements Index {
  constructor(
    private readonly links: () => Promise<Links>,
    private readonly values: TermValues,
  ) {}

  async find({ settings, select }: Lookup): Promise<Found> {
    const qualities = new Map<Term, Term[]>();
    for (const { holder, quality } of await select(new Map())) append(qualities, holder!, quality!);
    const tops = this.clades(await this.links(), qualities).sort(
      (a, b) => b.taxa - a.taxa || this.values.compare(a.taxon, b.taxon),
    );
    // A rank with one branch and no results of its own tells nothing.
    const fork = (clade: Clade): Clade =>
      clade.children.length === 1 && !qualities.has(clade.taxon) ? fork(clade.children[0]!) : clade;
    const branches = (clade: Clade): Clade[] =>
      clade.children.map(fork).sort((a, b) => this.values.compare(a.taxon, b.taxon));
    const [root, ...unplaced] = tops.map(fork);
    if (!root) return { rows: [] };

    const open = new Set([root]);
    const closed = branches(root);
    for (let room = Number(settings.get('nodes')) - closed.length - 1; ;) {
      const [largest] = closed
        .filter(({ children }) => children.length > 0 && children.length <= room)
        .sort((a, b) => b.taxa - a.taxa);
      if (!largest) break;
      open.add(largest);
      closed.splice(closed.indexOf(largest), 1, ...branches(largest));
      room -= largest.children.length;
    }

    const rows: Row[] = unplaced.map(({ taxon }) => ({ unplaced: taxon }));
    let position = 0;
    (function list(clade: Clade, parent: Term | undefined, level: number): void {
      const node = {
        position: integer(position++),
        node: clade.taxon,
        parent,
        level: integer(level),
        taxa: integer(clade.taxa),
        leaf: clade.children.length === 0 ? TRUE : FALSE,
      };
      for (const [quality, count] of clade.marks)
        rows.push({ ...node, quality, count: integer(count), rank: integer(-count) });
      for (const branch of open.has(clade) ? branches(clade) : [])
        list(branch, clade.taxon, level + 1);
    })(root, undefined, 0);
    return { rows };
  }

  /** The top of each taxonomy. A taxon with several parents hangs from the first, so as to count once. */
  private clades(links: Links, qualities: ReadonlyMap<Term, readonly Term[]>): Clade[] {
    const all = new Map<Term, Clade>();
    const parents = new Map<Clade, Clade>();
    const tops: Clade[] = [];
    const open = new Set<Term>();
    function cladeOf(taxon: Term): Clade {
      return entry(all, taxon, () => {
        const clade = { taxon, children: [], taxa: 0, marks: new Map<Term, number>() };
        open.add(taxon);
        const [above] = links
          .from(taxon)
          .filter(
            ({ relation, target, isInferred }) =>
              relation === rdfs.subClassOf && !isInferred && !open.has(target),
          )
          .map(({ target }) => target)
          .sort();
        if (above !== undefined) parents.set(clade, cladeOf(above));
        open.delete(taxon);
        (parents.get(clade)?.children ?? tops).push(clade);
        return clade;
      });
    }
    for (const [holder, own] of qualities) {
      for (let clade: Clade | undefined = cladeOf(holder); clade; clade = parents.get(clade)) {
        clade.taxa++;
        for (const quality of own) clade.marks.set(quality, (clade.marks.get(quality) ?? 0) + 1);
      }
    }
    return tops;
  }
}
