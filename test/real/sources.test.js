import assert from 'node:assert/strict';
import {
  EDA,
  answeredKey,
  assertSameLines,
  distinct,
  grouped,
  oracle,
  site,
  statedKey,
  termsIn,
} from './teleost.js';

const flat = async (filters) => (await site.json(`phenotypes?shape=flat&${filters}`)).phenotypes;
const tidy = (text = '') => text.replace(/\s+/g, ' ').trim();

describe('/phenotypes/source on the teleost data', () => {
  async function sourcesOf(annotation) {
    const { phenotype, sources } = await site.json(`phenotypes/source/${annotation.id}`);
    // `absence` is told of the entity that the list was asked for.
    assert.deepEqual(
      { ...phenotype, absence: annotation.absence },
      { absence: undefined, ...annotation },
    );
    return sources;
  }

  for (const filters of [
    'entity=VSAO:0000048&quality=PATO:0000462',
    'subject=TTO:1001979',
    'entity=TAO:0000250',
  ]) {
    it(`leads to the citation, character, state and curator for ${filters}`, async () => {
      const annotations = (await flat(`type=evo&${filters}`)).slice(0, 150);
      const subjects = new Set(annotations.map(({ subject }) => subject.id));
      const stated = grouped(
        oracle.statements.filter(({ subject }) => subjects.has(subject)),
        statedKey,
      );
      assert.ok(annotations.length > 50);
      for (const annotation of annotations) {
        const sources = await sourcesOf(annotation);
        const byState = grouped(
          stated.get(answeredKey(annotation.subject, annotation)),
          ({ state }) => state,
        );
        assertSameLines(
          sources.map((source) =>
            [source.publication_id, source.character_text, source.state_text, source.curated_by]
              .map(tidy)
              .join('|'),
          ),
          [...byState.values()].map(([{ pub, character, state, curator }]) =>
            [pub, character.label, state.label, curator].map(tidy).join('|'),
          ),
        );
        for (const { publication, publication_id: id } of sources) {
          assert.deepEqual(
            oracle.references.get(id).filter((part) => !publication.includes(part)),
            [],
          );
        }
      }
    });
  }

  it("leads from each of eda's annotations to its genotypes, stages and publications", async () => {
    const stated = grouped(
      oracle.geneStatements.filter(({ subject }) => subject === EDA),
      statedKey,
    );
    const annotations = await flat(`subject=${EDA}`);
    assert.equal(annotations.length, stated.size);
    for (const annotation of annotations) {
      assertSameLines(
        (await sourcesOf(annotation)).map((source) =>
          [
            source.genotype.id,
            source.start_stage.id,
            source.end_stage.id,
            source.environment,
            source.publication_id,
          ].join(),
        ),
        distinct(
          stated
            .get(answeredKey(annotation.subject, annotation))
            .map((s) => [s.genotype, s.start, s.end, s.environment, s.pub].join()),
        ),
      );
    }
  });
});

describe('/term/{id}/homology on the teleost data', () => {
  it('has 3 statements for the scaphium', async () => {
    const { homologies } = await site.json('term/TAO:0000429/homology');
    assert.deepEqual(
      homologies.map(({ target }) => target.entity.name),
      Array(3).fill('neural arch 1'),
    );
  });

  it('has every row of the table, from both sides', async () => {
    const bothWays = oracle.homologies.flatMap((row) => [
      row,
      { ...row, sides: row.sides.toReversed() },
    ]);
    assert.equal(bothWays.length, 2 * 53);
    for (const [id, rows] of grouped(bothWays, ({ sides }) => sides[0][0])) {
      const { homologies } = await site.json(`term/${encodeURIComponent(id)}/homology`);
      assertSameLines(
        homologies.map(({ subject, target, source, negated }) =>
          [
            [subject, target].flatMap(({ entity, taxon }) => [entity.id, taxon.id]).map(termsIn),
            source.publication,
            source.evidence.id,
            negated,
          ].join(' '),
        ),
        rows.map(({ sides, publication, evidence }) =>
          [sides.flat().map(termsIn), publication, evidence, publication.startsWith('NOT_')].join(
            ' ',
          ),
        ),
      );
    }
  });
});
