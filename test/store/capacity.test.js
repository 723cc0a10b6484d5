import assert from 'node:assert/strict';
import { DEMO } from '../support/folders.js';
import { post, served } from '../support/served.js';

const each = (count, text, separator = ' ') =>
  Array.from({ length: count }, (_, n) => text(n)).join(separator);
const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);
const value = (expression) => `SELECT (STR(${expression}) AS ?y) { VALUES ?x { 1 } }`;
const kept = (patterns) => `SELECT (STR(?x) AS ?y) { VALUES ?x { 1 } ${patterns} }`;
const signs = (sign) => (count) => value(each(count + 1, () => '?x', sign));
const path = (count, sign) => each(count, (n) => `<x:${n}>`, sign);

/** What it is, a query with so many of them, the stated limit, a number beyond it, and the answer. */
const CHAINS = [
  ['+', signs(' + '), 800, 900, '801'],
  ['-', signs(' - '), 800, 900, '-799'],
  ['*', signs(' * '), 800, 900, '1'],
  ['/', signs(' / '), 800, 900, '1'],
  ['||', (n) => value(`${'?x = 0 || '.repeat(n)}true`), 999, 1100, 'true'],
  ['BIND', (n) => kept(each(n, (at) => `BIND (1 AS ?v${at})`)), 750, 800, '1'],
  ['MINUS', (n) => kept('MINUS { ?x <x:p> 1 } '.repeat(n)), 750, 800, '1'],
  [
    'columns',
    (n) => `SELECT ("1" AS ?y) ${each(n, (at) => `(SUM(${at}) AS ?v${at})`)} {}`,
    750,
    800,
    '1',
  ],
  ['path', (n) => kept(`FILTER NOT EXISTS { <x:a> (${path(n, '|')})+ ?o }`), 1200, 1300, '1'],
];

/** Just inside their limits these take the engine too long for a test. */
const TOO_LONG = [
  kept('OPTIONAL { ?x <x:p> 1 } '.repeat(800)),
  kept('?x <x:p> 1 . '.repeat(800)),
  kept(`?x ${path(800, '/')} ?o`),
  kept(`?x <x:p> (${'1 '.repeat(400)})`),
  kept(each(2200, () => '{ ?x <x:p> 1 }', ' UNION ')),
  kept('FILTER (?x) '.repeat(2200)),
  kept(nested(3, `${'MINUS { ?x <x:p> 1 } '.repeat(300)} OPTIONAL {`, '', '}')),
  `DESCRIBE ${path(800, ' ')}`,
];

describe('the room that the engine has for a query', () => {
  const site = served(DEMO);
  const answerTo = async (query) =>
    (await site.json('sparql', post(query))).results.bindings[0].y.value;
  const refusalOf = async (query) => (await site.refusal(400, 'sparql', post(query))).detail;
  // A worker that is replaced is logged.
  afterEach(() => assert.deepEqual(site.logged, []));

  for (const [what, query, limit, beyond, answer] of CHAINS) {
    it(`takes a chain of ${limit} ${what}, and refuses ${beyond}`, async () => {
      assert.equal(await answerTo(query(limit)), answer);
      assert.match(await refusalOf(query(beyond)), /chain.* Use VALUES or IN/);
    });
  }

  it('refuses every other chain that is too long, and chains that add up', async () => {
    for (const query of TOO_LONG) assert.match(await refusalOf(query), /too long a chain/);
  });

  it('takes a long list', async () => {
    const list = each(20_000, (n) => 20_000 - n, ', ');
    assert.equal(await answerTo(value(`?x IN (${list})`)), 'true');
    const short = each(2001, (n) => 2001 - n, ', ');
    for (const [test, answer] of [
      [`?x + 2001 IN (${short})`, 'false'],
      [`?x NOT IN (${short})`, 'false'],
      [`?x - 1 NOT IN (${short})`, 'true'],
      [`?x IN (?unbound, ${short})`, 'true'],
      [`?x - 1 IN (?unbound, ${short})`, 'error'],
    ])
      assert.equal(await answerTo(value(`COALESCE(${test}, "error")`)), answer);
  });

  it('takes calls that are nested to the limit', async () => {
    for (const [open, middle, close, answer] of [
      ['SUBSTR(', `"${'a'.repeat(98)}end"`, ', 2)', 'end'],
      ['REPLACE(', '"a"', ', "^a", "ab")', `a${'b'.repeat(98)}`],
      ['IF(?x = 0, 0, ', '7', ')', '7'],
      ['(?x + ', '?x', ')', '99'],
    ])
      assert.equal(await answerTo(value(nested(98, open, middle, close))), answer);
    assert.equal(await answerTo(value(nested(49, 'REGEX(STR(', '"e"', '), "e")'))), 'true');
  });

  it('refuses what would double at each step', async () => {
    const columns = each(60, (n) => `(?v${n} + ?v${n} AS ?v${n + 1})`);
    for (const query of [
      value(nested(60, '(', 'true', ' IN (true, false))')),
      `SELECT (COUNT(*) AS ?v0) ${columns} {}`,
    ])
      assert.match(await refusalOf(query), /over a million terms/);
  });

  it('reports a fault in a query that is too deep to ask the engine about', async () => {
    for (const deep of [nested(60, 'SUBSTR(', '"a"', ', 1)'), each(3000, () => '1', ' + ')])
      assert.match(await refusalOf(`SELECT ?x (${deep} AS ?y) {} GROUP BY ?z`), /^Syntax error/);
  });
});
