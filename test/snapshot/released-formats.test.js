// test/fixtures/format-1 is the demo as version 1 of each stored format has it. It must never be made again.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { HERRING, closeAll, editor, opened } from '../support/editors.js';
import { PROJECT, folderWith } from '../support/folders.js';

describe('a folder in format version 1', () => {
  after(closeAll);

  it('opens whole, with its snapshot, its journal and its users', async () => {
    const directory = folderWith();
    cpSync(join(PROJECT, 'test/fixtures/format-1'), directory, { recursive: true });
    const site = await opened(directory);
    const { subjects } = await site.json('phenotypes?entity=FISH:0010&quality=PATO:0000462');
    assert.deepEqual(
      subjects.map(({ name }) => name),
      [
        'Corydoras aeneus',
        'Cyprinus carpio',
        'Danionella translucida',
        'eda',
        'Gymnocharacinus bergii',
        'Ictalurus punctatus',
      ],
    );
    assert.match(await site.text('ontologies/fish/download?media=obo'), /name: opercle/);
    assert.equal(
      (await site.json('analyze/phenotypes?subject=ILLNESS:1')).matches[0].id,
      'ILLNESS:1',
    );

    assert.equal((await site.json('trait?entity=scale')).absent_count, 4);
    assert.equal((await site.json('candidates?entity=scale&quality=absent')).genes[0].name, 'eda');
    assert.equal((await site.json('why?taxon=TAXA:0022&entity=FISH:0011')).steps.length, 2);

    const { statements } = await site.json('statements');
    assert.deepEqual(
      statements.map(({ entity, version }) => [entity, version]),
      [['FISH:0040^OBO_REL:part_of(FISH:0031)', 2]],
    );
    assert.equal(
      (
        await site.json(
          'phenotypes?subject=TAXA:0051&entity=FISH:0031&parts=true&quality=PATO:0000587&shape=flat',
        )
      ).phenotypes[0].entity.name,
      'margin of eye',
    );
    assert.equal(
      (await (await editor(site)).post([{ ...HERRING, entity: 'FISH:0040^part_of(FISH:0020)' }]))
        .status,
      201,
    );
  });
});
