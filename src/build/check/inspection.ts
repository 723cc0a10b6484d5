import type { Graph } from '../../rdf/graph.js';
import type { Check } from '../../snapshot/findings.js';
import type { TermIndex } from '../ids/terms.js';

/** One ontology, as a check sees it. */
export interface Inspection {
  readonly graph: Graph;
  /** The terms whose home it is, as opposed to its copies of other ontologies' terms. */
  readonly live: readonly string[];
  readonly obsolete: readonly string[];
  readonly terms: TermIndex;
  /** The IRI that an id stands for. */
  readonly iriOf: (id: string) => string;
  /** `fault` finishes a sentence that starts with the term. Without a term, it is the sentence. */
  readonly report: (check: Check, term: string | undefined, fault: string, count?: number) => void;
}

const NAMED = 5;

/** A list for a message, cut short if it is long. */
export function listed(names: readonly string[]): string {
  const others = names.length > NAMED ? ` and ${names.length - NAMED} more` : '';
  return names.slice(0, NAMED).join(', ') + others;
}
