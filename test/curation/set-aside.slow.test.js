import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Parser } from 'n3';
import { build, openKnowledgeBase } from '#dist/index.js';
import { run } from '../support/cli.js';
import { HERRING, addUsers, closeAll, demoFolder, editor, opened } from '../support/editors.js';
import { folderWith } from '../support/folders.js';

/** That of the commands and the library too. */
const BASE = 'http://127.0.0.1:8080/';

const genotype = (subject) => ({ ...HERRING, subject, subject_type: 'genotype' });
const idsIn = async (site) => (await site.json('statements')).statements.map(({ id }) => id);
const problemsIn = async (site) =>
  (await site.json('problems?file=journal.jsonl')).files.flatMap(({ problems }) => problems);

describe('a statement that cannot be written as RDF', () => {
  afterEach(closeAll);

  it('is refused, whichever field has the id', async () => {
    const site = await opened(await demoFolder(), { base: BASE });
    const ann = await editor(site);
    for (const [id, pattern] of [
      [`${BASE}_:x`, /blank node/],
      [`${BASE}a/../b`, /another IRI/],
      [`${BASE}graph/inferred`, /names itself/],
      [`${BASE}vocab#Statement`, /names itself/],
      ['PHENOTYPE:0123456789abcdef', /names itself/],
    ]) {
      for (const [field, statement] of Object.entries({
        subject: genotype(id),
        genes: { ...genotype('new'), genes: [id] },
        publication: { ...HERRING, publication: id },
      })) {
        const { status, errors } = await ann.post([statement]);
        assert.deepEqual([status, errors?.[0].field], [422, field], id);
        assert.match(errors[0].message, pattern);
      }
    }
    assert.deepEqual(await idsIn(site), []);

    const iris = ['a:b', '/x', '(x)', '#x'].map((path) => BASE + path).sort();
    await ann.save(iris.map(genotype));
    const rows = await site.select(
      `SELECT DISTINCT ?s { GRAPH <${BASE}graph/statements> { ?s a <http://purl.obolibrary.org/obo/SO_0001027> } }`,
    );
    assert.deepEqual(rows.map(({ s }) => s).sort(), iris);
  });

  it('is set aside if the journal has it, until its author replaces or deletes it', async () => {
    const herring = { ...HERRING, subject_type: 'taxon' };
    const bad = [
      genotype(`${BASE}_:x`),
      { ...herring, comment: 'half \ud800' },
      { ...herring, entity: 'FISH:0031^(' },
      { ...herring, entity: 'PHENOTYPE:0123456789abcdef' },
      { ...genotype('new'), genes: 'one' },
    ];
    const statements = [herring, ...bad, { ...herring, count: 2 }];
    const ids = statements.map((_, at) => `STATEMENT:${String(at).padStart(16, '0')}`);
    const records = statements.map((statement, at) => ({
      number: at + 1,
      at: '2026-01-01T00:00:00.000Z',
      author: 'ann',
      changes: [{ id: ids[at], statement }],
    }));
    const linesOf = (all) =>
      all
        .map((record) => JSON.stringify(record))
        .map((text) => `{"sum":"${hash('sha256', text).slice(0, 16)}","record":${text}}\n`)
        .join('');
    const text = `{"format":"phenokb-journal","formatVersion":1}\n${linesOf(records)}`;
    const directory = await demoFolder();
    const journal = join(directory, 'journal.jsonl');
    writeFileSync(journal, text);
    const good = [ids[0], ids.at(-1)];

    const query = `SELECT DISTINCT ?s { GRAPH <graph/statements> { ?s <http://purl.org/dc/terms/creator> "ann" } }`;
    const { stdout, stderr } = await run(['query', directory, query]);
    assert.equal(stdout.match(/id\/statement/g)?.length, 2, stderr);
    const kb = await openKnowledgeBase(directory);
    const { results } = await kb.sparql(query).finally(() => kb.close());
    assert.equal(results.bindings.length, 2);

    const site = await opened(directory, { base: BASE });
    assert.deepEqual(await idsIn(site), good);
    const problems = await problemsIn(site);
    assert.deepEqual(
      problems.map(({ severity, message }) => [severity, /STATEMENT:\w+/.exec(message)[0]]),
      ids.slice(1, -1).map((id) => ['error', id]),
    );
    assert.match(problems[0].message, /set aside: .*_:x" reads as a blank node/);
    const { status, failures } = await site.json('health');
    assert.deepEqual([status, failures.map(({ step }) => step)], ['degraded', ['statements']]);
    assert.match(failures[0].message, /STATEMENT:0+1.* 4 more/);

    const ann = await editor(site);
    const later = await ann.save([{ ...HERRING, count: 3 }]);
    assert.deepEqual(await idsIn(site), [...good, ...later]);
    assert.equal((await site.json(`statements/${ids[1]}`)).statements[0].subject, `${BASE}_:x`);
    assert.equal((await ann.put(ids[1], genotype('mended'), '"1"')).status, 200);
    for (const id of ids.slice(2, -1)) assert.equal((await ann.remove(id)).status, 200);
    assert.deepEqual(await idsIn(site), [ids[0], ids[1], ids.at(-1), ...later]);
    assert.deepEqual(await problemsIn(site), []);
    while ((await site.json('health')).status !== 'ok') await delay(50);
    assert.ok(readFileSync(journal, 'utf8').startsWith(text));
    await site.close();

    writeFileSync(
      journal,
      text.replace(linesOf(records.slice(1, -1)), linesOf([null, { changes: 1 }, 3, [], {}])),
    );
    const again = await opened(directory, { base: BASE });
    assert.deepEqual(await idsIn(again), good);
    assert.match(
      (await problemsIn(again))[0].message,
      /^Line 3 of the journal is damaged or holds no record/,
    );
  });

  it('is never accepted: whatever is shows, and survives a restart', async function () {
    // It makes many saves, on cores that other tests may be using.
    this.timeout(300_000);
    const piece = fc.constantFrom(
      ...['_:', '_:b1', 'x', 'a:b', '/', '//', '.', '..', '#', '?', '%', '%2e', '@', ':', '[', ']'],
      ...[
        '<',
        '>',
        '"',
        "'",
        '\\',
        '\\u0022',
        '{',
        '}',
        '(',
        ')',
        '^',
        '|',
        '`',
        '$subjects',
        '$&',
      ],
      ...['id/', 'id/statement/', 'id/genotype/', 'graph/', '0123456789abcdef', '__proto__'],
      ...['é', '魚', '🐟', '\u0085', '\u2028', '\ufeff', '\ufffd', '\u007f'],
    );
    const joined = (part) =>
      fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
    const start = fc.constantFrom(
      ...[BASE, BASE, BASE, BASE.slice(0, -1), 'http://', 'HTTP://example.org/', 'urn:', ''],
      ...[
        'urn:phenokb:slot:0:',
        'NEW:',
        'ZFIN:',
        'doi:10.1000/',
        'GENOTYPE:',
        'STATEMENT:',
        'rdf:',
      ],
    );
    const id = fc.tuple(start, joined(piece)).map((parts) => parts.join(''));
    const text = joined(
      fc.oneof(piece, fc.constantFrom(' _:x ', '\n', '\t', '"""'), fc.string({ unit: 'binary' })),
    );
    const statement = fc.record(
      {
        subject: fc.oneof(id, id, text),
        genes: fc.array(id, { minLength: 1, maxLength: 2 }),
        publication: fc.oneof(id, text),
        subject_name: text,
        state: text,
        comment: text,
      },
      { requiredKeys: ['subject'] },
    );

    const site = await opened(await demoFolder(), { base: BASE });
    const ann = await editor(site);
    const accepted = new Set();
    let refused = 0;
    const [seed, numRuns] = [13, 120];
    for (const fields of fc.sample(fc.noBias(statement), { seed, numRuns })) {
      const sent = JSON.stringify(fields);
      const answer = await ann.post([{ ...genotype(), ...fields }]);
      if (answer.status === 422) refused++;
      else {
        assert.ok(answer.status < 300, sent);
        accepted.add(answer.statements[0].id);
        assert.equal((await site.json('statements?limit=0')).total, accepted.size, sent);
      }
    }
    assert.ok(accepted.size > numRuns / 3 && refused > 0, `${accepted.size} were accepted`);

    const shown = async (of) => {
      assert.deepEqual(await idsIn(of), [...accepted]);
      assert.deepEqual([await problemsIn(of), of.logged], [[], []]);
      const rows = await of.select(`SELECT * { GRAPH <${BASE}graph/statements> { ?s ?p ?o } }`);
      const dump = await (await of.get('dumps/all.trig.gz')).arrayBuffer();
      const dumped = new Parser({ baseIRI: BASE })
        .parse(gunzipSync(dump).toString())
        .filter(({ graph }) => graph.value === `${BASE}graph/statements`)
        .map(({ subject, predicate, object }) =>
          [subject, predicate, object].map(({ value }) => value),
        );
      const triples = rows.map(({ s, p, o }) => [s, p, o]);
      const timeless = (all) => all.filter(([, p]) => !/created|modified/.test(p)).sort();
      assert.deepEqual(timeless(dumped), timeless(triples));
      return [triples.sort(), await of.json('statements'), await of.json('phenotypes')];
    };
    const before = await shown(site);
    await site.close();
    assert.deepEqual(await shown(await opened(site.directory, { base: BASE })), before);
  });
});

describe('a saved statement whose term has gone', () => {
  afterEach(closeAll);

  it('is in the problem log though a source uses the term too', async () => {
    const statement = { subject: 'T:1', entity: 'E:2', quality: 'Q:1' };
    const terms = (...ids) => ids.map((id) => `[Term]\nid: ${id}\n`).join('\n');
    const sources = folderWith({
      'a.obo': terms('T:1', 'E:1', 'E:2', 'Q:1'),
      'b.json': JSON.stringify({ statements: [statement] }),
    });
    const { directory } = await build(sources, { out: folderWith() });
    addUsers(directory);
    const first = await opened(directory);
    const [id] = await (await editor(first)).save([statement]);
    assert.deepEqual(await problemsIn(first), []);
    await first.close();
    writeFileSync(join(sources, 'a.obo'), terms('T:1', 'E:1', 'Q:1'));
    await build(sources, { out: directory });
    assert.deepEqual(
      (await problemsIn(await opened(directory))).map(({ message }) => message),
      [`In ann's statement ${id}: E:2 is in no loaded ontology. It is kept.`],
    );
  });
});
