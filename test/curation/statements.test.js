import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Parser } from 'n3';
import { openKnowledgeBase } from '#dist/index.js';
import { run } from '../support/cli.js';
import { HERRING, closeAll, demoFolder, editor, fieldsOf, opened } from '../support/editors.js';
import { post } from '../support/served.js';
import { nexml } from '../support/sources.js';
import { EVERY_FIELD } from '../support/statements.js';

describe('/statements', () => {
  let site, ann, bo;
  beforeEach(async () => {
    site = await opened(await demoFolder());
    [ann, bo] = [await editor(site), await editor(site, 'bo')];
  });
  afterEach(closeAll);

  const journal = () => readFileSync(join(site.directory, 'journal.jsonl'), 'utf8');
  const found = async (query) =>
    (await site.json(`statements?${query}`)).statements.map(({ id }) => id);

  it('saves a batch, which then leads to its author and publication', async () => {
    const answer = await ann.post([
      {
        ...HERRING,
        publication: 'doi:10.1000/x',
        comment: 'Small',
        character: 'Eye size',
        state: 'reduced',
      },
    ]);
    assert.equal(answer.status, 201);
    assert.equal(
      answer.headers.get('location'),
      `${site.base}statements/${answer.statements[0].id}`,
    );
    const { phenotypes } = await site.json(
      'phenotypes?entity=FISH:0031&subject=TAXA:0050&pub=doi:10.1000/x&shape=flat',
    );
    assert.deepEqual(
      phenotypes.map(({ subject, quality }) => [subject.name, quality.name]),
      [['Clupea harengus', 'decreased size']],
    );
    const [source] = (await site.json(`phenotypes/source/${phenotypes[0].id}`)).sources;
    assert.deepEqual(
      [
        source.curated_by,
        source.publication_id,
        source.character_text,
        source.state_text,
        source.state_comment,
      ],
      ['ann', 'doi:10.1000/x', 'Eye size', 'reduced', 'Small'],
    );
    const { taxa } = await site.json('matrix?entity=FISH:0031&variable_only=false&taxon=TAXA:0051');
    assert.deepEqual(
      taxa[0].cells.map(({ value, states }) => [value, states[0].character_text]),
      [['1', 'Eye size']],
    );
  });

  it('saves nothing of a batch with faults, and names each', async () => {
    const before = journal();
    const answer = await ann.post([
      HERRING,
      { ...HERRING, entity: 'FISH:9999' },
      { ...HERRING, colour: 'red' },
      { ...HERRING, subject: 'TAXA:9999', quality: undefined },
      { ...HERRING, entity: 'FISH:0040^next_to(FISH:0020)', count: 1.5 },
      { ...HERRING, subject: 'Danio nemo' },
      { ...HERRING, subject: 'FISH:0020' },
      { ...HERRING, entity: 'PATO:0000587', quality: 'FISH:0031' },
      { ...HERRING, entity: 'ZDB-GENE-DEMO-1' },
      { ...HERRING, entity: { id: 'FISH:0031' } },
      { subject: 'TAXA:0051', phenotype: 'SIGN:0002' },
      'text',
    ]);
    assert.equal(answer.status, 422);
    const expected = [
      [1, /entity "FISH:9999" is no known term/],
      [2, /"colour" is not a field/],
      [3, /no quality/],
      [3, /TAXA:9999 is no known term/],
      [4, /count must be a whole number/],
      [4, /"next_to", which is no known relation/],
      [5, /"Danio nemo" is not known/],
      [6, /"opercle" is no taxon/],
      [7, /Change them round/],
      [8, /is a gene, and no term/],
      [9, /entity must be text/],
      [10, /a taxon takes an entity and a quality/],
      [11, /not an object/],
    ];
    assert.deepEqual(
      answer.errors.map(({ index }) => index),
      expected.map(([index]) => index),
    );
    expected.forEach(([, pattern], at) => assert.match(answer.errors[at].message, pattern));
    assert.equal(journal(), before);
    assert.equal((await site.json('statements')).total, 0);
  });

  it('refuses what is no batch', async () => {
    for (const [body, status, pattern] of [
      ['{"statements": [', 400, /not valid JSON/],
      [{ rows: [] }, 400, /must be an object such as/],
      [{ statements: [HERRING], author: 'bo' }, 422, /"author" beside "statements"/],
      [[], 422, /no statement/],
      ['', 422, /no statement/],
      [
        '<phenoset xmlns="http://www.bioontologies.org/obd/schema/pheno"><genotype>',
        400,
        /Line 1: The XML is not well-formed/,
      ],
      ['format-version: 1.4\n', 415, /is OBO/],
      [gzipSync('GT=a'), 415, /Content-Encoding/],
      [' '.repeat(17 * 1024 ** 2), 413, /over the limit/],
    ]) {
      const answer = await ann.post(body);
      assert.equal(answer.status, status, answer.detail);
      assert.match(answer.detail, pattern);
    }
    assert.equal((await ann.post([HERRING], '?dryrun=true')).parameter, 'dryrun');
    assert.equal((await site.json('statements')).total, 0);
  });

  it('does not save a statement twice, however it is spelled, and keeps authors apart', async () => {
    const composed = {
      ...HERRING,
      entity: 'FISH:0040^OBO_REL:part_of(FISH:0020)^OBO_REL:part_of(FISH:0003)',
    };
    const respelled = {
      ...HERRING,
      entity: ' http://example.org/fish/0040^BFO:0000050(FISH:0003)^part_of(FISH:0020)',
    };
    const ids = await ann.save([HERRING, composed, HERRING]);
    const before = journal();
    const again = await ann.post([respelled, HERRING]);
    assert.deepEqual(
      [again.status, again.created, again.statements.map(({ id }) => id)],
      [200, 0, [ids[1], ids[0]]],
    );
    assert.equal(journal(), before);
    await Promise.all(Array.from({ length: 8 }, () => bo.save([HERRING])));
    assert.equal((await site.json('statements')).total, 3);
    const { phenotypes } = await site.json(
      'phenotypes?subject=TAXA:0051&entity=FISH:0031&shape=flat',
    );
    assert.deepEqual(
      (await site.json(`phenotypes/source/${phenotypes[0].id}`)).sources
        .map(({ curated_by: name }) => name)
        .sort(),
      ['ann', 'bo'],
    );
  });

  it('follows a moved term, and says so', async () => {
    const { warnings } = await ann.post([{ ...HERRING, entity: 'FISH:0090' }]);
    const { id } = await site.json('term/FISH:0090');
    assert.notEqual(id, 'FISH:0090');
    assert.match(warnings[0].message, /FISH:0090 has moved/);
    assert.equal((await site.json('statements')).statements[0].entity, id);
  });

  it('only validates in a dry run', async () => {
    const before = journal();
    for (const query of ['?dry_run=true', '?dry_run']) {
      const answer = await ann.post([HERRING], query);
      assert.deepEqual([answer.status, answer.dry_run, answer.created], [200, true, 1]);
    }
    assert.equal(
      (await ann.post([{ ...HERRING, quality: 'PATO:1' }], '?dry_run=true')).status,
      422,
    );
    assert.equal(journal(), before);
  });

  it('replaces with If-Match, deletes, and keeps the history', async () => {
    const [id, other] = await ann.save([HERRING, { ...HERRING, count: 2 }]);
    const tag = (await site.get(`statements/${id}`)).headers.get('etag');
    const changed = { ...HERRING, quality: 'PATO:0000462' };
    assert.equal((await ann.put(id, [changed])).status, 428);
    assert.equal((await ann.put(id, [{ ...HERRING, count: 2 }], tag)).status, 409);
    assert.equal((await ann.put(id, [changed, HERRING], tag)).status, 422);
    await bo.save([changed]);
    const answer = await ann.put(id, changed, tag);
    assert.deepEqual(
      [answer.status, answer.headers.get('etag'), answer.statements],
      [200, '"2"', [{ id, version: 2, status: 'replaced' }]],
    );
    assert.equal((await ann.put(id, [HERRING], tag)).status, 412);
    assert.equal((await ann.remove(id, tag)).status, 412);
    await ann.remove(other);
    assert.equal(
      (await site.json('phenotypes?subject=TAXA:0051&entity=FISH:0031&quality=PATO:0000587')).total,
      0,
    );

    assert.equal((await ann.remove(id, '"2"')).status, 200);
    assert.equal((await ann.remove(id)).status, 404);
    assert.match((await site.refusal(404, `statements/${id}`)).detail, /has been deleted/);
    const { statements } = await site.json(`statements/${id}/history`);
    assert.deepEqual(
      statements.map(({ version, quality, deleted }) => [version, quality ?? deleted]),
      [
        [1, 'PATO:0000587'],
        [2, 'PATO:0000462'],
        [3, true],
      ],
    );
  });

  it('lets only one of two replacements of a version through', async () => {
    const [id] = await ann.save([HERRING]);
    const answers = await Promise.all(
      [1, 2].map((count) => ann.put(id, { ...HERRING, count }, '"1"')),
    );
    assert.deepEqual(answers.map(({ status }) => status).sort(), [200, 412]);
  });

  it('saves anew what a replaced statement once said', async () => {
    const [id] = await ann.save([HERRING]);
    await ann.put(id, { ...HERRING, count: 1 }, '*');
    assert.notEqual((await ann.save([HERRING]))[0], id);
    assert.equal((await site.json(`statements/${id}`)).statements[0].count, 1);
  });

  it('loads by author, taxa, entities, publication and genotype, and says that it can', async () => {
    const ids = await ann.save(EVERY_FIELD);
    const [own] = await bo.save([HERRING]);
    assert.deepEqual(await found('author=bo'), [own]);
    assert.deepEqual(await found('author=nobody'), []);
    assert.deepEqual(await found('taxa=TAXA:0010,TAXA:0021'), ids.slice(1, 4));
    assert.deepEqual(await found('taxon=TAXA:0050&author=ann'), [ids[0]]);
    assert.deepEqual(await found('entities=FISH:0030'), ids.slice(2, 6));
    assert.deepEqual(await found('publication=PMID:1'), [ids[1]]);
    assert.deepEqual(await found(`publication=${encodeURIComponent('Hill & Dale 2005')}`), [
      ids[2],
    ]);
    assert.deepEqual(await found('genotype=ZFIN:ZDB-GENO-NEW-1'), ids.slice(7, 9));
    assert.deepEqual(await found(`genotype=${encodeURIComponent(EVERY_FIELD[6].subject)}`), [
      ids[6],
    ]);
    assert.deepEqual(await found('limit=2&offset=9'), [ids[9], own]);
    await site.refusal(404, 'statements?taxa=TAXA:9999');
    const names = ['author', 'entities', 'genotype', 'publication', 'subject', 'taxa'];
    assert.deepEqual((await site.json('statements?limit=0')).queryable, names);
    assert.deepEqual(
      (await site.json('statements/fields')).queryable.map(({ name }) => name),
      names,
    );
  });

  for (const format of ['json', 'pheno-xml', 'obd-xml', 'pheno-syntax', 'nexml']) {
    it(`round-trips every field through ${format}`, async () => {
      await ann.save(EVERY_FIELD);
      const text = await site.text(`statements?media=${format}`);
      assert.equal((await ann.post(text)).created, 0);
      const other = await opened(await demoFolder());
      await (await editor(other, 'bo')).save(text);
      const sorted = (statements) => statements.map((one) => JSON.stringify(fieldsOf(one))).sort();
      assert.deepEqual(sorted((await other.json('statements')).statements), sorted(EVERY_FIELD));
    });
  }

  it('takes a Phenex matrix, and says what of it is no statement', async () => {
    const characters = [
      {
        label: 'Eyes',
        states: [
          { e: 'FISH:0031', q: 'PATO:0000462' },
          { e: 'FISH:0031', q: 'PATO:0000467' },
        ],
      },
    ];
    const otus = [
      { taxon: 'TAXA:0011', row: '0+1' },
      { taxon: 'TAXA:0012', row: '0/1' },
      { taxon: 'TAXA:0013', row: '1' },
    ];
    const { warnings } = await ann.post(nexml({ pub: 'PMID:7', characters, otus }));
    assert.match(warnings[0].message, /uncertain cells \(1\)/);
    assert.deepEqual(
      (await site.json('statements?pub=PMID:7')).statements.map(
        ({ subject, quality, character, state }) => [subject, quality, character, state].join(),
      ),
      [
        'TAXA:0011,PATO:0000462,Eyes,state 0',
        'TAXA:0011,PATO:0000467,Eyes,state 1',
        'TAXA:0013,PATO:0000467,Eyes,state 1',
      ],
    );
  });

  it('changes ETags, fragments and dumps, and outlasts a replaced SPARQL worker', async () => {
    await site.close();
    site = await opened(site.directory, { sparql: { timeoutSeconds: 1 } });
    const path = 'phenotypes?subject=TAXA:0051';
    const fragment = `fragments.nt?predicate=${encodeURIComponent(`${site.base}vocab#of_subject`)}`;
    const headers = { 'if-none-match': (await site.get(path)).headers.get('etag') };
    assert.doesNotMatch(await site.text(fragment), /id\/statement/);
    assert.equal((await site.get(path, { headers })).status, 304);
    const [id] = await (await editor(site)).save([HERRING]);
    assert.equal((await site.get(path, { headers })).status, 200);
    assert.match(await site.text(fragment), /id\/statement/);
    const iri = `${site.base}id/statement/${id.split(':')[1]}`;
    assert.match(
      await site.text(iri.slice(site.base.length), { headers: { accept: 'text/turtle' } }),
      /"ann"/,
    );
    const dump = new Parser({ format: 'trig' }).parse(
      gunzipSync(await (await site.get('dumps/all.trig.gz')).arrayBuffer()).toString(),
    );
    assert.ok(
      dump.some(
        ({ subject, graph }) =>
          subject.value === iri && graph.value === `${site.base}graph/statements`,
      ),
    );

    const counted = `SELECT ?count { <http://example.org/taxa/0051> <vocab#annotation_count> ?count }`;
    const { total } = await site.json(`${path}&shape=flat`);
    await site.refusal(
      504,
      'sparql',
      post('SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }'),
    );
    assert.deepEqual(await site.select(counted), [{ count: String(total) }]);
    await site.refusal(403, 'sparql', {
      ...post('CLEAR ALL'),
      headers: {
        'content-type': 'application/sparql-update',
        authorization: `Bearer ${ann.token}`,
      },
    });
  });

  it('shows in the library and in phenokb query, which write nothing', async () => {
    await ann.save([HERRING]);
    await site.close();
    const kb = await openKnowledgeBase(site.directory);
    const { results } = await kb
      .sparql('SELECT ?who { ?s a <vocab#Statement> ; <http://purl.org/dc/terms/creator> ?who }')
      .finally(() => kb.close());
    assert.equal(results.bindings[0].who.value, 'ann');
    const { stdout } = await run([
      'query',
      site.directory,
      'SELECT (COUNT(*) AS ?n) { ?s a <vocab#Statement> }',
    ]);
    assert.equal(stdout, '?n\n1\n');
    assert.ok(!existsSync(join(site.directory, 'journal.lock')));
  });
});
