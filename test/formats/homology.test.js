import assert from 'node:assert/strict';
import { detectFormat } from '#dist/formats/detect.js';
import { readHomologies } from '#dist/formats/homology.js';
import { assertBroken, assertProblems, chunks } from './bytes.js';

const HEADINGS = 'Entity 1 ID,Taxon 1 ID,Entity 2 ID,Taxon 2 ID';
const ROW = 'A:1,T:1,A:2,T:2';
const term = (genus) => ({ genus, qualifiers: [] });
const SIDES = [
  { entity: term('A:1'), taxon: 'T:1' },
  { entity: term('A:2'), taxon: 'T:2' },
];

function read(...lines) {
  const text = lines.join('\n');
  const { reader, delimiter } = detectFormat(text, 'table.txt');
  assert.equal(reader, 'homology');
  return readHomologies(chunks(text), delimiter);
}

describe('a homology table', () => {
  it('gives both sides, the publication, the evidence and the date', async () => {
    const { homologies, problems } = await read(
      `Publication,${HEADINGS},Evidence ID,Evidence Name,Date Created,`,
      `Hora 1922,${ROW},ECO:1,position,"Feb 26, 2009",`,
    );
    assert.deepEqual(homologies, [
      {
        line: 2,
        sides: SIDES,
        isNegated: false,
        publication: 'Hora 1922',
        evidence: 'ECO:1',
        date: 'Feb 26, 2009',
      },
    ]);
    assertProblems(problems);
  });

  for (const [form, lines] of Object.entries({
    'in another order': ['Taxon 2 ID,Entity 2 ID,Entity 1 ID,Taxon 1 ID', 'T:2,A:2,A:1,T:1'],
    'in another spelling': ['entity_1_id,TAXON 1 ID,Entity2ID, taxon 2 id ', ROW],
    'with hyphens, or the dots that R writes': [
      'entity-1-id,taxon-1-id,Entity.2.ID,Taxon.2.ID',
      ROW,
    ],
    'under a title': ['Weberian homologies,,,', '', HEADINGS, ROW],
    'under a long preamble': [...Array(12).fill('# A note'), HEADINGS, ROW],
    'between tabs': [HEADINGS, ROW].map((line) => line.replaceAll(',', '\t')),
    'between semicolons': [HEADINGS, ROW].map((line) => line.replaceAll(',', ';')),
  })) {
    it(`finds its headings ${form}`, async () => {
      const { homologies, problems } = await read(...lines);
      assert.deepEqual(
        homologies.map(({ sides }) => sides),
        [SIDES],
      );
      assertProblems(problems);
    });
  }

  it('takes a post-composition for an entity', async () => {
    const { homologies } = await read(HEADINGS, 'A:1^OBO_REL:part_of(A:3),T:1,A:2,T:2');
    assert.deepEqual(homologies[0].sides[0].entity, {
      genus: 'A:1',
      qualifiers: [{ relation: 'OBO_REL:part_of', filler: term('A:3') }],
    });
  });

  it('negates a statement only by a mark before the citation', async () => {
    const citations = [
      'NOT_homologous_to // Britz',
      'not homologous to',
      'Hora: not homologous to ribs',
    ];
    const { homologies } = await read(
      `${HEADINGS},Publication`,
      ...citations.map((text) => `${ROW},${text}`),
    );
    assert.deepEqual(
      homologies.map(({ isNegated }) => isNegated),
      [true, true, false],
    );
  });

  it('logs faulty rows and unknown columns, and reads on', async () => {
    const { homologies, problems } = await read(
      `${HEADINGS},Notes`,
      ',T:1,A:2,T:2',
      'A:1,T:1,A:2',
      'scaphium,T:1,A:2,T:2',
      `${ROW},a note,shifted`,
      ROW,
    );
    assert.deepEqual(
      homologies.map(({ line }) => line),
      [6],
    );
    assertProblems(
      problems,
      ['unsupported-content', /"Notes"/, 1],
      ['missing-entity', /"Entity 1 ID" is empty/, 2],
      ['missing-taxon', /"Taxon 2 ID" is empty/, 3],
      ['bad-value', /"scaphium", is not an id/, 4],
      ['bad-value', /under no heading/, 5],
    );
  });

  it('is broken by a column that is missing or repeated, and names it', async () => {
    await assertBroken(
      read('Title', 'Entity 1 ID,Taxon 1 ID,Entity 2 ID'),
      2,
      /no column "Taxon 2 ID"/,
    );
    await assertBroken(read(`${HEADINGS},entity 2 id`), 1, /more than one column "Entity 2 ID"/);
  });
});
