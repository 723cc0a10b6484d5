import assert from 'node:assert/strict';
import { HERRING, closeAll, demoFolder, editor, opened } from '../support/editors.js';
import { EVERY_FIELD } from '../support/statements.js';

describe('the pages of saved statements', () => {
  let site, ann, ids;
  before(async () => {
    site = await opened(await demoFolder());
    ann = await editor(site);
    ids = await ann.save(EVERY_FIELD);
  });
  after(closeAll);

  async function page(path) {
    const response = await site.get(path, { headers: { accept: 'text/html' } });
    assert.equal(response.status, 200, path);
    return /<main.*<\/main>/s.exec(await response.text())[0];
  }
  const words = async (path) => (await page(path)).replace(/<[^>]*>/g, '');

  it('list them by name, with their text escaped', async () => {
    const shown = await words('statements');
    for (const text of [
      'Clupea harengus',
      'eye, decreased size',
      ': 0',
      '&lt;b&gt;',
      '10 statements',
    ])
      assert.ok(shown.includes(text), text);
  });

  it('filter them by a name', async () => {
    assert.match(await words('statements?taxa=Clupea+harengus&author='), /1 statement$/m);
  });

  it("lead only to pages that are there, as does a new post-composition's", async () => {
    const composed = `term/${encodeURIComponent(EVERY_FIELD[1].entity)}`;
    for (const from of ['statements', `statements/${ids[1]}`, composed]) {
      const links = [...(await page(from)).matchAll(/href="\/([^"#]*)"/g)];
      for (const path of new Set(links.map(([, href]) => href.replaceAll('&amp;', '&'))))
        assert.equal((await site.get(path)).status, 200, path);
    }
  });

  it('show each version, and a deletion', async () => {
    await ann.put(ids[0], { ...HERRING, quality: 'PATO:0000462' }, '"1"');
    await ann.remove(ids[0]);
    assert.match(
      await words(`statements/${ids[0]}/history`),
      /eye, decreased size.*eye, absent.*Deleted.*3 versions/s,
    );
  });
});
