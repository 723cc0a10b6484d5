import { hash } from 'node:crypto';
import { z } from 'zod';
import type { TypedStatement } from '../build/link/statement-graph.js';
import { PhenokbError } from '../platform/errors.js';

const FORMAT = 'phenokb-journal';

/** Raise this, and keep reading the old one, whenever a record or a statement gains a key. */
const FORMAT_VERSION = 1;

export const HEADER = `${JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION })}\n`;

/** A statement's new content, or with none its deletion. */
export interface Change {
  readonly id: string;
  readonly statement?: TypedStatement;
}

/** One batch. Its changes hold all together, or not at all. */
export interface JournalRecord {
  /** From 1, with no gaps. */
  readonly number: number;
  readonly at: string;
  readonly author: string;
  readonly changes: readonly Change[];
}

/** A statement's own faults are found when it is worked out, and set only that one aside. */
const RECORD = z.object({
  number: z.int(),
  at: z.string(),
  author: z.string(),
  changes: z.array(z.object({ id: z.string() })),
});

const LINE = /^\{"sum":"([\da-f]{16})","record":(.*)\}\r?$/s;

const sumOf = (text: string): string => hash('sha256', text).slice(0, 16);

export function lineOf(record: JournalRecord): { line: Buffer; sum: string } {
  const text = JSON.stringify(record);
  const sum = sumOf(text);
  return { line: Buffer.from(`{"sum":"${sum}","record":${text}}\n`), sum };
}

/** A line has no `record` if it is not as it was written, or if what was written is none. */
export function recordIn(line: string): { record?: JournalRecord; sum: string; isDamaged?: true } {
  const [, sum, text] = LINE.exec(line) ?? [];
  if (!sum || sum !== sumOf(text!)) return { sum: sumOf(line), isDamaged: true };
  try {
    const record: unknown = JSON.parse(text!);
    RECORD.parse(record);
    return { record: record as JournalRecord, sum };
  } catch {
    return { sum };
  }
}

export function checkHeader(line: string, path: string): void {
  const version = Number(
    new RegExp(`^\\{"format":"${FORMAT}","formatVersion":(\\d+)\\b`).exec(line)?.[1],
  );
  if (!(version >= 1))
    throw new PhenokbError(
      `${path} is not a phenokb journal, or its first line is damaged. Restore it from a backup.`,
    );
  if (version > FORMAT_VERSION) throw newerFormat(path, version, FORMAT_VERSION);
}

export function newerFormat(path: string, version: number, known: number): PhenokbError {
  return new PhenokbError(
    `${path} has format version ${version}, and this phenokb knows only up to ${known}. Upgrade phenokb.`,
  );
}
