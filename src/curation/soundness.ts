import { z } from 'zod';
import { quote } from '../formats/problem.js';
import { FIELD_NAMES, SUBJECT_TYPES } from '../formats/statements/statement.js';
import { PhenokbError } from '../platform/errors.js';
import { safeIri } from '../rdf/iri.js';
import { isBlank, isLiteral, textOf, type Term, type Triple } from '../rdf/term.js';
import type { LiveVersion } from './saved.js';

// The journal is not trusted to hold only what this release would accept.

const STATEMENT = z.object({
  ...Object.fromEntries(FIELD_NAMES.map((field) => [field, z.string().optional()])),
  subject: z.string().min(1),
  subject_type: z.enum(SUBJECT_TYPES),
  genes: z.array(z.string()).optional(),
  count: z.int().optional(),
  measurement: z.number().optional(),
});

/** Nearly all are of this form, which is quicker to test for. */
const PLAIN_IRI = /^(?:https?:\/\/)?[\w/.-]+(?:#[\w-]*)?$/;

export function checkShape({ id, statement }: LiveVersion): void {
  if (!/^STATEMENT:[\da-f]{16}$/.test(id)) throw new PhenokbError("its id is not a statement's");
  const [issue] = STATEMENT.safeParse(statement).error?.issues ?? [];
  if (issue)
    throw new PhenokbError(`its ${String(issue.path[0] ?? 'content')} is missing or malformed`);
}

/** The store does not answer an amendment, and a triple that it cannot read ends its worker. */
export function checkTriple(triple: Triple): void {
  const bad = triple.findIndex((term, place) => !isWritable(term, place));
  if (bad >= 0) throw new PhenokbError(`${quote(String(triple[bad]))} cannot be written as RDF`);
}

function isWritable(term: Term, place: number): boolean {
  if (isLiteral(term)) return place === 2 && textOf(term).isWellFormed();
  if (isBlank(term)) return place !== 1 && /^_:\w+$/.test(term);
  return PLAIN_IRI.test(term) || (term.isWellFormed() && safeIri(term) === term);
}
