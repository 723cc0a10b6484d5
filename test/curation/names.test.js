import assert from 'node:assert/strict';
import { addUsers, editor } from '../support/editors.js';
import { served } from '../support/served.js';
import { TRAITS } from '../support/traits.js';

describe('a saved statement about a trait', () => {
  const site = served(TRAITS, { prepare: addUsers });
  let ann;
  before(async () => (ann = await editor(site)));

  it('takes names, and is kept with ids', async () => {
    await ann.save([
      { subject: 'Cyprinus carpio', entity: 'Fin ray^part of(fin)', quality: 'absent' },
    ]);
    const { statements } = await site.json('statements');
    assert.deepEqual(
      statements.map(({ subject, entity, quality }) => [subject, entity, quality]),
      [['T:carp', 'A:ray^OBO_REL:part_of(A:fin)', 'PATO:0000462']],
    );
  });

  it('lists the choices for a name that several things have', async () => {
    const { status, errors } = await ann.post([
      { subject: 'minnow', entity: 'disc', quality: 'absent' },
    ]);
    assert.deepEqual([status, errors.map(({ field }) => field)], [422, ['entity']]);
    assert.match(errors[0].message, /A:disc1.*A:disc2/);
  });

  it('shows in the trait, its changes, its candidates and its reasons, until it is deleted', async () => {
    const seen = async () => [
      (await site.json('trait?entity=tooth')).absent_count,
      (await site.json('changes?entity=tooth')).total,
      (await site.json('candidates?entity=tooth&quality=absent')).genes[0]?.name,
      (await site.json('why?taxon=minnow&entity=tooth')).steps[0]?.publication_id,
    ];
    assert.deepEqual(await seen(), [0, 0, undefined, undefined]);
    const saved = await ann.save([
      { subject: 'minnow', entity: 'tooth', quality: 'absent', publication: 'P:1' },
      { subject: 'Clarias', entity: 'tooth', quality: 'round' },
      { subject: 'tiny', entity: 'tooth', quality: 'absent' },
    ]);
    assert.deepEqual(await seen(), [1, 1, 'tiny', 'P:1']);
    for (const id of saved) await ann.remove(id);
    assert.deepEqual(await seen(), [0, 0, undefined, undefined]);
  });
});
