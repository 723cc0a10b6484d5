import { CsvError, parse, type Options } from 'csv-parse/sync';
import { MAX_PIECE_LENGTH } from './limits.js';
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
  let line = 1;
  /** The lines of the row so far, which are several if a quoted cell has line breaks. */
  let held: string[] = [];
  let heldLength = 0;
  for await (const lines of splitLines(decodeText(bytes))) {
    for (const text of lines) {
      const isStillOpen = held.length > 0 && staysInQuotes(text, delimiter);
      held.push(text);
      heldLength += text.length + 1;
      if (held.length > 1 && heldLength > MAX_PIECE_LENGTH) throw unclosed(line);
      const record = isStillOpen ? undefined : cellsOf(held.join('\n'), delimiter);
      if (!record) continue;
      // A cell may have several lines, but one that has tabs too has lost its closing quote.
      if (record.some((cell) => cell.includes('\n') && cell.includes('\t'))) throw unclosed(line);
      const cells = record.map((cell) => cell.replace(CONTROL, ' ').trim());
      if (cells.some(Boolean)) yield { line, cells };
      line += held.length;
      held = [];
      heldLength = 0;
    }
  }
  if (held.length > 0) throw unclosed(line);
}

/** Whether a line that starts inside quotes also ends inside them. */
function staysInQuotes(text: string, delimiter: Delimiter): boolean {
  return !text.replaceAll('""', '').includes('"') || !cellsOf(`"_${text}`, delimiter);
}

/**
 * Undefined if the text ends inside quotes. csv-parse gets one row at a time, since in a stream it
 * makes an Error, at great cost, for each row that is not as long as the first.
 */
export function cellsOf(text: string, delimiter: Delimiter): string[] | undefined {
  if (!text.includes('"')) return text.split(delimiter);
  // Typed by hand, a table has blanks outside its quotes, as in `a, "b, c"`.
  const isPadded = delimiter !== '\t' && / "|" /.test(text);
  return (
    (isPadded ? parsed(text, { delimiter, trim: true }) : undefined) ??
    parsed(text, { delimiter, relax_quotes: true })
  );
}

function parsed(text: string, options: Options): string[] | undefined {
  try {
    return parse(text, { ...options, record_delimiter: '\n' })[0];
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function unclosed(line: number): BrokenFileError {
  return new BrokenFileError(
    'A cell in or after this row opens with a quote that is not closed.',
    line,
  );
}
