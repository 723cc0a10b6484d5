import type { Log } from '../../platform/log.js';
import { QueryError } from '../../platform/query-error.js';
import { Turns } from '../../platform/turns.js';
import { underBase } from '../../rdf/iri.js';
import { STATEMENTS_GRAPH } from '../../rdf/minted.js';
import type { Term } from '../../rdf/term.js';
import type { Manifest } from '../../snapshot/manifest.js';
import { writeGraph, writeSolutions } from '../answer-writers.js';
import type { SparqlLimits } from '../limits.js';
import { mayRepeat, readRequest, usesGraph, withinRows } from '../query-plan.js';
import { mediaTypeFor } from '../result-formats.js';
import type { Query } from '../sparql/algebra.js';
import { readQuery } from '../sparql/reading.js';
import { writeQuery } from '../sparql/writing.js';
import {
  tooManyRows,
  type Amendment,
  type Row,
  type Sharing,
  type SparqlAnswer,
  type SparqlRequest,
  type Store,
} from '../store.js';
import { Amender } from './amender.js';
import { asBuilt } from './as-built.js';
import { Bases } from './bases.js';
import {
  EngineRefusal,
  type Asking,
  type Connection,
  type Graphs,
  type Reply,
} from './connection.js';
import {
  MOST_VALUES,
  inParts,
  joinsSubquery,
  refuseExtensions,
  withSetsOfTriples,
  withTruths,
  withValuesInBranches,
  withoutMinusValues,
} from './dialect.js';
import { withBaseHidden, withShownOrder } from './hidden-base.js';
import { mergedGraph, savedGraphs, type Shown } from './layout.js';
import { RESULTS_JSON, readResults } from './results.js';
import { WholeRows, wholeRowsOf } from './whole-rows.js';

/** With raw queries' share, this stays within the ten threads that Virtuoso has by default. */
const SERVICE_REQUESTS = 6;
const MOST_WAITING = 1000;
const MOST_TRIES = 3;

/** Runs `send` if this process is the one that writes to the engine. */
export type Relay = (send: () => Promise<void>) => Promise<void>;

export interface RemoteOptions {
  readonly connection: Connection;
  readonly manifest: Manifest;
  /** The base that the engine holds the snapshot under. */
  readonly heldBase: string;
  /** Throws if the engine cannot be reached, or is known to hold the snapshot no longer. */
  readonly check: (asksNow: boolean) => Promise<Shown>;
  readonly relay: Relay;
  readonly base: string;
  readonly limits: SparqlLimits;
  readonly log?: Log | undefined;
}

/** A snapshot in an external engine. Minted IRIs change their base as they go in and come out. */
export class RemoteStore implements Store, Sharing {
  readonly sharing: Sharing = this;
  readonly mostValues = MOST_VALUES;
  private readonly graphs: Graphs;
  private readonly rows: WholeRows;
  private readonly services = new Turns(MOST_WAITING, 'queries', SERVICE_REQUESTS);
  private readonly clients: Turns;
  private readonly bases: Bases;
  private readonly amender: Amender;
  private twin: Term | undefined;

  constructor(private readonly options: RemoteOptions) {
    const { connection, manifest, base, heldBase, limits } = options;
    const names = [...manifest.graphs.map(({ name }) => name), STATEMENTS_GRAPH];
    const all = names.map((name) => underBase(name, heldBase));
    this.graphs = { defaultGraphs: [mergedGraph(heldBase)], namedGraphs: all };
    this.clients = new Turns(limits.queue + limits.workers, 'queries', limits.workers);
    this.rows = new WholeRows(async (query, asking) => {
      const { text, isCut } = await this.ask(query, RESULTS_JSON, asking);
      return { ...readResults(text), isCut };
    });
    const held = wholeRowsOf(connection);
    this.bases = new Bases(base, heldBase, (body) =>
      held.all({ prologue: '', body, takesSlice: true }, { graphs: this.graphsFor(false) }),
    );
    this.amender = new Amender(connection, this.bases);
  }

  async loaded(): Promise<void> {
    await this.options.check(false);
  }

  amend(amendment: Amendment): void {
    this.amender.amend(amendment);
  }

  async settle(records: number): Promise<number> {
    const { relay, check } = this.options;
    await relay(async () => {
      if (await this.amender.send(await check(true), records)) await check(true);
    });
    return (await check(false)).steps;
  }

  async isAsBuilt(): Promise<boolean> {
    return (await this.options.check(true)).steps === 0;
  }

  async selectBuilt(text: string): Promise<Row[]> {
    const { base, heldBase, check } = this.options;
    // Passing over what statements add takes longer, and is needless until there has been one.
    if ((await check(false)).steps === 0) {
      const rows = await this.select(text);
      if (await this.isAsBuilt()) return rows;
    }
    const query = readQuery(text, base);
    const { added, hidden } = savedGraphs(heldBase);
    const namedGraphs = [...(usesGraph(query) ? this.graphs.namedGraphs : []), added, hidden];
    const asking = { graphs: { ...this.graphs, namedGraphs } };
    const found: Row[][] = [];
    for (const solutions of asBuilt(query.solutions, this.bases)) {
      // An engine may let a query see a step's triples, and not that they were added.
      for (let tries = 1, isSound = false; !isSound; tries++) {
        const { steps } = await check(false);
        const rows = await this.rowsOf({ ...query, solutions }, asking);
        isSound = tries === MOST_TRIES || (await check(true)).steps === steps;
        if (isSound) found.push(rows);
      }
    }
    return found.flat();
  }

