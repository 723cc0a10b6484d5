import { outsideText } from '../../rdf/sparql-text.js';
import type { Term } from '../../rdf/term.js';

// A service sends the same query again and again with other IRIs in it. Parsing and planning can
// take longer than running it, so one plan serves for all whose IRIs are about as common.

const MOST_IRIS = 20;
const TOKEN = outsideText(/\b(?:BASE|PREFIX \w*:) <[^>]*>|\^\^<[^>]*>/);
const MARK = /<urn:phenokb:slot:(\d+):[^>]*>/g;

export interface Shape {
  /** The same for queries that may share a plan. */
  readonly key: string;
  /** The query with its IRIs marked, so that they can be found in its plan. */
  readonly marked: () => string;
  /** A plan of any query of this shape, with this one's IRIs. */
  readonly filled: (plan: string) => string;
}

/** Only IRIs that are written in full count, which is how a parameter's value is written. */
export function shapeOf(query: string, sizeOf: (iri: Term) => string): Shape {
  const iris: Term[] = [];
  const withEach = (write: (at: number) => string): string =>
    query.replace(TOKEN, (token) => {
      const iri = /^<([a-z]+:.*)>$/.exec(token)?.[1];
      if (iri === undefined || (iris.length >= MOST_IRIS && !iris.includes(iri))) return token;
      return write(iris.includes(iri) ? iris.indexOf(iri) : iris.push(iri) - 1);
    });
  return {
    key: withEach((at) => `<${at} ${sizeOf(iris[at]!)}>`),
    marked: () => withEach((at) => `<urn:phenokb:slot:${at}:${iris[at]}>`),
    filled: (plan) =>
      plan.replace(TOKEN, (token) =>
        token.startsWith('<')
          ? token.replace(MARK, (_, at: string) => `<${iris[Number(at)]}>`)
          : token,
      ),
  };
}

/** The IRI that a marked one was made from. */
export function unmarked(term: Term): Term {
  return term.replace(/^urn:phenokb:slot:\d+:/, '');
}
