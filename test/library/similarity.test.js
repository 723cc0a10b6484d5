import assert from 'node:assert/strict';
import { PhenokbError, openKnowledgeBase } from 'phenokb';
import { assertNear } from '../similarity/engines.js';
import { DISEASES } from '../support/diseases.js';
import { folderWith } from '../support/folders.js';

describe("the library's similarity", () => {
  let kb;
  before(async () => (kb = await openKnowledgeBase(folderWith(DISEASES))));
  after(() => kb.close());

  it('has similar, for terms or a subject', async () => {
    for (const profile of [['H:lens', 'H:deaf'], 'OMIM:B']) {
      const { matches } = await kb.similar(profile, { limit: 1 });
      assert.deepEqual(
        matches.map(({ id }) => id),
        ['OMIM:B'],
      );
      assertNear(matches[0].score, 1);
    }
  });

  it('has compare', async () => {
    assert.equal((await kb.compare('H:cataract', ['H:iris'], { measure: 'path' })).score, 1 / 4);
  });

  it('has sufficiency', async () =>
    assertNear((await kb.sufficiency([{ id: 'H:iris' }])).simple, 0.6));

  it('has enrichment', async () => {
    assertNear((await kb.enrichment(['H:cataract', 'H:iris'])).results[0].p_value, 10 / 21);
  });

  it('has decay', async () => {
    const { steps } = await kb.decay({ queries: 1, size: 2 });
    assert.deepEqual(
      steps.map(({ replaced }) => replaced),
      [0, 1, 2],
    );
  });

  it('rejects a bad request with a PhenokbError', async () => {
    for (const call of [
      () => kb.similar([]),
      () => kb.compare('H:eye', 'H:nothing'),
      () => kb.decay({ size: 0 }),
      () => kb.decay({ size: 9 }),
    ])
      await assert.rejects(call, PhenokbError, String(call));
  });
});
