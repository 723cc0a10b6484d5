import assert from 'node:assert/strict';
import { build, serve } from '#dist/index.js';
import { engine } from './engine.js';
import { folderWith } from './folders.js';

/**
 * Serves a kb.yaml, or a folder of the given files, for the length of the enclosing `describe`.
 * `logged` collects what the server logs, and `prepare` gets the folder before it is served.
 */
export function served(source, { prepare, ...options } = {}) {
  const site = { logged: [] };
  const record = (details, message) => site.logged.push({ ...details, message });
  let server;

  before(async function () {
    this.timeout(600_000);
    const input = typeof source === 'string' ? source : folderWith(source);
    Object.assign(site, await build(input, { out: folderWith() }));
    prepare?.(site.directory);
    server = await serve(await engine.publish(site.directory), {
      port: 0,
      log: { warn: record, error: record },
      ...options,
    });
    site.url = server.url;
    site.base = server.base;
  });
  after(() => server?.close());

  return client(site);
}

/** Gives something that has a `url` the means to ask it. */
export function client(site) {
  site.get = (path, init) => fetch(site.url + path, init);

  site.text = async (path, init) => {
    const response = await site.get(path, init);
    const text = await response.text();
    assert.equal(response.status, 200, `${path}: ${text}`);
    return text;
  };

  site.json = async (path, init) => JSON.parse(await site.text(path, init));

  /** The problem document of a request that must be refused with this status. */
  site.refusal = async (status, path, init) => {
    const response = await site.get(path, init);
    const text = await response.text();
    assert.equal(response.status, status, `${path}: ${text}`);
    assert.match(response.headers.get('content-type'), /^application\/problem\+json/);
    const problem = JSON.parse(text);
    assert.equal(problem.status, status);
    return problem;
  };

  /** A SELECT's rows, as objects of plain values. */
  site.select = async (query, parameters = '') => {
    const { results } = await site.json(`sparql${parameters}`, post(query));
    return results.bindings.map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, { value }]) => [name, value])),
    );
  };

  return site;
}

export function post(query, accept = '*/*') {
  return {
    method: 'POST',
    body: query,
    headers: { 'content-type': 'application/sparql-query', accept },
  };
}
