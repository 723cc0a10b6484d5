import { readdir, realpath, stat } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { compareText } from '../collections.js';
import { PhenokbError, codeOf, messageOf } from '../errors.js';
import { quote } from '../formats/problem.js';
import { isOutput } from '../snapshot/layout.js';
import { holdsSnapshot } from '../snapshot/manifest.js';
import type { Config } from './config.js';
import type { ProblemLog } from './problem-log.js';

export interface SourceFile {
  /** Its path from the configuration's folder, with forward slashes. */
  readonly name: string;
  readonly path: string;
}

/** Every file that the configuration lists, once each, in an order that its own does not affect. */
export async function findSources(
  config: Config,
  out: string,
  log: ProblemLog,
): Promise<SourceFile[]> {
  const paths: string[] = [];
  for (const source of config.sources) {
    const found = await expand(source, config, resolve(out));
    paths.push(...found);
    if (found.length > 0) continue;
    const message = `The source ${quote(source)} holds no files.`;
    log.reporter(config.file)({ kind: 'unused-setting', message });
  }

  const files = paths
    .map((path) => ({ name: relative(config.root, path).split(sep).join('/'), path }))
    .filter(({ name }) => name !== config.file)
    .sort((a, b) => compareText(a.name, b.name));
  const byRealPath = new Map<string, SourceFile>();
  for (const file of files) {
    // A link that leads nowhere stays in, so that reading it reports it.
    const real = await realpath(file.path).catch(() => file.path);
    if (!byRealPath.has(real)) byRealPath.set(real, file);
  }
  return [...byRealPath.values()];
}

async function expand(source: string, { root, file }: Config, out: string): Promise<string[]> {
  const path = resolve(root, source);
  if (path === out) {
    throw new PhenokbError(
      `The snapshot cannot go in ${out}, which is a source. Choose another --out.`,
    );
  }
  const exists = await stat(path).then(Boolean, (error: unknown) => codeOf(error) !== 'ENOENT');
  const matches = exists
    ? [path]
    : await glob(source, { cwd: root, absolute: true, onlyFiles: false, expandDirectories: false });
  if (matches.length === 0) {
    const fault = isDynamicPattern(source) ? 'matches no file' : 'does not exist';
    throw new PhenokbError(
      `${file}: The source ${quote(source)} ${fault}. Sources are relative to ${root}.`,
    );
  }
  const found: string[] = [];
  for (const match of matches) found.push(...(await filesIn(resolve(match), out, [])));
  return found;
}

/** A file, or a folder's files at any depth, less hidden ones and phenokb's own output. */
async function filesIn(path: string, out: string, above: readonly string[]): Promise<string[]> {
  if (path === out || (path.startsWith(out + sep) && isOutput(relative(out, path)))) return [];
  const isFolder = await stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );
  if (!isFolder) return [path];

  const real = await realpath(path);
  if (above.includes(real) || (above.length > 0 && (await holdsSnapshot(path)))) return [];
  const names = await readdir(path).catch((error: unknown) => {
    throw new PhenokbError(`The folder ${path} cannot be read: ${messageOf(error)}`);
  });
  const found: string[] = [];
  for (const name of names.filter((candidate) => !candidate.startsWith('.'))) {
    found.push(...(await filesIn(join(path, name), out, [...above, real])));
  }
  return found;
}
