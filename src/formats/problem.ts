import { PhenokbError } from '../platform/errors.js';

/**
 * Each kind of problem, with its severity. An error means that something was not loaded; a warning,
 * that it was loaded and may be wrong; a note needs no action.
 */
export const SEVERITIES = {
  'broken-file': 'error',
  'missing-taxon': 'error',
  'missing-entity': 'error',
  'missing-quality': 'error',
  'incomplete-composition': 'error',
  'bad-reference': 'error',
  'bad-value': 'error',
  'unsupported-content': 'error',
  'not-read': 'warning',
  'missing-publication': 'warning',
  'unannotated-state': 'warning',
  'empty-matrix': 'warning',
  'unknown-term': 'warning',
  'unknown-relation': 'warning',
  'obsolete-term': 'warning',
  'dangling-reference': 'warning',
  'unresolved-import': 'warning',
  'unsatisfiable-class': 'warning',
  'bad-date': 'warning',
  'bad-xref': 'warning',
  'untidy-clause': 'warning',
  'unused-setting': 'warning',
  'cached-source': 'warning',
  'unconfirmed-download': 'warning',
  'moved-term': 'note',
  'unknown-tag': 'note',
  'skipped-file': 'note',
  'normal-row': 'note',
  'missing-gene': 'note',
} as const;

export type ProblemKind = keyof typeof SEVERITIES;

/** Something wrong in a file that does not stop the rest of it from being read. */
export interface Problem {
  readonly kind: ProblemKind;
  readonly message: string;
  readonly line?: number;
  /** How many times it happened, if more than once. */
  readonly count?: number;
  /** The id of the term that it is about. */
  readonly term?: string;
  /** For an unsatisfiable class, the axioms that make it so. */
  readonly axioms?: readonly string[];
}

export type Report = (problem: Problem) => void;

/** A fault after which nothing in the file can be trusted. */
export class BrokenFileError extends PhenokbError {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** Where something is, as editors and terminals link it. */
export function place(file: string, line: number | undefined): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** A user's text in quotes, on one line and cut short, for a message. */
export function quote(text: string, length = 80): string {
  const plain = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const characters = [...plain.slice(0, 2 * length + 2)];
  return `"${characters.slice(0, length).join('')}${characters.length > length ? '…' : ''}"`;
}
