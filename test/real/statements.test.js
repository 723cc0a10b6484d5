import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '#dist/index.js';
import { built } from '../support/built.js';
import { addUsers, closeAll, editor, fieldsOf, opened } from '../support/editors.js';
import { folderWith } from '../support/folders.js';
import { BASE, differencesFromBuild } from '../support/same-graph.js';
import { TELEOST } from './oracle.js';

const FORMATS = join(TELEOST, '../formats');
const count = (text, pattern) => text.match(pattern).length;

describe('statements, in real files', function () {
  this.timeout(300_000);
  afterEach(closeAll);

  it("loads FlyBase's pheno-xml and MGI's OBD-XML as sources", async () => {
    const [fly, mouse] = ['fly.pheno.xml', 'mouse.obd.xml'].map((name) =>
      readFileSync(join(FORMATS, name), 'utf8'),
    );
    const kb = await built({ 'fly.xml': fly, 'mouse.xml': mouse });
    const said = fly
      .split('<phenotype_manifestation>')
      .slice(1)
      .map((text) => [...text.matchAll(/(?:genotype|about)="([^"]*)"/g)].map(([, id]) => id));
    const whole = said.filter((ids) => ids.length === 3 && ids[1] !== 'GO:');
    assert.deepEqual(
      kb.select(
        '?genotype ?entity ?quality',
        '?s pk:genotype ?genotype ; ps:describes_phenotype [ ps:entity_term ?entity ; ps:quality_term ?quality ]',
      ),
      [...new Set(whole.map((ids) => ids.join(' ')))].sort(),
    );
    const errors = kb.problems.filter(({ severity }) => severity === 'error');
    assert.equal(
      errors.reduce((sum, problem) => sum + problem.count, 0),
      count(fly, /<phenotype_manifestation>/g) - whole.length,
    );
    assert.ok(
      kb.ask(
        '?annotation pk:subject obo:FlyBase_Bsb ; pk:phenotype/ps:entity_term obo:FBbt_00004519 . obo:FlyBase_FBal0145168 rdfs:label "Bsb<sup>2</sup>"',
      ),
    );

    const links = [...mouse.matchAll(/<node about="([^"]*)".*?<target about="([^"]*)"/gs)].map(
      ([, name, term]) => `${name.replaceAll('&amp;lt;', '<').replaceAll('&amp;gt;', '>')} ${term}`,
    );
    assert.equal(links.length, 67);
    assert.deepEqual(
      kb.select('?name ?term', '?genotype rdfs:label ?name ; obo:RO_0002200 ?term'),
      [...new Set(links)].sort(),
    );
  });

  it('classifies a whole study that is saved as a build does, and round-trips it in every format', async () => {
    const sources = ['ontologies', 'nexml/Characiformes/Buckup_1998.xml'].map((path) =>
      join(TELEOST, path),
    );
    const serving = async (more) => {
      const folder = folderWith({
        'kb.yaml': JSON.stringify({
          sources: [...sources, '.'],
          bridges: [{ from: 'ZFA', to: 'TAO' }],
        }),
      });
      if (more) writeFileSync(join(folder, 'saved.json'), more);
      const { directory } = await build(folder, { out: folderWith() });
      addUsers(directory);
      return opened(directory, { base: BASE, sparql: { maxRows: 1e7, timeoutSeconds: 200 } });
    };
    const site = await serving();
    const ann = await editor(site);
    const answer = await ann.call(
      'POST',
      'statements',
      readFileSync(join(TELEOST, 'nexml/Characiformes/Vari-Harold-2001.xml.gz')),
      { 'content-encoding': 'gzip' },
    );
    assert.equal(answer.status, 201, answer.detail);
    const { statements } = await site.json('statements');
    assert.ok(statements.some(({ entity }) => entity.includes('^')));
    for (const format of ['pheno-xml', 'obd-xml', 'pheno-syntax', 'nexml']) {
      const again = await ann.post(await site.text(`statements.${format}`));
      assert.deepEqual(
        [again.created, new Set(again.statements.map(({ id }) => id)).size],
        [0, statements.length],
        format,
      );
    }
    const judge = await serving(JSON.stringify({ statements: statements.map(fieldsOf) }));
    // The taxonomy's closure is large, and no statement can change it.
    assert.deepEqual(
      await differencesFromBuild(
        site,
        judge,
        'FILTER (?p != <http://www.w3.org/2000/01/rdf-schema#subClassOf> || !REGEX(STR(?s), "/(TTO|TAXON)_"))',
      ),
      { extra: [], missing: [] },
    );
  });
});
