import { quote } from '../formats/problem.js';
import { messageOf } from '../platform/errors.js';
import { FALSE, TRUE, integer, literal, textOf } from '../rdf/term.js';
import { badParameter } from '../services/parameters.js';
import type { Found, Lookup } from '../services/subjects.js';
import {
  CHECKS,
  countsOf,
  parseSeverity,
  rate,
  type Finding,
  type Found as Unrated,
} from '../snapshot/findings.js';
import { findingsOf, type SnapshotFiles } from '../snapshot/reader.js';
import type { Row } from '../store/store.js';

/** What the validator found when the snapshot was built. */
export class Findings {
  private unrated: readonly Unrated[] | undefined;

  constructor(private readonly snapshot: SnapshotFiles) {}

  async find({ settings, slots, page: { offset, limit } }: Lookup): Promise<Found> {
    const check = settings.get('check');
    if (check !== undefined && !Object.hasOwn(CHECKS, check)) {
      throw badParameter(
        'check',
        `must be one of ${Object.keys(CHECKS).join(', ')}, not ${quote(check)}.`,
      );
    }
    const severities = { ...this.snapshot.manifest.severities };
    for (const setting of slots.get('set') ?? []) {
      try {
        Object.assign(severities, parseSeverity(textOf(setting)));
      } catch (error) {
        throw badParameter('set', `is wrong. ${messageOf(error)}`);
      }
    }
    const all = rate((this.unrated ??= await findingsOf(this.snapshot)), severities);
    const filters = (['check', 'file', 'term', 'severity'] as const).filter((name) =>
      settings.has(name),
    );
    const chosen = all.filter((finding) =>
      filters.every((name) => finding[name] === settings.get(name)),
    );
    const { error, warning, note } = countsOf(chosen);
    return {
      rows: [
        {
          valid: error === 0 ? TRUE : FALSE,
          errors: integer(error),
          warnings: integer(warning),
          notes: integer(note),
        },
      ],
      list: {
        total: chosen.length,
        batches: [chosen.slice(offset, offset + limit).flatMap(rowsOf)],
      },
    };
  }
}

function rowsOf(
  { check, severity, file, line, term, message, count, axioms = [] }: Finding,
  position: number,
): Row[] {
  const row = {
    position: integer(position),
    check: literal(check),
    severity: literal(severity),
    file: literal(file),
    line: line === undefined ? undefined : integer(line),
    term: term === undefined ? undefined : literal(term),
    message: literal(message),
    count: integer(count),
  };
  return [
    row,
    ...axioms.map((axiom, step) => ({ ...row, step: integer(step), axiom: literal(axiom) })),
  ];
}
