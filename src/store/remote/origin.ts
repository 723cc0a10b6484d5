import { hash } from 'node:crypto';
import { PhenokbError } from '../../platform/errors.js';
import type { Log } from '../../platform/log.js';
import { QueryError } from '../../platform/query-error.js';
import { MANIFEST } from '../../snapshot/layout.js';
import { parseManifest } from '../../snapshot/manifest.js';
import type { Edition, Origin } from '../origin.js';
import { Connection } from './connection.js';
import { holdingsIn, readFileIn, type Holding } from './layout.js';
import type { StoreSettings } from './settings.js';
import { RemoteStore } from './store.js';

const CHECK_SECONDS = 5;

/** The snapshots that have been published to an engine. */
export class RemoteOrigin implements Origin {
  private readonly connection: Connection;
  private whole: readonly Holding[] = [];

  constructor(
    settings: StoreSettings,
    private readonly log?: Log,
  ) {
    this.connection = new Connection(settings);
  }

  async holdsAny(): Promise<boolean> {
    return (await this.look()).length > 0;
  }

  async stamp(): Promise<string> {
    return (await this.look())[0]?.base ?? 'nothing';
  }

  async newest(known?: string): Promise<Edition | undefined> {
    const { connection, log } = this;
    const heldBase = (await this.look())[0]?.base;
    if (!heldBase)
      throw new PhenokbError('Nothing has been published to the store. Run "phenokb publish".');
    if (known !== undefined && heldBase.endsWith(`/${known}/`)) return undefined;
    const manifest = parseManifest(
      (await readFileIn(connection, heldBase, MANIFEST)).toString(),
      'the store',
    );
    const check = async (asksNow: boolean): Promise<void> => {
      if (!(asksNow ? await this.look() : this.whole).some(({ base }) => base === heldBase))
        throw new QueryError('engine', 'The SPARQL engine no longer holds this data.');
    };
    return {
      manifest,
      openStore: (options) =>
        new RemoteStore({ ...options, connection, manifest, heldBase, check, log }),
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

  private async look(): Promise<readonly Holding[]> {
    const seconds = Math.min(CHECK_SECONDS, this.connection.settings.timeout);
    return (this.whole = (await holdingsIn(this.connection, seconds)).filter(
      ({ turn }) => turn !== undefined,
    ));
  }
}
