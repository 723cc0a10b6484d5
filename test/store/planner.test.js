import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from '#dist/index.js';
import { folderWith } from '../support/folders.js';
import { client, post, served } from '../support/served.js';

const numbers = (count) => Array.from({ length: count }, (_, n) => n);

// 3,000 things of one kind, of which three are rare. Each has a name, and one of ten colours.
const DATA = `@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
  ${numbers(3000)
    .map((n) => `:t${n} :kind :common ; :name "n${n}" ; :colour :c${n % 10} .`)
    .join('\n')}
  :t1 :mark :rare . :t2 :mark :rare . :t3 :mark :rare . :common a owl:Class .`;

const PREFIX = 'PREFIX : <http://example.org/> ';

describe('the planner', () => {
  const site = served({ 'things.ttl': DATA });
  const planOf = (query, at = site) => at.text('sparql?explain=true', post(PREFIX + query));
  /** The predicates, and VALUES, in the order that they are run. */
  const orderOf = async (query, at) =>
    (await planOf(query, at)).match(/(?<= ):(?:kind|name|colour|mark)\b|VALUES/g).join(' ');

  it('starts from the rarest pattern, wherever it is written', async () => {
    for (const pattern of [
      '?t :kind :common . ?t :mark :rare',
      '?t :mark :rare . ?t :kind :common',
    ])
      assert.equal(await orderOf(`SELECT * { ${pattern} }`), ':mark :kind');
  });

  const BROAD = '?t :kind :common .';
  for (const [way, pattern, order] of [
    ['VALUES', `${BROAD} VALUES ?t { :t1 :t2 }`, 'VALUES :kind'],
    ['IN', `${BROAD} FILTER (?t IN (:t1, :t2))`, 'VALUES :kind'],
    ['= and ||', `${BROAD} ?t :name ?n FILTER (?n = "n1" || "n2" = ?n)`, 'VALUES :name :kind'],
    ['UNION', `${BROAD} { ?t :mark :rare } UNION { ?t :name "n7" }`, ':mark :name :kind'],
    ['OPTIONAL', `${BROAD} OPTIONAL { ?t :colour ?c } ?t :name "n7"`, ':name'],
    ['MINUS', `${BROAD} MINUS { ?t :colour :c1 } ?t :mark :rare`, ':mark'],
    ['EXISTS', `${BROAD} FILTER EXISTS { ?t :mark :rare }`, ':mark :kind'],
    [
      'a subquery',
      '{ SELECT ?t (COUNT(*) AS ?n) { ?t :colour ?c } GROUP BY ?t } ?t :mark :rare',
      ':mark :colour',
    ],
    ['a sequence path', '?c ^:colour/:mark :rare', ':mark :colour'],
  ]) {
    it(`plans through ${way}`, async () => {
      assert.ok(
        (await orderOf(`SELECT * { ${pattern} }`)).startsWith(order),
        await planOf(`SELECT * { ${pattern} }`),
      );
    });
  }

  it('takes a VALUES that follows the query into it', async () => {
    assert.equal(await orderOf(`SELECT * { ${BROAD} } VALUES ?t { :t1 }`), 'VALUES :kind');
  });

  it('leaves a number to be compared by its value', async () => {
    assert.deepEqual(await site.select('SELECT ?n { VALUES ?n { 1.0 2 } FILTER (?n IN (1)) }'), [
      { n: '1' },
    ]);
  });

  it('shows a plan as text, with the rows that it expects', async () => {
    const response = await site.get('sparql?explain=true', post(`${PREFIX} SELECT * { ${BROAD} }`));
    assert.match(response.headers.get('content-type'), /^text\/plain/);
    assert.match(await response.text(), /\?t :kind :common \. {2}# rows expected: 3000\n/);
    assert.equal(
      (await site.refusal(400, 'sparql?explain=yes', post('ASK {}'))).parameter,
      'explain',
    );
  });

  it('gives pages that fit together', async () => {
    const page = (offset) =>
      site.select(
        `${PREFIX} SELECT ?t { ${BROAD} ?t :colour ?c ; :name ?n } OFFSET ${offset} LIMIT 500`,
      );
    const rows = (await Promise.all(numbers(6).map((n) => page(n * 500)))).flat();
    assert.equal(new Set(rows.map(({ t }) => t)).size, 3000);
  });

  it('counts for itself on a snapshot that has no statistics', async () => {
    const folder = folderWith();
    cpSync(site.directory, folder, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
    writeFileSync(
      join(folder, 'manifest.json'),
      JSON.stringify({ ...manifest, statistics: undefined }),
    );
    const server = await serve(folder, { port: 0 });
    try {
      assert.equal(
        await orderOf(`SELECT * { ${BROAD} ?t :mark :rare }`, client({ url: server.url })),
        ':mark :kind',
      );
    } finally {
      await server.close();
    }
  });
});
