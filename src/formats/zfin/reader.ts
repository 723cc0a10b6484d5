import type { Composition } from '../../rdf/composition.js';
import { prefixOf, usualSpelling } from '../../rdf/prefixes.js';
import { BrokenFileError, quote, type Problem, type ProblemKind } from '../problem.js';
import { readTable, type Delimiter, type TableRow } from '../table.js';
import type { Bytes } from '../text.js';
import { LAYOUTS, fits, type Layout, type PhenotypeColumns, type TermColumns } from './layouts.js';

/** One row that says a genotype shows a phenotype. Every id is a CURIE. */
export interface Observation {
  readonly line: number;
  readonly genotype: string;
  readonly entity: Composition;
  readonly quality: Composition;
  readonly relatedEntity?: Composition;
  readonly tag: string;
  readonly startStage?: string;
  readonly endStage?: string;
  readonly environment?: string;
  readonly publication: string;
  readonly figure?: string;
}

export interface ZfinTable {
  /** Every genotype, with the genes that it is known to affect. */
  readonly genotypes: Map<string, Set<string>>;
  /** By id: what the table calls each gene, genotype, stage and term. */
  readonly names: Map<string, string>;
  readonly observations: Observation[];
  readonly problems: Problem[];
}

const TAGS = ['abnormal', 'normal', 'absent', 'ameliorated', 'exacerbated'];

class RowFault extends Error {
  constructor(
    readonly kind: ProblemKind,
    message: string,
  ) {
    super(message);
  }
}

/** Reads any of ZFIN's layouts, telling which from the first row that fits one. */
export async function readZfin(bytes: Bytes, delimiter: Delimiter): Promise<ZfinTable> {
  const before: TableRow[] = [];
  let reader: RowReader | undefined;
  for await (const row of readTable(bytes, delimiter)) {
    const layout = reader ? undefined : LAYOUTS.find((candidate) => fits(candidate, row.cells));
    if (layout) reader = new RowReader(layout);
    if (reader) reader.read(row);
    else before.push(row);
  }
  if (!reader) {
    const known = LAYOUTS.map(({ name }) => name).join(', ');
    throw new BrokenFileError(
      `No row has the columns of a ZFIN file that phenokb reads: ${known}.`,
      1,
    );
  }
  // ZFIN's web site puts a date and headings above the rows. They have no ids, even damaged ones.
  for (const row of before)
    if (row.cells.some((cell) => /^ZDB\b.*\d/i.test(cell))) reader.read(row);
  return reader.table;
}

class RowReader {
  readonly table: ZfinTable;
  private cells: readonly string[] = [];

  constructor(private readonly layout: Layout) {
    this.table = { genotypes: new Map(), names: new Map(), observations: [], problems: [] };
  }

  read({ line, cells }: TableRow): void {
    const { layout, table } = this;
    this.cells = cells;
    try {
      if (!fits(layout, cells)) {
        const [column, prefix] = layout.sign;
        const needs = `a genotype's id in column ${layout.genotype + 1} and a ${prefix}… id in column ${column + 1}`;
        throw new RowFault('bad-value', `the layout of ${layout.name} has ${needs}`);
      }
      const genotype = this.id(layout.genotype, layout.genotype + 1)!;
      const gene = layout.gene === undefined ? undefined : this.id(layout.gene, layout.gene - 1);
      const genes = table.genotypes.get(genotype) ?? new Set();
      // For a transgenic line, the gene's columns may hold the construct.
      table.genotypes.set(genotype, gene && !gene.includes('CONSTRCT') ? genes.add(gene) : genes);
      if (layout.phenotype) this.readObservation(layout.phenotype, genotype, line);
    } catch (error) {
      if (!(error instanceof RowFault)) throw error;
      const message = `The row that starts ${quote(cells.slice(0, 2).join(' '))} is not loaded: ${error.message}.`;
      table.problems.push({ kind: error.kind, line, message });
    }
  }

  private readObservation(columns: PhenotypeColumns, genotype: string, line: number): void {
    const tag = this.cells[columns.tag]!.toLowerCase();
    if (!TAGS.includes(tag))
      throw new RowFault('bad-value', `its tag ${quote(tag)} is none of ${TAGS.join(', ')}`);
    if (tag === 'normal') {
      const message = 'A row tagged "normal" is no phenotype, and is not loaded.';
      return void this.table.problems.push({ kind: 'normal-row', line, message });
    }

    const entity = this.term(columns.entity);
    const quality = this.id(columns.quality, columns.quality + 1);
    if (!entity) throw new RowFault('missing-entity', 'it has no entity');
    if (!quality) throw new RowFault('missing-quality', 'it has no quality');
    const stage = (column: number): string | undefined =>
      this.id(column, columns.hasStageNames ? column + 1 : undefined);
    this.table.observations.push({
      line,
      genotype,
      entity,
      quality: { genus: quality, qualifiers: [] },
      relatedEntity: this.term(columns.relatedEntity),
      tag,
      startStage: stage(columns.startStage),
      endStage: stage(columns.endStage),
      environment: this.id(columns.environment),
      publication: this.id(columns.publication)!,
      figure: columns.figure === undefined ? undefined : this.id(columns.figure),
    });
  }

  private term(columns: TermColumns): Composition | undefined {
    const subterm = this.id(columns.subterm, columns.subterm + 1);
    const superterm = this.id(columns.superterm, columns.superterm + 1);
    if (!subterm) return superterm === undefined ? undefined : { genus: superterm, qualifiers: [] };
    const relation =
      columns.relation === undefined ? 'part_of' : this.id(columns.relation, columns.relation + 1);
    if (!superterm || !relation) {
      throw new RowFault(
        'incomplete-composition',
        `the subterm ${subterm} has no ${relation ? 'superterm' : 'relation'}`,
      );
    }
    return {
      genus: subterm,
      qualifiers: [{ relation, filler: { genus: superterm, qualifiers: [] } }],
    };
  }

  /** The id in a column, if there is one. Its name is noted. */
  private id(column: number, nameColumn?: number): string | undefined {
    const text = this.cells[column];
    if (!text) return undefined;
    const id = usualSpelling(text);
    if (/\s/.test(id) || !prefixOf(id))
      throw new RowFault('bad-value', `column ${column + 1} should hold an id, not ${quote(text)}`);
    const name = nameColumn === undefined ? undefined : this.cells[nameColumn];
    if (name && !this.table.names.has(id)) this.table.names.set(id, name);
    return id;
  }
}
