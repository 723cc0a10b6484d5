import assert from 'node:assert/strict';
import { run } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { BONES, COLOURS, ids, term } from '../support/lookup.js';
import { obo } from '../support/sources.js';

const FOLDER = folderWith({
  'b.obo': BONES,
  'c.ttl': COLOURS,
  'ring.obo': obo([term('R:1', 'one\\nline', 'is_a: R:2'), term('R:2', 'two', 'is_a: R:1')]),
});

const phenokb = (line) => run([...line.split(' '), '--quiet'], FOLDER);

async function printed(line) {
  const { status, stdout, stderr } = await phenokb(line);
  assert.equal(status, 0, stderr);
  return stdout.trimEnd().split('\n');
}

const json = async (line) => JSON.parse((await printed(`${line} --json`)).join('\n'));

describe('phenokb term', () => {
  it('prints a table for each term', async () => {
    assert.deepEqual(await printed('term b.obo B:4 B:11'), [
      'id        B:4',
      'name      skeleton',
      'parents   part_of  B:8 body',
      'children  part_of  B:2 dermal bone',
      '',
      'id           B:11',
      'name         old bone',
      'obsolete     true',
      'replaced by  B:1 bone',
    ]);
  });

  it('prints JSON: an object for one id, and a list for several', async () => {
    assert.equal((await json('term c.ttl hue:red --lang fr')).name, 'rouge');
    assert.deepEqual(ids(await json('term b.obo B:3 B:91')), ['B:3', 'B:1']);
  });

  it('fails on an unknown id, with one line', async () => {
    const { status, stdout, stderr } = await phenokb('term b.obo B:1 B:404');
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /^phenokb: No term has the id "B:404".*\n$/);
  });
});

describe('phenokb search', () => {
  it('prints a table with what matched', async () => {
    assert.deepEqual(await printed('search b.obo operculum --syn'), [
      'ID   NAME     MATCHED',
      'B:3  opercle  syn: operculum',
    ]);
  });

  it('says apart from the table that there are more matches, or none', async () => {
    assert.match((await phenokb('search b.obo bone --limit 1')).stderr, /^1 of 3 matches/);
    assert.deepEqual(await phenokb('search b.obo zz'), {
      status: 0,
      stdout: '',
      stderr: 'No term matches.\n',
    });
  });

  it('prints JSON', async () => {
    const { matches, total } = await json('search b.obo bone --obsolete --limit 1');
    assert.deepEqual([ids(matches), total], [['B:1'], 4]);
  });
});

describe('phenokb tree', () => {
  const TREES = {
    'b.obo B:8': [
      'B:8 body',
      '└─ [part_of] B:4 skeleton',
      '   └─ [part_of] B:2 dermal bone',
      '      └─ B:3 opercle',
    ],
    'b.obo B:1 --depth 1': ['B:1 bone', '├─ B:9 cover bone', '└─ B:2 dermal bone …'],
    'b.obo B:3 --up --relations is_a --entailed': [
      'B:3 opercle',
      '├─ B:9 cover bone',
      '│  └─ B:1 bone',
      '└─ B:2 dermal bone',
      '   └─ B:1 bone',
    ],
    'c.ttl --lang fr': ['hue:any couleur', '└─ hue:red rouge'],
    'ring.obo R:1': ['R:1 one line', '└─ R:2 two', '   └─ R:1 one line (see above)'],
  };
  for (const [line, expected] of Object.entries(TREES)) {
    it(`draws ${line}`, async () => assert.deepEqual(await printed(`tree ${line}`), expected));
  }

  it('prints JSON', async () => {
    const { id, branches } = await json('tree b.obo B:7 --relations all --depth 1');
    assert.deepEqual(
      [id, ...branches.map((branch) => [branch.relation.name, branch.id, branch.more])],
      ['B:7', ['develops_from', 'B:5', true]],
    );
  });

  it('takes a bad depth for wrong usage', async () => {
    assert.equal((await phenokb('tree b.obo --depth deep')).status, 2);
  });
});
