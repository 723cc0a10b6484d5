import { NAMESPACES } from '../rdf/vocabulary.js';
import type { Settings } from './conditions.js';
import type { Frame } from './frame.js';
import type { JsonObject } from './json.js';
import type { Header, Parameter } from './query-header.js';
import type { QueryTemplate, Slots } from './query-template.js';
import type { Representation } from './representations.js';

/** What the runner sets for a query that has an outline: a condition, and a slot. */
export const SLICED = 'sliced';
export const SLICE = 'slice';

/** The slot that holds the graph of the ontology that a parameter names. */
export const GRAPH = 'graph';

/** A file in `queries/`. Its parameters include those of the files that it includes. */
export interface NamedQuery extends Omit<Header, 'frame'> {
  readonly name: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** The header as it is written. */
  readonly comment: string;
  readonly template: QueryTemplate;
  /** With the default first. */
  readonly offers: readonly Representation[];
  readonly frame?: Frame;
  /** Its file, if it is a user's own. It then runs as a query from outside does. */
  readonly ownFile?: string;
}

/** A named query that has a route, and therefore a frame. */
export interface Service extends NamedQuery {
  readonly route: string;
  readonly frame: Frame;
}

export class NamedQueries {
  private readonly byName: ReadonlyMap<string, NamedQuery>;

  constructor(
    queries: readonly NamedQuery[],
    /** The JSON-LD terms that every frame's keys are among. */
    readonly terms: JsonObject,
  ) {
    this.byName = new Map(queries.map((query) => [query.name, query]));
  }

  get(name: string): NamedQuery | undefined {
    return this.byName.get(name);
  }

  all(): NamedQuery[] {
    return [...this.byName.values()];
  }

  services(): Service[] {
    return this.all().filter((query): query is Service => query.route !== undefined);
  }
}

/** A query's full text. The files declare no prefixes, as they all have the same ones. */
export function queryText(
  { template, route, ownFile }: NamedQuery,
  settings: Settings,
  slots: Slots,
  base: string,
): string {
  const text = template.render(settings, slots);
  // A file that is only a pattern is made a query, so that it too can be tried.
  const body =
    (ownFile && route) || /^SELECT\b/m.test(text) ? text : `SELECT * WHERE {\n${text}\n}`;
  const used = new Set(body.match(/\b\w+(?=:)/g));
  const prefixes = Object.entries(NAMESPACES)
    .filter(([prefix]) => used.has(prefix))
    .map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>\n`);
  return `BASE <${base}>\n${prefixes.join('')}\n${body}\n`;
}
