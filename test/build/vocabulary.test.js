import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pk } from '#dist/rdf/vocabulary.js';
import { built } from '../support/built.js';
import { PROJECT } from '../support/folders.js';
import { obo } from '../support/sources.js';

describe('the project’s vocabulary', () => {
  it('documents every term that the code, the queries and the context use, and no other', async () => {
    const files = ['queries', 'contexts'].flatMap((folder) =>
      readdirSync(join(PROJECT, folder)).map((file) =>
        readFileSync(join(PROJECT, folder, file), 'utf8'),
      ),
    );
    const inFiles = [...files.join().matchAll(/\bpk:(\w+)/g)].map(([, name]) => `vocab#${name}`);
    const used = [...new Set([...Object.values(pk), ...inFiles])].sort();

    const kb = await built({ 'a.obo': obo([['X:1']]) });
    const documented = kb.select(
      '?term',
      'GRAPH <graph/vocabulary> { ?term rdfs:label ?l ; rdfs:comment ?c }',
    );
    assert.deepEqual(documented, used);
  });
});
