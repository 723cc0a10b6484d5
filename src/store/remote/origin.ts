import { hash } from 'node:crypto';
import { PhenokbError } from '../../platform/errors.js';
import type { Log } from '../../platform/log.js';
import { QueryError } from '../../platform/query-error.js';
import { MANIFEST } from '../../snapshot/layout.js';
import { parseManifest } from '../../snapshot/manifest.js';
import type { Edition, Origin } from '../origin.js';
import { Connection } from './connection.js';
import { JournalCopy } from './journal-copy.js';
import { CHECK_SECONDS, holdingsIn, readFileIn, type Holding, type Shown } from './layout.js';
import type { StoreSettings } from './settings.js';
import { RemoteStore, type Relay } from './store.js';

/** The snapshots that have been published to an engine. */
export class RemoteOrigin implements Origin {
  readonly journal: JournalCopy;
  /** Until it is set, this process changes nothing in the engine. */
  relay: Relay = () => Promise.resolve();

  private readonly connection: Connection;
  private looks = 0;
  private seen: { readonly look: number; readonly all: readonly Holding[] } = { look: 0, all: [] };

  constructor(
    settings: StoreSettings,
    private readonly log?: Log,
  ) {
    this.connection = new Connection(settings);
    this.journal = new JournalCopy(this.connection);
  }

  /** As it was at the last look. */
  get inService(): Holding | undefined {
    return this.seen.all.find(({ turn }) => turn !== undefined);
  }

  async holdsAny(): Promise<boolean> {
    return (await this.look()) !== undefined;
  }

  async stamp(): Promise<string> {
    return (await this.look())?.base ?? 'nothing';
  }

  async newest(known?: string): Promise<Edition | undefined> {
    const heldBase = (await this.look())?.base;
    if (!heldBase)
      throw new PhenokbError('Nothing has been published to the store. Run "phenokb publish".');
    if (known !== undefined && heldBase.endsWith(`/${known}/`)) return undefined;
    return this.editionAt(heldBase);
  }

  /** `isDraft` is for a snapshot that is all there, and has not been switched to yet. */
  async editionAt(heldBase: string, { isDraft = false } = {}): Promise<Edition> {
    const { connection, log } = this;
    const manifest = parseManifest(
      (await readFileIn(connection, heldBase, MANIFEST)).toString(),
      'the store',
    );
    const check = async (asksNow: boolean): Promise<Shown> => {
      if (asksNow) await this.look();
      const holding = this.seen.all.find(({ base }) => base === heldBase);
      if (holding && (isDraft || holding.turn !== undefined)) return holding.shown;
      throw new QueryError('engine', 'The SPARQL engine no longer holds this data.');
    };
    const relay: Relay = (send) => this.relay(send);
    return {
      manifest,
      openStore: (options) =>
        new RemoteStore({ ...options, connection, manifest, heldBase, check, relay, log }),
      async read(file) {
        const bytes = await readFileIn(connection, heldBase, file);
        const { sha256 } = [...manifest.graphs, manifest.findings].find(
          (part) => part.file === file,
        )!;
        if (hash('sha256', bytes) !== sha256)
          throw new QueryError('engine', `The SPARQL engine's copy of ${file} is not whole.`);
        return bytes;
      },
    };
  }

  /** Gives the snapshot in service. */
  async look(): Promise<Holding | undefined> {
    const look = ++this.looks;
    const seconds = Math.min(CHECK_SECONDS, this.connection.settings.timeout);
    const all = await holdingsIn(this.connection, seconds);
    // An answer may overtake an earlier one.
    if (look > this.seen.look) this.seen = { look, all };
    return this.inService;
  }
}
