import assert from 'node:assert/strict';
import { stringify } from 'csv-stringify/sync';
import { detectFormat } from '#dist/formats/detect.js';
import { readZfin } from '#dist/formats/zfin/reader.js';
import { cleanDataTxt, featuresTxt, phenotypeFishTxt, phenotypeTxt } from '../../support/zfin.js';
import { assertBroken, assertProblems, chunks } from '../bytes.js';

const read = (text) => readZfin(chunks(text), detectFormat(text, 'download').delimiter);
const term = (genus) => ({ genus, qualifiers: [] });
const composed = (genus, relation, whole) => ({
  genus,
  qualifiers: [{ relation, filler: term(whole) }],
});

const NAME = 'eda<sup>dt3S243X/+</sup>; Tg(-2.5a:GFP,"b")';
const GENOTYPE = 'ZFIN:ZDB-GENO-1';

describe("ZFIN's files", () => {
  for (const [name, write, relation, figure] of [
    ['phenotype.txt', phenotypeTxt, 'part_of'],
    ['phenotype_fish.txt', phenotypeFishTxt, 'BFO:0000050'],
    ['phenoGeneCleanData_fish.txt', cleanDataTxt, 'BFO:0000050', 'ZFIN:ZDB-FIG-1'],
  ]) {
    describe(name, () => {
      const text = write({
        genotype: 'ZDB-FISH-7',
        name: NAME,
        e: ['Z:1', 'Z:2'],
        re: ['Z:3', 'Z:4'],
      });

      it('is told by its columns', () => {
        assert.deepEqual(detectFormat(text, 'download'), {
          reader: 'zfin',
          name: `ZFIN ${name}`,
          delimiter: '\t',
        });
      });

      it('gives every column, and names as they are written', async () => {
        const { observations, names, problems } = await read(text);
        assert.deepEqual(observations, [
          {
            line: 1,
            genotype: 'ZFIN:ZDB-FISH-7',
            entity: composed('Z:1', relation, 'Z:2'),
            quality: term('Q:1'),
            relatedEntity: composed('Z:3', relation, 'Z:4'),
            tag: 'abnormal',
            startStage: 'ZFIN:ZDB-STAGE-1',
            endStage: 'ZFIN:ZDB-STAGE-2',
            environment: 'ZFIN:ZDB-EXP-1',
            publication: 'ZFIN:ZDB-PUB-1',
            figure,
          },
        ]);
        assert.deepEqual(
          ['ZFIN:ZDB-FISH-7', 'Z:1', 'Z:4', 'Q:1'].map((id) => names.get(id)),
          [NAME, 'z:1', 'z:4', 'q:1'],
        );
        assertProblems(problems);
      });

      it('leaves out normal rows, and keeps the other tags', async () => {
        const { observations, problems } = await read(
          write({ tag: 'Normal' }, { tag: 'absent' }, { tag: 'exacerbated' }),
        );
        assert.deepEqual(
          observations.map(({ tag, entity }) => [tag, entity]),
          [
            ['absent', term('Z:1')],
            ['exacerbated', term('Z:1')],
          ],
        );
        assertProblems(problems, ['normal-row', /normal/, 1]);
      });

      it('logs each faulty row with its line, and reads on', async () => {
        const faulty = write(
          {},
          { e: '' },
          { q: '' },
          { e: ['Z:1', ''] },
          { tag: 'odd' },
          { q: 'small eye' },
        );
        const { observations, problems } = await read(
          `${faulty}ZDB-GENO-1\tcut short\n${write({})}`,
        );
        assert.deepEqual(
          observations.map(({ line }) => line),
          [1, 8],
        );
        assertProblems(
          problems,
          ['missing-entity', /no entity/, 2],
          ['missing-quality', /no quality/, 3],
          ['incomplete-composition', /Z:1 has no superterm/, 4],
          ['bad-value', /tag "odd"/, 5],
          ['bad-value', /should hold an id, not "small eye"/, 6],
          ['bad-value', /ZDB-PUB-… id in column/, 7],
        );
      });
    });
  }

  it("keep the relation that today's layouts state", async () => {
    const { observations } = await read(
      phenotypeFishTxt({ e: ['GO:1', 'Z:2'], relation: 'BFO:0000066' }),
    );
    assert.deepEqual(observations[0].entity, composed('GO:1', 'BFO:0000066', 'Z:2'));
  });

  for (const write of [featuresTxt, cleanDataTxt]) {
    it(`give a genotype's genes, which may be none, in ${detectFormat(write({}), '').name}`, async () => {
      const { genotypes, names } = await read(
        write(
          { gene: 'ZDB-GENE-1', symbol: 'eda' },
          { gene: 'ZDB-GENE-2', symbol: '' },
          { genotype: 'ZDB-GENO-2' },
          { genotype: 'ZDB-GENO-3', gene: 'ZDB-TGCONSTRCT-1' },
        ),
      );
      assert.deepEqual(
        [...genotypes].map(([id, genes]) => [id, ...genes]),
        [
          [GENOTYPE, 'ZFIN:ZDB-GENE-1', 'ZFIN:ZDB-GENE-2'],
          ['ZFIN:ZDB-GENO-2'],
          ['ZFIN:ZDB-GENO-3'],
        ],
      );
      assert.deepEqual(
        [names.get('ZFIN:ZDB-GENE-1'), names.get('ZFIN:ZDB-GENE-2')],
        ['eda', undefined],
      );
    });
  }

  const row = phenotypeTxt({ name: NAME });
  const cells = [row.slice(0, -1).split('\t')];
  for (const [form, text] of Object.entries({
    'a date and headings above': `Date: 2024.01.01\nFish ZDB ID\tFish Name\n${row}`,
    'a tab at the end': row.replace('\n', '\t\r\n'),
    commas: stringify(cells),
    semicolons: stringify(cells, { delimiter: ';' }),
  })) {
    it(`read the same with ${form}`, async () => {
      const { observations, names, problems } = await read(text);
      assert.deepEqual(
        observations.map(({ publication }) => publication),
        ['ZFIN:ZDB-PUB-1'],
      );
      assert.equal(names.get(GENOTYPE), NAME);
      assertProblems(problems);
    });
  }

  it('never take a damaged first row for a heading', async () => {
    for (const first of ['ZDB-GENO-1\tcut short\n', row.toLowerCase(), row.replaceAll('-', ' ')]) {
      assertProblems((await read(first + row)).problems, ['bad-value', /is not loaded/, 1]);
    }
  });

  it('are not guessed at in another layout', async () => {
    const text = 'ZDB-GENE-1\tSO:0000704\teda\n';
    assert.equal(detectFormat(text, 'gene.txt').reader, undefined);
    await assertBroken(readZfin(chunks(text), '\t'), 1, /No row has the columns/);
  });
});
