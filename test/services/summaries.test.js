import assert from 'node:assert/strict';
import { EDA, SCALES } from '../support/scales.js';
import { served } from '../support/served.js';

const names = (terms) => terms.map(({ name }) => name).join(', ');
const T = (id, name) => ({ id, name });

describe('the services that join taxa to genes', () => {
  const site = served(SCALES);

  describe('/phenotypes', () => {
    it('keeps the id of an annotation on a part, when it is rolled up', async () => {
      const filters = 'phenotypes?entity=A:fin&parts=true&subject=T:minnow';
      const [{ phenotypes }] = (await site.json(`${filters}&group=root`)).subjects;
      assert.deepEqual(
        phenotypes.map(({ id, entity }) => [id?.split(':')[0], entity.id]),
        [['ANNOTATION', 'A:ray']],
      );
    });

    const lines = async (filters) =>
      (await site.json(`phenotypes?shape=flat&${filters}`)).phenotypes.map(
        ({ subject, entity, quality }) => names([subject, entity, quality]),
      );
    const OF_EDA = ['eda, flank scale, absent', 'eda, zebrafish scale, absent'];

    it('finds genes across a bridge, also where only an ancestor is bridged', async () => {
      assert.deepEqual(await lines('entity=A:scale&type=devo'), OF_EDA);
    });

    it('crosses a bridge one way only', async () => {
      assert.deepEqual(await lines('entity=Z:scale'), OF_EDA);
    });

    it('takes a gene or a publication with or without ZFIN:', async () => {
      for (const filter of [`subject=${EDA}`, 'subject=ZDB-GENE-1'])
        assert.deepEqual(await lines(filter), OF_EDA);
      assert.deepEqual(await lines('pub=ZDB-PUB-2'), ['eda, zebrafish scale, absent']);
    });
  });

  describe('/phenotypes/summary', () => {
    async function lines(filters) {
      const { characters } = await site.json(`phenotypes/summary?examples=9&${filters}`);
      return characters.map(({ entity, character_quality: attribute, qualities, taxa, genes }) => {
        const members = [qualities, taxa, genes];
        for (const { count, examples } of members) assert.equal(count, examples.length);
        return `${entity.name} ${attribute.name}: ${members.map(({ examples }) => names(examples)).join(' / ')}`;
      });
    }
    const FIN_FORM = 'fin form: round / catfish / ';
    const FIN_SIZE = 'fin size: small / carp / fgf';
    const FLANK = 'flank scale count: absent /  / eda';
    const RAY = 'ray count: absent / minnow / ';
    const SCALE = 'scale count: absent, present / carp, catfish, minnow / eda';

    for (const [behaviour, filters, expected] of [
      [
        'counts a zebrafish entity under its bridged term',
        '',
        [FIN_FORM, FIN_SIZE, FLANK, RAY, SCALE],
      ],
      ["shows which taxa vary where a gene's mutants do", `subject=${EDA}`, [FLANK, SCALE]],
      [
        'limits the taxa, and not the genes, to a taxon',
        'subject=T:catfish',
        [FIN_FORM, 'scale count: absent / catfish / eda'],
      ],
      [
        'limits the taxa, and not the genes, to a publication',
        'pub=P:2',
        [RAY, 'scale count: absent, present / carp, minnow / eda'],
      ],
      ['only chooses characters by quality', 'quality=Q:present', [SCALE]],
      ['only chooses characters by type', 'type=devo', [FIN_SIZE, FLANK, SCALE]],
      ['leaves parts out', 'entity=A:fin', [FIN_FORM, FIN_SIZE]],
      ['adds parts if asked', 'entity=A:fin&parts=true', [FIN_FORM, FIN_SIZE, RAY]],
      ['is paged', 'limit=2&offset=1', [FIN_SIZE, FLANK]],
      ['answers no match with an empty list', 'entity=A:eye', []],
    ]) {
      it(behaviour, async () => assert.deepEqual(await lines(filters), expected));
    }

    it('counts all, however few examples are asked for', async () => {
      const taxa = async (more) =>
        (await site.json(`phenotypes/summary?quality=Q:present${more}`)).characters[0].taxa;
      assert.deepEqual(await taxa(''), { count: 3, examples: [] });
      assert.deepEqual(await taxa('&examples=1'), { count: 3, examples: [T('T:carp', 'carp')] });
    });
  });

  describe('/phenotypes/summary/gene/{id}', () => {
    it('has one entry for equal annotations, with the bridged term where there is one', async () => {
      const { gene, annotations } = await site.json('phenotypes/summary/gene/ZDB-GENE-1');
      assert.deepEqual(gene, T(EDA, 'eda'));
      assert.deepEqual(
        annotations.map((found) => [
          found.entity.id,
          found.quality.id,
          found.teleost_entity,
          names(found.genotypes),
        ]),
        [
          ['Z:flank', 'Q:absent', undefined, 'eda<sup>1/1</sup>'],
          ['Z:scale', 'Q:absent', T('A:scale', 'scale'), 'eda<sup>1/1</sup>, eda<sup>2/+</sup>'],
        ],
      );
    });
  });

  describe('/phenotypes/summary/anatomy/{id}', () => {
    const counts = async (path) =>
      (await site.json(`phenotypes/summary/anatomy/${path}`)).qualities.map((found) =>
        [
          found.name,
          ...Object.values(found.taxon_annotations),
          ...Object.values(found.genotype_annotations),
        ].join(' '),
      );

    it('counts annotations once, and genotypes with or without a gene', async () => {
      assert.deepEqual(await site.json('phenotypes/summary/anatomy/A:old'), {
        term: T('A:scale', 'scale'),
        qualities: [
          {
            ...T('Q:count', 'count'),
            taxon_annotations: { annotation_count: 3, taxon_count: 3 },
            genotype_annotations: { annotation_count: 4, genotype_count: 3 },
          },
        ],
      });
    });

    it('counts under the nearest attribute only, with parts unless told otherwise', async () => {
      assert.deepEqual(await counts('A:fin'), ['count 1 1 0 0', 'form 1 1 0 0', 'size 1 1 1 1']);
      assert.deepEqual(await counts('A:fin?parts=false'), ['form 1 1 0 0', 'size 1 1 1 1']);
      assert.deepEqual(await counts('A:eye'), []);
    });
  });

  describe('/phenotypes/anatomy/{entity}/…/{quality}', () => {
    for (const [path, searched, expected] of [
      ['A:fin/taxa/Q:absent', 'fin, absent', ['minnow, ray, absent']],
      ['A:fin/taxa/Q:absent?parts=false', 'fin, absent', []],
      ['A:fin/taxa/Q:round', 'fin, round', ['catfish, fin, round']],
      [
        'A:fin/taxa/Q:round?attribute=true',
        'fin, form',
        ['carp, fin, small', 'catfish, fin, round'],
      ],
      ['A:fin/taxa/Q:round?attribute=only', 'fin, form', ['catfish, fin, round']],
      ['A:old/taxa/Q:any?limit=1&offset=2', 'scale, quality', ['minnow, scale, present']],
      ['A:fin/genes/Q:round', 'fin, round', []],
      ['A:fin/genes/Q:round?attribute=true', 'fin, form', ['fgf fish, zebrafish fin, small, fgf']],
      [
        'A:scale/genes/Q:count',
        'scale, count',
        [
          'eda<sup>1/1</sup>, flank scale, absent, eda',
          'eda<sup>1/1</sup>, zebrafish scale, absent, eda',
          'eda<sup>2/+</sup>, zebrafish scale, absent, eda',
          'treated, zebrafish scale, absent',
        ],
      ],
    ]) {
      it(`answers ${path}`, async () => {
        const { entity, quality, annotations } = await site.json(`phenotypes/anatomy/${path}`);
        assert.equal(names([entity, quality]), searched);
        assert.deepEqual(
          annotations.map((row) =>
            names([row.taxon ?? row.genotype, row.entity, row.quality, ...(row.genes ?? [])]),
          ),
          expected,
        );
      });
    }
  });

  for (const [status, path, parameter] of [
    [404, 'summary?subject=ZDB-GENE-9', 'subject'],
    [404, 'summary?pub=P:9', 'pub'],
    [400, 'summary?examples=all', 'examples'],
    [400, 'summary?group=root', 'group'],
    [404, 'summary/gene/ZDB-GENE-9', 'id'],
    [404, 'summary/gene/T:carp', 'id'],
    [400, 'summary/gene/ZDB-GENE-1?parts=true', 'parts'],
    [404, 'summary/anatomy/A:9', 'entity'],
    [400, 'summary/anatomy/A:fin?parts=1', 'parts'],
    [404, 'anatomy/A:9/taxa/Q:any', 'entity'],
    [404, 'anatomy/A:fin/genes/Q:9', 'quality'],
    [400, 'anatomy/A:fin/taxa/Q:any?attribute=yes', 'attribute'],
  ]) {
    it(`answer /phenotypes/${path} with ${status}, and name the parameter`, async () => {
      assert.equal((await site.refusal(status, `phenotypes/${path}`)).parameter, parameter);
    });
  }
});
