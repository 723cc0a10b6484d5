import { QueryError } from '../../platform/query-error.js';
import { FALSE, TRUE, literal, tagged, type Term } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import type { Row } from '../store.js';

export const RESULTS_JSON = 'application/sparql-results+json';

interface Value {
  readonly type: string;
  readonly value: string;
  readonly datatype?: string;
  readonly 'xml:lang'?: string;
}

interface Document {
  readonly head: { readonly vars?: string[] };
  readonly boolean?: boolean;
  readonly results?: { readonly bindings: Record<string, Value>[] };
}

export interface Results {
  readonly variables: readonly string[];
  readonly rows: Row[];
  /** For an ASK. */
  readonly truth?: boolean;
}

/** Reads SPARQL's JSON results, in the standard's terms whatever the engine's own habits. */
export function readResults(text: string): Results {
  try {
    const { head, boolean: truth, results } = JSON.parse(text) as Document;
    if (truth !== undefined) return { variables: [], rows: [], truth };
    // So Virtuoso answers an ASK.
    if (head.vars?.join() === '__ASK_RETVAL')
      return { variables: [], rows: [], truth: results!.bindings[0]?.__ASK_RETVAL?.value === '1' };
    const rows = results!.bindings.map((binding) => {
      const row: Record<string, Term> = {};
      for (const name in binding) row[name] = termOf(binding[name]!);
      return row;
    });
    return { variables: head.vars ?? [], rows };
  } catch {
    throw new QueryError(
      'engine',
      "The SPARQL engine's answer is cut short, or is not SPARQL's JSON.",
    );
  }
}

function termOf({ type, value, datatype, 'xml:lang': language }: Value): Term {
  if (type === 'uri') return value;
  if (type === 'bnode')
    return `_:b${value.replace(/\W/g, (mark) => mark.charCodeAt(0).toString(16))}`;
  if (language) return tagged(value, language);
  if (datatype === xsd.boolean && /^[01]$/.test(value)) return value === '1' ? TRUE : FALSE;
  return literal(
    datatype === xsd.dateTime ? value.replace(/\.0+(?!\d)|(\.\d*[1-9])0+(?!\d)/, '$1') : value,
    datatype,
  );
}
