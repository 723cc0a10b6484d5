import { append, batchesOf, entry } from '../../collections.js';
import { DEVELOPS_FROM, PART_OF } from '../../rdf/relations.js';
import { TRUE, literal, type Term } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import type { Row } from '../../store/store.js';
import type { Lexicon } from '../lexicon.js';
import { SLICE } from '../named-queries.js';
import type { TermValues } from '../term-values.js';
import type { Found, Index, Lookup } from './index.js';
import type { Links } from './links.js';

/** A structure cannot be there without what it is a kind of, is part of, or develops from. */
const NEEDS = [rdfs.subClassOf, PART_OF, DEVELOPS_FROM];

const ABSENT = 1;
const PRESENT = 2;
const VALUES = [undefined, literal('0'), literal('1'), literal('0&1')];

/** Few enough that other services hardly wait for a query, or for a batch to be framed. */
const ENTITIES_A_QUERY = 200;
const ROWS_A_BATCH = 10_000;

/** What one phenotype of one state says of the columns. */
interface Evidence {
  readonly row: Row;
  readonly value: number;
  readonly columns: readonly Term[];
}

/** Infers which taxa have and lack which structures, from the states of all studies together. */
export class PresenceMatrix implements Index {
  constructor(
    private readonly links: () => Promise<Links>,
    private readonly lexicon: Lexicon,
    private readonly values: TermValues,
  ) {}

  async find(lookup: Lookup): Promise<Found> {
    const { settings, page } = lookup;
    const byTaxon = await this.evidence(lookup);
    const seen = new Map<Term, number>();
    for (const { value, columns } of new Set([...byTaxon.values()].flat())) {
      for (const column of columns) seen.set(column, (seen.get(column) ?? 0) | value);
    }
    const needsBoth = settings.get('variable_only') === 'true';
    const kept = new Set(
      [...seen.keys()].filter((column) => !needsBoth || seen.get(column) === (ABSENT | PRESENT)),
    );
    const taxa = [...byTaxon.keys()]
      .filter((taxon) =>
        byTaxon.get(taxon)!.some(({ columns }) => columns.some((column) => kept.has(column))),
      )
      .sort((a, b) => this.values.compare(a, b));

    function* batches(): Generator<Row[]> {
      let rows: Row[] = [];
      for (const taxon of taxa.slice(page.offset, page.offset + page.limit)) {
        for (const row of cellsOf(
          taxon,
          byTaxon.get(taxon)!,
          kept,
          settings.get('states') === 'true',
        ))
          rows.push(row);
        if (rows.length < ROWS_A_BATCH) continue;
        yield rows;
        rows = [];
      }
      yield rows;
    }
    return {
      rows: [...kept].map((column) => ({ column })),
      list: { total: taxa.length, batches: batches() },
    };
  }

  private async evidence({ settings, slots, select }: Lookup): Promise<Map<Term, Evidence[]>> {
    const links = await this.links();
    const [entity] = slots.get('entity')!;
    const within = links.reach(
      [entity!],
      settings.get('parts') === 'true' ? [rdfs.subClassOf, PART_OF] : [rdfs.subClassOf],
      'down',
    );
    const columns = new Set(
      [...within].filter((term) => term === entity || this.lexicon.get(term)?.kind === 'term'),
    );
    const relevant = [
      ...new Set([...links.reach(columns, NEEDS, 'down'), ...links.reach(columns, NEEDS, 'up')]),
    ];

    const reached = new Map<string, Term[]>();
    const columnsOf = (term: Term, direction: 'up' | 'down'): Term[] =>
      entry(reached, `${direction} ${term}`, () =>
        [...links.reach([term], NEEDS, direction)].filter((other) => columns.has(other)),
      );
    const byState = new Map<Term, Evidence[]>();
    const statesOf = new Map<Term, Set<Term>>();
    for (const some of batchesOf(relevant, ENTITIES_A_QUERY)) {
      for (const row of await select(new Map([[SLICE, some]]))) {
        if (row.holder) entry(statesOf, row.holder, () => new Set()).add(row.state!);
        else if (row.is_absence === TRUE)
          append(byState, row.state!, {
            row,
            value: ABSENT,
            columns: columnsOf(row.stated_entity!, 'down'),
          });
        else
          append(byState, row.state!, {
            row,
            value: PRESENT,
            columns: columnsOf(row.stated_entity!, 'up'),
          });
      }
    }
    return new Map(
      [...statesOf].map(([taxon, states]) => [
        taxon,
        [...states].flatMap((state) => byState.get(state)!),
      ]),
    );
  }
}

function* cellsOf(
  holder: Term,
  evidence: readonly Evidence[],
  kept: ReadonlySet<Term>,
  withStates: boolean,
): Generator<Row> {
  const cells = new Map<Term, Evidence[]>();
  for (const piece of evidence)
    for (const column of piece.columns) if (kept.has(column)) append(cells, column, piece);
  for (const [column, pieces] of cells) {
    const cell = {
      holder,
      column,
      value: VALUES[pieces.reduce((both, { value }) => both | value, 0)],
    };
    if (withStates)
      for (const { row, value } of pieces) yield { ...row, ...cell, implies: VALUES[value] };
    else yield cell;
  }
}