  async select(text: string, signal?: AbortSignal): Promise<Row[]> {
    const query = readQuery(text, this.options.base);
    return this.rowsOf(query, { graphs: this.graphsFor(usesGraph(query)), signal });
  }

  private async rowsOf(query: Query, asking: Asking): Promise<Row[]> {
    const { signal } = asking;
    const keepsOrder = this.options.connection.isVirtuoso && joinsSubquery(query);
    let rows: Row[] = [];
    for (const part of inParts({
      ...query,
      solutions: withShownOrder(query.solutions, this.bases),
    })) {
      const { prologue, body } = await this.written(part);
      const option = keepsOrder ? 'DEFINE sql:select-option "order"\n' : '';
      const select = { prologue: option + prologue, body, takesSlice: true };
      rows = rows.concat(await this.services.take(() => this.rows.all(select, asking), signal));
    }
    return withTruths(rows, query);
  }

  async query(request: SparqlRequest, signal?: AbortSignal): Promise<SparqlAnswer> {
    const { base, limits } = this.options;
    const { bases } = this;
    const asked = readRequest(request, base);
    refuseExtensions(asked);
    const { form, dataset } = asked;
    const { limit, orderBy } = asked.solutions;
    const solutions = mayRepeat(asked) ? withSetsOfTriples(asked) : asked.solutions;
    const { query, overflow } = withinRows(
      { ...asked, solutions: withShownOrder(withBaseHidden(solutions, asked.base, bases), bases) },
      // Virtuoso refuses a large LIMIT beside an ORDER BY, where it would save an engine little.
      orderBy.length > 0 && form === 'select' ? Infinity : limits.maxRows,
    );
    const { prologue, body } = await this.written(query);
    if (request.isExplained) return { mediaType: 'text/plain', body: Buffer.from(prologue + body) };
    const mediaType = mediaTypeFor(form, request);
    // The engine's other graphs are not this knowledge base's to show.
    const held = await bases.holding(
      dataset ? [...dataset.defaultGraphs, ...dataset.namedGraphs] : [],
    );
    const own = (iris: readonly string[]): string[] =>
      iris.map(held).filter((iri) => this.graphs.namedGraphs.includes(iri));
    const asking = {
      graphs: dataset
        ? { defaultGraphs: own(dataset.defaultGraphs), namedGraphs: own(dataset.namedGraphs) }
        : // A blank node is not the same one in the merged graph as in its own.
          usesGraph(asked)
          ? { ...this.graphs, defaultGraphs: this.graphs.namedGraphs }
          : this.graphsFor(false),
      seconds: limits.timeoutSeconds,
      signal,
    };

    const answer = async (): Promise<string> => {
      if (overflow && (await this.rows.once(await this.written(overflow), asking)).rows.length > 0)
        throw tooManyRows(limits.maxRows);
      if (form === 'ask')
        return writeSolutions(
          readResults((await this.ask(prologue + body, RESULTS_JSON, asking)).text),
          mediaType,
        );
      if (form === 'select') {
        const results = await this.rows.once({ prologue, body, limit }, asking);
        if (results.rows.length > limits.maxRows || !results.isWhole)
          throw tooManyRows(Math.min(limits.maxRows, results.rows.length));
        return writeSolutions({ ...results, rows: withTruths(results.rows, asked) }, mediaType);
      }
      const { text, isCut } = await this.ask(prologue + body, 'text/turtle', asking);
      return writeGraph(text, mediaType, (triples) => {
        if (isCut || this.rows.mayBeCut(triples))
          throw new QueryError(
            'too-many-rows',
            'The query has more triples than the SPARQL engine gives at once, so none is returned. Narrow it.',
          );
      });
    };
    const text = await this.clients.take(answer, signal).catch((error: unknown) => {
      const isQuerysFault =
        error instanceof EngineRefusal &&
        (error.status === 400 || /Virtuoso \w+ Error/.test(error.message));
      throw isQuerysFault ? new QueryError('refused', bases.shown(error.message)) : error;
    });
    return { mediaType, body: Buffer.from(text) };
  }

  async status(): ReturnType<Store['status']> {
    await this.options.check(true);
    return { services: 'ready', sparql: 'ready' };
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private async written(query: Query): Promise<{ prologue: string; body: string }> {
    const ready = {
      ...query,
      solutions: withValuesInBranches(withoutMinusValues(query.solutions)),
    };
    const iris = new Set<Term>();
    writeQuery(ready, { iriOf: (iri) => (iris.add(iri), iri) });
    return writeQuery(ready, { iriOf: await this.bases.holding(iris) });
  }

  private graphsFor(seesGraphs: boolean): Graphs {
    return seesGraphs ? this.graphs : { ...this.graphs, namedGraphs: [] };
  }

  private async ask(query: string, accept: string, asking: Asking): Promise<Reply> {
    const { connection, check, log } = this.options;
    const reply = await connection.ask(query, accept, asking);
    // Graphs that have gone give empty answers, and no error.
    await check(false);
    if (this.twin === undefined && (this.twin = this.bases.twinIn(reply.text)))
      log?.warn(
        { iri: this.twin },
        'A source has an IRI that phenokb mints under this base. The engine holds the two apart, ' +
          "so a look-up misses the source's triples. Serve with another --base",
      );
    return { ...reply, text: this.bases.shown(reply.text) };
  }
}
