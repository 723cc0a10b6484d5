import { hash, randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { access, readFile, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { makeFolder, replaceDurably, syncFolder } from '../platform/durable.js';
import { Turns } from '../platform/turns.js';
import { TOKENS } from '../snapshot/layout.js';
import { CurationError, asUnavailable, asWriteFailure, unlessAbsent } from './refusal.js';
import { Throttle } from './throttle.js';
import { PRIVATE, Users, isPasswordOf, type User } from './users.js';

const MOST_WAITING = 64;

/** Many people may share an address, as those of one institute do. */
const FREE_TRIES = { name: 5, address: 50 };

const grant = z.object({
  formatVersion: z.literal(1),
  user: z.string(),
  epoch: z.string(),
  expires: z.iso.datetime(),
});

type Grant = z.infer<typeof grant>;

/** Gives tokens for passwords. A token is a file named by its hash, so it outlasts a restart and cannot be read back. */
export class Logins {
  /** A file that cannot be used is refused in words that are fit for a client. */
  readonly users: Pick<Users, 'all'>;
  private readonly folder: string;
  // One at a time, so that guesses sent together are throttled as others are.
  private readonly turns = new Turns(MOST_WAITING, 'logins');
  private readonly byName = new Throttle(FREE_TRIES.name);
  private readonly byAddress = new Throttle(FREE_TRIES.address);

  constructor(
    directory: string,
    private readonly lifetimeSeconds: number,
  ) {
    const users = new Users(directory);
    this.users = {
      all: () =>
        users.all().catch((error: unknown) => {
          throw asUnavailable(error, users.path);
        }),
    };
    this.folder = join(directory, TOKENS);
  }

  /** False too while the users cannot be read, which must not keep the data from being served. */
  async hasUsers(): Promise<boolean> {
    return (await this.users.all().catch(() => [])).length > 0;
  }

  /** Throws what any login would meet. */
  async check(): Promise<void> {
    if ((await this.users.all()).length === 0) return;
    await access(this.folder, constants.R_OK | constants.W_OK)
      .catch(unlessAbsent)
      .catch((error: unknown) => {
        throw asWriteFailure(error);
      });
  }

  logIn(
    name: string,
    password: string,
    address: string,
  ): Promise<{ token: string; expires: string }> {
    return this.turns.take(async () => {
      const user = (await this.someUsers()).find((known) => known.name === name);
      const key = hash('sha256', name);
      const seconds = Math.max(
        this.byName.secondsToWait(key),
        this.byAddress.secondsToWait(address),
      );
      if (seconds > 0)
        throw new CurationError(
          'throttled',
          `Too many logins have failed. Try again in ${seconds} s.`,
          { retry_after: seconds },
        );
      if (!(await isPasswordOf(user, password))) {
        this.byName.failed(key);
        this.byAddress.failed(address);
        throw new CurationError('unauthenticated', 'The name or the password is wrong.');
      }
      this.byName.forget(key);
      return this.issue(user!).catch((error: unknown) =>
        Promise.reject(asWriteFailure(error) as Error),
      );
    });
  }

  /** The name of the user whose token it is. */
  async authorOf(token: string | undefined): Promise<string> {
    const users = await this.someUsers();
    if (token === undefined)
      throw new CurationError(
        'unauthenticated',
        'This needs the header "Authorization: Bearer TOKEN", with a token from POST /login.',
      );
    const found = await this.read(this.fileOf(token));
    if (found && isExpired(found))
      throw new CurationError(
        'unauthenticated',
        `The token expired at ${found.expires}. Log in again.`,
      );
    if (!found || !users.some(({ name, epoch }) => name === found.user && epoch === found.epoch))
      throw new CurationError(
        'unauthenticated',
        'The token is not known, or has been revoked. Log in again.',
      );
    return found.user;
  }

  async logOut(token: string | undefined): Promise<void> {
    await this.authorOf(token);
    await rm(this.fileOf(token!), { force: true });
    await syncFolder(this.folder);
  }

  private async someUsers(): Promise<User[]> {
    const users = await this.users.all();
    if (users.length === 0)
      throw new CurationError(
        'writing-off',
        'Writing is off, since this knowledge base has no users. "phenokb user add" turns it on.',
      );
    return users;
  }

  private async issue({ name, epoch }: User): Promise<{ token: string; expires: string }> {
    await makeFolder(this.folder, 0o700);
    for (const file of await readdir(this.folder)) {
      const old = await this.read(join(this.folder, file));
      if (old && isExpired(old)) await rm(join(this.folder, file), { force: true });
    }
    const token = randomBytes(32).toString('base64url');
    const expires = new Date(Date.now() + this.lifetimeSeconds * 1000).toISOString();
    await replaceDurably(
      this.fileOf(token),
      JSON.stringify({ formatVersion: 1, user: name, epoch, expires } satisfies Grant),
      PRIVATE,
    );
    return { token, expires };
  }

  private fileOf(token: string): string {
    return join(this.folder, `${hash('sha256', token)}.json`);
  }

  private async read(path: string): Promise<Grant | undefined> {
    return readFile(path, 'utf8')
      .then((text) => grant.parse(JSON.parse(text)))
      .catch(() => undefined);
  }
}

function isExpired({ expires }: Grant): boolean {
  return Date.parse(expires) <= Date.now();
}
