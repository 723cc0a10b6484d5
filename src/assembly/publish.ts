import { EngineJournal } from '../curation/engine-journal.js';
import { Journal } from '../curation/journal.js';
import { DEFAULT_BASE } from '../rdf/minted.js';
import { LockedError } from '../snapshot/lock.js';
import { sparqlLimits } from '../store/limits.js';
import { RemoteOrigin } from '../store/remote/origin.js';
import { publishSnapshot, type PublishOptions, type Published } from '../store/remote/publish.js';
import type { StoreSettings } from '../store/remote/settings.js';
import { namedQueries } from './queries.js';
import { openServices } from './subjects.js';

interface Carried {
  /** How many saved statements the engine has. */
  readonly statements: number;
  /** Whether the folder's journal has saves that it may not send, since the engine is another's. */
  readonly isLeftOut: boolean;
}

/** Publishes a folder's snapshot, with the saved statements worked in before anyone is switched to it. */
export async function publish(
  directory: string,
  settings: StoreSettings,
  { takesOver = false, ...options }: PublishOptions & { readonly takesOver?: boolean } = {},
): Promise<Published & Carried> {
  let carried: Carried = { statements: 0, isLeftOut: false };
  const onWhole = async (heldBase: string, isInService: boolean): Promise<void> => {
    const origin = new RemoteOrigin(settings);
    await origin.look();
    const own = await EngineJournal.inFolder(origin, directory, { takesOver });
    try {
      if (takesOver || own.unsent > 0) await sendRecords(own, origin, takesOver);
      const { saved } = await EngineJournal.following(origin, Infinity);
      // Only the journal's holder may change a snapshot that servers are on.
      if (saved.records > 0 && (own.isHolder || !isInService)) {
        origin.relay = (send) => send();
        const snapshot = await origin.editionAt(heldBase, { isDraft: true });
        const [base, queries] = [DEFAULT_BASE, namedQueries(snapshot.manifest.queries)];
        const store = snapshot.openStore({ base, limits: sparqlLimits() });
        await (await openServices({ queries, store, snapshot, base }, saved)).services.close();
      }
      const inFile = own.trouble && (await Journal.open(directory)).saved;
      const isLeftOut = [...(inFile?.live.values() ?? [])].some(
        ({ id, version, modified }) => saved.history(id)[version - 1]?.modified !== modified,
      );
      carried = { statements: saved.live.size, isLeftOut };
    } finally {
      await own.close();
    }
  };
  return { ...(await publishSnapshot(directory, settings, { ...options, onWhole })), ...carried };
}

async function sendRecords(
  journal: EngineJournal,
  origin: RemoteOrigin,
  takesOver: boolean,
): Promise<void> {
  try {
    await journal.hold({ takesOver });
  } catch (error) {
    // A server has the lock, and sends them itself.
    if (error instanceof LockedError && !takesOver) return;
    throw error;
  }
  await origin.relay(() => Promise.resolve());
  if (journal.trouble) throw journal.trouble;
}
