import type { TypedStatement } from '../build/link/statement-graph.js';
import { append } from '../platform/collections.js';
import type { JournalRecord } from './journal-format.js';

/** A statement as one change left it. */
export interface Version {
  readonly id: string;
  /** From 1. */
  readonly version: number;
  readonly author: string;
  readonly created: string;
  readonly modified: string;
  /** Undefined if this change deleted it. */
  readonly statement: TypedStatement | undefined;
}

export type LiveVersion = Version & { readonly statement: TypedStatement };

/** What a journal's records come to. */
export class Saved {
  /** By id, in the order that they were first saved in. */
  readonly live = new Map<string, LiveVersion>();
  records = 0;
  /** Differs whenever the statements do. */
  revision = '';
  /** The lines that are damaged, or hold no record. */
  readonly strayLines: number[] = [];
  /** The live statements that could not be shown when they were last worked out, each with the reason. */
  setAside: ReadonlyMap<LiveVersion, string> = new Map();
  private lastNumber = 0;
  private readonly histories = new Map<string, Version[]>();

  /** A stray line may or may not have been a record, and so have taken a number. */
  mayBeNext({ number }: JournalRecord): boolean {
    return number > this.lastNumber && number <= this.records + 1;
  }

  add(record: JournalRecord | undefined, sum: string): void {
    this.revision = `${++this.records}-${sum}`;
    if (!record) return void this.strayLines.push(this.records + 1);
    const { at, author, changes } = record;
    this.lastNumber = record.number;
    for (const { id, statement } of changes) {
      const history = this.history(id);
      const version = {
        id,
        version: history.length + 1,
        author,
        created: history[0]?.created ?? at,
        modified: at,
      };
      append(this.histories, id, { ...version, statement });
      if (statement) this.live.set(id, { ...version, statement });
      else this.live.delete(id);
    }
  }

  history(id: string): readonly Version[] {
    return this.histories.get(id) ?? [];
  }
}
