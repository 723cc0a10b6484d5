import { LRUCache } from 'lru-cache';
import { messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import { checkedGraph, writeSolutions } from './answer-writers.js';
import type { Engine } from './engine.js';
import { shapeOf } from './planner/shapes.js';
import { mayRepeat, planQuery, readRequest, usesGraph, withinRows } from './query-plan.js';
import { SOLUTION_FORMATS, TSV, mediaTypeFor } from './result-formats.js';
import { parseRows } from './rows.js';
import { contentsOf, type Query } from './sparql/algebra.js';
import { checkWithEngine, engineSyntaxError } from './sparql/parser.js';
import { readQuery } from './sparql/reading.js';
import { textOfQuery } from './sparql/writing.js';
import { tooManyRows, type SparqlRequest } from './store.js';
import { isTrap } from './trap.js';

const KEPT_CHARACTERS = 4_000_000;
const LIGHT_ROWS = 20_000;

interface Plan extends Pick<Query, 'form' | 'dataset'> {
  readonly text: string;
  /** A SELECT that has a row if the query has more solutions than are allowed. */
  readonly overflow?: string;
  readonly variables: string[];
  /** Whether it can tell which graph a triple is in, and so needs each graph whole. */
  readonly seesGraphs: boolean;
}

interface OwnPlan extends Pick<Plan, 'text' | 'seesGraphs'> {
  /** The most rows that are expected at any step. */
  readonly rows: number;
}

export interface Answered {
  readonly mediaType: string;
  readonly text: string;
}

/** Plans queries and runs them on an engine. It keeps the plans that were last used. */
export class Answerer {
  private readonly plans = new LRUCache<string, Pick<Plan, 'text'>>({
    maxSize: KEPT_CHARACTERS,
    sizeCalculation: ({ text }, key) => text.length + key.length,
  });

  constructor(private readonly engine: Engine) {}

  /** Call when the engine's graphs may have changed. */
  forget(): void {
    this.plans.clear();
  }

  /** One of phenokb's own. */
  select(query: string): Answered {
    const { text, seesGraphs } = this.ownPlan(query);
    if (seesGraphs) this.engine.setRepeats(true);
    return { mediaType: TSV, text: this.engine.run(text) };
  }

  /** Whether one of phenokb's own is expected to read few rows. */
  isLight(query: string): boolean {
    return this.ownPlan(query).rows <= LIGHT_ROWS;
  }

  /** Answers a query from outside whole, or says why it cannot. */
  query(request: SparqlRequest, maxRows: number): Answered {
    if (request.isExplained) {
      const asked = readRequest(request, this.engine.base);
      const plan = planQuery(asked, this.engine, mayRepeat(asked));
      return { mediaType: 'text/plain', text: textOfQuery(plan, { isForPerson: true }) };
    }
    const key = `${JSON.stringify([maxRows, request.dataset])} ${request.query}`;
    const plan = this.kept(key, () => this.plan(request, maxRows));
    const { form, overflow, variables } = plan;
    const mediaType = mediaTypeFor(form, request);
    const run = (query: string, format: string): string => this.run(query, format, plan, request);

    this.engine.setRepeats(plan.seesGraphs);
    if (overflow && parseRows(run(overflow, TSV)).length > 0) throw tooManyRows(maxRows);
    // Oxigraph's CSV leaves a comma in an IRI unquoted, and a plan has a column where the query has none.
    if (form === 'select' && (mediaType === 'text/csv' || variables.length === 0)) {
      const rows = parseRows(run(plan.text, TSV));
      if (rows.length > maxRows) throw tooManyRows(maxRows);
      return { mediaType, text: writeSolutions({ variables, rows }, mediaType) };
    }
    const text = checkedGraph(run(plan.text, mediaType), mediaType);
    // No row is shorter than one character, so a short answer needs no counting.
    if (form === 'select' && text.length > maxRows) {
      const format = SOLUTION_FORMATS.find((candidate) => candidate.mediaType === mediaType)!;
      if (format.countRows(text, maxRows) > maxRows) throw tooManyRows(maxRows);
    }
    return { mediaType, text };
  }

  private ownPlan(query: string): OwnPlan {
    const { engine } = this;
    const { key, marked, filled } = shapeOf(query, (iri) => engine.statistics.sizeOf(iri));
    const plan = this.kept(`named ${key}`, (): OwnPlan => {
      const asked = readQuery(marked(), engine.base);
      const planned = planQuery(asked, engine, false);
      const { patterns } = contentsOf(planned.solutions);
      const rows = Math.max(0, ...patterns.map(({ expected = 0 }) => expected));
      return { text: textOfQuery(planned), seesGraphs: usesGraph(asked), rows };
    });
    return { ...plan, text: filled(plan.text) };
  }

  private kept<T extends Pick<Plan, 'text'>>(key: string, make: () => T): T {
    const plan = (this.plans.get(key) as T | undefined) ?? make();
    this.plans.set(key, plan);
    return plan;
  }

  private plan(request: SparqlRequest, maxRows: number): Plan {
    const asked = readRequest(request, this.engine.base);
    const { form, dataset, solutions } = asked;
    const { query, overflow } = withinRows(
      planQuery(asked, this.engine, mayRepeat(asked)),
      maxRows,
    );
    return {
      form,
      dataset,
      text: textOfQuery(query),
      overflow: overflow && textOfQuery(overflow),
      variables: solutions.columns.map(({ variable }) => variable.slice(1)),
      seesGraphs: !!dataset || usesGraph(asked),
    };
  }

  private run(query: string, format: string, { dataset }: Plan, request: SparqlRequest): string {
    try {
      return this.engine.run(query, format, dataset);
    } catch (error) {
      if (isTrap(error)) throw error;
      // A position in the plan would mean nothing to the client.
      const syntax = engineSyntaxError(error) && checkWithEngine(request.query, this.engine.base);
      throw syntax ?? new QueryError('refused', `The query cannot be run: ${messageOf(error)}`);
    }
  }
}
