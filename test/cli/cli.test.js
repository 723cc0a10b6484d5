import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, start } from '../support/cli.js';
import { DEMO, PROJECT, folderWith } from '../support/folders.js';
import { obo } from '../support/sources.js';

const NAME =
  'SELECT ?name { <http://example.org/fish/0010> <http://www.w3.org/2000/01/rdf-schema#label> ?name }';

describe('phenokb', () => {
  const cwd = folderWith({ 'name.rq': `\ufeff${NAME}\r\n` });
  let first;
  before(async () => (first = await run(['build', DEMO], cwd)));

  it('build shows its progress, and ends with a summary', () => {
    assert.equal(first.status, 0);
    assert.match(first.stderr, /^Reading.*\nLinking.*\nReasoning.*\nChecking.*\nWriting.*\n$/);
    assert.match(first.stdout, /^Built "Fishes that lost their scales/);
    assert.match(first.stdout, /2 errors, 1 warning and 4 notes, in \.phenokb.demo.problems\.txt/);
    assert.ok(existsSync(join(cwd, '.phenokb/demo/manifest.json')));
  });

  it('build fails on a broken file with its name and line, unless it is to keep going', async () => {
    const folder = folderWith({
      'good.obo': obo([['X:1']]),
      'bad.xml': '<nexml xmlns="http://www.nexml.org/2009">\n<otus>\n</nexml>',
    });
    const failed = await run(['build', folder, '--quiet']);
    assert.deepEqual([failed.status, failed.stdout], [1, '']);
    assert.match(failed.stderr, /^phenokb: bad\.xml:3: The XML is not well-formed/);

    const kept = await run(['build', folder, '--keep-going']);
    assert.equal(kept.status, 0);
    assert.match(kept.stdout, /Broken +bad\.xml/);
  });

  it('query takes text or a file, in any format', async () => {
    const output = async (...args) => (await run(['query', '.phenokb/demo', ...args], cwd)).stdout;
    assert.equal(await output(NAME), '?name\n"scale"\n');
    assert.equal(await output('name.rq', '--format', 'csv'), 'name\r\nscale\r\n');
    assert.match(
      await output('DESCRIBE <graph/build>', '--base', 'https://example.org/kb'),
      /^<https:\/\/example\.org\/kb\/graph\/build> /,
    );
  });

  const failures = [
    [
      ['query', '.phenokb/demo', 'SELECT * { ?s }'],
      1,
      /^phenokb: Syntax error at line 1, column 15/,
    ],
    [['query', '.phenokb/demo', 'none.rq'], 1, /^phenokb: There is no file none\.rq/],
    [['query', '.', 'ASK {}'], 1, /^phenokb: \. holds no snapshot/],
    [['serve', 'nowhere'], 1, /^phenokb: There is no file or folder nowhere/],
    [[], 2, /Usage: phenokb/],
    [['bild'], 2, /Did you mean build/],
    [['build'], 2, /missing required argument/],
    [['build', 'a', 'b'], 2, /too many arguments/],
    [['serve', '.phenokb/demo', '--port', 'http'], 2, /--port.*whole number/],
    [['serve', '.phenokb/demo', '--base', 'example.org'], 2, /--base.*must be a URL/],
    [['serve', 'kb.yaml', '--refresh', '24'], 2, /--refresh.*a number and a unit/],
    [['serve', '.phenokb/demo', '--refresh', '24h'], 2, /--refresh needs sources/],
    [['serve', '.phenokb/demo', '--sparql-workers', '0'], 2, /--sparql-workers.*from 1/],
  ];
  for (const [args, status, message] of failures) {
    it(`${args.join(' ') || 'alone'} exits with ${status}`, async () => {
      const result = await run(args, cwd);
      assert.match(result.stderr, message);
      assert.equal(result.status, status);
    });
  }

  it('--version gives the package’s', async () => {
    const { version } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
    assert.deepEqual(await run(['--version']), { status: 0, stdout: `${version}\n`, stderr: '' });
  });

  for (const [what, input] of [
    ['sources', DEMO],
    ['a snapshot', '.phenokb/demo'],
  ]) {
    it(`serve, given ${what}, prints URLs that work, and ends cleanly when told to`, async () => {
      const { child, printed, ended } = start(['serve', input, '--port', '0'], cwd);
      try {
        const output = await printed(/\/sparql\?query=.*\n/);
        assert.equal(/^"Fishes.*" is up to date/.test(output), input === DEMO);
        const urls = output.match(/(?<=^ {2})http:\/\/127\.0\.0\.1:\S+/gm);
        assert.ok(urls.length >= 8);
        for (const url of urls) assert.equal((await fetch(url)).status, 200, url);
      } finally {
        child.kill('SIGTERM');
      }
      assert.equal((await ended).status, 0);
    });
  }
});
