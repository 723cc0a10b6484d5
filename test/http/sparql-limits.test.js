import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DEMO } from '../support/folders.js';
import { post, served } from '../support/served.js';

const RUNAWAY = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }';
const numbers = (count) =>
  `VALUES ?n { ${Array.from({ length: count }, (_, n) => `"${n}\\n<result>"`).join(' ')} }`;

describe('the result limit', () => {
  const site = served(DEMO, { sparql: { maxRows: 5 } });

  for (const media of ['json', 'xml', 'csv', 'tsv']) {
    it(`lets through as many rows as it says, and refuses one more, as ${media}`, async () => {
      assert.match(
        await site.text(`sparql?media=${media}`, post(`SELECT * { ${numbers(5)} }`)),
        /4\W/,
      );
      const { detail } = await site.refusal(
        422,
        `sparql?media=${media}`,
        post(`SELECT * { ${numbers(6)} }`),
      );
      assert.match(detail, /more than 5 solutions/);
    });

    it(`counts rows that bind nothing, as ${media}`, async () => {
      await site.text(`sparql?media=${media}`, post('SELECT ?none { VALUES ?n { 1 2 3 4 5 } }'));
      await site.refusal(422, `sparql?media=${media}`, post('SELECT ?none { ?s ?p ?o }'));
      await site.refusal(
        422,
        `sparql?media=${media}`,
        post('SELECT * { {} UNION {} UNION {} UNION {} UNION {} UNION {} }'),
      );
    });
  }

  const cases = [
    [5, `SELECT * { ${numbers(9)} } LIMIT 5`],
    [3, `SELECT * { ${numbers(9)} } OFFSET 6`],
    [4, `SELECT * { ${numbers(9)} } ORDER BY ?n LIMIT 100 OFFSET 5 # last`],
    [2, 'SELECT * {} # a comment\nVALUES ?n { 1 2 }'],
    [1, `SELECT (COUNT(*) AS ?c) { SELECT * { ${numbers(9)} } LIMIT 8 }`],
    [undefined, `SELECT * { ${numbers(9)} } LIMIT 6`],
    [undefined, `SELECT * {} ${numbers(9)}`],
    [undefined, 'SELECT * { ?s ?p ?o } # LIMIT 1'],
  ];
  for (const [rows, query] of cases) {
    it(`${rows ? `gives ${rows} rows` : 'refuses'}: ${query.replace(/VALUES \?n \{ ".*" \}/, '…')}`, async () => {
      if (rows) assert.equal((await site.select(query)).length, rows);
      else await site.refusal(422, 'sparql', post(query));
    });
  }

  it('counts the solutions of CONSTRUCT and DESCRIBE, however few triples they make', async () => {
    const prologue = 'PREFIX x: <http://example.org/> # construct\n';
    const made = await site.text(
      'sparql?media=nt',
      post(`${prologue}CONSTRUCT { x:a x:b ?n ; x:c ?n } { ${numbers(5)} }`),
    );
    assert.equal(made.trim().split('\n').length, 10);
    for (const query of [
      `CONSTRUCT { x:a x:b x:c } WHERE { ${numbers(6)} }`,
      'CONSTRUCT WHERE { ?s ?p ?o }',
      'CONSTRUCT FROM <graph/inferred> WHERE { ?s ?p ?o } LIMIT 6',
      'DESCRIBE ?s FROM <graph/inferred> { ?s ?p ?o } GROUP BY ?s',
    ]) {
      await site.refusal(422, 'sparql', post(prologue + query));
    }
    assert.match(await site.text('sparql', post('CONSTRUCT WHERE { ?s ?p ?o } LIMIT 5')), /\.\n$/);
  });

  it('does not bind the services', async () => {
    assert.ok((await site.json('phenotypes?shape=flat')).phenotypes.length > 5);
  });
});

describe('a query that runs away', () => {
  const site = served(DEMO, { sparql: { timeoutSeconds: 3, queue: 2 } });
  const ask = () => site.get('sparql', post('ASK {}'));

  it('holds up no other route, fills only so long a queue, and is stopped', async () => {
    // A replacement worker must not need the files, which a rebuild may have cleared away.
    rmSync(join(site.directory, site.manifest.data), { recursive: true });
    let isRunning = true;
    const runaway = site.refusal(504, 'sparql', post(RUNAWAY)).finally(() => (isRunning = false));
    for (const path of ['health', 'term/FISH:0010', 'term/search?text=scale', 'phenotypes'])
      await site.json(path);

    const waiting = [ask(), ask(), ask()];
    const turnedAway = await Promise.race(waiting);
    assert.deepEqual(
      [turnedAway.status, turnedAway.headers.get('retry-after'), isRunning],
      [503, '5', true],
    );

    assert.match((await runaway).detail, /limit of 3 s/);
    assert.deepEqual(
      (await Promise.all(waiting)).map(({ status }) => status).sort(),
      [200, 200, 503],
    );
    assert.deepEqual(
      site.logged.map(({ message }) => message),
      ['Replacing a query worker'],
    );
  });

  it('does not keep places in the queue for clients that have left', async () => {
    const runaway = site.refusal(504, 'sparql', post(RUNAWAY));
    await site.json('phenotypes');
    const leave = () => site.get('sparql', { ...post(RUNAWAY), signal: AbortSignal.timeout(300) });
    await Promise.all([assert.rejects(leave()), assert.rejects(leave())]);
    await site.json('phenotypes');
    assert.deepEqual(
      (await Promise.all([ask(), ask()])).map(({ status }) => status),
      [200, 200],
    );
    await runaway;
  });
});

describe('a query that would crash the engine', () => {
  const site = served(DEMO);

  it('is refused first if it is nested too deep', async () => {
    const nested = (depth) =>
      `ASK ${'{'.repeat(depth)} ?s ?p "${'('.repeat(200)}" ${'}'.repeat(depth)}`;
    assert.equal((await site.json('sparql', post(nested(100)))).boolean, false);
    assert.match(
      (await site.refusal(400, 'sparql', post(nested(5000)))).detail,
      /nested more than 100 deep/,
    );
    for (const operator of ['||', '-']) {
      const chain = (length) => post(`ASK { FILTER (${Array(length).fill('1').join(operator)}) }`);
      assert.equal((await site.json('sparql', chain(100))).boolean, true);
      assert.match(
        (await site.refusal(400, 'sparql', chain(3000))).detail,
        /more than 1000 operators/,
      );
    }
    assert.deepEqual(site.logged, []);
  });

  it('gets an error if it does crash it, and the endpoint recovers', async () => {
    // A text of 5 GB does not fit in the engine's memory.
    const copies = (name, count) => `CONCAT(${Array(count).fill(name).join()})`;
    const huge = `SELECT (STRLEN(${copies('?b', 5000)}) AS ?n) {
      BIND ("${'a'.repeat(1025)}" AS ?a) BIND (${copies('?a', 1024)} AS ?b) }`;
    const [problem, { boolean }] = await Promise.all([
      site.refusal(500, 'sparql', post(huge)),
      site.json('term/FISH:0010').then(() => site.json('sparql', post('ASK { ?s ?p ?o }'))),
    ]);
    assert.match(problem.detail, /stopped the engine/);
    assert.equal(boolean, true);
    assert.equal((await site.select('SELECT * { ?s ?p ?o } LIMIT 2')).length, 2);
  });
});
