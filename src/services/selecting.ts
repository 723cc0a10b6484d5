import { FALSE, TRUE, integer, type Term } from '../rdf/term.js';
import type { Row, Store } from '../store/store.js';
import type { Binding } from './binding.js';
import { ROW_BY_ROW, queryText, type NamedQuery } from './named-queries.js';

const TRUTHS = new Map<Term | undefined, Term>([
  [integer(0), FALSE],
  [integer(1), TRUE],
]);

/** Runs a named query, and gives the same rows on any store. */
export async function selectRows(
  { store, base }: { store: Store; base: string },
  query: NamedQuery,
  { settings: given, slots }: Binding,
  signal?: AbortSignal,
): Promise<Row[]> {
  const { split = '', booleans } = query;
  const { mostValues = Infinity } = store;
  const settings = store.joinsRowByRow ? new Map([...given, [ROW_BY_ROW, 'true']]) : given;
  const values = slots.get(split) ?? [];
  let rows: Row[] = [];
  for (let at = 0; at === 0 || at < values.length; at += mostValues) {
    const some =
      values.length > mostValues
        ? new Map([...slots, [split, values.slice(at, at + mostValues)]])
        : slots;
    rows = rows.concat(await store.select(queryText(query, settings, some, base), signal));
  }
  for (const name of booleans) {
    for (const row of rows)
      if (TRUTHS.has(row[name])) Object.assign(row, { [name]: TRUTHS.get(row[name]) });
  }
  return rows;
}
