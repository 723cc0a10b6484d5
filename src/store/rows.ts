import { atOnce, type Work } from '../platform/turns.js';
import { literal, type Term } from '../rdf/term.js';
import { xsd } from '../rdf/vocabulary.js';
import type { Row } from './store.js';

const LINE_END = 0x0a;

/**
 * Reads SPARQL's TSV results, the quickest form to get out of the engine and to take apart. Each line
 * is decoded alone, since a term holds on to the text that it was cut from, and one letter beyond
 * Latin-1 doubles the size of that.
 */
export function* readRows(tsv: Uint8Array): Work<Row[]> {
  const bytes = Buffer.from(tsv.buffer, tsv.byteOffset, tsv.length);
  let start = bytes.indexOf(LINE_END) + 1;
  const headings = bytes.toString('utf8', 0, start - 1).split('\t');
  const variables = headings.map((heading) => heading.slice(1));
  const rows: Row[] = [];
  for (let end; (end = bytes.indexOf(LINE_END, start)) >= 0; start = end + 1) {
    const line = bytes.toString('utf8', start, end);
    const row: Record<string, Term> = {};
    // Most cells of a wide answer are empty, and `split` would make a list of them all.
    for (let at = 0, column = 0; at < line.length; at++, column++) {
      if (line[at] === '\t') continue;
      const next = line.indexOf('\t', at);
      const cell = line.slice(at, (at = next < 0 ? line.length : next));
      row[variables[column]!] = termOf(cell);
    }
    if (rows.push(row) % 1000 === 0) yield;
  }
  return rows;
}

export function parseRows(tsv: string): Row[] {
  return atOnce(readRows(Buffer.from(tsv)));
}

function termOf(cell: string): Term {
  if (cell.startsWith('<')) return cell.slice(1, -1);
  if (cell.startsWith('"') || cell.startsWith('_:')) return cell;
  if (cell === 'true' || cell === 'false') return literal(cell, xsd.boolean);
  if (/e/i.test(cell)) return literal(cell, xsd.double);
  return literal(cell, cell.includes('.') ? xsd.decimal : xsd.integer);
}
