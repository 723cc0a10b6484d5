import { literal, type Term } from '../rdf/term.js';
import { xsd } from '../rdf/vocabulary.js';
import type { Row } from './store.js';

/** Reads SPARQL's TSV results, the quickest form to get out of the engine and to take apart. */
export function parseRows(tsv: string): Row[] {
  const lines = tsv.split('\n');
  const variables = lines[0]!.split('\t').map((heading) => heading.slice(1));
  return lines.slice(1, -1).map((line) => {
    const row: Record<string, Term> = {};
    line.split('\t').forEach((cell, index) => {
      if (cell !== '') row[variables[index]!] = termOf(cell);
    });
    return row;
  });
}

function termOf(cell: string): Term {
  if (cell.startsWith('<')) return cell.slice(1, -1);
  if (cell.startsWith('"') || cell.startsWith('_:')) return cell;
  if (cell === 'true' || cell === 'false') return literal(cell, xsd.boolean);
  if (/e/i.test(cell)) return literal(cell, xsd.double);
  return literal(cell, cell.includes('.') ? xsd.decimal : xsd.integer);
}
