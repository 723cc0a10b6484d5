import { isUrl } from '../library/backend.js';
import {
  openKnowledgeBase,
  type KnowledgeBase,
  type OpenOptions,
} from '../library/knowledge-base.js';
import { withProgress } from './progress.js';

export interface LookupFlags {
  readonly json?: boolean;
  readonly lang?: string;
  readonly quiet?: boolean;
}

/** A load that takes longer than this is worth a word about servers. */
const SLOW_MILLISECONDS = 5000;

/** Shows how `work` on a folder, a file or a server is getting on. Print only afterwards, when that line has gone. */
export async function reading<T>(
  location: string,
  { quiet }: LookupFlags,
  work: (listeners: Pick<OpenOptions, 'onProgress' | 'onBuildProgress'>) => Promise<T>,
): Promise<T> {
  const start = Date.now();
  let loadedAt = start;
  const result = await withProgress(
    quiet,
    (showShare, onBuildProgress) => {
      function onProgress(share: number): void {
        loadedAt = Date.now();
        showShare(share);
      }
      return work({ onProgress, onBuildProgress });
    },
    isUrl(location) ? 'Waiting for the server' : undefined,
  );
  if (!quiet && process.stderr.isTTY && loadedAt - start > SLOW_MILLISECONDS)
    console.error(`Most commands answer at once if given the URL of "phenokb serve ${location}".`);
  return result;
}

export function ask<T>(
  location: string,
  flags: LookupFlags,
  question: (kb: KnowledgeBase) => Promise<T>,
): Promise<T> {
  return reading(location, flags, async (listeners) => {
    const kb = await openKnowledgeBase(location, { lang: flags.lang, ...listeners });
    return question(kb).finally(() => kb.close());
  });
}
