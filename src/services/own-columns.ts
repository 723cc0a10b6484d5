import { PhenokbError } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { integer, literal, type Term } from '../rdf/term.js';
import { contentsOf } from '../store/sparql/algebra.js';
import { readQuery } from '../store/sparql/reading.js';
import { queryText, type NamedQuery } from './named-queries.js';
import type { Parameter } from './query-header.js';
import { tuple } from './query-template.js';

/** The variables that a service selects. It is parsed with no optional parameter, with each, and with all. */
export function columnsOf(query: NamedQuery): string[] {
  const parameters = Object.entries(query.parameters);
  const always = parameters.flatMap(([name, { required, default: value }]): [string, string][] =>
    required || value !== undefined ? [[name, value ?? 'true']] : [],
  );
  const each = parameters.flatMap(([name, { words = ['true'], type }]) =>
    [...words, ...(type === 'boolean' ? ['false'] : [])].map((word): [string, string] => [
      name,
      word,
    ]),
  );
  const cases = [[], ...each.map((one) => [one]), each.toReversed()];
  return [...new Set(cases.flatMap((given) => columnsFor(query, new Map([...always, ...given]))))];
}

function columnsFor(query: NamedQuery, settings: ReadonlyMap<string, string>): string[] {
  const slots = new Map(
    [...settings.keys()].map((name) => [name, [sampleOf(query.parameters[name]!)]]),
  );
  const text = queryText(query, settings, slots, 'http://base.example/');
  const lines = query.template.linesFor(settings);
  const placeOfLine = (line: number): string =>
    lines[Math.min(line + lines.length - text.split('\n').length, lines.length - 1)]?.at ??
    query.ownFile!;
  try {
    const { form, solutions } = readQuery(text, 'http://base.example/');
    if (form !== 'select') throw new Error('A service must be a SELECT.');
    if (contentsOf(solutions).patterns.some(({ kind }) => kind === 'service'))
      throw new Error('A service cannot use SERVICE.');
    return solutions.columns.map(({ variable }) => variable.slice(1));
  } catch (error) {
    const position = error instanceof QueryError ? error.position : undefined;
    const at = position ? placeOfLine(position.line) : (lines[0]?.at ?? query.ownFile);
    throw new PhenokbError(
      `${at}: ${(error as Error).message.replace(/ at line \d+, column \d+/, '')}`,
    );
  }
}

function sampleOf({ type }: Parameter): Term {
  if (type === 'reference') return tuple(...Array<undefined>(5).fill(undefined));
  if (type === 'count') return integer(1);
  return ['text', 'boolean', 'choice', 'language', 'json', 'profile'].includes(type)
    ? literal('')
    : 'urn:sample';
}
