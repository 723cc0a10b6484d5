import { readdir } from 'node:fs/promises';
import { join, posix, resolve } from 'node:path';
import { quote } from '../../formats/problem.js';
import { readTextFile } from '../../formats/text-file.js';
import { PhenokbError } from '../../platform/errors.js';
import type { OwnQueries } from '../../snapshot/manifest.js';
import type { Config } from '../config.js';

const OURS = /(?:\.rq|\.frame\.json|^context\.jsonld)$/;

/** Whether a file is one of the user's queries, frames or context, and so no source. */
export function isOwnQuery(path: string, { root, queries }: Config): boolean {
  if (queries === undefined) return false;
  const name = path.slice(resolve(root, queries).length + 1);
  return path === resolve(root, queries, name) && OURS.test(name);
}

export async function readOwnQueries({
  root,
  file,
  queries,
}: Config): Promise<OwnQueries | undefined> {
  if (queries === undefined) return undefined;
  const [path, folder] = [resolve(root, queries), posix.normalize(queries).replace(/\/$/, '')];
  const names = (await readdir(path).catch(() => [])).filter(
    (name) => OURS.test(name) && !name.startsWith('.'),
  );
  if (!names.some((name) => name.endsWith('.rq')))
    throw new PhenokbError(
      `${file}: queries: ${quote(queries)} is no folder with a .rq file in it. It is relative to ${root}.`,
    );
  const files: Record<string, string> = {};
  for (const name of names.sort()) {
    const stem = name.replace(OURS, '');
    if (!/^[\w-]*$/.test(stem))
      throw new PhenokbError(
        `${folder}/${name}: A query's name may have only letters, digits, - and _.`,
      );
    if (name.endsWith('.frame.json') && !names.includes(`${stem}.rq`))
      throw new PhenokbError(`${folder}/${name}: There is no ${stem}.rq for this frame.`);
    files[name] = await readTextFile(join(path, name));
  }
  return { folder, files };
}
