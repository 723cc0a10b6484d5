import { SEVERITIES, type ProblemKind, type Report } from '../formats/problem.js';
import { compareText, entry } from '../platform/collections.js';

export type Severity = (typeof SEVERITIES)[ProblemKind];

export interface LoggedProblem {
  readonly severity: Severity;
  readonly kind: ProblemKind;
  /** Where it first happened. */
  readonly line?: number;
  readonly message: string;
  count: number;
  readonly term?: string;
  readonly axioms?: readonly string[];
}

export interface FileProblems {
  readonly file: string;
  readonly problems: readonly LoggedProblem[];
}

const BY_URGENCY: readonly Severity[] = ['error', 'warning', 'note'];

/** All that was wrong in the sources, by file, with repeats folded. */
export class ProblemLog {
  private readonly byFile = new Map<string, Map<string, LoggedProblem>>();

  reporter(file: string): Report {
    return ({ kind, message, line, count = 1, term, axioms }) => {
      const problems = entry(this.byFile, file, () => new Map());
      const first = {
        severity: SEVERITIES[kind],
        kind,
        line: line || undefined,
        message,
        count: 0,
        term,
        axioms,
      };
      entry(problems, `${kind} ${message}`, () => first).count += count;
    };
  }

  /** Files by name; in each, the most urgent problems first, and then by line. */
  files(): FileProblems[] {
    return [...this.byFile]
      .sort(([a], [b]) => compareText(a, b))
      .map(([file, problems]) => ({
        file,
        problems: [...problems.values()].sort(compareProblems),
      }));
  }

  totals(): Record<Severity, number> {
    const totals = { error: 0, warning: 0, note: 0 };
    for (const problems of this.byFile.values()) {
      for (const { severity } of problems.values()) totals[severity]++;
    }
    return totals;
  }

  toJson(): string {
    return `${JSON.stringify({ formatVersion: 1, files: this.files() }, undefined, 2)}\n`;
  }

  toText(): string {
    const sections = this.files().map(({ file, problems }) =>
      [file, ...problems.map(describeProblem)].join('\n  '),
    );
    return `${sections.join('\n\n') || 'No problems.'}\n`;
  }
}

function compareProblems(a: LoggedProblem, b: LoggedProblem): number {
  return (
    BY_URGENCY.indexOf(a.severity) - BY_URGENCY.indexOf(b.severity) ||
    (a.line ?? 0) - (b.line ?? 0) ||
    compareText(a.message, b.message)
  );
}

function describeProblem({ severity, line, message, count, axioms = [] }: LoggedProblem): string {
  const where = line === undefined ? '' : `, line ${line}`;
  return [`${severity}${where}: ${message}${count > 1 ? ` (${count} times)` : ''}`, ...axioms].join(
    '\n    ',
  );
}
