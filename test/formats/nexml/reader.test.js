import assert from 'node:assert/strict';
import { assertBroken, assertProblems } from '../bytes.js';
import { DIALECTS, LINES, STATES, read, study } from './samples.js';

/** A value less its line numbers and whatever is undefined. */
const plain = (value) =>
  JSON.parse(JSON.stringify(value, (key, v) => (key === 'line' ? undefined : v)));
const meta = (property, content) => `<meta property="${property}">${content}</meta>`;
const cell = (state, char = 'k') => `<cell char="${char}" state="${state}"/>`;
const members = (...ids) => ids.map((id) => `<member state="${id}"/>`).join('');
const set = (kind, id, content) => `<${kind}_state_set id="${id}">${content}</${kind}_state_set>`;
const cellsOf = ({ otus }) =>
  otus[0].cells.map(({ kind, states }) => [kind, ...states.map(({ symbol }) => symbol)].join(' '));

describe('the NeXML reader', () => {
  const state = {
    symbol: '0',
    label: 'absent',
    comments: ['on state'],
    figures: [],
    fields: [],
    phenotypes: [
      { entity: { genus: 'A:1', qualifiers: [] }, quality: { genus: 'Q:1', qualifiers: [] } },
    ],
  };
  const character = {
    number: 1,
    label: 'Scales',
    comments: ['on character'],
    figures: [],
    states: [state],
  };
  const expected = {
    generator: 'Phenex',
    curators: ['Zoë 🐟'],
    notes: ['a & b'],
    publication: { reference: 'PUB:1' },
    otus: [
      {
        label: 'Danio',
        taxon: 'T:1',
        comments: ['on OTU'],
        figures: [],
        specimens: [{ collection: 'C:1', catalogNumber: '42', comments: [] }],
        cells: [{ character, kind: 'single', states: [state] }],
      },
    ],
    characters: [character],
    problems: [],
  };

  for (const [year, text] of Object.entries(DIALECTS)) {
    it(`reads the ${year} dialect`, async () =>
      assert.deepEqual(plain(await read(text)), expected));

    it(`reads the ${year} dialect alike in any chunks, with any line ends`, async () => {
      const whole = await read(text);
      for (const end of ['\n', '\r\n', '\r']) {
        for (const size of [1, 2, 3, 17, 400]) {
          assert.deepEqual(await read(text.replaceAll('\n', end), size), whole);
        }
      }
    });
  }

  it('reads a publication', async () => {
    const parts =
      meta('dc:identifier', 'doi:1') +
      meta('dc:title', 'On <i>Danio</i> scales') +
      meta('dc:bibliographicCitation', 'Ann 2020');
    const { publication, problems } = await read(
      study({ root: `<meta rel="dc:source">${parts}</meta>` }),
    );
    assert.deepEqual(plain(publication), {
      identifier: 'doi:1',
      title: 'On Danio scales',
      citation: 'Ann 2020',
    });
    assert.deepEqual(problems, []);
  });

  it('reads a source that is a link or plain text', async () => {
    for (const root of ['<meta rel="dc:source" href="doi:1"/>', meta('dc:source', 'doi:1')]) {
      assert.equal((await read(study({ root }))).publication.identifier, 'doi:1');
    }
  });

  it('reads a dict of several keys', async () => {
    const root =
      '<dict><key>other</key><any/><key>phenex-metadata</key><any><curators>Ann</curators></any></dict>';
    assert.deepEqual((await read(study({ root }))).curators, ['Ann']);
  });

  it("reads an OTU's matrix name, figures and specimens", async () => {
    const specimen = (number) =>
      meta('dwc:individualID', meta('dwc:catalogNumber', number) + meta('nr:comments', 'lost'));
    const otu =
      meta('ps:hasMatrixName', 'outgroup') + meta('ps:inFigure', '2A') + specimen(1) + specimen(2);
    assert.deepEqual(plain((await read(study({ otu }))).otus), [
      {
        label: 'Danio',
        matrixName: 'outgroup',
        comments: [],
        figures: ['2A'],
        cells: [],
        specimens: [
          { catalogNumber: '1', comments: ['lost'] },
          { catalogNumber: '2', comments: ['lost'] },
        ],
      },
    ]);
  });

  it('gives the line on which a tag starts', async () => {
    const { otus } = await read(study({}).replace('<otu id="o"', '<otu\nid="o"\n'));
    assert.equal(otus[0].line, LINES.otu);
  });

  describe('on state sets', () => {
    for (const [what, sets, value, ...problems] of [
      ['a polymorphic set', set('polymorphic', 'z', members('a', 'c')), 'polymorphic 0 2'],
      ['an uncertain set', set('uncertain', 'z', members('a', 'b', 'a')), 'uncertain 0 1'],
      ['an empty set', set('uncertain', 'z', ''), 'uncertain'],
      [
        'a set in a set',
        set('polymorphic', 'y', members('a', 'b')) + set('polymorphic', 'z', members('y', 'c')),
        'polymorphic 0 1 2',
      ],
      [
        'an uncertain member of a polymorphic set',
        set('uncertain', 'y', members('a', 'b')) + set('polymorphic', 'z', members('y', 'c')),
        'polymorphic 2',
        ['bad-reference', /uncertain set/],
      ],
      [
        'an uncertain set nested in a polymorphic one',
        set('polymorphic', 'z', members('c') + set('uncertain', 'y', members('a', 'b'))),
        'polymorphic 2',
        ['bad-reference', /uncertain set/],
      ],
      [
        'an unknown member',
        set('polymorphic', 'z', members('a', 'q')),
        'polymorphic 0',
        ['bad-reference', /no state with the id "q"/, LINES.states],
      ],
    ]) {
      it(`reads ${what}`, async () => {
        const result = await read(study({ states: STATES + sets, row: cell('z') }));
        assert.deepEqual(cellsOf(result), [value]);
        assertProblems(result.problems, ...problems);
      });
    }
  });

  describe('on what it cannot load', () => {
    const [REFERENCE, CONTENT] = ['bad-reference', 'unsupported-content'];
    for (const [part, xml, kind, message] of [
      [
        'row',
        cell('q'),
        REFERENCE,
        /OTU "Danio".*character 1 "Scales" has no state with the id "q"/,
      ],
      ['row', cell('a', 'q'), REFERENCE, /no character with the id "q"/],
      ['matrix', `<row otu="q">${cell('a')}</row>`, REFERENCE, /no OTU with the id "q"/],
      ['format', '<char id="j" states="q"/>', REFERENCE, /character 2.*the id "q"/],
      ['format', '<states id="q"><state id="d"/></states>', REFERENCE, /<states> "q"/],
      ['matrix', cell('a'), CONTENT, /<cell> in <matrix>/],
      ['row', '<x:cell char="k" state="a"/>', CONTENT, /<cell>.*namespace urn:other/],
      ['row', '<seq>01</seq>', CONTENT, /<seq> in <row>/],
      ['root', '<trees><tree><node/></tree></trees>', CONTENT, /<tree> in <trees>/],
      ['root', meta('dc:rights', 'mine'), CONTENT, /terms\/rights on <nexml>/],
      ['root', meta('dc:creator', meta('x:name', 'Ann')), CONTENT, /urn:othername/],
      ['root', '<dict><string>a</string></dict>', CONTENT, /<string> in <dict>/],
      [
        'otu',
        '<meta xmlns:dwc="urn:not:" rel="dwc:taxonID" href="T:1"/>',
        CONTENT,
        /urn:not:taxonID/,
      ],
      ['otu', '<x:meta rel="dwc:taxonID" href="T:1"/>', CONTENT, /namespace urn:other/],
      ['otu', '<note>a</note>', CONTENT, /<note> in <otu>/],
      ['otu', meta('dwc:individualID', 'USNM 1'), CONTENT, /specimen "USNM 1"/],
      ['otu', '<dict><key>OBO_specimens</key><any><lot/></any></dict>', CONTENT, /<lot>/],
      ['states', '<state id="a"><note/></state>', CONTENT, /<note> in <state>/],
      ['states', meta('dc:description', 'a'), CONTENT, /description on <states>/],
      [
        'states',
        set('uncertain', 'z', meta('dc:description', 'a')),
        CONTENT,
        /on <uncertain_state_set>/,
      ],
      ['matrix', meta('nr:comments', 'a'), CONTENT, /comments on <matrix>/],
    ]) {
      it(`reports ${xml} in the ${part}`, async () => {
        const result = await read(study({ [part]: xml }));
        assertProblems(result.problems, [kind, message, LINES[part]]);
        assert.deepEqual(cellsOf(result), []);
        assert.equal(result.otus[0].taxon, undefined);
      });
    }

    it('keeps the first of two values, and reports the other', async () => {
      const { publication, otus, problems } = await read(
        study({
          root: meta('dc:references', 'P:1') + meta('dc:references', 'P:2'),
          otu: ['T:1', 'T:1', 'T:2'].map((id) => meta('dwc:taxonID', id)).join(''),
        }),
      );
      assert.deepEqual([publication.reference, otus[0].taxon], ['P:1', 'T:1']);
      assertProblems(
        problems,
        ['bad-value', /reference.*"P:2"/, LINES.root],
        ['bad-value', /taxon.*"T:2"/, LINES.otu],
      );
    });

    it('does not take two cells for a polymorphism', async () => {
      const result = await read(
        study({ row: cell('a') + cell('a'), matrix: `<row otu="o">${cell('b')}</row>` }),
      );
      assert.deepEqual(cellsOf(result), ['single 0']);
      assertProblems(result.problems, ['bad-value', /"Danio" has a second cell/, LINES.matrix]);
    });
  });

  describe('on broken input', () => {
    for (const [what, text, line, message] of [
      ['an empty file', '', 1, /must contain a root/],
      ['an unclosed element', study({ otu: '<meta>' }), LINES.otu, /not well-formed/],
      ['an unknown entity', study({ row: '&nbsp;' }), LINES.row, /undefined entity/],
      [
        'an undeclared prefix',
        study({ root: '<y:meta/>' }),
        LINES.root,
        /unbound namespace prefix/,
      ],
      ['a file cut short', study({}).slice(0, -8), LINES.matrix, /unclosed tag: nexml/],
      ['another root', '\n<html/>', 2, /root element must be <nexml>/],
      ['a root in no namespace', '<nexml/>', 1, /namespace http:\/\/www.nexml.org\/2009/],
      ['a state with no id', study({ states: '<state/>' }), LINES.states, /<state> has no id/],
      ['a repeated id', study({ format: '<char id="k"/>' }), LINES.format, /<char> has the id "k"/],
      ['endless nesting', study({ otu: '<meta>'.repeat(300) }), LINES.otu, /nested more than 200/],
    ]) {
      it(`gives the line of ${what}`, async () => {
        for (const size of [1, Infinity]) await assertBroken(read(text, size), line, message);
      });
    }
  });
});
