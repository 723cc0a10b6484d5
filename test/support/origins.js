import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { build } from '#dist/index.js';
import { graphTexts } from './built.js';
import { folderWith } from './folders.js';
import { obo } from './sources.js';

/** An ontology whose one term has this name, by which a test can tell its versions apart. */
export const named = (name) => obo([['X:1', `name: ${name}`]]);

/** The names that a snapshot gives its terms, of those that start with "v". */
export function versionsIn(result) {
  const texts = graphTexts(result).filter((text) => /^<graph\/source/m.test(text));
  return [...new Set(texts.join('').match(/(?<=")v\d+(?=")/g))].sort();
}

/** A kb.yaml with a snapshot folder of its own. `list` changes its sources. */
export function project(sources, { files, ...settings } = {}) {
  const [folder, out] = [folderWith(files), join(folderWith(), 'kb')];
  const input = join(folder, 'kb.yaml');
  const list = (listed) =>
    writeFileSync(input, JSON.stringify({ sources: listed, fetch: { retries: 0 }, ...settings }));
  list(sources);
  return { folder, input, out, list, build: (options) => build(input, { out, ...options }) };
}

/** The paths of all the files in a folder. */
export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** Web servers on 127.0.0.1, which close after each test of the enclosing `describe`. */
export function webServers() {
  const open = [];
  afterEach(() => Promise.all(open.splice(0).map((web) => web.close())));
  return async (routes = {}) => {
    const web = { routes, requests: [] };
    const server = createServer((request, response) => {
      const { url, headers } = request;
      web.requests.push({ url, headers, response });
      const route = routes[url.split('?')[0]] ?? routes['*'] ?? status(404);
      route(request, response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    web.host = `127.0.0.1:${server.address().port}`;
    web.url = `http://${web.host}`;
    web.statuses = () => web.requests.map(({ response }) => response.statusCode);
    web.close = () => new Promise((done) => server.close(done).closeAllConnections());
    open.push(web);
    return web;
  };
}

export const status = (code, headers) => (_, response) => response.writeHead(code, headers).end();

/** A file, served conditionally by whichever of `etag` and `last-modified` it has. */
export const file =
  (text, validators = {}) =>
  ({ headers }, response) => {
    const isCurrent =
      (validators.etag && headers['if-none-match'] === validators.etag) ||
      Date.parse(headers['if-modified-since']) >= Date.parse(validators['last-modified']);
    response.writeHead(isCurrent ? 304 : 200, validators).end(isCurrent ? undefined : text);
  };

/** A folder's files, as a plain web server gives them. */
export const folderRoute = (folder) => (request, response) => {
  try {
    response.end(readFileSync(join(folder, request.url.split('?')[0])));
  } catch {
    response.writeHead(404).end();
  }
};

/** A git repository. `commit` writes files, commits everything and gives the commit's id. */
export function repository(folder = folderWith()) {
  const identity = ['user.name=Test', 'user.email=test@example.org'].flatMap((c) => ['-c', c]);
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  const git = (...args) =>
    execFileSync('git', [...identity, ...args], { cwd: folder, env, stdio: 'pipe' })
      .toString()
      .trim();
  mkdirSync(folder, { recursive: true });
  git('init', '--initial-branch=main');
  const commit = (files) => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    git('add', '--all');
    git('commit', '--allow-empty', '--message=Change');
    return git('rev-parse', 'HEAD');
  };
  return { folder, git, commit };
}

/** The first value of `probe` that is truthy. */
export async function eventually(probe) {
  for (let tries = 0; tries < 2000; tries++) {
    const value = await probe();
    if (value) return value;
    await delay(25);
  }
  throw new Error(`This never came true: ${probe}`);
}
