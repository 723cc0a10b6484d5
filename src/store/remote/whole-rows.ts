import { QueryError } from '../../platform/query-error.js';
import { literal, parseLiteral, textOf, type Term } from '../../rdf/term.js';
import type { Row } from '../store.js';
import type { Asking, Connection } from './connection.js';
import { RESULTS_JSON, readResults, type Results } from './results.js';

/** A SELECT, in the two parts that let it stand inside another. */
export interface Select {
  readonly prologue: string;
  readonly body: string;
  /** Its own LIMIT, if it has one. */
  readonly limit?: number;
  /** Whether an OFFSET can be written after it as it stands. */
  readonly takesSlice?: boolean;
}

export type Fetch = (query: string, asking: Asking) => Promise<Results & { isCut: boolean }>;

/** An engine may stop at a number of rows, and need not say so. This tells when it has. */
export class WholeRows {
  /** It has given this many at once, so an answer with fewer was not cut. */
  private most = 1;
  private cutAt = Infinity;

  constructor(private readonly fetch: Fetch) {}

  /** Whether this many results may be only a part, where there is no way to ask for the next. */
  mayBeCut(length: number): boolean {
    return length >= this.cutAt;
  }

  /** One request's results, and whether they are all that there are. */
  async once(
    { prologue, body, limit, takesSlice }: Select,
    asking: Asking,
  ): Promise<Results & { isWhole: boolean }> {
    const results = await this.fetch(prologue + body, asking);
    const { length } = results.rows;
    const isDoubtful = length !== limit && (results.isCut || (length > 1 && length >= this.most));
    const next = `${prologue}${takesSlice ? body : `SELECT * WHERE { {\n${body}\n} }`}\nOFFSET ${length} LIMIT 1`;
    const isWhole = !isDoubtful || (await this.fetch(next, asking)).rows.length === 0;
    if (!isWhole) this.cutAt = length;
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
      { ...select, body: distinctOf(projection.join(' '), select) },
      asking,
    );
    for (const row of again) {
      for (const name of doubles)
        if (isInexact(row[name]))
          Object.assign(row, {
            [name]: literal(plain(textOf(row[`${name}_text`]!)), parseLiteral(row[name]!).datatype),
          });
    }
    return again;
  }

  /** In pages, if need be. An engine whose order changes between them gives some row twice, which shows. */
  private async paged(select: Select, asking: Asking): Promise<Row[]> {
    const { rows, variables, isWhole } = await this.once(select, asking);
    if (isWhole) return rows;
    const names = variables.map((name) => `?${name}`).join(' ');
    const distinct = distinctOf(names, select);
    // Sorting is slow, and most engines keep to one order without it. Virtuoso allows no large
    // OFFSET beside an ORDER BY, so that goes inside.
    for (const paged of [distinct, `SELECT ${names} WHERE { { ${distinct} ORDER BY ${names} } }`]) {
      const found = new Map<string, Row>();
      for (let offset = 0; found.size === offset;) {
        const page = await this.fetch(
          `${select.prologue}${paged} OFFSET ${offset} LIMIT ${rows.length}`,
          asking,
        );
        if (page.rows.length === 0) return [...found.values()];
        for (const row of page.rows) found.set(variables.map((name) => row[name]).join('\n'), row);
        offset += page.rows.length;
      }
    }
    throw new QueryError(
      'engine',
      `The SPARQL engine gives only ${rows.length} rows at a time, and its pages overlap. Raise its limit.`,
    );
  }
}

/** For rows as the engine has them. */
export function wholeRowsOf(connection: Connection): WholeRows {
  return new WholeRows(async (query, asking) => {
    const { text, isCut } = await connection.ask(query, RESULTS_JSON, asking);
    return { ...readResults(text), isCut };
  });
}

/** With no exponent, as the embedded store writes it. */
function plain(number: string): string {
  if (!/\de/i.test(number)) return number;
  return Number(number).toLocaleString('en-US', {
    useGrouping: false,
    maximumSignificantDigits: 21,
  });
}

/** Whether it is a double or a float. */
function isInexact(term: Term | undefined): boolean {
  return term !== undefined && /#(?:double|float)>$/.test(term);
}

/** Virtuoso allows only 20 variables in a DISTINCT that is inside another query. */
function distinctOf(projection: string, { body }: Select): string {
  return `SELECT DISTINCT ${projection} WHERE { {\n${body.replace(/^SELECT DISTINCT/, 'SELECT')}\n} }`;
}
