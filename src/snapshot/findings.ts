import { SEVERITIES, quote, type ProblemKind } from '../formats/problem.js';
import { compareText } from '../platform/collections.js';
import { PhenokbError } from '../platform/errors.js';

/** The checks that only the validator makes, with their usual severities. */
const OWN_CHECKS = {
  'missing-label': 'error',
  'multiple-labels': 'error',
  'duplicate-label': 'warning',
  'missing-definition': 'warning',
  'multiple-definitions': 'error',
  'duplicate-definition': 'warning',
  'duplicate-synonym': 'warning',
  'shared-synonym': 'note',
  'undeclared-subset': 'warning',
  'obsolete-reference': 'error',
  'obsolete-with-axioms': 'warning',
  'mapping-to-obsolete': 'warning',
  'mapping-not-one-to-one': 'note',
  'is-a-cycle': 'error',
} as const;

/** The problem log goes by whether data was lost, and the validator by whether a curator must act. */
export const CHECKS: Readonly<Record<Check, Severity>> = {
  ...SEVERITIES,
  ...OWN_CHECKS,
  'dangling-reference': 'error',
  'unsatisfiable-class': 'error',
};

/** The most urgent first. */
export const LEVELS = ['error', 'warning', 'note'] as const;

export type Check = ProblemKind | keyof typeof OWN_CHECKS;
export type Severity = (typeof LEVELS)[number];
export type Severities = Readonly<Partial<Record<string, Severity | 'off'>>>;

/** Something that a curator may want to mend. */
export interface Finding {
  readonly check: string;
  readonly severity: Severity;
  readonly file: string;
  readonly line?: number;
  /** The id of the term that it is about, if it is about one. */
  readonly term?: string;
  readonly message: string;
  /** How many times it was found. */
  readonly count: number;
  /** For an unsatisfiable class: axioms that are enough to make it so, with none to spare. */
  readonly axioms?: readonly string[];
}

/** As a snapshot keeps it: unrated, so that severities can be changed without a build. */
export type Found = Omit<Finding, 'severity' | 'check'> & { readonly check: Check };

/** Drops what is turned off, and orders the rest by file, severity and line. */
export function rate(found: readonly Found[], severities: Severities): Finding[] {
  const findings = found.flatMap(({ check, ...rest }) => {
    const severity = severities[check] ?? CHECKS[check];
    return severity === 'off' ? [] : { check, severity, ...rest };
  });
  return findings.sort(
    (a, b) =>
      compareText(a.file, b.file) ||
      LEVELS.indexOf(a.severity) - LEVELS.indexOf(b.severity) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      compareText(a.message, b.message),
  );
}

export function countsOf(findings: readonly Finding[]): Record<Severity, number> {
  const counts = { error: 0, warning: 0, note: 0 };
  for (const { severity } of findings) counts[severity]++;
  return counts;
}

/** Reads `check=severity`. In a URL a colon is handier. */
export function parseSeverity(text: string): Severities {
  const [check = '', severity = ''] = text.split(/[=:](.*)/);
  return checkedSeverities({ [check]: severity });
}

export function checkedSeverities(stated: Readonly<Record<string, unknown>>): Severities {
  for (const [check, severity] of Object.entries(stated)) {
    if (!Object.hasOwn(CHECKS, check)) {
      throw new PhenokbError(
        `There is no check ${quote(check)}. These are: ${Object.keys(CHECKS).sort().join(', ')}.`,
      );
    }
    if (![...LEVELS, 'off'].includes(severity as string)) {
      throw new PhenokbError(
        `The severity of ${check} must be error, warning, note or off, as in ${check}=off.`,
      );
    }
  }
  return stated as Severities;
}
