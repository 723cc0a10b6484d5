import { atOnce, type Work } from '../platform/turns.js';
import { literal, type Term } from '../rdf/term.js';
import { xsd } from '../rdf/vocabulary.js';
import type { Row } from './store.js';

/** Reads SPARQL's TSV results, the quickest form to get out of the engine and to take apart. */
export function* readRows(tsv: string): Work<Row[]> {
  let start = tsv.indexOf('\n') + 1;
  const variables = tsv
    .slice(0, start - 1)
    .split('\t')
    .map((heading) => heading.slice(1));
  const rows: Row[] = [];
  for (let end; (end = tsv.indexOf('\n', start)) >= 0; start = end + 1) {
    const row: Record<string, Term> = {};
    tsv
      .slice(start, end)
      .split('\t')
      .forEach((cell, index) => {
        if (cell !== '') row[variables[index]!] = termOf(cell);
      });
    if (rows.push(row) % 1000 === 0) yield;
  }
  return rows;
}

export function parseRows(tsv: string): Row[] {
  return atOnce(readRows(tsv));
}

function termOf(cell: string): Term {
  if (cell.startsWith('<')) return cell.slice(1, -1);
  if (cell.startsWith('"') || cell.startsWith('_:')) return cell;
  if (cell === 'true' || cell === 'false') return literal(cell, xsd.boolean);
  if (/e/i.test(cell)) return literal(cell, xsd.double);
  return literal(cell, cell.includes('.') ? xsd.decimal : xsd.integer);
}
