import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MANIFEST } from '../snapshot/layout.js';
import { readManifest } from '../snapshot/manifest.js';
import { readSnapshot, type SnapshotFiles } from '../snapshot/reader.js';
import { EmbeddedStore, type EmbeddedOptions } from './embedded.js';
import type { Store } from './store.js';

/** One snapshot, wherever it is. */
export interface Edition extends SnapshotFiles {
  openStore(options: EmbeddedOptions): Store;
}

/** Where a server finds its snapshots. */
export interface Origin {
  /** Changes whenever the newest snapshot may have. */
  stamp(): Promise<string>;
  /** Undefined if it is the one whose `data` is `known`. */
  newest(known?: string): Promise<Edition | undefined>;
}

export function folderOrigin(directory: string): Origin {
  return {
    async stamp() {
      const { ino, size, mtimeMs, ctimeMs } = await stat(join(directory, MANIFEST));
      return [ino, size, mtimeMs, ctimeMs].join();
    },
    async newest(known) {
      if ((await readManifest(directory)).data === known) return undefined;
      const snapshot = await readSnapshot(directory);
      return {
        manifest: snapshot.manifest,
        read: (file) => snapshot.read(file),
        openStore: (options) => new EmbeddedStore(snapshot, options),
      };
    },
  };
}
