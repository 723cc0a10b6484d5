import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PhenokbError, openKnowledgeBase } from 'phenokb';
import { folderWith } from '../support/folders.js';
import { BONES, COLOURS, ids } from '../support/lookup.js';
import { graphOfRdf } from '../support/rdf.js';

describe('editing', () => {
  const opened = [];
  afterEach(() => Promise.all(opened.splice(0).map((kb) => kb.close())));

  async function open(path, options) {
    opened.push(await openKnowledgeBase(path, options));
    return opened.at(-1);
  }
  const fileWith = (name, text) => join(folderWith({ [name]: text }), name);

  async function edited(name, text, edit, options) {
    const path = fileWith(name, text);
    const kb = await open(path, options);
    edit(kb);
    await kb.save();
    return readFileSync(path, 'utf8');
  }

  const FORMS = {
    obo: /^format-version/,
    'obo.gz': /^\W\W/,
    owl: /^<\?xml/,
    ttl: /^@prefix/,
    nt: /^</,
    json: /"graphs"/,
    jsonld: /"@id"/,
  };
  for (const [extension, form] of Object.entries(FORMS)) {
    it(`creates, relabels and deletes terms in .${extension}, and saves it so`, async () => {
      const path = join(folderWith(), `b.${extension}`);
      await (await open(fileWith('b.obo', BONES))).save(path);
      const kb = await open(path);
      const name = 'a "new" {bone} ! <é> \\';
      kb.createTerm({ id: 'B:30', name, definition: 'One.\nTwo.', parents: ['B:3'] });
      kb.relabelTerm('B:2', 'skin bone');
      assert.throws(() => kb.deleteTerm('B:5'), /B:5 is used by B:[39], B:[39]\./);
      kb.deleteTerm('B:5', { unlink: true });
      kb.deleteTerm('B:10');
      for (const id of ['B:1', 'B:91', 'http://purl.obolibrary.org/obo/B_91', 'BFO:0000050'])
        assert.throws(() => kb.createTerm({ id, name: 'x' }), /exists already/, id);
      assert.deepEqual(await kb.save(), { lost: 0 });
      assert.match(readFileSync(path, 'utf8'), form);

      const again = await open(path);
      const { terms, unknown } = await again.labels(['B:30', 'B:2', 'B:5', 'B:10']);
      assert.deepEqual(
        terms.map((term) => [term.name, term.definition]),
        [
          [name, 'One.\nTwo.'],
          ['skin bone', null],
        ],
      );
      assert.deepEqual(unknown, ['B:5', 'B:10']);
      assert.deepEqual(ids(await again.ancestors('B:30')), ['B:3', 'B:2', 'B:1', 'B:4', 'B:8']);
      assert.equal((await again.relationships('B:3'))[0].metadata[0].value, 'PMID:1');
      // Half of its definition would make every bone a cover bone.
      assert.deepEqual(await again.descendants('B:9', { entailed: true }), []);
    });
  }

  it('shows edits in later answers, and leaves the file until it is saved', async () => {
    const path = fileWith('b.obo', BONES);
    const kb = await open(path);
    const earlier = kb.label('B:1');
    kb.relabelTerm('B:1', 'os');
    assert.deepEqual([await earlier, await kb.label('B:1')], ['bone', 'os']);
    assert.equal(readFileSync(path, 'utf8'), BONES);
  });

  it('refuses a bad edit, and changes nothing', async () => {
    const text = await edited('b.obo', BONES, (kb) => {
      for (const edit of [
        () => kb.createTerm({ id: 'bare', name: 'x' }),
        () => kb.createTerm({ id: 'B:30' }),
        () => kb.createTerm({ id: 'B:30', name: 'a\0' }),
        () => kb.createTerm({ id: 'B:30', name: 'x', parents: ['B:404'] }),
        () => kb.createTerm({ id: 'B:30', name: 'x', parents: 'B:1' }),
        () => kb.relabelTerm('B:404', 'x'),
        () => kb.relabelTerm('B:1', ' '),
        () => kb.deleteTerm('B:91'),
      ])
        assert.throws(edit, PhenokbError, String(edit));
    });
    assert.equal(text, BONES);
  });

  describe('of OBO', () => {
    const TEXT = [
      '\ufeffformat-version: 1.2',
      '',
      '[Term]',
      'id: X:1',
      'name:   one  ',
      'def: "A long \\',
      'line." [b:1,a:1]',
      '',
      '[Term]  ! second',
      'id: X:11',
      'is_a:  X:1  {z=1,a="! b"}  ! one',
      'relationship: near X:1',
      '',
      '! The relations',
      '[Typedef]',
      'id: near',
    ].join('\r\n');

    it('keeps every byte if nothing is edited', async () => {
      assert.equal(await edited('x.obo', TEXT, () => {}), TEXT);
    });

    it('changes only the name and the comments that repeat it', async () => {
      assert.equal(
        await edited('x.obo', TEXT, (kb) => kb.relabelTerm('X:1', 'uno')),
        TEXT.replace('name:   one  ', 'name: uno').replace('! one', '! uno'),
      );
    });

    it('puts a new stanza after the last term', async () => {
      const stanza = '[Term]\r\nid: X:2\r\nname: two\r\nis_a: X:1 ! one\r\n\r\n';
      const term = { id: 'X:2', name: 'two', parents: ['X:1'] };
      assert.equal(
        await edited('x.obo', TEXT, (kb) => kb.createTerm(term)),
        TEXT.replace('! The', `${stanza}! The`),
      );
    });

    it('deletes a stanza, and not the comment on the next', async () => {
      assert.equal(
        await edited('x.obo', TEXT, (kb) => kb.deleteTerm('X:11')),
        TEXT.replace(/\[Term\] {2}! second[^]*(?=! The)/, ''),
      );
    });

    it('adds to a file that has no last line end', async () => {
      const text = await edited('x.obo', '[Term]\nid: X:1', (kb) => {
        kb.relabelTerm('X:1', 'one');
        kb.createTerm({ id: 'X:2', name: 'two' });
      });
      assert.equal(text.trim(), '[Term]\nid: X:1\nname: one\n\n[Term]\nid: X:2\nname: two');
    });
  });

  describe('of SKOS', () => {
    const assertSame = async (actual, expected) =>
      assert.equal(
        await graphOfRdf(actual, 'text/turtle'),
        await graphOfRdf(expected, 'text/turtle'),
      );
    const blue = { id: 'hue:blue', name: 'bleu', parents: ['hue:any'] };

    it('writes only SKOS, and keeps the other languages', async () => {
      const text = await edited('c.ttl', COLOURS, (kb) => kb.relabelTerm('hue:red', 'scarlet'));
      await assertSame(text, COLOURS.replace('"red"', '"scarlet"'));
    });

    it('writes in the language that it was opened in, and in the one scheme', async () => {
      const edit = (kb) => {
        kb.relabelTerm('hue:red', 'écarlate');
        kb.createTerm(blue);
      };
      await assertSame(
        await edited('c.ttl', COLOURS, edit, { lang: 'fr' }),
        `${COLOURS.replace('rouge', 'écarlate')} hue:blue a skos:Concept ; skos:prefLabel "bleu"@fr ;
          skos:broader hue:any ; skos:inScheme <http://example.org/colours> .`,
      );
    });

    it('adds a label in a language that the concept lacks', async () => {
      const edit = (kb) => kb.relabelTerm('hue:red', 'rot');
      const text = await edited('c.ttl', COLOURS, edit, { lang: 'de' });
      await assertSame(text, `${COLOURS} hue:red skos:prefLabel "rot"@de .`);
    });

    it('deletes a concept with the links to it', async () => {
      const text = await edited('c.ttl', COLOURS, (kb) =>
        kb.deleteTerm('hue:any', { unlink: true }),
      );
      await assertSame(
        text,
        COLOURS.replace(/^hue:any .*\n.*/m, '').replace('skos:broader hue:any ;', ''),
      );
    });
  });

  describe('saving', () => {
    it("keeps a link and the file's mode, and leaves no draft", async () => {
      const path = fileWith('b.obo', BONES);
      const link = join(dirname(path), 'link.obo');
      chmodSync(path, 0o640);
      symlinkSync(path, link);
      const kb = await open(link);
      kb.relabelTerm('B:10', 'hermit');
      await kb.save();
      assert.equal(readFileSync(path, 'utf8'), BONES.replace('loner', 'hermit'));
      assert.deepEqual(
        [lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777],
        [true, 0o640],
      );
      assert.deepEqual(readdirSync(dirname(path)).sort(), ['b.obo', 'link.obo']);
    });

    it('refuses to put a part over the whole, under any of its names', async () => {
      const path = fileWith('b.obo', BONES);
      const link = join(dirname(path), 'link.obo');
      symlinkSync(path, link);
      const kb = await open(path);
      for (const target of [undefined, path, link])
        await assert.rejects(kb.save(target, { subset: 'core' }), /would lose some of it/);
      await assert.rejects(kb.save(`${path}.docx`), /format of .* cannot be told/);
      await assert.rejects(kb.save(join(path, 'under.obo')), /cannot be written/);
      assert.equal(readFileSync(path, 'utf8'), BONES);
    });

    it('counts the axioms that a format cannot hold', async () => {
      const kb = await open(
        fileWith('b.obo', `${BONES}\n[Term]\nid: B:40\nunion_of: B:6\nunion_of: B:7\n`),
      );
      const lost = async (name) => (await kb.save(join(folderWith(), name))).lost;
      assert.equal(await lost('b.ttl'), 0);
      assert.ok((await lost('b.json')) > 0);
    });
  });
});
