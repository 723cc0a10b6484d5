import type { OnProgress } from '../store/store.js';

/** Tells the user how the loading that `work` does is getting on. */
export async function withProgress<T>(
  isQuiet: boolean | undefined,
  work: (onProgress: OnProgress) => Promise<T>,
): Promise<T> {
  if (!isQuiet) console.error('Loading the snapshot…');
  return work(() => {});
}
