import { readdir, realpath, stat } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { quote } from '../../formats/problem.js';
import { compareText } from '../../platform/collections.js';
import { PhenokbError, codeOf, messageOf } from '../../platform/errors.js';
import { isOutput } from '../../snapshot/layout.js';
import { holdsSnapshot } from '../../snapshot/manifest.js';
import type { Config } from '../config.js';
import { isLocalSource } from '../fetch/settings.js';
import type { ProblemLog } from '../problem-log.js';
import { isOwnQuery } from './own-queries.js';

export interface SourceFile {
  /** Its path from the configuration's folder, or its host and path, with forward slashes. */
  readonly name: string;
  readonly path: string;
  /** Set if it comes from a git repository. */
  readonly commit?: string;
}

/** Every local file that the configuration lists, once each, in an order that its own does not affect. */
export async function findSources(
  config: Config,
  out: string,
  log: ProblemLog,
): Promise<SourceFile[]> {
  const paths: string[] = [];
  for (const source of config.sources) {
    if (typeof source !== 'string' || !isLocalSource(source)) continue;
    const found = await expand(source, config, resolve(out));
    paths.push(...found);
    if (found.length > 0) continue;
    const message = `The source ${quote(source)} holds no files.`;
    log.reporter(config.file)({ kind: 'unused-setting', message });
  }

  const files = paths
    .map((path) => ({ name: relative(config.root, path).split(sep).join('/'), path }))
    .filter(({ name, path }) => name !== config.file && !isOwnQuery(path, config))
    .sort((a, b) => compareText(a.name, b.name));
  // Taken for a source it would be skipped, and the folder built with none of its settings.
  const misnamed = files.find(({ name }) => /^kb\.ya?ml(\.txt)?$/i.test(name));
  if (misnamed && config.file === '.') {
    throw new PhenokbError(`${misnamed.name} is not read as the configuration. Rename it kb.yaml.`);
  }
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
  const matches = await matchesOf(source, root);
  if (matches.length === 0) {
    const fault = isDynamicPattern(source) ? 'matches no file' : 'does not exist';
    throw new PhenokbError(
      `${file}: The source ${quote(source)} ${fault}. Sources are relative to ${root}.`,
    );
  }
  return filesInAll(matches, out);
}

/** The files that a path or a glob stands for, in a folder that holds no output. */
export async function filesMatching(source: string, root: string): Promise<string[]> {
  return filesInAll(await matchesOf(source, root), undefined);
}

async function matchesOf(source: string, root: string): Promise<string[]> {
  const path = resolve(root, source);
  const isAbsent = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '');
  const exists = await stat(path).then(Boolean, (error: unknown) => !isAbsent(error));
  if (exists) return [path];
  return glob(withAnyCaseOfExtension(source), {
    cwd: root,
    absolute: true,
    onlyFiles: false,
    expandDirectories: false,
  });
}

/** `*.obo` is meant to find `FISH.OBO` too. */
function withAnyCaseOfExtension(pattern: string): string {
  return pattern.replace(/(?<=\*)\.[\w.{},]+$/, (extension) =>
    extension.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`),
  );
}

async function filesInAll(paths: readonly string[], out: string | undefined): Promise<string[]> {
  const found: string[] = [];
  for (const path of paths) found.push(...(await filesIn(resolve(path), out, [])));
  return found;
}

/** A file, or a folder's files at any depth, less hidden ones and phenokb's own output. */
async function filesIn(
  path: string,
  out: string | undefined,
  above: readonly string[],
): Promise<string[]> {
  if (path === out || (out && path.startsWith(out + sep) && isOutput(relative(out, path))))
    return [];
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
