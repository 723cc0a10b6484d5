import { literal, parseLiteral, textOf, type Term } from '../../rdf/term.js';
import { QueryError, type Row } from '../store.js';
import type { Asking } from './connection.js';
import type { Results } from './results.js';

/** A SELECT, in the two parts that let it stand inside another. */
export interface Select {
  readonly prologue: string;
  readonly body: string;
  /** Its own LIMIT, if it has one. */
  readonly limit?: number;
}

export type Fetch = (query: string, asking: Asking) => Promise<Results & { isCut: boolean }>;

/** An engine may stop at a number of rows, and need not say so. This tells when it has. */
export class WholeRows {
  /** It has given this many at once, so an answer with fewer was not cut. */
  private most = 1;

  constructor(private readonly fetch: Fetch) {}

  /** One request's results, and whether they are all that there are. */
  async once(
    { prologue, body, limit }: Select,
    asking: Asking,
  ): Promise<Results & { isWhole: boolean }> {
    const results = await this.fetch(prologue + body, asking);
    const { length } = results.rows;
    const isDoubtful = length !== limit && (results.isCut || (length > 1 && length >= this.most));
    const isWhole = !isDoubtful || (await this.count({ prologue, body }, asking)) <= length;
    this.most = isWhole ? Math.max(this.most, length) : length;
    return { ...results, isWhole };
  }

  /** All the distinct rows. Virtuoso gives only six digits of a double, so any is asked for again as text. */
  async all(select: Select, asking: Asking): Promise<Row[]> {
    const rows = await this.paged(select, asking);
    const [names, doubles] = [new Set<string>(), new Set<string>()];
    for (const row of rows)
      for (const name in row) (isInexact(row[name]) ? doubles : names).add(name);
    if (doubles.size === 0) return rows;
    const projection = [
      ...[...new Set([...names, ...doubles])].map((name) => `?${name}`),
      ...[...doubles].map((name) => `(STR(?${name}) AS ?${name}_text)`),
    ];
    const again = await this.paged(
      { ...select, body: `SELECT ${projection.join(' ')} WHERE { {\n${select.body}\n} }` },
      asking,
    );
    for (const row of again) {
      for (const name of doubles)
        if (isInexact(row[name]))
          Object.assign(row, {
            [name]: literal(textOf(row[`${name}_text`]!), parseLiteral(row[name]!).datatype),
          });
    }
    return again;
  }

  /** In pages, if need be. They are whole if there are as many as the engine counts. */
  private async paged(select: Select, asking: Asking): Promise<Row[]> {
    const { rows, variables, isWhole } = await this.once(select, asking);
    if (isWhole) return rows;
    const names = variables.map((name) => `?${name}`).join(' ');
    const distinct = `SELECT DISTINCT ${names} WHERE { {\n${select.body}\n} }`;
    const count = await this.count({ ...select, body: distinct }, asking);
    // Sorting is slow, and most engines keep to one order without it. Virtuoso allows no large
    // OFFSET beside an ORDER BY, so that goes inside.
    for (const paged of [distinct, `SELECT ${names} WHERE { { ${distinct} ORDER BY ${names} } }`]) {
      const found = new Map<string, Row>();
      for (let offset = 0; offset < count; offset += rows.length) {
        const page = await this.fetch(
          `${select.prologue}${paged} OFFSET ${offset} LIMIT ${rows.length}`,
          asking,
        );
        for (const row of page.rows) found.set(variables.map((name) => row[name]).join('\n'), row);
      }
      if (found.size === count) return [...found.values()];
    }
    throw new QueryError(
      'engine',
      `The SPARQL engine gives only ${rows.length} rows at a time, and its pages do not add up to the ${count} that it counts. Raise its limit.`,
    );
  }

  private async count({ prologue, body }: Select, asking: Asking): Promise<number> {
    const { rows } = await this.fetch(
      `${prologue}SELECT (COUNT(*) AS ?phenokb_rows) WHERE { {\n${body}\n} }`,
      asking,
    );
    const count = Number(textOf(rows[0]?.phenokb_rows ?? '"none"'));
    if (Number.isNaN(count))
      throw new QueryError('engine', 'The SPARQL engine does not count the rows of a query.');
    return count;
  }
}

/** Whether it is a double or a float. */
function isInexact(term: Term | undefined): boolean {
  return term !== undefined && /#(?:double|float)>$/.test(term);
}
