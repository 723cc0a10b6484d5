import { randomBytes } from 'node:crypto';
import { appendFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceDurably } from '../platform/durable.js';
import { PhenokbError } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { QueryError } from '../platform/query-error.js';
import { Turns } from '../platform/turns.js';
import { JOURNAL, JOURNAL_HOLDER } from '../snapshot/layout.js';
import type { Holder } from '../store/remote/journal-copy.js';
import type { RemoteOrigin } from '../store/remote/origin.js';
import { checkHeader, recordIn, type Change } from './journal-format.js';
import { Journal } from './journal.js';
import { CurationError, unlessAbsent } from './refusal.js';

const COPY = "the SPARQL engine's journal";

const NOT_OURS =
  "The engine's statements are saved from another folder than this one. To save from this " +
  'one instead, stop its server and run "phenokb publish --take-over".';

const FORKED =
  `${JOURNAL} and ${COPY} each have saves that the other lacks. Move the file aside, run ` +
  '"phenokb publish --take-over" to get the engine\'s, and save the rest again.';

/**
 * The journal of a knowledge base on an external engine. One folder holds the file, and whichever
 * process has its lock sends each record on to the engine. Any other reads the engine's copy.
 */
export class EngineJournal extends Journal {
  /** Where this server is, for the others to tell their clients. */
  address: Omit<Holder, 'token'> | undefined;

  /** The header, and then each record. */
  private readonly lines: string[] = [];
  /** The snapshot in service and the next each send. */
  private readonly sending = new Turns(Infinity, 'sendings');
  private token: string | undefined;
  /** How many lines the engine is known to have. */
  private sent = 0;
  private isAway = false;

  private constructor(
    private readonly origin: RemoteOrigin,
    /** Undefined if it only follows the engine. */
    private folder: string | undefined,
    log: Log | undefined,
  ) {
    super(folder ?? '', log);
  }

  static async following(origin: RemoteOrigin, upTo?: number): Promise<EngineJournal> {
    const journal = new EngineJournal(origin, undefined, undefined);
    await journal.readCopy(upTo);
    return journal;
  }

  /** It only follows if the engine is another folder's, unless it `takesOver`. It writes nothing. */
  static async inFolder(
    origin: RemoteOrigin,
    folder: string,
    { log, takesOver = false }: { log?: Log; takesOver?: boolean } = {},
  ): Promise<EngineJournal> {
    if (!takesOver && !(await mayClaim(folder, await origin.journal.holder())))
      return Object.assign(await EngineJournal.following(origin), {
        trouble: new PhenokbError(NOT_OURS),
      });
    const journal = new EngineJournal(origin, folder, log);
    await journal.read();
    origin.relay = (send) => journal.relay(send);
    return journal;
  }

  get isHolder(): boolean {
    return this.token !== undefined;
  }

  override get unsent(): number {
    const shown = this.origin.inService?.shown.records ?? 0;
    return this.folder === undefined ? 0 : Math.max(this.saved.records - shown, 0);
  }

  override async follow(): Promise<void> {
    if (this.isClosed) return;
    if (this.folder !== undefined) {
      await super.follow();
      // The process that had the lock may have gone, and left something unsent.
      if (!this.isHolder && (this.lock ?? this.unsent > 0)) await this.hold().catch(() => {});
    } else if (await this.readCopy()) await this.announce();
  }

  override async claim(): Promise<void> {
    if (this.folder !== undefined) await super.claim();
  }

  /** Makes this process the one that sends. It throws a `LockedError` if another on the folder is. */
  hold({ takesOver = false } = {}): Promise<void> {
    return this.turns.take(() => this.prepare(takesOver));
  }

  override async check(options: { isWriting: boolean }): Promise<void> {
    if (this.folder !== undefined) await super.check(options);
  }

  override async commit(author: string, decide: () => readonly Change[]): Promise<void> {
    if (this.folder === undefined) throw await this.refusal();
    let number = 0;
    await super.commit(author, () => {
      const changes = decide();
      number = this.saved.records + Math.min(changes.length, 1);
      return changes;
    });
    if (this.saved.records - this.unsent < number)
      this.trouble ??= new PhenokbError('The SPARQL engine has yet to take the last save.');
  }

  override async refusal(): Promise<CurationError> {
    const { base, url } = (await this.origin.journal.holder().catch(() => undefined)) ?? {};
    // Behind a load balancer, all servers have one base.
    const at = base === this.address?.base ? url : base;
    return new CurationError(
      'writing-off',
      'This server follows an external SPARQL engine, and cannot save. ' +
        (at
          ? `Log in and save at ${at}, which holds the journal.`
          : 'Only a server that is started on the folder with the users and the journal can.'),
      at ? { save_at: at } : {},
    );
  }

  protected override took(line: string): void {
    this.lines.push(line);
  }

