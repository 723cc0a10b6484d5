import assert from 'node:assert/strict';
import { DEFAULT_BASE } from '#dist/rdf/minted.js';
import { run, start } from '../support/cli.js';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';

const NAME =
  'CONSTRUCT WHERE { <http://example.org/fish/0010> <http://www.w3.org/2000/01/rdf-schema#label> ?o }';
const NAMES = 'SELECT ?s { ?s ?p "scale" } ORDER BY ?s';

/** Makes it an error to import what only a folder needs. */
const HOOK = `export async function resolve(name, context, next) {
  const found = await next(name, context);
  if (/node_modules.(?!commander)|dist.(build|assembly|http|curation|store.embedded|server.serve)/.test(found.url))
    throw new Error('It imports ' + found.url);
  return found;
}`;
const script = (text) => `data:text/javascript,${encodeURIComponent(text)}`;
const GUARD = script(
  `import { register } from 'node:module'; register(${JSON.stringify(script(HOOK))});`,
);

describe("the commands on a server's URL", () => {
  const site = served(DEMO, { base: DEFAULT_BASE });

  const COMMANDS = [
    [0, 'term', 'scale', 'FISH:0020'],
    [1, 'term', 'X:404'],
    [0, 'search', 'sca', '--syn', '--limit', '2'],
    [0, 'tree', '--depth', '1'],
    [1, 'validate', '--severity', 'missing-definition=off'],
    [0, 'trait', 'scale'],
    [0, 'changes', 'scale'],
    [0, 'candidates', 'scale', 'absent'],
    [0, 'why', 'Danio rerio', 'scale'],
    [0, 'similar', 'Danio rerio', '--why'],
    [0, 'compare', 'Danio rerio', 'eda', '--json'],
    [0, 'score', 'Danio rerio'],
    [0, 'enrich', 'scale', '--corpus', 'genes'],
    [0, 'query', NAMES],
    [0, 'query', NAMES, '--explain'],
    [0, 'query', NAME, '--format', 'xml'],
    [1, 'query', NAME, '--format', 'csv'],
  ];
  for (const [status, command, ...rest] of COMMANDS) {
    it(`${command} ${rest.join(' ')} prints what it does on the folder, with none of its code`, async () => {
      const guarded = ['env', `NODE_OPTIONS=--import=${GUARD}`];
      const [remote, local] = await Promise.all([
        start([command, site.url, ...rest, '--quiet'], undefined, guarded).ended,
        run([command, site.directory, ...rest, '--quiet']),
      ]);
      assert.deepEqual(remote, local);
      assert.equal(remote.status, status, remote.stderr);
    });
  }

  it('say what is wrong with a URL and its flags', async () => {
    for (const [args, status, message] of [
      [['term', new URL(site.url).host, 'scale'], 2, /For a server, write http:\/\/127/],
      [['query', site.url, NAMES, '--base', 'http://example.org/'], 2, /--base is for a snapshot/],
      [['decay', site.url, '--quiet'], 1, /^phenokb: A server does not run "decay"/],
    ]) {
      const result = await run(args);
      assert.match(result.stderr, message);
      assert.equal(result.status, status);
    }
  });
});
