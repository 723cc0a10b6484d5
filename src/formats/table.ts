import { Readable, pipeline } from 'node:stream';
import { CsvError, parse, type Options } from 'csv-parse';
import { BrokenFileError } from './problem.js';
import { CONTROL, decodeText, splitLines, type Bytes } from './text.js';

export type Delimiter = '\t' | ',' | ';';

export interface TableRow {
  readonly line: number;
  /** Without blanks round them. */
  readonly cells: readonly string[];
}

/**
 * The rows of a table that are not blank. Quotes are read as a spreadsheet writes them, and where
 * they cannot be so meant, as in a raw cell `"upper part" // Fink 1981`, they are text.
 */
export async function* readTable(bytes: Bytes, delimiter: Delimiter): AsyncGenerator<TableRow> {
  // Lines are counted as they are parsed, since an error drops the rows that wait to be read.
  let line = 1;
  const options: Options<TableRow, string[]> = {
    delimiter,
    record_delimiter: '\n',
    relax_quotes: true,
    relax_column_count: true,
    on_record: (record) => {
      const broken = record.filter((cell) => cell.includes('\n'));
      // A cell may have several lines, but one that has tabs too has lost its closing quote.
      if (broken.some((cell) => cell.includes('\t'))) throw unclosed(line);
      const row = { line, cells: record.map((cell) => cell.replace(CONTROL, ' ').trim()) };
      line += broken.reduce((sum, cell) => sum + cell.split('\n').length - 1, 1);
      return row.cells.some(Boolean) ? row : null;
    },
  };
  // csv-parse's types let `on_record` change a record's type only if columns are named.
  const parser = parse(options as unknown as Options);
  try {
    // The reader of the last stream sees any error, so the callback has nothing to do.
    yield* pipeline(Readable.from(withLineFeeds(bytes)), parser, () => {});
  } catch (error) {
    throw error instanceof CsvError ? unclosed(line) : error;
  }
}

async function* withLineFeeds(bytes: Bytes): AsyncGenerator<string> {
  for await (const lines of splitLines(decodeText(bytes)))
    if (lines.length > 0) yield `${lines.join('\n')}\n`;
}

function unclosed(line: number): BrokenFileError {
  return new BrokenFileError(
    'A cell in or after this row opens with a quote that is not closed.',
    line,
  );
}
