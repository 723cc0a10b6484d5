import { FIELDS, pairsOf } from '../formats/statements/statement.js';
import { batchesOf } from '../platform/collections.js';
import { mintedId } from '../rdf/minted.js';
import { TRUE, integer, literal, type Term } from '../rdf/term.js';
import type { NamedQueries } from '../services/named-queries.js';
import { throwUnknown } from '../services/parameters.js';
import { RequestError } from '../services/request-error.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import type { Saved, Version } from './saved.js';

// Each of these gives what the journal holds as rows for a frame.

const A_BATCH = 1000;

function filters(queries: NamedQueries): [name: string, summary: string][] {
  return Object.entries(queries.get('statements')!.parameters).flatMap(([name, { summary }]) =>
    ['limit', 'offset', 'lang'].includes(name) ? [] : [[name, summary]],
  );
}

export async function findStatements(
  saved: Saved,
  queries: NamedQueries,
  lookup: Lookup,
): Promise<Found> {
  const iris = new Map(
    (await lookup.select()).map(({ statement }) => [mintedId(statement!), statement!]),
  );
  const versions = [...saved.live.values()].filter(({ id }) => iris.has(id));
  return {
    rows: filters(queries).map(([name]) => ({ queryable: literal(name) })),
    list: listOf(versions, (id) => iris.get(id)!, lookup),
  };
}

export function findStatement(saved: Saved, lookup: Lookup): Found {
  const [iri, history] = historyIn(saved, lookup);
  const { id, statement } = history.at(-1)!;
  if (!statement)
    throw new RequestError(
      'unknown-id',
      'id',
      `The statement ${id} has been deleted. Its history is kept.`,
    );
  return { rows: [], list: listOf(history.slice(-1), () => iri, lookup) };
}

export function findHistory(saved: Saved, lookup: Lookup): Found {
  const [iri, history] = historyIn(saved, lookup);
  return { rows: [], list: listOf(history, () => iri, lookup) };
}

export function listFields(queries: NamedQueries): Found {
  return {
    rows: [
      ...filters(queries).map(([name, summary]) => ({
        parameter: literal(name),
        description: literal(summary),
      })),
      ...Object.entries(FIELDS).map(([name, summary], position) => ({
        position: integer(position),
        field: literal(name),
        description: literal(summary),
      })),
    ],
  };
}

function historyIn(
  saved: Saved,
  { slots, settings }: Lookup,
): [iri: Term, history: readonly Version[]] {
  const iri = slots.get('id')![0]!;
  const history = saved.history(mintedId(iri));
  return history.length > 0 ? [iri, history] : throwUnknown('id', 'statement', settings.get('id')!);
}

function listOf(
  versions: readonly Version[],
  iriOf: (id: string) => Term,
  { page: { offset, limit } }: Lookup,
): Found['list'] {
  const page = versions.slice(offset, offset + limit);
  function* batches(): Generator<Row[]> {
    for (const some of batchesOf(page, A_BATCH))
      yield some.flatMap((version, position) => rowsOf(version, iriOf(version.id), position));
  }
  return { total: versions.length, batches: batches() };
}

function rowsOf(
  { version, author, created, modified, statement }: Version,
  iri: Term,
  position: number,
): Row[] {
  const texts = [
    ...(statement ? pairsOf(statement, ['genes']) : []),
    ...Object.entries({ author, created, modified }),
  ];
  const row = {
    ...Object.fromEntries(
      texts.map(([field, text]) => [
        field,
        field === 'count' ? integer(Number(text)) : literal(text),
      ]),
    ),
    position: integer(position),
    statement: iri,
    version: integer(version),
    deleted: statement ? undefined : TRUE,
  };
  return statement?.genes?.map((gene) => ({ ...row, gene: literal(gene) })) ?? [row];
}
