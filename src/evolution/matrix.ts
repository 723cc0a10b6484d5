import { append, entry } from '../platform/collections.js';
import { sharingTheThread } from '../platform/turns.js';
import { integer, type Term } from '../rdf/term.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import type { Source } from './evidence.js';
import type { Evolution } from './evolution.js';
import { BOTH, written, type Testimony } from './presence.js';

/** Few enough that other services hardly wait for a batch to be framed. */
const ROWS_A_BATCH = 10_000;

/** By state: the columns that each of its testimonies speaks of. */
type Speech = Map<Source, Map<Testimony, Term[]>>;

export async function findMatrix(
  evolution: Evolution,
  { settings, slots, page, signal }: Lookup,
): Promise<Found> {
  const { anatomy, presence, evidence, values } = evolution;
  const isRow = evolution.isIn(slots.get('taxon')?.[0]);
  const states = new Set(evidence.states.filter(({ holders }) => holders.some(isRow)));
  const structures = anatomy
    .structuresIn(slots.get('entity')![0]!, settings.get('parts') === 'true')
    .sort((a, b) => values.compare(a, b));
  const most = Number(settings.get('columns') ?? Infinity);
  let width = 0;

  const columns: Row[] = [];
  const speech: Speech = new Map();
  for await (const column of sharingTheThread(structures, signal)) {
    const testimonies = presence.of(column).filter(({ source }) => states.has(source));
    const seen = testimonies.reduce((all, { value }) => all | value, 0);
    if (seen === 0 || (seen !== BOTH && settings.get('variable_only') === 'true')) continue;
    if (++width > most) continue;
    columns.push({ column });
    for (const testimony of testimonies)
      append(
        entry(speech, testimony.source, () => new Map()),
        testimony,
        column,
      );
  }
  const taxa = evidence
    .taxa()
    .filter((taxon) => isRow(taxon) && evidence.about(taxon).some((state) => speech.has(state)))
    .sort((a, b) => values.compare(a, b));

  const withStates = settings.get('states') === 'true' || settings.get('sources') === 'true';
  function* batches(): Generator<Row[]> {
    let rows: Row[] = [];
    for (const taxon of taxa.slice(page.offset, page.offset + page.limit)) {
      for (const row of cellsOf(evolution, taxon, speech, withStates)) rows.push(row);
      if (rows.length < ROWS_A_BATCH) continue;
      yield rows;
      rows = [];
    }
    yield rows;
  }
  return {
    rows: [...columns, { width: integer(width) }],
    list: { total: taxa.length, batches: batches() },
  };
}

function* cellsOf(
  evolution: Evolution,
  holder: Term,
  speech: Speech,
  withStates: boolean,
): Generator<Row> {
  const cells = new Map<Term, Testimony[]>();
  for (const state of evolution.evidence.about(holder)) {
    for (const [testimony, columns] of speech.get(state) ?? [])
      for (const column of columns) append(cells, column, testimony);
  }
  for (const [column, testimonies] of cells) {
    const value = written(testimonies.reduce((both, one) => both | one.value, 0));
    if (!withStates) yield { holder, column, value };
    for (const { source, phenotype, value: implied } of withStates ? testimonies : []) {
      yield {
        ...evolution.cited(source),
        holder,
        column,
        value,
        implies: written(implied),
        stated_entity: phenotype.entity,
        quality: phenotype.quality,
        lacked: evolution.anatomy.claimOf(phenotype).lacksRelated ? phenotype.related : undefined,
      };
    }
  }
}
