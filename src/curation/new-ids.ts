import { asId } from '../build/link/publications.js';
import type { TypedStatement } from '../build/link/statement-graph.js';
import { quote } from '../formats/problem.js';
import { entry } from '../platform/collections.js';
import type { Remark } from './checking.js';
import type { LexiconNaming } from './lexicon-naming.js';

// A statement may bring in a genotype, a gene or a publication under an id of its author's choice.

/** The ids that a statement takes for another kind of thing than `kinds` does. It adds its own to them. */
export function clashes(statement: TypedStatement, kinds: Map<string, string>): Remark[] {
  return usesOf(statement).flatMap(({ field, id, kind }) => {
    const first = entry(kinds, id, () => kind);
    return first === kind
      ? []
      : { field, message: `${quote(id)} cannot be both a ${first} and a ${kind}` };
  });
}

/** The ids that would not stand in the graph for what the statement means by them. */
export function unfitIds(statement: TypedStatement, naming: LexiconNaming): Remark[] {
  return usesOf(statement).flatMap(({ field, id, kind }) => {
    const fault = asId(id) && naming.faultInNew(id, kind);
    return fault ? { field, message: `${quote(id)} ${fault}. Give the ${kind} another id` } : [];
  });
}

function usesOf(statement: TypedStatement): { field: string; id: string; kind: string }[] {
  const { subject, subject_type: type, genes = [], publication } = statement;
  return [
    { field: 'subject', id: subject, kind: type },
    ...genes.map((id) => ({ field: 'genes', id, kind: 'gene' })),
    ...(publication ? [{ field: 'publication', id: publication, kind: 'publication' }] : []),
  ];
}
