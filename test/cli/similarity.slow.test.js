import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { run } from '../support/cli.js';
import { DISEASES } from '../support/diseases.js';
import { folderWith } from '../support/folders.js';

describe('the similarity commands', () => {
  const snapshot = folderWith();
  const ask = (command, words, cwd) => run([command, snapshot, ...words.split(' ')], cwd);
  let building;
  before(async () => (building = await run(['build', folderWith(DISEASES), '--out', snapshot])));

  it('follow a build that counts the distinct annotations of the HPO tables', () => {
    assert.match(building.stdout, /Data +10 annotations from HPO tables\n/);
  });

  it('find what is similar, and say why', async () => {
    const { stdout, stderr } = await ask(
      'similar',
      'H:deaf H:nothing --limit 1 --why --measure resnik --combine median',
    );
    assert.match(
      stdout,
      /^ID .*\nOMIM:B +Syndrome B +1\.386 .*\n.*\n( +deaf trouble){3} +1\.386 +1\.386\n+$/,
    );
    assert.match(stderr, /left out: H:nothing/);
  });

  it('compare', async () => {
    const { stdout } = await ask('compare', 'H:cataract H:iris,H:ear --measure jaccard');
    assert.match(stdout, /^median +0\.400\n/);
    assert.match(stdout, /cataract trouble +iris trouble +eye trouble +0\.288/);
  });

  it('score', async () => {
    const { stdout } = await ask('score', 'H:iris --absent H:deaf --absent-weight 0');
    assert.match(stdout, /^simple +0\.600\n/);
  });

  it('enrich', async () => {
    assert.match(
      (await ask('enrich', 'H:cataract H:iris')).stdout,
      /OMIM:A +Syndrome A +2\/2 +1\.4 +0\.476/,
    );
  });

  it('write the decay experiment as a table and a plot', async () => {
    const folder = folderWith();
    await ask('decay', '--queries 2 --size 2', folder);
    const [tsv, svg] = ['tsv', 'svg'].map((end) =>
      readFileSync(join(folder, `decay.${end}`), 'utf8'),
    );
    const [head, ...rows] = tsv
      .trim()
      .split('\n')
      .map((line) => line.split('\t'));
    assert.equal(head.join(' '), 'query origin replaced best_match name score expect pairs');
    assert.equal(rows.map((row) => row[2]).join(''), '012012');
    assert.equal(rows[0][3], rows[0][1]);
    new SaxesParser().write(svg).close();
    assert.equal(svg.match(/<circle/g).length, 12);
  });

  it('fail with a reason', async () => {
    const { status, stderr } = await ask('decay', '--size 9 --quiet');
    assert.equal(status, 1);
    assert.match(stderr, /^phenokb: .*too few/);
  });
});
