import { parseComposition, type Composition } from '../rdf/composition.js';
import { BrokenFileError, quote, type Problem } from './problem.js';
import { readTable, type Delimiter, type TableRow } from './table.js';
import type { Bytes } from './text.js';

/** A structure as one taxon has it. */
export interface Homolog {
  readonly entity: Composition;
  readonly taxon: string;
}

export interface Homology {
  readonly line: number;
  readonly sides: readonly [Homolog, Homolog];
  /** Whether the source says that the two are not homologous. */
  readonly isNegated: boolean;
  readonly publication?: string;
  readonly evidence?: string;
  readonly date?: string;
}

export interface HomologyTable {
  readonly homologies: Homology[];
  readonly problems: Problem[];
}

const REQUIRED = ['Entity 1 ID', 'Taxon 1 ID', 'Entity 2 ID', 'Taxon 2 ID'] as const;
const OPTIONAL = ['Publication', 'Evidence ID', 'Date Created'] as const;
/** These only repeat what the ontologies say. */
const NAMES = ['Entity 1 Name', 'Taxon 1 Name', 'Entity 2 Name', 'Taxon 2 Name', 'Evidence Name'];

type Heading = (typeof REQUIRED)[number] | (typeof OPTIONAL)[number];

const plain = (heading: string): string => heading.toLowerCase().replace(/[\s_.-]+/g, '');

/** Reads a table of homologies. Columns are known by their headings, in any order and case. */
export async function readHomologies(bytes: Bytes, delimiter: Delimiter): Promise<HomologyTable> {
  const table: HomologyTable = { homologies: [], problems: [] };
  let headings: string[] | undefined;
  for await (const row of readTable(bytes, delimiter)) {
    if (headings) readRow(row, headings, table);
    else if (row.cells.some((cell) => /^entity[12]id$/.test(plain(cell))))
      headings = readHeadings(row, table);
  }
  if (!headings) throw new BrokenFileError(`No row has the heading "${REQUIRED[0]}".`, 1);
  return table;
}

function readHeadings({ line, cells }: TableRow, { problems }: HomologyTable): string[] {
  const headings = cells.map(plain);
  for (const heading of [...REQUIRED, ...OPTIONAL]) {
    const count = headings.filter((found) => found === plain(heading)).length;
    if (count > 1) throw new BrokenFileError(`There is more than one column "${heading}".`, line);
    if (count === 0 && REQUIRED.some((required) => required === heading)) {
      throw new BrokenFileError(
        `There is no column "${heading}". A homology table needs ${REQUIRED.join(', ')}.`,
        line,
      );
    }
  }
  const known = [...REQUIRED, ...OPTIONAL, ...NAMES].map(plain);
  for (const cell of cells.filter((heading) => heading && !known.includes(plain(heading)))) {
    problems.push({
      kind: 'unsupported-content',
      line,
      message: `The column ${quote(cell)} is not loaded.`,
    });
  }
  return headings;
}

function readRow(
  { line, cells }: TableRow,
  headings: readonly string[],
  table: HomologyTable,
): void {
  const cell = (heading: Heading): string | undefined =>
    cells[headings.indexOf(plain(heading))] || undefined;
  const refuse = (kind: Problem['kind'], reason: string): void => {
    table.problems.push({
      kind,
      line,
      message: `The homology on line ${line} is not loaded: ${reason}.`,
    });
  };

  if (cells.some((text, column) => text && !headings[column]))
    return refuse('bad-value', 'it has a cell under no heading');
  const missing = REQUIRED.find((heading) => !cell(heading));
  if (missing)
    return refuse(
      missing.startsWith('Taxon') ? 'missing-taxon' : 'missing-entity',
      `its "${missing}" is empty`,
    );
  const isId = (text: string | undefined): boolean =>
    text === undefined ||
    (!/\s/.test(text) && text.slice(1, -1).includes(':') && Boolean(parseComposition(text)));
  const wrong = [...REQUIRED, 'Evidence ID' as const].find((heading) => !isId(cell(heading)));
  if (wrong) return refuse('bad-value', `its "${wrong}", ${quote(cell(wrong)!)}, is not an id`);

  const side = (n: 1 | 2): Homolog => ({
    entity: parseComposition(cell(`Entity ${n} ID`)!)!,
    taxon: cell(`Taxon ${n} ID`)!,
  });
  const publication = cell('Publication');
  table.homologies.push({
    line,
    sides: [side(1), side(2)],
    // The table has no column for it, so curators put this mark before the citation.
    isNegated: /^not[ _]homologous[ _]to\b/i.test(publication ?? ''),
    publication,
    evidence: cell('Evidence ID'),
    date: cell('Date Created'),
  });
}
