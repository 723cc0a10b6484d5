import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { reportsOf } from '../curation/setting-aside.js';
import type { Freshness } from '../http/freshness.js';
import { PhenokbError } from '../platform/errors.js';
import type { Manifest } from '../snapshot/manifest.js';
import type { Edition, Origin } from '../store/origin.js';
import type { OnProgress } from '../store/store.js';
import { LoadedSnapshot, type Hosting } from './loaded-snapshot.js';

/** Polling, unlike `fs.watch`, works on network disks and when the whole folder is replaced. */
const POLL_MILLISECONDS = 500;
const LONGEST_RETRY_MILLISECONDS = 600_000;

/** Each holds a full copy of the data, so slow clients must not make them pile up. */
const MAX_RETIRING = 2;

/** Answers from the newest snapshot that will load. */
export class LiveSnapshot {
  private current: LoadedSnapshot;
  private loading: LoadedSnapshot | undefined;
  private readonly retiring = new Set<LoadedSnapshot>();
  private readonly closing = new AbortController();
  private watching: Promise<unknown> | undefined;

  constructor(
    private readonly origin: Origin,
    first: Edition,
    private readonly hosting: Hosting & { readonly freshness: Freshness },
    onProgress?: OnProgress,
  ) {
    this.current = new LoadedSnapshot(first, hosting, { onProgress });
  }

  /** Waits for the first snapshot to load, and from then on looks out for others. */
  async start(): Promise<void> {
    await this.current.ready;
    await this.checkSaving();
    this.watching = Promise.all([this.watch(), this.follow()]);
  }

  get manifest(): Manifest {
    return this.current.manifest;
  }

  answer(request: IncomingMessage, response: ServerResponse): void {
    this.current.answer(request, response);
  }

  async close(): Promise<void> {
    this.closing.abort();
    const all = [this.current, ...(this.loading ? [this.loading] : []), ...this.retiring];
    await Promise.all(all.map((snapshot) => snapshot.close()));
    await this.watching;
  }

  /** Takes in what another server saves. */
  private async follow(): Promise<void> {
    const { journal, freshness } = this.hosting;
    while (
      await delay(POLL_MILLISECONDS, true, { signal: this.closing.signal }).catch(() => false)
    ) {
      await freshness.note('journal', journal.follow());
      await this.current.catchUp();
      await this.checkSaving();
    }
  }

  /** So that /health tells of a fault before a curator meets it. */
  private async checkSaving(): Promise<void> {
    const { journal, logins, freshness } = this.hosting;
    const [first, ...others] = reportsOf(journal.saved);
    const more = others.length > 0 ? ` The problem log lists ${others.length} more.` : '';
    if (first) freshness.failed('statements', new PhenokbError(first + more));
    else freshness.succeeded('statements');
    if (journal.trouble) freshness.failed('engine', journal.trouble);
    else freshness.succeeded('engine');
    if (!logins) return;
    await freshness.note('users', logins.check());
    await freshness.note('saving', journal.check({ isWriting: await logins.hasUsers() }));
  }

  private async watch(): Promise<void> {
    const { signal } = this.closing;
    let seen: string | undefined;
    let failures = 0;
    let retryAt = Infinity;
    while (await delay(POLL_MILLISECONDS, true, { signal }).catch(() => false)) {
      if (this.retiring.size >= MAX_RETIRING) continue;
      const stamp = await this.origin.stamp().catch(() => 'unreadable');
      if (stamp !== seen) failures = 0;
      else if (performance.now() < retryAt) continue;
      seen = stamp;
      retryAt = Infinity;
      try {
        await this.update();
      } catch (error) {
        if (signal.aborted) return;
        this.hosting.freshness.failed('load', error);
        // The cause may pass, as when a snapshot is copied in with its manifest first.
        retryAt = performance.now() + Math.min(1000 * 2 ** failures++, LONGEST_RETRY_MILLISECONDS);
      }
    }
  }

  private async update(): Promise<void> {
    const { freshness, log } = this.hosting;
    const snapshot = await this.origin.newest(this.current.manifest.data);
    if (!snapshot) return freshness.succeeded('load');
    this.closing.signal.throwIfAborted();
    const next = new LoadedSnapshot(snapshot, this.hosting);
    this.loading = next;
    try {
      await next.ready;
      this.closing.signal.throwIfAborted();
    } catch (error) {
      await next.close();
      throw error;
    } finally {
      this.loading = undefined;
    }

    const old = this.current;
    this.current = next;
    log.info?.({ built_at: next.manifest.builtAt }, 'Serving a new snapshot');
    freshness.switchedTo(next.manifest);
    this.retiring.add(old);
    void old
      .retire()
      .catch((error: unknown) => log.error({ err: error }, 'An old snapshot did not close'))
      .finally(() => this.retiring.delete(old));
  }
}
