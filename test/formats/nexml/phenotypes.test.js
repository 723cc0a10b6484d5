import assert from 'node:assert/strict';
import { assertProblems } from '../bytes.js';
import { LINES, read, study } from './samples.js';

const tag = (name, content = '', attributes = '') =>
  `<p:${name} ${attributes}>${content}</p:${name}>`;
const ref = (id, content) => tag('typeref', content, `about="${id}"`);
const qualifier = (relation, filler) =>
  tag('qualifier', tag('holds_in_relation_to', filler), `relation="${relation}"`);
const term = (genus, ...qualifiers) => ({ genus, qualifiers });
const statement = (content) => tag('phenotype', tag('phenotype_character', content));

const BEARER = tag('bearer', ref('A:1'));
const quality = (content = '', attributes = '') => tag('quality', ref('Q:1') + content, attributes);
const measured = (value, unit = ref('U:1')) =>
  tag('measurement', tag('unit', unit), `value="${value}"`);

async function phenotypesIn(xml) {
  const states = `<state id="a"><meta property="ps:describesPhenotype">${xml}</meta></state>`;
  const { characters, problems } = await read(study({ states }));
  const { phenotypes } = characters[0].states[0];
  return { phenotypes, first: phenotypes[0], problems };
}

describe('phenotypes in NeXML', () => {
  it('reads every part of a statement', async () => {
    const entity = ref(
      'A:1',
      qualifier('part_of', ref('A:2', qualifier('in', ref('A:3')))) + qualifier('near', ref('A:4')),
    );
    const related = tag('related_entity', ref('A:5', qualifier('part_of', ref('A:6'))));
    const { phenotypes, problems } = await phenotypesIn(
      statement(
        tag('description', ' at most ') +
          tag('bearer', entity) +
          quality(related + measured('-1.5E1'), 'count="0"'),
      ),
    );
    assert.deepEqual(phenotypes, [
      {
        line: LINES.states,
        entity: term(
          'A:1',
          { relation: 'part_of', filler: term('A:2', { relation: 'in', filler: term('A:3') }) },
          { relation: 'near', filler: term('A:4') },
        ),
        quality: term('Q:1'),
        relatedEntity: term('A:5', { relation: 'part_of', filler: term('A:6') }),
        count: 0,
        measurement: -15,
        unit: 'U:1',
        comment: 'at most',
        fault: undefined,
      },
    ]);
    assert.deepEqual(problems, []);
  });

  it('makes a statement of each quality, and keeps each description', async () => {
    const { phenotypes } = await phenotypesIn(
      statement(
        tag('description', 'a') +
          tag('description', 'b') +
          BEARER +
          quality() +
          tag('quality', ref('Q:2')),
      ),
    );
    assert.deepEqual(
      phenotypes.map((p) => [p.entity.genus, p.quality.genus, p.comment]),
      [
        ['A:1', 'Q:1', 'a\nb'],
        ['A:1', 'Q:2', 'a\nb'],
      ],
    );
  });

  it('keeps unfinished statements, for the build to report', async () => {
    const { phenotypes } = await phenotypesIn(
      [BEARER, tag('bearer', ref('')) + quality(), ''].map(statement).join(''),
    );
    assert.deepEqual(
      phenotypes.map((p) => [p.entity?.genus, p.quality?.genus]),
      [
        ['A:1', undefined],
        [undefined, 'Q:1'],
        [undefined, undefined],
      ],
    );
  });

  for (const [content, fault] of [
    [tag('bearer', ref('', qualifier('in', ref('A:2')))), /no genus/],
    [tag('bearer', ref('A:1', qualifier('', ref('A:2')))), /no relation/],
    [tag('bearer', ref('A:1', qualifier('in', ''))), /no term after in/],
    [tag('bearer', ref('A:1') + ref('A:2')), /more than one <typeref>/],
    [BEARER + BEARER, /more than one <bearer>/],
    [quality(measured(1) + measured(2)), /more than one <measurement>/],
    [quality(measured(1, ref('U:1', qualifier('per', ref('U:2'))))), /unit is a post-composition/],
  ]) {
    it(`marks the fault "${fault.source}"`, async () => {
      assert.match((await phenotypesIn(statement(content))).first.fault, fault);
    });
  }

  for (const text of ['1,5', '3-4', '0x10', '1e999']) {
    it(`reports ${text} as a count or a measurement, and does not guess`, async () => {
      const { first, problems } = await phenotypesIn(
        statement(BEARER + quality(measured(text), `count="${text}"`)),
      );
      assert.deepEqual([first.count, first.measurement], [undefined, undefined]);
      assertProblems(
        problems,
        ['bad-value', /count is not a whole number/],
        ['bad-value', /measurement is not a number/],
      );
    });
  }

  for (const [what, xml, message, loaded] of [
    [
      'a modifier',
      statement(BEARER + quality(tag('modifier', ref('Q:2')))),
      /<modifier> in <quality>/,
      1,
    ],
    [
      'an unknown attribute',
      statement(BEARER + quality('', 'negated="true"')),
      /negated of <quality>/,
      1,
    ],
    ['a part in another namespace', statement(`${BEARER}<x:quality/>`), /namespace urn:other/, 1],
    ['a phenotype in another namespace', '<x:phenotype/>', /namespace urn:other/, 0],
    [
      'a statement outside a phenotype',
      tag('phenotype_character', BEARER),
      /<phenotype_character> in <meta>/,
      0,
    ],
    ['text', 'scales absent', /"scales absent"/, 0],
  ]) {
    it(`reports ${what}`, async () => {
      const { phenotypes, problems } = await phenotypesIn(xml);
      assert.equal(phenotypes.length, loaded);
      assertProblems(problems, ['unsupported-content', message, LINES.states]);
    });
  }
});
