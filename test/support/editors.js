import assert from 'node:assert/strict';
import { randomBytes, scryptSync } from 'node:crypto';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, serve } from '#dist/index.js';
import { DEMO, folderWith } from './folders.js';
import { client } from './served.js';

export const passwordOf = (name) => `the secret of ${name}`;

/** Writes users.json as docs/statements.md describes it, with a cost low enough for many logins. */
export function addUsers(directory, names = ['ann', 'bo']) {
  const users = names.map((name) => {
    const [cost, salt] = [{ N: 16, r: 8, p: 1 }, randomBytes(16)];
    const hash = scryptSync(passwordOf(name), salt, 32, cost).toString('base64');
    return {
      name,
      created: '2026-01-01T00:00:00.000Z',
      scrypt: { ...cost, salt: salt.toString('base64'), hash },
      epoch: 'first',
    };
  });
  writeFileSync(
    join(directory, 'users.json'),
    JSON.stringify({ format: 'phenokb-users', formatVersion: 1, users }),
  );
}

let demo;

/** A new folder with the demo's snapshot, and users. */
export async function demoFolder(names) {
  demo ??= build(DEMO, { out: folderWith() });
  const directory = folderWith();
  cpSync((await demo).directory, directory, { recursive: true });
  addUsers(directory, names);
  return directory;
}

/** Serves a folder until `close`, or the end of the test. */
export async function opened(directory, options = {}) {
  const logged = [];
  const record = (details, message) => logged.push({ ...details, message });
  const server = await serve(directory, {
    port: 0,
    log: { warn: record, error: record },
    ...options,
  });
  open.add(server);
  return client({
    directory,
    logged,
    url: server.url,
    base: server.base,
    close: () => (open.delete(server), server.close()),
  });
}

const open = new Set();

export async function closeAll() {
  await Promise.all([...open].map((server) => server.close()));
  open.clear();
}

export function sending(method, body, headers = {}) {
  const isText = typeof body === 'string' || body instanceof Uint8Array;
  return {
    method,
    body: isText ? body : JSON.stringify(Array.isArray(body) ? { statements: body } : body),
    headers: { ...(!isText && { 'content-type': 'application/json' }), ...headers },
  };
}

/** Logs in. Each method gives the answer's JSON with its `status`. */
export async function editor(site, name = 'ann') {
  const { token } = await site.json(
    'login',
    sending('POST', { username: name, password: passwordOf(name) }),
  );
  return withToken(site, token);
}

export function withToken(site, token) {
  async function call(method, path, body, headers) {
    const response = await site.get(
      path,
      sending(method, body, { authorization: `Bearer ${token}`, ...headers }),
    );
    return {
      ...(response.status !== 204 && (await response.json())),
      status: response.status,
      headers: response.headers,
    };
  }
  const post = (body, query = '') => call('POST', `statements${query}`, body);
  return {
    token,
    call,
    post,
    /** The ids of statements that must be accepted. */
    async save(body) {
      const answer = await post(body);
      assert.ok(answer.status < 300, answer.detail);
      return answer.statements.map(({ id }) => id);
    },
    put: (id, body, tag) => call('PUT', `statements/${id}`, body, tag && { 'if-match': tag }),
    remove: (id, tag) => call('DELETE', `statements/${id}`, undefined, tag && { 'if-match': tag }),
  };
}

/** A saved statement without what the server adds. */
export function fieldsOf(statement) {
  const added = ['id', 'author', 'version', 'created', 'modified'];
  return Object.fromEntries(
    Object.entries(statement).filter(([key, value]) => !added.includes(key) && value?.length !== 0),
  );
}

export const HERRING = { subject: 'TAXA:0051', entity: 'FISH:0031', quality: 'PATO:0000587' };
