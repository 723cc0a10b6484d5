import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const DEMO = join(PROJECT, 'examples/demo/kb.yaml');

const root = mkdtempSync(join(tmpdir(), 'phenokb-test-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

/** A new temporary folder that holds these files, given as `{ path: content }`. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
