import assert from 'node:assert/strict';
import { EDA, SCALES } from '../support/scales.js';
import { served } from '../support/served.js';

describe('the services that say where a statement comes from', () => {
  const site = served(SCALES);

  describe('/phenotypes/source/{id}', () => {
    async function sourcesOf(filters) {
      const { phenotypes } = await site.json(`phenotypes?shape=flat&${filters}`);
      const { phenotype, sources } = await site.json(`phenotypes/source/${phenotypes.at(-1).id}`);
      assert.deepEqual(phenotype, phenotypes.at(-1));
      return sources;
    }

    it('has a source for each paper, with its citation or else its id', async () => {
      const sources = await sourcesOf('subject=T:carp&entity=A:scale');
      assert.deepEqual(
        sources.map((source) => [
          source.publication,
          source.character_number,
          source.character_text,
          source.character_comment,
          source.state_text,
          source.curated_by,
        ]),
        [
          ['1981. On scales.', 1, 'Scales', '', 'state 0', 'A. Curator'],
          ['P:2', 2, 'Squamation', '', 'state 1', ''],
        ],
      );
    });

    it('leaves out a paper that says the same of another taxon', async () => {
      const sources = await sourcesOf('subject=T:catfish&entity=A:scale');
      assert.deepEqual(
        sources.map((source) => source.publication_id),
        ['P:1'],
      );
    });

    it("has a source for each of a gene's genotypes, and for no other", async () => {
      const sources = await sourcesOf(`subject=${EDA}`);
      assert.deepEqual(
        sources.map(({ genotype, publication }) => [genotype.name, publication]),
        [
          ['eda<sup>1/1</sup>', 'ZFIN:ZDB-PUB-1'],
          ['eda<sup>2/+</sup>', 'ZFIN:ZDB-PUB-2'],
        ],
      );
    });

    it('has the stages, environment, figure and tag', async () => {
      const [source] = await sourcesOf('subject=ZDB-GENE-2');
      assert.deepEqual(
        [
          source.start_stage.id,
          source.end_stage.id,
          source.environment,
          source.figures,
          source.tag,
        ],
        [
          'ZFIN:ZDB-STAGE-1',
          'ZFIN:ZDB-STAGE-2',
          'ZFIN:ZDB-EXP-1',
          ['ZFIN:ZDB-FIG-1'],
          'exacerbated',
        ],
      );
    });

    it('answers an id that is no annotation with 404', async () => {
      for (const id of ['ANNOTATION:0123456789abcdef', 'A:scale', 'ANNOTATION:a%3E%20b']) {
        assert.equal((await site.refusal(404, `phenotypes/source/${id}`)).parameter, 'id');
      }
    });
  });

  describe('/term/{id}/homology', () => {
    const lines = async (id) =>
      (await site.json(`term/${id}/homology`)).homologies.map(
        ({ subject, target, source, negated }) => {
          const sides = [subject, target].map(
            ({ entity, taxon }) => `${entity.name} of ${taxon.name}`,
          );
          return [
            sides.join(negated ? ' is not ' : ' is '),
            source.publication,
            source.evidence?.name,
          ];
        },
      );

    it('makes the term asked for the subject, whichever way round it was written', async () => {
      assert.deepEqual(await lines('A:ray'), [
        ['ray of carp is scale of fishes', 'Hora 1922', 'position'],
        ['ray of carp is not scale of fishes', 'NOT_homologous_to // Britz 2006', undefined],
      ]);
      assert.deepEqual(
        (await lines('A:scale')).map(([text]) => text),
        ['scale of fishes is ray of carp', 'scale of fishes is not ray of carp'],
      );
    });

    it('shows a statement about one term in two taxa from each side', async () => {
      assert.deepEqual(
        (await lines('A:fin')).map(([text]) => text),
        ['fin of catfish is fin of carp', 'fin of carp is fin of catfish'],
      );
    });

    it('has an empty list for a term in no statement, and 404 for no term', async () => {
      assert.deepEqual(await site.json('term/A:eye/homology'), { homologies: [] });
      assert.equal((await site.refusal(404, 'term/A:9/homology')).parameter, 'id');
    });
  });
});
