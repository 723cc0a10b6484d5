import type { OntologyFormat } from '../export/formats.js';
import type { Patterns } from '../store/patterns/patterns.js';
import type { SparqlAnswer, SparqlRequest } from '../store/store.js';

type Value = string | number | boolean | undefined;

/** A service's parameters. A list stands for the parameter given once for each member. */
export type Parameters = Readonly<Record<string, Value | readonly Value[]>>;

export type Matcher = Pick<Patterns, 'count' | 'slice'>;

export interface Download {
  readonly text: Iterable<string> | AsyncIterable<string>;
  /** How many axioms the format has no way to write. */
  readonly lost: number;
}

/** What answers the library: the services in this process, or a server's. */
export interface Backend {
  /** The JSON that the named query's route answers with. */
  ask<T>(name: string, parameters: Parameters): Promise<T>;
  /** For each text, the id of what has that name, or else the text. */
  idsOf(texts: readonly string[]): Promise<string[]>;
  download(parameters: Parameters, format: OntologyFormat): Promise<Download>;
  query(request: Omit<SparqlRequest, 'dataset'>): Promise<SparqlAnswer>;
  /** It is the same object for as long as the data is the same. */
  patterns(): Promise<Matcher>;
  close(): Promise<void>;
}

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

export function pairsOf(parameters: Parameters): [string, string][] {
  return Object.entries(parameters).flatMap(([name, values]) =>
    [values]
      .flat()
      .flatMap((value): [string, string][] => (value === undefined ? [] : [[name, String(value)]])),
  );
}
