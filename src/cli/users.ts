import { readdir } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { Users } from '../curation/users.js';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import { USERS } from '../snapshot/layout.js';
import { holdsSnapshot } from '../snapshot/manifest.js';

export interface UserFlags {
  readonly kb: string;
}

export async function runUserChange(
  change: 'add' | 'password' | 'revoke' | 'remove',
  name: string,
  { kb }: UserFlags,
): Promise<void> {
  const users = await usersOf(kb, change === 'add');
  // Before the password is asked for.
  await (change === 'add' ? users.checkNew(name) : users.checkKnown(name));
  try {
    if (change === 'add') await users.add(name, await readPassword());
    else if (change === 'remove') await users.remove(name);
    else await users.revoke(name, change === 'password' ? await readPassword() : undefined);
  } catch (error) {
    throw /^E[A-Z]+$/.test(codeOf(error) ?? '')
      ? new PhenokbError(`The users cannot be written to ${kb}: ${messageOf(error)}`)
      : error;
  }
  const done = {
    add: 'Added',
    password: 'Changed the password of',
    revoke: 'Ended the tokens of',
    remove: 'Removed',
  };
  console.log(`${done[change]} ${name}.`);
  if (!(await holdsSnapshot(kb)))
    console.error(`${kb} holds no snapshot yet. Build into it with --out.`);
}

export async function runUserList({ kb }: UserFlags): Promise<void> {
  const all = await (await usersOf(kb, false)).all();
  for (const { name } of all) console.log(name);
  if (all.length === 0) console.error('There are no users, so writing is off.');
}

/** A folder of sources is easily given by mistake, and users put there would have no effect. */
async function usersOf(directory: string, mayBeNew: boolean): Promise<Users> {
  const files = await readdir(directory).catch((error: unknown): string[] | undefined =>
    codeOf(error) === 'ENOENT' ? [] : undefined,
  );
  if (
    (await holdsSnapshot(directory)) ||
    files?.includes(USERS) ||
    (mayBeNew && files?.length === 0)
  )
    return new Users(directory);
  throw new PhenokbError(
    `${directory} holds no snapshot. --kb is the folder that "phenokb build" writes to.`,
  );
}

/** From a terminal it is asked for twice, and not shown. Otherwise it is the first line of standard input. */
async function readPassword(): Promise<string> {
  const { isTTY } = process.stdin;
  const silent = new Writable({ write: (_, __, done) => done() });
  const reader = createInterface({
    input: process.stdin,
    output: silent,
    terminal: isTTY,
    historySize: 0,
  });
  const lines = reader[Symbol.asyncIterator]();
  async function ask(prompt: string): Promise<string> {
    if (isTTY) process.stderr.write(prompt);
    const line = await lines.next();
    if (isTTY) process.stderr.write('\n');
    if (line.done) throw new PhenokbError('No password was given.');
    return line.value.replace(/^\ufeff/, '');
  }
  try {
    const password = await ask('Password: ');
    if (isTTY && password !== (await ask('Again: ')))
      throw new PhenokbError('The two passwords differ.');
    return password;
  } finally {
    reader.close();
  }
}
