import { prefixOf } from '../rdf/prefixes.js';
import { literal } from '../rdf/term.js';
import type { Row } from '../store/store.js';
import type { Entry } from './entry.js';

/** Which terms annotations use as taxa, and which as entities. No prefix has a role but by use. */
export class Roles {
  /** The taxa that have thousands of annotations, with those below them. */
  private readonly large: ReadonlySet<Entry>;
  private readonly taxa: ReadonlySet<Entry>;
  private readonly entities: ReadonlySet<Entry>;
  private readonly taxonPrefixes: ReadonlySet<string | undefined>;
  private readonly entityPrefixes: ReadonlySet<string | undefined>;

  constructor(rows: readonly Row[], entryOf: (iri: string) => Entry | undefined) {
    const having = (role: string): Set<Entry> =>
      new Set(rows.flatMap((row) => (row.role === role && entryOf(row.term!)) || []));
    const prefixesOf = (items: Iterable<Entry>): string[] =>
      [...items].flatMap(({ id }) => prefixOf(id) ?? []);
    this.large = having(literal('large'));
    this.taxa = having(literal('taxon'));
    this.entities = having(literal('entity'));
    this.entityPrefixes = new Set(prefixesOf(this.entities));
    this.taxonPrefixes = new Set(
      prefixesOf(this.taxa).filter((prefix) => !this.entityPrefixes.has(prefix)),
    );
  }

  /** A term is a taxon if annotations use it as one, or use only taxa with its prefix. */
  isTaxon(item: Entry): boolean {
    return this.taxa.has(item) || this.taxonPrefixes.has(prefixOf(item.id));
  }

  isOfEntities({ id }: Entry): boolean {
    return this.entityPrefixes.has(prefixOf(id));
  }

  /** 0 if no annotation uses it, 2 if thousands do, and else 1. A taxon counts those below it. */
  useOf(item: Entry): number {
    return this.large.has(item) ? 2 : Number(this.taxa.has(item) || this.entities.has(item));
  }
}
