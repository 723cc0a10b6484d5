import { prefixOf } from '../rdf/prefixes.js';
import { BrokenFileError, quote, type Problem } from './problem.js';
import { readTable, type Delimiter, type TableRow } from './table.js';
import type { Bytes } from './text.js';

/** One row that gives a disease or a gene a term of a phenotype ontology. */
export interface Association {
  readonly line: number;
  readonly subject: string;
  readonly name: string | undefined;
  readonly term: string;
  /** A mode of inheritance, a clinical course or a modifier is `other`. */
  readonly kind: 'present' | 'absent' | 'other';
  /** For a gene, the disease through which it has the term. */
  readonly disease?: string;
}

export interface HpoTable {
  subjects: 'disease' | 'gene';
  version?: string;
  readonly associations: Association[];
  readonly problems: Problem[];
}

/** Each column's headings, in the layouts of 2023 and of today, without case or punctuation. */
const HEADINGS = {
  gene: ['entrezgeneid', 'ncbigeneid'],
  disease: ['databaseid', 'diseaseid', 'diseaseidforlink'],
  name: ['diseasename', 'entrezgenesymbol', 'genesymbol'],
  term: ['hpoid', 'hpotermid'],
  qualifier: ['qualifier'],
  aspect: ['aspect'],
};

type Columns = Record<keyof typeof HEADINGS, number>;

/** Where each column is, if these cells are the headings of such a table. */
export function hpoColumns(cells: readonly string[]): Columns | undefined {
  // One layout has its headings in a comment, with "<tab>" between them.
  const headings = cells
    .flatMap((cell) => cell.replace(/^#(format:)?/i, '').split(/<tab>/i))
    .map((cell) => cell.toLowerCase().replace(/[^a-z]/g, ''));
  const pairs = Object.entries(HEADINGS).map(([column, names]) => [
    column,
    headings.findIndex((heading) => names.includes(heading)),
  ]);
  const columns = Object.fromEntries(pairs) as Columns;
  return columns.term >= 0 && (columns.gene >= 0 || columns.disease >= 0) ? columns : undefined;
}

/** Reads phenotype.hpoa or genes_to_phenotype. */
export async function readHpo(bytes: Bytes, delimiter: Delimiter): Promise<HpoTable> {
  const table: HpoTable = { subjects: 'disease', associations: [], problems: [] };
  let columns: Columns | undefined;
  for await (const row of readTable(bytes, delimiter)) {
    if (!columns) {
      table.version ??= /^#(?:date|version): *(\S+)/i.exec(row.cells[0]!)?.[1];
      columns = hpoColumns(row.cells);
      if (columns && columns.gene >= 0) table.subjects = 'gene';
    } else if (!row.cells[0]!.startsWith('#')) readRow(row, columns, table);
  }
  if (!columns) throw new BrokenFileError('No row has the headings of an HPO annotation file.', 1);
  return table;
}

function readRow({ line, cells }: TableRow, columns: Columns, table: HpoTable): void {
  const cell = (column: keyof Columns): string =>
    cells[columns[column]] === '-' ? '' : (cells[columns[column]] ?? '');
  // A data frame with an empty cell in a column of numbers saves 8192 as 8192.0.
  const subject =
    table.subjects === 'gene'
      ? cell('gene').replace(/^(\d+)(?:\.0)?$/, 'NCBIGene:$1')
      : cell('disease');
  const disease = (table.subjects === 'gene' && cell('disease')) || undefined;
  const [term, qualifier] = [cell('term'), cell('qualifier').toUpperCase()];
  const wrong = [subject, term, disease].find(
    (id) => id !== undefined && (/\s/.test(id) || !prefixOf(id)),
  );
  if (wrong !== undefined || !['', 'NOT'].includes(qualifier)) {
    const fault =
      wrong === undefined
        ? `its qualifier ${quote(qualifier)} is not NOT`
        : `${quote(wrong)} is not an id`;
    return void table.problems.push({
      kind: 'bad-value',
      line,
      message: `The row that starts ${quote(cells.slice(0, 2).join(' '))} is not loaded: ${fault}.`,
    });
  }
  const kind = qualifier
    ? 'absent'
    : ['', 'P'].includes(cell('aspect').toUpperCase())
      ? 'present'
      : 'other';
  table.associations.push({ line, subject, name: cell('name') || undefined, term, kind, disease });
}
