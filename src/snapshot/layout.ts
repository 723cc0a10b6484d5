import { randomBytes } from 'node:crypto';

// The names of what phenokb keeps in a snapshot's folder. It touches nothing else there.

export const MANIFEST = 'manifest.json';
export const PROBLEMS_TEXT = 'problems.txt';
export const PROBLEMS_JSON = 'problems.json';
export const LOCK = 'build.lock';

// No build reads, changes or removes these.
export const JOURNAL = 'journal.jsonl';
export const JOURNAL_LOCK = 'journal.lock';
export const JOURNAL_HOLDER = 'journal.holder';
export const USERS = 'users.json';
export const USERS_LOCK = 'users.lock';
export const TOKENS = 'tokens';

/**
 * Copies of remote sources. The number is the version of its layout, so that two releases never
 * misread each other's. It is hidden, so that no glob takes the copies for sources.
 */
export const CACHE = '.cache-v1';

/** What lets the snapshot start quickly. It can be removed at any time. */
export const START_CACHE = '.start-v1';

export const DATA_FOLDER = /^data-[\da-f]{16}$/;

/** Each build writes a folder of its own, so a reader never sees a file change. */
export function newDataFolder(): string {
  return `data-${randomBytes(8).toString('hex')}`;
}

/** Whether a path, given from the snapshot's folder, is one of phenokb's. */
export function isOutput(path: string): boolean {
  const first = path.split(/[\\/]/)[0]!;
  const names = [MANIFEST, PROBLEMS_TEXT, PROBLEMS_JSON, CACHE, START_CACHE, TOKENS];
  // These have drafts, and parts that were set aside, under longer names.
  const stems = [LOCK, JOURNAL, JOURNAL_LOCK, JOURNAL_HOLDER, USERS, USERS_LOCK];
  return (
    names.includes(first) || stems.some((stem) => first.startsWith(stem)) || DATA_FOLDER.test(first)
  );
}
