import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FIELDS, Shelf } from '#dist/search/shelf.js';
import { atOnce } from '#dist/platform/turns.js';
import { TextIndex } from '#dist/search/text-index.js';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const FILES = {
  'x.obo': obo(
    [
      ['X:1', 'name: adipofin'],
      ['X:2', 'name: dorsal fin'],
      ['X:3', 'name: fin ray', 'synonym: "fin" BROAD []'],
      ['X:4', 'name: Fin'],
      ['X:5', 'name: ray', 'def: "A rod in a fin." []'],
      ['X:6', 'name: fin fold', 'is_obsolete: true'],
      ['X:7', 'name: infinite anal-fin stay', 'alt_id: X:70'],
      ['V:1', 'name: Écaille de Müller', 'synonym: "Straße" EXACT []'],
      ['V:2', 'name: 50% (a.*b) "c"'],
    ],
    'ontology: x',
  ),
  'y.obo': obo([['Y:1', 'name: finlet']], 'ontology: why'),
};

describe('/term/search', () => {
  const site = served(FILES);
  const ids = async (parameters) =>
    (await site.json(`term/search?${parameters}`)).matches.map(({ id }) => id).join(' ');

  it('puts exact matches first, then prefixes, word starts and the rest', async () => {
    assert.equal(await ids('text=fin'), 'X:4 X:3 Y:1 X:2 X:7 X:1');
  });

  it('says where each match was, once for each term', async () => {
    const { matches, search_term, total } = await site.json(
      'term/search?text=FIN&syn=true&def=true&ontology=X',
    );
    assert.deepEqual(
      matches.map(({ id, match_type, match_text }) => [id, match_type, match_text]),
      [
        ['X:4', 'name', 'Fin'],
        ['X:3', 'syn', 'fin'],
        ['X:2', 'name', 'dorsal fin'],
        ['X:7', 'name', 'infinite anal-fin stay'],
        ['X:5', 'def', 'A rod in a fin.'],
        ['X:1', 'name', 'adipofin'],
      ],
    );
    assert.deepEqual([search_term, total, matches[1].name], ['FIN', 6, 'fin ray']);
  });

  it('looks only where it is asked to', async () => {
    assert.equal(await ids('text=fin&name=false&syn=true'), 'X:3');
    assert.equal(await ids('text=fin&name=false&def=true'), 'X:5');
    assert.equal(await ids('text=fold'), '');
    assert.equal(await ids('text=fold&obsolete=true'), 'X:6');
  });

  it('ignores case and accents on both sides', async () => {
    for (const text of ['ecaille de muller', 'ÉCAILLE', 'Mu\u0308ller', 'strasse']) {
      assert.equal(await ids(`syn=true&text=${encodeURIComponent(text)}`), 'V:1');
    }
    assert.equal(await ids('text=fínlet'), 'Y:1');
  });

  it('takes its text as text', async () => {
    for (const text of ['.*', '50%', '(a', '"c"'])
      assert.equal(await ids(`text=${encodeURIComponent(text)}`), 'V:2');
    assert.equal(await ids('text=ray%0Afinlet'), '');
  });

  it('matches ids, alt_ids and whole IRIs', async () => {
    assert.equal(await ids('text=y:1'), 'Y:1');
    assert.equal(await ids('text=X:70'), 'X:7');
    assert.equal(await ids('text=http://purl.obolibrary.org/obo/X_5'), 'X:5');
  });

  it('filters by id prefix or by ontology', async () => {
    assert.equal(await ids('text=le&ontology=V,Y'), 'V:1 Y:1');
    assert.equal(await ids('text=le&ontology=X'), '');
    assert.equal(await ids('text=le&ontology=x'), 'V:1');
    assert.equal(await ids('text=le&ontology=WHY'), 'Y:1');
    assert.equal(await ids('text=le&ontology=ZFIN'), '');
    assert.match((await site.refusal(404, 'term/search?text=le&ontology=X,NOPE')).detail, /"NOPE"/);
  });

  it('counts before the limit', async () => {
    const { matches, total } = await site.json('term/search?text=fin&limit=2&offset=1');
    assert.deepEqual([matches.map(({ id }) => id), total], [['X:3', 'Y:1'], 6]);
  });

  it('needs some text', async () => {
    for (const path of ['term/search', 'term/search?text=', 'term/search?text=%20']) {
      assert.equal((await site.refusal(400, path)).parameter, 'text');
    }
  });

  it('has an older form, with semicolons and a bare list', async () => {
    assert.deepEqual(await site.json('term/search/finlet?ontology=X;Y'), [
      { id: 'Y:1', name: 'finlet', match_type: 'name', match_text: 'finlet' },
    ]);
    assert.deepEqual(await site.json('term/search/no%20such'), []);
  });
});

