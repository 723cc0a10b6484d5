import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

/** A file's SHA-256, or undefined if it cannot be read. */
export async function checksumOf(path: string): Promise<string | undefined> {
  const hash = createHash('sha256');
  return pipeline(createReadStream(path), hash).then(
    () => hash.digest('hex'),
    () => undefined,
  );
}

/** Whether every one of these files still has its checksum. */
export async function areIntact(
  files: readonly { path: string; sha256?: string }[],
): Promise<boolean> {
  for (const { path, sha256 } of files) {
    if ((await checksumOf(path)) !== sha256) return false;
  }
  return true;
}
