import { constants } from 'node:fs';
import { open, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceDurably } from '../platform/durable.js';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { Turns } from '../platform/turns.js';
import { JOURNAL, JOURNAL_LOCK } from '../snapshot/layout.js';
import { LockedError, takeLock, type Lock } from '../snapshot/lock.js';
import { HEADER, checkHeader, lineOf, recordIn, type Change } from './journal-format.js';
import { CurationError, asWriteFailure } from './refusal.js';
import { Saved } from './saved.js';

const MOST_WAITING = 256;
const LINE_END = 0x0a;

/**
 * The file that holds every saved statement. Any number of processes may read it, and the one
 * that has its lock appends to it.
 */
export class Journal {
  readonly saved = new Saved();
  /** Each is called, and waited for, when the statements have changed. */
  readonly listeners = new Set<() => Promise<void>>();

  private readonly path: string;
  private readonly turns = new Turns(MOST_WAITING, 'saves');
  /** Where the last whole record ends, and how that record's line reads. */
  private end = 0;
  private last: Buffer = Buffer.alloc(0);
  private lock: Lock | undefined;
  /** Whether a write has failed, and what it left could not yet be cut off. */
  private isUntidy = false;
  private isClosed = false;

  private constructor(
    private readonly directory: string,
    private readonly log: Log | undefined,
  ) {
    this.path = join(directory, JOURNAL);
  }

  /** Reads it, if there is one, and writes nothing. */
  static async open(directory: string, log?: Log): Promise<Journal> {
    const journal = new Journal(directory, log);
    await journal.read();
    return journal;
  }

  /** One that has no file, and stays empty. */
  static none(): Journal {
    const journal = new Journal('', undefined);
    journal.isClosed = true;
    return journal;
  }

  /** Takes in whatever another process has appended. */
  async follow(): Promise<void> {
    if (this.lock ?? this.isClosed) return;
    const { revision } = this.saved;
    await this.turns.take(() => this.read());
    if (this.saved.revision !== revision) await this.announce();
  }

  /** Takes the lock ahead of the first save. It is no fault that another process has it. */
  async claim(): Promise<void> {
    await this.turns
      .take(() => this.prepare())
      .catch((error: unknown) =>
        this.log?.warn({ reason: messageOf(error) }, 'This server cannot save statements for now'),
      );
    await this.announce();
  }

  /**
   * Appends the changes that `decide` gives, which sees every earlier one. When this resolves
   * they are on the disk. If it rejects, they are not in the journal.
   */
  async commit(author: string, decide: () => readonly Change[]): Promise<void> {
    const turn = this.turns.take(async () => {
      try {
        await this.prepare();
        const changes = decide();
        if (changes.length > 0) await this.append(author, changes);
      } catch (error) {
        if (error instanceof LockedError)
          throw new CurationError(
            'unavailable',
            'Another server is writing to this knowledge base. Send changes to that one.',
          );
        throw asWriteFailure(error);
      }
    });
    // Even a refused change may have taken in the last records of the server that had the lock.
    await turn.finally(() => this.announce());
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.turns.idle();
    await this.lock?.release();
  }

  private async announce(): Promise<void> {
    await Promise.all([...this.listeners].map((listener) => listener()));
  }

  /** Leaves this process with the lock, and the file ending in a whole record. */
  private async prepare(): Promise<void> {
    if (this.isClosed) throw new CurationError('unavailable', 'The server is shutting down.');
    if (this.lock && !(await this.lock.isHeld())) {
      await this.lock.release();
      this.lock = undefined;
    }
    this.lock ??= await takeLock(
      join(this.directory, JOURNAL_LOCK),
      (pid) => `Another server (process ${pid}) is writing to ${this.path}.`,
    );
    if (this.isUntidy) await this.cutOff();
    const torn = await this.read().catch((error: unknown) => {
      if (!(error instanceof PhenokbError)) throw error;
      throw new CurationError(
        'unavailable',
        "The journal cannot be written to. The cause is in the server's log.",
        {},
        { cause: error },
      );
    });
    if (this.end === 0) {
      await replaceDurably(this.path, HEADER);
      await this.read();
    } else if (torn.length > 0) {
      const aside = `${this.path}.torn-${Date.now()}`;
      await replaceDurably(aside, torn);
      await this.cutOff();
      this.log?.warn(
        { file: aside, bytes: torn.length },
        "The journal's last record is not whole, and has been set aside",
      );
    }
  }

  private async append(author: string, changes: readonly Change[]): Promise<void> {
    const record = {
      number: this.saved.records + 1,
      at: new Date().toISOString(),
      author,
      changes,
    };
    const { line, sum } = lineOf(record);
    try {
      await this.withFile(constants.O_WRONLY | constants.O_APPEND, async (file) => {
        await file.appendFile(line);
        await file.datasync();
      });
    } catch (error) {
      this.isUntidy = true;
      await this.cutOff().catch(() => {});
      throw error;
    }
    this.end += line.length;
    this.last = line;
    this.saved.add(record, sum);
  }

  private async cutOff(): Promise<void> {
    await this.withFile('r+', async (file) => {
      await file.truncate(this.end);
      await file.datasync();
    });
    this.isUntidy = false;
  }

  /** Reads the records after those known. It returns what follows them: one that is torn, or still being written. */
  private async read(): Promise<Buffer> {
    const bytes = await this.unread();
    let start = 0;
    for (let end = bytes.indexOf(LINE_END); end >= 0; end = bytes.indexOf(LINE_END, start)) {
      const line = bytes.toString('utf8', start, end);
      if (this.end === 0) checkHeader(line, this.path);
      else {
        const found = recordIn(line);
        if (!found && end + 1 === bytes.length) break;
        if (found?.record.number !== this.saved.records + 1) {
          const fault = found
            ? 'is out of order, so a record is missing or repeated'
            : 'is damaged';
          throw new PhenokbError(
            `Line ${this.saved.records + 2} of ${this.path} ${fault}. Restore the journal from a backup.`,
          );
        }
        this.saved.add(found.record, found.sum);
      }
      this.last = bytes.subarray(start, end + 1);
      this.end += this.last.length;
      start = end + 1;
    }
    // The header is written in one step, and so is never torn.
    if (this.end === 0 && bytes.length > 0) checkHeader('', this.path);
    // A copy, so that it does not hold on to all that was read.
    if (start > 0) this.last = Buffer.from(this.last);
    return bytes.subarray(start);
  }

  /** The bytes after the last known record, which must still be in its place. */
  private async unread(): Promise<Buffer> {
    const { size } = await stat(this.path).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return { size: 0 };
      throw error;
    });
    const mark = this.last.subarray(0, 64);
    const bytes = Buffer.alloc(Math.max(size - this.end, 0));
    const isSame =
      size >= this.end &&
      (size === 0 ||
        (await this.withFile('r', async (file) => {
          const { buffer } = await file.read(
            Buffer.alloc(mark.length),
            0,
            mark.length,
            this.end - this.last.length,
          );
          await file.read(bytes, 0, bytes.length, this.end);
          return buffer.equals(mark);
        })));
    if (!isSame)
      throw new PhenokbError(
        `${this.path} has been replaced or cut short while in use. Start the server again.`,
      );
    return bytes;
  }

  /** It is opened by name each time, so that nothing is ever written to a file that has left the folder. */
  private async withFile<T>(
    flags: string | number,
    work: (file: FileHandle) => Promise<T>,
  ): Promise<T> {
    const file = await open(this.path, flags);
    return work(file).finally(() => file.close());
  }
}
