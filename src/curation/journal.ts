import { constants } from 'node:fs';
import { access, open, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceDurably } from '../platform/durable.js';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { Turns } from '../platform/turns.js';
import { JOURNAL, JOURNAL_LOCK } from '../snapshot/layout.js';
import { LockedError, takeLock, type Lock } from '../snapshot/lock.js';
import { HEADER, checkHeader, lineOf, recordIn, type Change } from './journal-format.js';
import { CurationError, asUnavailable, asWriteFailure, unlessAbsent } from './refusal.js';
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
  /** Why an external engine is not getting the records, if it is not. */
  trouble: Error | undefined;

  protected readonly path: string;
  protected readonly turns = new Turns(MOST_WAITING, 'saves');
  /** Where the last whole record ends, and how that record's line reads. */
  private end = 0;
  private last: Buffer = Buffer.alloc(0);
  protected lock: Lock | undefined;
  /** Whether a write has failed, and what it left could not yet be cut off. */
  private isUntidy = false;
  /** Why the last append failed, until one succeeds. */
  private failure: Error | undefined;
  protected isClosed = false;

  protected constructor(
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

  /** How many records an external engine has yet to show. */
  get unsent(): number {
    return 0;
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

  /** Throws what a save would meet, as far as can be told without writing. */
  async check({ isWriting }: { isWriting: boolean }): Promise<void> {
    try {
      await this.withFile(isWriting ? 'r+' : 'r', async () => {}).catch(unlessAbsent);
      if (isWriting && !this.lock) await access(this.directory, constants.W_OK);
    } catch (error) {
      throw asWriteFailure(error);
    }
    if (this.failure) throw asWriteFailure(this.failure);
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
        if (error instanceof LockedError) throw await this.refusal();
        throw asWriteFailure(asUnavailable(error, this.path));
      }
    });
    // Even a refused change may have taken in the last records of the server that had the lock.
    await turn.finally(() => this.announce());
  }

  /** What to tell a client of a server that is not the one which saves. */
  refusal(): Promise<CurationError> {
    const message = 'Another server is writing to this knowledge base. Send changes to that one.';
    return Promise.resolve(new CurationError('unavailable', message));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.turns.idle();
    await this.lock?.release();
  }

  /** Is given each whole line of the file, in order. */
  protected took?(line: string): void;

  protected async announce(): Promise<void> {
    await Promise.all([...this.listeners].map((listener) => listener()));
  }

  /** Leaves this process with the lock, and the file ending in a whole record. */
  protected async prepare(): Promise<void> {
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
    const torn = await this.read();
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
      await this.withFile(constants.O_RDWR | constants.O_APPEND, async (file) => {
        await file.appendFile(line);
        await file.datasync();
      });
    } catch (error) {
      this.isUntidy = true;
      this.failure = error as Error;
      await this.cutOff().catch(() => {});
      throw error;
    }
    this.end += line.length;
    this.last = line;
    this.took?.(line.toString('utf8', 0, line.length - 1));
    this.failure = undefined;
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
  protected async read(): Promise<Buffer> {
    const bytes = await this.unread();
    let start = 0;
    for (let end = bytes.indexOf(LINE_END); end >= 0; end = bytes.indexOf(LINE_END, start)) {
      const line = bytes.toString('utf8', start, end);
      if (this.end === 0) checkHeader(line, this.path);
      else {
        const { record, sum, isDamaged } = recordIn(line);
        if (isDamaged && end + 1 === bytes.length) break;
        if (record && !this.saved.mayBeNext(record)) {
          throw new PhenokbError(
            `Line ${this.saved.records + 2} of ${this.path} is out of order, so a record is missing or repeated. Restore the journal from a backup.`,
          );
        }
        this.saved.add(record, sum);
      }
      this.took?.(line);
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

  /** The bytes after the last known record. */
  private async unread(): Promise<Buffer> {
    const bytes = await this.withFile('r', async (file, size) => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(size - this.end), {
        position: this.end,
      });
      return buffer.subarray(0, bytesRead);
    }).catch(unlessAbsent);
    return bytes ?? Buffer.alloc(0);
  }

  /**
   * It is opened by name each time, and must have the last known record in its place. The name must
   * still lead to it afterwards, so that nothing counts which went into a file that has left the folder.
   */
  private async withFile<T>(
    flags: string | number,
    work: (file: FileHandle, size: number) => Promise<T>,
  ): Promise<T> {
    const { end, last, path } = this;
    const lost = (how: string): PhenokbError =>
      new PhenokbError(
        `${path} has been ${how} while in use. Put it back, or start the server again.`,
      );
    const failed = (error: unknown): never => {
      throw end > 0 && codeOf(error) === 'ENOENT' ? lost('removed') : error;
    };
    const file = await open(path, flags).catch(failed);
    try {
      const { size, ino } = await file.stat();
      const mark = last.subarray(0, 64);
      const { buffer } = await file.read(Buffer.alloc(mark.length), {
        position: end - last.length,
      });
      if (size < end || !buffer.equals(mark)) throw lost('replaced or cut short');
      const result = await work(file, size);
      if ((await stat(path).catch(failed)).ino !== ino) throw lost('replaced');
      return result;
    } finally {
      await file.close();
    }
  }
}
