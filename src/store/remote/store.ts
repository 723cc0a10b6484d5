import { QueryError } from '../../platform/query-error.js';
import { Turns } from '../../platform/turns.js';
import { underBase } from '../../rdf/iri.js';
import type { Manifest } from '../../snapshot/manifest.js';
import { writeGraph, writeSolutions } from '../answer-writers.js';
import type { SparqlLimits } from '../limits.js';
import { mediaTypeFor } from '../result-formats.js';
import {
  tooManyRows,
  type Row,
  type SparqlAnswer,
  type SparqlRequest,
  type Store,
} from '../store.js';
import {
  EngineRefusal,
  type Asking,
  type Connection,
  type Graphs,
  type Reply,
} from './connection.js';
import { mergedGraph } from './layout.js';
import { RESULTS_JSON, readResults } from './results.js';
import { WholeRows } from './whole-rows.js';

/** With raw queries' share, this stays within the ten threads that Virtuoso has by default. */
const SERVICE_REQUESTS = 6;
const MOST_WAITING = 1000;

export interface RemoteOptions {
  readonly connection: Connection;
  readonly manifest: Manifest;
  /** The base that the engine holds the snapshot under. */
  readonly heldBase: string;
  /** Throws if the engine cannot be reached, or is known to hold the snapshot no longer. */
  readonly check: (asksNow: boolean) => Promise<void>;
  readonly base: string;
  readonly limits: SparqlLimits;
}

/** A snapshot in an external engine. The one base is changed for the other in all that goes in and comes out. */
export class RemoteStore implements Store {
  /** Virtuoso refuses a few thousand. */
  readonly mostValues = 1000;
  readonly joinsRowByRow = true;
  private readonly graphs: Graphs;
  private readonly rows: WholeRows;
  private readonly services = new Turns(MOST_WAITING, 'queries', SERVICE_REQUESTS);
  private readonly clients: Turns;

  constructor(private readonly options: RemoteOptions) {
    const { manifest, heldBase, limits } = options;
    const all = manifest.graphs.map(({ name }) => underBase(name, heldBase));
    this.graphs = { defaultGraphs: [mergedGraph(heldBase)], namedGraphs: all };
    this.clients = new Turns(limits.queue + limits.workers, 'queries', limits.workers);
    this.rows = new WholeRows(async (query, asking) => {
      const { text, isCut } = await this.ask(query, RESULTS_JSON, asking);
      return { ...readResults(text), isCut };
    });
  }

  loaded(): Promise<void> {
    return this.options.check(false);
  }

  select(query: string, signal?: AbortSignal): Promise<Row[]> {
    const start = query.search(/^SELECT\b/m);
    const select = { prologue: query.slice(0, start), body: query.slice(start), takesSlice: true };
    if (this.options.connection.isVirtuoso) {
      // It loses rows of a DISTINCT or grouped subquery that it runs for each row of another pattern.
      // Named queries have those first, and REDUCED for any that may be left out.
      select.prologue = `DEFINE sql:select-option "order"\n${select.prologue}`;
      select.body = select.body.replace(/^(\s*(?:\{ )?SELECT) REDUCED\b/gm, '$1');
    }
    return this.services.take(
      () => this.rows.all(select, { graphs: this.graphsFor(/\bGRAPH\b/.test(query)), signal }),
      signal,
    );
  }

  async query(request: SparqlRequest, signal?: AbortSignal): Promise<SparqlAnswer> {
    const { base, heldBase, limits } = this.options;
    // It loads the embedded engine for its messages, which a server that takes no raw query is spared.
    const { planForEngine } = await import('../query-plan.js');
    const { form, prologue, body, limit, overflow, dataset, usesGraph } = planForEngine(
      request,
      base,
      limits.maxRows,
    );
    const mediaType = mediaTypeFor(form, request);
    // The engine's other graphs are not this knowledge base's to show.
    const own = (iris: readonly string[]): string[] =>
      iris
        .map((iri) => iri.replace(base, heldBase))
        .filter((iri) => this.graphs.namedGraphs.includes(iri));
    const asking = {
      graphs: dataset
        ? { defaultGraphs: own(dataset.defaultGraphs), namedGraphs: own(dataset.namedGraphs) }
        : // A blank node is not the same one in the merged graph as in its own.
          usesGraph
          ? { ...this.graphs, defaultGraphs: this.graphs.namedGraphs }
          : this.graphsFor(false),
      seconds: limits.timeoutSeconds,
      signal,
    };

    const answer = async (): Promise<string> => {
      if (overflow && (await this.rows.once({ prologue, body: overflow }, asking)).rows.length > 0)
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
        return writeSolutions(results, mediaType);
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
      throw isQuerysFault
        ? new QueryError('refused', error.message.replaceAll(heldBase, base))
        : error;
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

  private graphsFor(usesGraph: boolean): Graphs {
    return usesGraph ? this.graphs : { ...this.graphs, namedGraphs: [] };
  }

  private async ask(query: string, accept: string, asking: Asking): Promise<Reply> {
    const { connection, base, heldBase, check } = this.options;
    const reply = await connection.ask(query.replaceAll(base, heldBase), accept, asking);
    // Graphs that have gone give empty answers, and no error.
    await check(false);
    // Some engines write a slash in JSON with a backslash before it.
    return {
      ...reply,
      text: reply.text.replaceAll(heldBase, base).replaceAll(heldBase.replaceAll('/', '\\/'), base),
    };
  }
}
