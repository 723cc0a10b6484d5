import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { quote } from '../formats/problem.js';
import { makeFolder, replaceDurably } from '../platform/durable.js';
import { PhenokbError, codeOf } from '../platform/errors.js';
import { USERS, USERS_LOCK } from '../snapshot/layout.js';
import { takeLock } from '../snapshot/lock.js';
import { newerFormat } from './journal-format.js';

const FORMAT = 'phenokb-users';
const FORMAT_VERSION = 1;

/** One of the settings that OWASP gives as its least, chosen for taking only 32 MB. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const KEY_BYTES = 32;
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}._@-]{0,63}$/u;
const LONGEST_PASSWORD = 1024;

export const PRIVATE = 0o600;

const user = z.object({
  name: z.string(),
  created: z.string(),
  scrypt: z.object({
    N: z.int(),
    r: z.int(),
    p: z.int(),
    salt: z.base64(),
    hash: z.base64().min(20),
  }),
  /** A token is good only while its user has the epoch that it was issued in. */
  epoch: z.string(),
});
const file = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.number(),
  users: z.array(user),
});

export type User = z.infer<typeof user>;

/** Those who may write. The file is read at each use, so a change needs no restart. */
export class Users {
  readonly path: string;

  constructor(private readonly directory: string) {
    this.path = join(directory, USERS);
  }

  async all(): Promise<User[]> {
    let json: unknown;
    try {
      json = JSON.parse(await readFile(this.path, 'utf8'));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      // The parser's message would quote the file.
      if (!(error instanceof SyntaxError))
        throw new PhenokbError(
          `${this.path} cannot be read (${codeOf(error)}). It must be a file that belongs to the user whom the server runs as.`,
        );
    }
    const version = file.pick({ formatVersion: true }).safeParse(json).data?.formatVersion ?? 0;
    if (version > FORMAT_VERSION) throw newerFormat(this.path, version, FORMAT_VERSION);
    const users = file.safeParse(json).data?.users;
    if (!users)
      throw new PhenokbError(
        `${this.path} is damaged. Restore it, or delete it and add the users again.`,
      );
    return users;
  }

  async checkNew(name: string): Promise<void> {
    if (!NAME.test(name))
      throw new PhenokbError(
        `A user's name may have up to 64 letters, digits and the marks . _ @ -, and ${quote(name)} is not so.`,
      );
    const other = (await this.all()).find(
      (known) => known.name.toLowerCase() === name.toLowerCase(),
    );
    if (other)
      throw new PhenokbError(
        `The user ${other.name} exists already. "phenokb user password" changes a password.`,
      );
  }

  async checkKnown(name: string): Promise<void> {
    if (!(await this.all()).some((known) => known.name === name))
      throw new PhenokbError(`${this.directory} has no user ${quote(name)}.`);
  }

  async add(name: string, password: string): Promise<void> {
    const added = {
      name,
      created: new Date().toISOString(),
      scrypt: await hashed(password),
      epoch: newEpoch(),
    };
    await makeFolder(this.directory);
    await this.change(
      () => this.checkNew(name),
      (users) => [...users, added],
    );
  }

  remove(name: string): Promise<void> {
    return this.change(
      () => this.checkKnown(name),
      (users) => users.filter((known) => known.name !== name),
    );
  }

  /** Ends all of a user's tokens, and perhaps sets a new password. */
  async revoke(name: string, password?: string): Promise<void> {
    const changes = {
      epoch: newEpoch(),
      ...(password !== undefined && { scrypt: await hashed(password) }),
    };
    await this.change(
      () => this.checkKnown(name),
      (users) => users.map((known) => (known.name === name ? { ...known, ...changes } : known)),
    );
  }

  private async change(check: () => Promise<void>, edit: (users: User[]) => User[]): Promise<void> {
    const lock = await takeLock(
      join(this.directory, USERS_LOCK),
      (pid) => `Another command (process ${pid}) is changing the users.`,
    );
    try {
      await check();
      const content = {
        format: FORMAT,
        formatVersion: FORMAT_VERSION,
        users: edit(await this.all()),
      };
      await replaceDurably(this.path, `${JSON.stringify(content, undefined, 2)}\n`, PRIVATE);
    } finally {
      await lock.release();
    }
  }
}

/** It takes as long for a name that no user has, so that the time does not tell which names exist. */
export async function isPasswordOf(known: User | undefined, password: string): Promise<boolean> {
  const { salt, hash, ...cost } = known?.scrypt ?? {
    ...COST,
    salt: '',
    hash: Buffer.alloc(KEY_BYTES).toString('base64'),
  };
  const wanted = Buffer.from(hash, 'base64');
  return (
    timingSafeEqual(
      await derive(password, Buffer.from(salt, 'base64'), wanted.length, cost),
      wanted,
    ) && known !== undefined
  );
}

async function hashed(password: string): Promise<User['scrypt']> {
  if (password === '' || password.length > LONGEST_PASSWORD)
    throw new PhenokbError(`A password must have from 1 to ${LONGEST_PASSWORD} characters.`);
  const salt = randomBytes(16);
  return {
    ...COST,
    salt: salt.toString('base64'),
    hash: (await derive(password, salt, KEY_BYTES, COST)).toString('base64'),
  };
}

function derive(
  password: string,
  salt: Buffer,
  length: number,
  cost: typeof COST,
): Promise<Buffer> {
  // Keyboards differ in how they write an accent.
  const text = password.normalize('NFC');
  return new Promise((resolve, reject) =>
    scrypt(text, salt, length, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

function newEpoch(): string {
  return randomBytes(8).toString('hex');
}