describe('two taxa of one name', () => {
  const site = served({
    'x.obo': obo([
      ['A:1', 'name: Danio'],
      ['T:1', 'name: Danio'],
      ['T:2', 'name: Danio rerio', 'is_a: T:1'],
      ['E:1', 'name: fin'],
      ['Q:1', 'name: round'],
    ]),
    'study.xml': nexml({
      characters: [{ states: [{ e: 'E:1', q: 'Q:1' }] }],
      otus: [{ taxon: 'T:2', row: '0' }],
    }),
  });

  it('are found with the one that has data first, on any page', async () => {
    const found = async (page) =>
      (await site.json(`search?text=danio&${page}`)).results.map(({ id }) => id);
    assert.deepEqual(await found('limit=1'), ['T:1']);
    assert.deepEqual(await found('limit=2&offset=1'), ['A:1', 'T:2']);
    assert.equal((await site.json('term/search?text=danio&limit=1')).matches[0].id, 'T:1');
  });
});

describe('a shelf', () => {
  it('gives the best few of all matches, and counts the rest', () => {
    const word = fc.string({ unit: fc.constantFrom('a', 'b', '-'), minLength: 1, maxLength: 4 });
    const entries = fc.array(fc.tuple(word, word, word), { maxLength: 30, size: 'max' });
    const tierOf = (text, sought) =>
      [text === sought, text.startsWith(sought), text.includes(`-${sought}`), text.includes(sought)]
        .map((holds, tier) => (holds ? tier : Infinity))
        .reduce((a, b) => Math.min(a, b));
    fc.assert(
      fc.property(entries, word, fc.nat(6), (texts, sought, most) => {
        const terms = texts.map(([name, id, synonym]) => ({
          ...{ name, foldedName: name, id, synonyms: [synonym] },
          ...{ labels: [], alternateIds: [] },
        }));
        const expected = texts
          .map((own, item) => ({
            item,
            rank: Math.min(...own.map((text, field) => tierOf(text, sought) * 4 + field)),
          }))
          .filter(({ rank }) => rank < Infinity)
          .sort((a, b) => a.rank - b.rank);
        const all = { key: '', allows: () => true };
        const { matches, total } = new Shelf(terms).ranked(sought, FIELDS.slice(0, 3), all, most);
        assert.equal(total, expected.length);
        assert.deepEqual(
          matches.slice(0, most).map(({ term, rank }) => ({ item: terms.indexOf(term), rank })),
          expected.slice(0, most),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('the text index', () => {
  it('ranks as a look at each text in turn does', () => {
    const text = (minLength, maxLength) =>
      fc.string({ unit: fc.constantFrom('a', 'b', '-', 'я', 'ж'), minLength, maxLength });
    const rank = (candidate, sought) =>
      [
        candidate === sought,
        candidate.startsWith(sought),
        candidate.includes(`-${sought}`),
        candidate.includes(sought),
      ].indexOf(true);
    fc.assert(
      fc.property(fc.array(fc.array(text(0, 7), { maxLength: 3 })), text(1, 5), (items, sought) => {
        const expected = items.flatMap((texts, item) => {
          const tiers = texts.map((one) => rank(one, sought)).filter((tier) => tier >= 0);
          return tiers.length > 0 ? item * 4 + Math.min(...tiers) : [];
        });
        assert.deepEqual([...atOnce(TextIndex.of(items)).find(sought)], expected);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
