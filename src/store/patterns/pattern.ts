import type { Term } from '../../rdf/term.js';

/** The name of the default graph, which is the union of the others and has each triple once. */
export const UNION = '';

export const PLACES = ['subject', 'predicate', 'object', 'graph'] as const;

export type Quad = readonly [subject: Term, predicate: Term, object: Term, graph: Term];

/** A place that is undefined matches any term. For the graph, that is any named graph. */
export type Pattern = readonly [subject?: Term, predicate?: Term, object?: Term, graph?: Term];

export interface Slice {
  readonly offset: number;
  readonly limit: number;
}
