import assert from 'node:assert/strict';
import { Journal } from '#dist/curation/journal.js';
import { HERRING, closeAll, demoFolder, editor, opened } from '../support/editors.js';
import { folderWith } from '../support/folders.js';

describe("an editor's slips", () => {
  let site, ann;
  before(async () => {
    site = await opened(await demoFolder());
    ann = await editor(site);
  });
  after(closeAll);

  const statuses = async (body) => (await ann.post(body)).statements.map(({ status }) => status);
  const warnings = async (fields) =>
    (await ann.post([{ ...HERRING, ...fields }], '?dry_run')).warnings
      .map(({ message }) => message)
      .join('\n');
  const LINE = 'GT=TAXA:0051 E=FISH:0031 Q=PATO:0000587';

  it('takes two spellings of a new id for one', async () => {
    const spelled = (prefix) => ({
      ...HERRING,
      subject: `${prefix}1`,
      subject_type: 'genotype',
      genes: [`${prefix}2`],
      publication: `${prefix}3`,
    });
    assert.deepEqual(
      await statuses([spelled('NOVEL:'), spelled('http://purl.obolibrary.org/obo/NOVEL_')]),
      ['created', 'unchanged'],
    );
  });

  it('takes two ways of writing an accent for one', async () => {
    const both = ['M\u00fcller', 'Mu\u0308ller'].map((publication) => ({
      ...HERRING,
      publication,
    }));
    assert.deepEqual(await statuses(both), ['created', 'unchanged']);
  });

  it('refuses a new id that is given as two kinds of thing', async () => {
    const { status, errors } = await ann.post([
      { ...HERRING, subject: 'X:1', subject_type: 'genotype' },
      { ...HERRING, publication: 'X:1' },
    ]);
    assert.equal(status, 422);
    assert.deepEqual(errors, [
      {
        index: 1,
        field: 'publication',
        message: '"X:1" cannot be both a genotype and a publication',
      },
    ]);
  });

  it('takes a known publication by its name, and gives the id of a genotype that has the name', async () => {
    assert.equal(await warnings({ publication: 'The phenokb demo' }), '');
    assert.match(
      await warnings({ subject: 'eda<sup>demo1/+</sup>', subject_type: 'genotype' }),
      /id, ZFIN:ZDB-GENO-DEMO-2$/,
    );
  });

  it('warns of a term in the wrong field', async () => {
    assert.equal(await warnings({}), '');
    assert.match(await warnings({ quality: 'FISH:0030' }), /"barbel" is not known as a quality/);
    assert.match(await warnings({ entity: 'TAXA:0051' }), /"Clupea harengus" is a taxon/);
  });

  it('reads pheno-syntax with a space after each tag, and an empty tag', async () => {
    await ann.save([{ ...HERRING, comment: 'a b' }]);
    assert.deepEqual(
      await statuses('GT= TAXA:0051 T=  E=  FISH:0031 Q= PATO:0000587 Desc= "a b"'),
      ['unchanged'],
    );
  });

  it('reads text in the charset that it is labelled with, unless it is UTF-8', async () => {
    const [id] = await ann.save([{ ...HERRING, comment: 'Günther' }]);
    for (const encoding of ['latin1', 'utf8']) {
      const body = Buffer.from(`${LINE} Desc=Günther`, encoding);
      const { statements } = await ann.call('POST', 'statements', body, {
        'content-type': 'text/plain; charset=ISO-8859-1',
      });
      assert.equal(statements[0].id, id);
    }
  });
});

describe('a server that takes over the journal', () => {
  it("shows the other's last save even if its own first change is refused", async () => {
    const directory = folderWith();
    const [first, second] = [await Journal.open(directory), await Journal.open(directory)];
    let shown = [];
    second.listeners.add(async () => (shown = [...second.saved.live.keys()]));
    await first.commit('ann', () => [{ id: 'STATEMENT:1', statement: HERRING }]);
    await first.close();

    await assert.rejects(second.commit('bo', () => assert.fail('refused')));
    await second.follow();
    await second.close();
    assert.deepEqual(shown, ['STATEMENT:1']);
  });
});
