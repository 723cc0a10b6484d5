import { join, posix, relative, sep } from 'node:path';
import { quote } from '../../formats/problem.js';
import { append, compareText } from '../../platform/collections.js';
import { PhenokbError, codeOf, messageOf } from '../../platform/errors.js';
import type { Config } from '../config.js';
import type { ProblemLog } from '../problem-log.js';
import { filesMatching, type SourceFile } from '../read/source-files.js';
import type { Stages } from '../stages.js';
import { FetchFailure, withRetries } from './attempts.js';
import { Cache, type Copy, type Fetch, type Origin } from './cache.js';
import { checkout } from './checkout.js';
import { DOWNLOAD, download } from './download.js';
import { identityOf, markOf, nameOfUrl, repositoryAt } from './locations.js';
import { isLocalSource, type GitSource } from './settings.js';

const UNCONFIRMED =
  'The server did not state where the file ends, so a download that was cut short could pass for ' +
  'whole. Have it send a Content-Length, or list a copy of the file.';

interface RemoteFile extends SourceFile {
  /** The name that it takes if another file has the same short one. */
  readonly longName: string;
}

interface Remote {
  readonly name: string;
  /** Sources with the same key share one copy. */
  readonly key: string;
  readonly needsNetwork: boolean;
  fetch(known: Origin | undefined): Fetch;
  files(copy: Copy): RemoteFile[] | Promise<RemoteFile[]>;
}

/** The URLs and git repositories in a configuration, as files on this machine. */
export class RemoteSources {
  /** The sources whose cached copy was used without a check that it is current. */
  readonly unchecked: string[] = [];

  private readonly cache: Cache;
  private readonly remotes: Remote[];
  private readonly copies = new Map<string, Copy>();

  constructor(
    private readonly config: Config,
    directory: string,
    private readonly log: ProblemLog,
    private readonly isOffline: boolean,
  ) {
    this.cache = new Cache(directory);
    this.remotes = config.sources
      .filter((source) => !isLocalSource(source))
      .map((source) => (typeof source === 'string' ? this.url(source) : this.git(source)));
  }

  /** Fetches them, and gives their files together with the local ones, in order of name. */
  async addTo(local: readonly SourceFile[], stages: Stages): Promise<readonly SourceFile[]> {
    if (this.remotes.length === 0) return local;
    const byLongName = new Map<string, RemoteFile>();
    await stages.run('fetch', () =>
      stages.each(this.remotes, async (remote) => {
        const copy = this.copies.get(remote.key) ?? (await this.copyOf(remote));
        if (copy.origin.isWhole === false && !this.copies.has(remote.key))
          this.log.reporter(remote.name)({ kind: 'unconfirmed-download', message: UNCONFIRMED });
        this.copies.set(remote.key, copy);
        for (const file of await remote.files(copy)) byLongName.set(file.longName, file);
      }),
    );

    const byName = new Map<string, SourceFile[]>();
    for (const file of [...local, ...byLongName.values()]) append(byName, file.name, file);
    const fetched = [...byLongName.values()].map(({ longName, ...file }) =>
      byName.get(file.name)!.length > 1 ? { ...file, name: longName } : file,
    );
    return [...local, ...fetched].sort((a, b) => compareText(a.name, b.name));
  }

  /** Forgets sources that are no longer listed. Not when offline, as they could not be had again. */
  async prune(): Promise<void> {
    if (!this.isOffline) await this.cache.prune();
  }

  private async copyOf(remote: Remote): Promise<Copy> {
    const { name, key } = remote;
    const { file, fetch } = this.config;
    const cached = await this.cache.read(key);
    let cause = 'the build is offline';
    if (!this.isOffline || !remote.needsNetwork) {
      try {
        const attempt = (): Promise<Copy | undefined> =>
          this.cache.update(key, remote.fetch(cached?.origin));
        return (await withRetries(fetch.retries, attempt)) ?? cached!;
      } catch (error) {
        if (error instanceof FetchFailure) cause = error.message;
        else if (/^E[A-Z]+$/.test(codeOf(error) ?? '')) {
          cause = `it cannot be written to the cache (${messageOf(error)})`;
        } else throw error;
      }
    }

    if (!cached || !this.isOffline) {
      const advice = cached
        ? `To build from the copy fetched at ${cached.fetchedAt}, add --offline.`
        : 'The cache has no intact copy of it.';
      throw new PhenokbError(`${file}: The source ${name} cannot be fetched: ${cause}.\n${advice}`);
    }
    this.unchecked.push(name);
    this.log.reporter(name)({
      kind: 'cached-source',
      message: `The build was offline, and used the copy fetched at ${cached.fetchedAt}.`,
    });
    return cached;
  }

  private url(text: string): Remote {
    const url = new URL(text);
    const name = nameOfUrl(url);
    return {
      name,
      key: `url ${identityOf(url)}`,
      needsNetwork: true,
      fetch: (known) => download(url, known, this.config.fetch.timeout),
      files: ({ folder }) => [
        { name, longName: `${name}~${markOf(url)}`, path: join(folder, DOWNLOAD) },
      ],
    };
  }

  private git({ git, ref = 'HEAD', path = '.' }: GitSource): Remote {
    const { address, name, isLocal } = repositoryAt(git, this.config.root);
    return {
      name,
      key: `git ${ref} ${isLocal ? 'local' : 'remote'} ${name}`,
      needsNetwork: !isLocal,
      fetch: (known) => checkout({ address, ref }, known, this.config.fetch.timeout),
      files: (copy) => this.filesInCheckout(copy, { name, ref, path }),
    };
  }

  private async filesInCheckout(
    { folder, files, origin }: Copy,
    { name, ref, path }: { name: string; ref: string; path: string },
  ): Promise<RemoteFile[]> {
    const committed = new Set(files.map((file) => file.name));
    const matches = (await filesMatching(path, folder))
      .map((found) => relative(folder, found).split(sep).join('/'))
      .filter((found) => committed.has(found));
    const links = new Set(origin.links);
    if (matches.every((found) => links.has(found))) {
      const note = links.size > 0 ? ' Symbolic links are not followed.' : '';
      throw new PhenokbError(
        `${this.config.file}: The path ${quote(path)} matches no file in ${name} at ${ref}.${note}`,
      );
    }

    return matches.flatMap((found) => {
      const file = {
        name: posix.join(name, found),
        longName: `${name}@${ref}/${found}`,
        path: join(folder, found),
        commit: origin.commit,
      };
      if (!links.has(found)) return [file];
      const message = 'Not read: a symbolic link in a repository is not followed. List its target.';
      this.log.reporter(file.name)({ kind: 'not-read', message });
      return [];
    });
  }
}
