// A build that has the same statements in a source file is the judge of what a save must bring.
import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { build } from '#dist/index.js';
import { closeAll, demoFolder, editor, fieldsOf, opened } from '../support/editors.js';
import { DEMO, folderWith } from '../support/folders.js';
import { differencesFromBuild, BASE } from '../support/same-graph.js';
import { EVERY_FIELD } from '../support/statements.js';

async function builtWith(statements) {
  const sources = folderWith();
  cpSync(dirname(DEMO), sources, { recursive: true });
  writeFileSync(join(sources, 'studies/saved.json'), JSON.stringify({ statements }));
  return opened((await build(sources, { out: folderWith() })).directory, { base: BASE });
}

async function assertAsBuilt(site) {
  const built = await builtWith((await site.json('statements')).statements.map(fieldsOf));
  assert.deepEqual(await differencesFromBuild(site, built), { extra: [], missing: [] });
  const paths = [
    'phenotypes?parts=true&entity=FISH:0003',
    'phenotypes?group=root',
    'phenotypes/summary?examples=9',
    'phenotypes/summary/anatomy/FISH:0001',
    'phenotypes/summary/gene/ZDB-GENE-DEMO-1',
    'phenotypes/tree',
    'matrix?entity=FISH:0001&variable_only=false&states=false',
    'term/search?text=r&compositions=true',
    'search/a',
    'browse/taxon',
    'taxon/TAXA:0011',
    'analyze/phenotypes?subject=TAXA:0011',
  ];
  for (const path of paths) assert.deepEqual(await site.json(path), await built.json(path), path);
  const below = async (of) =>
    (await of.json('term/FISH:0001/graph?entailed=true&compositions=true&down=all')).descendants
      .map(({ id }) => id)
      .sort();
  assert.deepEqual(await below(site), await below(built));
  const { counts } = await site.json('');
  const [{ triples }] = await site.select('SELECT (COUNT(*) AS ?triples) { ?s ?p ?o }');
  assert.equal(counts.triples, Number(triples));
  const expected = (await built.json('')).counts;
  for (const key of ['annotations', 'phenotypes', 'postCompositions', 'taxa'])
    assert.equal(counts[key], expected[key], key);
  await built.close();
}

describe('saved statements show as a build would show them', () => {
  afterEach(closeAll);

  it('with every kind of subject and field, and after a restart', async () => {
    const site = await opened(await demoFolder(), { base: BASE });
    await (await editor(site)).save(EVERY_FIELD);
    await assertAsBuilt(site);
    await site.close();
    await assertAsBuilt(await opened(site.directory, { base: BASE }));
  });

  it('and leave no trace when they are deleted', async () => {
    const site = await opened(await demoFolder(), { base: BASE });
    const ann = await editor(site);
    for (const id of await ann.save(EVERY_FIELD)) await ann.remove(id);
    const everything = async (of) =>
      (await of.select('SELECT * { GRAPH ?g { ?s ?p ?o } FILTER (!isBlank(?s) && !isBlank(?o)) }'))
        .map((row) => JSON.stringify(row))
        .sort();
    const untouched = await opened(await demoFolder(), { base: BASE });
    assert.deepEqual(await everything(site), await everything(untouched));
    assert.deepEqual(await site.json('search/a'), await untouched.json('search/a'));
    assert.deepEqual((await site.json('')).counts, (await untouched.json('')).counts);
  });

  it('after seeded runs of saves and deletions', async function () {
    // It starts ten servers, on cores that other tests may be using.
    this.timeout(300_000);
    const structure = fc.constantFrom(
      ...[1, 3, 5, 7, 10, 19, 20, 21, 22, 40, 41].map(
        (number) => `FISH:${String(number).padStart(4, '0')}`,
      ),
    );
    const composed = (genus, relation, filler) =>
      fc.tuple(genus, relation, filler).map(([g, r, f]) => `${g}^${r}(${f})`);
    const relation = fc.constantFrom('part_of', 'part_of', 'develops_from', 'has_part');
    const entity = fc.oneof(
      structure,
      composed(structure, relation, structure),
      composed(structure, relation, composed(structure, relation, structure)),
    );
    const plain = fc.constantFrom('PATO:0000001', 'PATO:0000462', 'PATO:0000052', 'PATO:0000411');
    const quality = fc.oneof(
      plain,
      composed(plain, fc.constant('inheres_in'), structure),
      composed(plain, fc.constant('PHENOSCAPE:complement_of'), fc.constant('PATO:0001875')),
    );
    const subject = fc.constantFrom(
      'TAXA:0011',
      'TAXA:0020',
      'TAXA:0051',
      'ZDB-GENO-DEMO-3',
      'ZDB-GENE-DEMO-1',
    );
    const step = fc.record({
      batch: fc.array(fc.record({ subject, entity, quality }), { minLength: 1, maxLength: 3 }),
      deleted: fc.option(fc.nat()),
    });

    for (const steps of fc.sample(fc.array(step, { minLength: 8, maxLength: 8 }), {
      seed: 7,
      numRuns: 5,
    })) {
      const site = await opened(await demoFolder(), { base: BASE });
      const ann = await editor(site);
      const ids = [];
      for (const { batch, deleted } of steps) {
        ids.push(...(await ann.save(batch)));
        if (deleted % 3 === 1) await ann.remove(ids[deleted % ids.length]);
      }
      await assertAsBuilt(site);
      await closeAll();
    }
  });
});
