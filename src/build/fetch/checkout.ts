import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { quote } from '../../formats/problem.js';
import { FetchFailure } from './attempts.js';
import type { Fetch, Origin } from './cache.js';
import { runGit, sshOptions } from './git-program.js';

const COMMIT = /^[\da-f]{4,64}$/i;
const FULL_COMMIT = /^(?:[\da-f]{40}|[\da-f]{64})$/i;
const LINK_MODE = '120000';
const SUBMODULE_MODE = '160000';

/** Work on this machine prints nothing, so silence is no sign of trouble. */
const LOCAL_SECONDS = 3600;

/** The committed bytes on every machine, and no program run on the repository's say. */
const AS_COMMITTED = '* -text -eol -filter -ident -working-tree-encoding\n';

interface Git {
  local(...args: string[]): Promise<string>;
  /** Runs a command on the source. After `--`, nothing can be taken for an option. */
  remote(command: readonly string[], refs: readonly string[]): Promise<string>;
}

/** One attempt at the files of a ref. `known` describes the copy in hand, if there is one. */
export function checkout(
  { address, ref }: { address: string; ref: string },
  known: Origin | undefined,
  timeout: number,
): Fetch {
  return async ({ folder, scratch }) => {
    if (FULL_COMMIT.test(ref) && known?.commit === ref.toLowerCase()) return undefined;
    const local = (...args: string[]): Promise<string> => runGit(scratch, args, LOCAL_SECONDS);
    await local('init', '--quiet', '--bare', '--template=');
    const ssh = await sshOptions(scratch, timeout);
    const git: Git = {
      local,
      remote: (command, refs) =>
        runGit(scratch, [...ssh, ...command, '--', address, ...refs], timeout),
    };

    const named = await findRef(git, ref);
    if (!named && !COMMIT.test(ref)) throw noSuchRef(ref);
    const isCurrent = named
      ? named.tip === known?.tip
      : known?.commit?.startsWith(ref.toLowerCase());
    if (isCurrent) return undefined;

    const revision = await fetchRef(git, named?.name ?? ref, named !== undefined);
    const resolve = async (suffix: string): Promise<string> => {
      const id = await git
        .local('rev-parse', '--verify', '--quiet', revision + suffix)
        .catch(() => {
          throw noSuchRef(ref);
        });
      return id.trim();
    };
    const [tip, commit] = [await resolve(''), await resolve('^{commit}')];

    await mkdir(join(scratch, 'info'), { recursive: true });
    await writeFile(join(scratch, 'info', 'attributes'), AS_COMMITTED);
    await git.local(`--work-tree=${folder}`, 'read-tree', '--reset', '-u', commit);
    const files = (await git.local('ls-tree', '-r', '-z', '--full-tree', commit))
      .split('\0')
      .filter((line) => line !== '' && !line.startsWith(SUBMODULE_MODE))
      .map((line) => ({
        name: line.slice(line.indexOf('\t') + 1),
        isLink: line.startsWith(LINK_MODE),
      }));
    const links = files.filter(({ isLink }) => isLink).map(({ name }) => name);
    return { origin: { tip, commit, links }, names: files.map(({ name }) => name) };
  };
}

/** The full name of a branch or tag, and what it points at. As in git, a tag comes first. */
async function findRef(git: Git, ref: string): Promise<{ name: string; tip: string } | undefined> {
  const candidates = [ref, `refs/tags/${ref}`, `refs/heads/${ref}`];
  const lines = (await git.remote(['ls-remote'], candidates)).split('\n');
  for (const name of candidates) {
    const line = lines.find((text) => text.endsWith(`\t${name}`));
    if (line) return { name, tip: line.slice(0, line.indexOf('\t')) };
  }
  return undefined;
}

/** Fetches as little as the server allows, and gives the name that the result has here. */
async function fetchRef(git: Git, ref: string, isNamed: boolean): Promise<string> {
  const fetch = ['fetch', '--progress', '--no-tags', '--no-recurse-submodules'];
  const here = 'refs/source';
  if (isNamed || FULL_COMMIT.test(ref)) {
    try {
      await git.remote([...fetch, '--depth=1'], [`${ref}:${here}`]);
      return here;
    } catch (error) {
      // A plain web server cannot leave history out, and some servers give only what has a name.
      const needsHistory = /shallow|unadvertised|not our ref/;
      if (!(error instanceof FetchFailure && needsHistory.test(error.message))) throw error;
    }
  }
  const everything = ['refs/heads/*:refs/all/heads/*', 'refs/tags/*:refs/all/tags/*'];
  await git.remote(fetch, isNamed ? [`${ref}:${here}`] : everything);
  return isNamed ? here : ref;
}

function noSuchRef(ref: string): FetchFailure {
  return new FetchFailure(
    ref === 'HEAD'
      ? 'the repository has no default branch, so it needs a "ref"'
      : `the repository has no branch, tag or commit ${quote(ref)}`,
  );
}