  /** A save does not wait on an engine that has just failed to answer. */
  protected override async announce(): Promise<void> {
    if (!this.isAway) await super.announce();
  }

  protected override async prepare(takesOver = false): Promise<void> {
    const { lock } = this;
    try {
      await super.prepare();
    } finally {
      if (this.lock !== lock) this.token = undefined;
    }
    if (!this.isHolder) return this.becomeHolder(takesOver);
    // No other folder can take the engine while it is away, so the save may go ahead.
    this.isAway = false;
    const isOurs = await this.isStillHolder().catch((error: unknown) => {
      this.trouble = error as Error;
      return (this.isAway = true);
    });
    if (!isOurs) throw await this.refusal();
  }

  private async becomeHolder(takesOver: boolean): Promise<void> {
    const { folder, origin, lines } = this;
    try {
      const holder = await origin.journal.holder();
      if (folder === undefined || !(takesOver || (await mayClaim(folder, holder)))) {
        this.giveWay();
        throw await this.refusal();
      }
      const theirs = await origin.journal.lines.read(1);
      if (theirs[0] !== undefined) checkHeader(theirs[0], COPY);
      if (theirs.some((line, at) => at > 0 && line !== (lines[at] ?? line)))
        throw new PhenokbError(FORKED);
      // The file is new, or is from a backup.
      const lacking = theirs.slice(lines.length).map((line) => `${line}\n`);
      if (lacking.length > 0) {
        await appendFile(this.path, lacking.join(''), { flush: true });
        await this.read();
      }
      const token = randomBytes(16).toString('hex');
      // With both in the file, a crash leaves the folder the holder whichever the engine has.
      const tokens = { formatVersion: 1, tokens: [token, holder?.token ?? token] };
      await replaceDurably(join(folder, JOURNAL_HOLDER), JSON.stringify(tokens));
      await origin.journal.setHolder({ ...holder, ...this.address, token });
      [this.token, this.sent, this.trouble] = [token, theirs.length, undefined];
    } catch (error) {
      if (this.folder !== undefined) this.trouble = error as Error;
      throw error;
    }
  }

  private async isStillHolder(): Promise<boolean> {
    const { token, folder } = this;
    const holder = await this.origin.journal.holder();
    if (token !== undefined && holder?.token === token) return true;
    // The engine has been restored from a backup, or another process here has taken the lock.
    if (folder !== undefined && (await mayClaim(folder, holder))) {
      this.token = undefined;
      throw new QueryError('engine', 'The SPARQL engine has lost track of who holds the journal.');
    }
    this.giveWay();
    return false;
  }

  private giveWay(): void {
    const left = this.unsent > 0 ? ` ${this.unsent} of its saves have not reached the engine.` : '';
    [this.folder, this.token] = [undefined, undefined];
    this.trouble = new PhenokbError(NOT_OURS + left);
  }

  /** The records go first, so that a server which sees their triples can read them. */
  private async relay(send: () => Promise<void>): Promise<void> {
    if (!this.isHolder) return;
    await this.sending.take(async () => {
      try {
        if (!(await this.isStillHolder())) return;
        this.isAway = false;
        const { lines } = this.origin.journal;
        // An engine that has crashed may have lost the last of what it took.
        if (
          this.unsent > 0 &&
          this.sent > 0 &&
          (await lines.read(this.sent, this.sent)).length === 0
        )
          this.sent = 0;
        const unsent = this.lines.slice(this.sent);
        await lines.write(this.sent + 1, unsent);
        this.sent += unsent.length;
        await send();
        this.trouble = undefined;
      } catch (error) {
        this.trouble = error as Error;
      }
    });
  }

  /** Reads as far as the snapshot in service shows, by default. It gives whether there was anything new. */
  private async readCopy(upTo?: number): Promise<boolean> {
    const { origin, saved } = this;
    const last = upTo ?? (await origin.look())?.shown.records ?? 0;
    if (last <= saved.records) return false;
    const [known, ...lines] = await origin.journal.lines.read(saved.records + 1, last + 1);
    if (known === undefined) return false;
    if (saved.records === 0) checkHeader(known, COPY);
    else if (`${saved.records}-${recordIn(known).sum}` !== saved.revision)
      throw new PhenokbError(
        `This server has saves that ${COPY} lacks, so it cannot follow. Start it again.`,
      );
    for (const line of lines) {
      const { record, sum } = recordIn(line);
      saved.add(record, sum);
    }
    return lines.length > 0;
  }
}

async function mayClaim(folder: string, holder: Holder | undefined): Promise<boolean> {
  if (!holder) return true;
  const text = await readFile(join(folder, JOURNAL_HOLDER), 'utf8').catch(unlessAbsent);
  return text?.includes(`"${holder.token}"`) ?? false;
}
