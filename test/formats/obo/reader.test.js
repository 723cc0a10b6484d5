import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readObo } from '#dist/formats/obo/reader.js';
import { assertBroken, assertProblems, chunks } from '../bytes.js';

const read = (text, size) => readObo(chunks(text, size));

/** The first clause of a term, which is on line 3. */
async function clauseOf(text) {
  const { stanzas, problems } = await read(`[Term]\nid: X:1\n${text}\n`);
  const [clause] = stanzas[0].clauses;
  return { ...clause, values: clause.values.map((value) => value.text), problems };
}

describe('the OBO reader', () => {
  const SAMPLE = [
    'format-version: 1.2',
    '! a comment',
    '[Term] ! first',
    'id: X:1',
    '  name: écaille  ',
    '',
    '[Typedef]',
    'id: r',
    '[Instance]',
    'id: I:1',
    '[Term]',
    'comment: one \\',
    'two',
    'id: X:1',
  ];

  for (const end of ['\n', '\r\n', '\r']) {
    it(`reads and joins stanzas whose lines end in ${JSON.stringify(end)}`, async () => {
      for (const size of [1, 5, Infinity]) {
        const { header, stanzas, problems } = await read(
          `${' '.repeat(256)}${SAMPLE.join(end)}`,
          size,
        );
        const brief = ({ line, tag, values }) => `${line} ${tag}=${values[0].text}`;
        assert.deepEqual(header.map(brief), ['1 format-version=1.2']);
        assert.deepEqual(
          stanzas.map(({ type, id, line, clauses }) => [type, id, line, ...clauses.map(brief)]),
          [
            ['Term', 'X:1', 3, '5 name=écaille', '12 comment=one two'],
            ['Typedef', 'r', 7],
            ['Instance', 'I:1', 9],
          ],
        );
        assert.deepEqual(problems, []);
      }
    });
  }

  for (const [text, values, qualifiers = []] of [
    [String.raw`name: a\nb\tc\Wd\:\,\"\\\(\)\[\]\{\}\!`, ['a\nb\tc d:,"\\()[]{}!']],
    ['name:bone ! a comment', ['bone']],
    ['name: 5" fin: long', ['5" fin: long']],
    ['comment: wow! yes', ['wow! yes']],
    ['comment: the set {a=1} of', ['the set {a=1} of']],
    ['comment: the sets {a=1}, {b}', ['the sets {a=1}, {b}']],
    ['comment: ends in \\\\\nname: next', ['ends in \\']],
    ['name: bone ! C:\\\ncomment: next', ['bone']],
    ['def: "one ! \\\ntwo" []', ['one ! two']],
    ['def: "a {b=c} [d] \\"e\\"" [] ! f', ['a {b=c} [d] "e"']],
    ['is_a: X:2!bone', ['X:2']],
    ['is_a:\u00a0X:2\u00a0! bone', ['X:2']],
    ['relationship: part_of\tX:2! bone', ['part_of', 'X:2']],
    [
      'is_a: X:2 {a="x, }!", b = y z} ! bone',
      ['X:2'],
      [
        ['a', 'x, }!'],
        ['b', 'y z'],
      ],
    ],
    [
      'is_a: X:2{a="1",a="\\"2"}',
      ['X:2'],
      [
        ['a', '1'],
        ['a', '"2'],
      ],
    ],
    ['synonym: "os" EXACT LATIN [] {a=b}', ['os', 'EXACT', 'LATIN'], [['a', 'b']]],
    ['xref: http://a.example/#!b,c "page"', ['http://a.example/#!b,c', 'page']],
    ['property_value: r "a b" xsd:string', ['r', 'a b', 'xsd:string']],
  ]) {
    it(`reads ${JSON.stringify(text)}`, async () => {
      const clause = await clauseOf(text);
      assert.deepEqual(
        [clause.values, clause.qualifiers, clause.problems],
        [values, qualifiers, []],
      );
    });
  }

  it('reads xrefs with descriptions, qualifiers and escapes', async () => {
    const { xrefs, qualifiers } = await clauseOf(
      String.raw`def: "d" [A:1 "x, ]", B:2\,3 {q=r}, http\://c.example {s=t}] {u=v}`,
    );
    assert.deepEqual(xrefs, [
      { id: 'A:1', description: 'x, ]', qualifiers: [] },
      { id: 'B:2,3', description: undefined, qualifiers: [['q', 'r']] },
      { id: 'http://c.example', description: undefined, qualifiers: [['s', 't']] },
    ]);
    assert.deepEqual(qualifiers, [['u', 'v']]);
  });

  it('gives back any text that was escaped', async () => {
    const awkward = fc.constantFrom(...'\\"!{}[],:= \t\nntWé魚🐟');
    const texts = fc.string({
      unit: fc.oneof(awkward, fc.string({ minLength: 1, maxLength: 1 })),
      minLength: 1,
    });
    const escapes = { '\n': 'n', '\t': 't', ' ': 'W' };
    const escape = (text, marks) => text.replace(marks, (mark) => `\\${escapes[mark] ?? mark}`);
    const roundTrip = fc.asyncProperty(texts, async (text) => {
      const bare = escape(text, /[\\"!{}[\],\s]/g);
      const quoted = `"${escape(text, /[\\"\n]/g)}"`;
      const name = await clauseOf(`name: ${bare} {q=${quoted}} ! note`);
      assert.deepEqual([name.values, name.qualifiers, name.problems], [[text], [['q', text]], []]);
      const def = await clauseOf(`def: ${quoted} [${bare} ${quoted}]`);
      const xref = { id: text, description: text, qualifiers: [] };
      assert.deepEqual([def.values, def.xrefs, def.problems], [[text], [xref], []]);
    });
    await fc.assert(roundTrip, { seed: 1204, numRuns: 500 });
  });

  describe('on untidy input', () => {
    for (const [text, value, kind, message] of [
      ['xref: ISBN:0 12', 'ISBN:0 12', 'bad-xref', /"ISBN:0 12" has a space/],
      ['def: "d" [A:b c]', 'd', 'bad-xref', /"A:b c" has a space/],
      ['def: "d" [A:1', 'd', 'bad-xref', /lacks its "]"/],
      ['def: "d" ["a book"]', 'd', 'bad-value', /xref with no id/],
      ['def: a bone [A:1]', 'a bone', 'untidy-clause', /double quotes/],
      ['def: "d" [] extra', 'd', 'bad-value', /"extra" after the def/],
      ['name: a\vb', 'a b', 'untidy-clause', /control character/],
    ]) {
      it(`keeps and reports ${JSON.stringify(text)}`, async () => {
        const { values, problems } = await clauseOf(text);
        assert.deepEqual(values, [value]);
        assertProblems(problems, [kind, message, 3]);
      });
    }

    it('reports an unknown kind of stanza, and an id with a space', async () => {
      const { stanzas, problems } = await read('[Annotation]\nsubject: a\n[Term]\nid: X:1 bone');
      assert.deepEqual(
        stanzas.map(({ id }) => id),
        ['X:1 bone'],
      );
      assertProblems(
        problems,
        ['unsupported-content', /\[Annotation\]/, 1],
        ['untidy-clause', /"X:1 bone" has a space/, 3],
      );
    });
  });

  describe('on broken input', () => {
    for (const [what, text, line, message] of [
      ['an empty file', '! nothing\n', 1, /no OBO header/],
      ['a line with no tag', '[Term]\nid: X:1\njust words', 3, /Expected "tag: value".*just words/],
      ['an unclosed stanza name', 'ontology: x\n[Term\nid: X:1', 2, /"\[Term"/],
      ['a merge conflict', '[Term]\nid: X:1\n<<<<<<< HEAD', 3, /<<<<<<< HEAD/],
      ['an unclosed quote', '[Term]\nid: X:1\ndef: "a \\\nb []', 3, /no closing quote/],
      ['a stanza with no id', 'ontology: x\n\n[Typedef]\nname: a', 3, /\[Typedef\] has no id/],
      ['two stanzas run together', '[Term]\nid: X:1\n\nid: X:2', 4, /second id/],
      ['a stanza run into the header', 'ontology: x\n\nid: X:1', 3, /\[Term\] line missing/],
      ['Latin-1', Buffer.from('[Term]\nid: X:1\nname: \xe9a', 'latin1'), 3, /not valid UTF-8/],
    ]) {
      it(`gives the line of ${what}`, () => assertBroken(read(text), line, message));
    }
  });
});
