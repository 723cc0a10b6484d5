import assert from 'node:assert/strict';
import { matching } from './oracle.js';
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

const SCALE = 'VSAO:0000048';
const OPERCLE = 'TAO:0000250';
const SHAPE = 'PATO:0000052';

const kept = (statements, filters) => matching(statements, oracle.ontologies, filters);
const membersOf = (statements, key) => distinct(statements.map((statement) => statement[key]));
const characterOf = (statement) => oracle.characters.of(statement);
const lineOf = (entity, attribute, ...rest) => [termsIn(entity), attribute, ...rest].join(' ');

/** Each character that the filters choose, with its qualities, taxa and genes. */
function expectedSummary({ type, ...filters }) {
  const { statements, geneStatements } = oracle;
  const choosing = [
    ...(type === 'devo' ? [] : statements),
    ...(type === 'evo' ? [] : geneStatements),
  ];
  const taxon = filters.subject?.startsWith('ZFIN:') ? undefined : filters.subject;
  const ofTaxa = grouped(kept(statements, { subject: taxon, pub: filters.pub }), characterOf);
  const ofGenes = grouped(geneStatements, characterOf);
  return distinct(kept(choosing, filters).map(characterOf)).map((character) => {
    const [taxa, genes] = [ofTaxa, ofGenes].map((groups) => groups.get(character) ?? []);
    return {
      character: character.split(' '),
      qualities: membersOf([...taxa, ...genes], 'quality'),
      taxa: membersOf(taxa, 'subject'),
      genes: membersOf(genes, 'subject'),
    };
  });
}

describe('/phenotypes/summary on the teleost data', () => {
  for (const filters of [
    '',
    `entity=${SCALE}&type=devo`,
    `entity=${OPERCLE}&parts=true&quality=${SHAPE}`,
    `subject=TTO:1380&entity=${OPERCLE}`,
    'pub=PSPUB:0000013',
  ]) {
    it(`counts what the files assert for ${filters || 'no filter'}`, async () => {
      const { characters } = await site.json(`phenotypes/summary?${filters}`);
      assertSameLines(
        characters.map(({ entity, character_quality: attribute, qualities, taxa, genes }) =>
          lineOf(entity.id, attribute.id, qualities.count, taxa.count, genes.count),
        ),
        expectedSummary(Object.fromEntries(new URLSearchParams(filters))).map(
          ({ character, qualities, taxa, genes }) =>
            lineOf(...character, qualities.length, taxa.length, genes.length),
        ),
      );
    });
  }

  it("shows eda's characters with the very taxa that vary in them", async () => {
    const { characters } = await site.json(`phenotypes/summary?subject=${EDA}&examples=5000`);
    const ids = ({ examples }) => examples.map(({ id }) => id).sort();
    assertSameLines(
      characters.map(({ entity, character_quality: attribute, taxa, genes }) =>
        lineOf(entity.id, attribute.id, ids(taxa), ids(genes)),
      ),
      expectedSummary({ subject: EDA }).map(({ character, taxa, genes }) =>
        lineOf(...character, taxa, genes),
      ),
    );
    const scales = characters.find(
      (found) => found.entity.id === SCALE && found.character_quality.name === 'count',
    );
    // Catfishes have no scales.
    assert.ok(scales.taxa.examples.some(({ name }) => name.startsWith('Ictalurus')));
  });

  it('counts the subjects that /phenotypes lists for each character', async () => {
    const { characters } = await site.json(`phenotypes/summary?entity=${OPERCLE}`);
    const own = characters.filter(({ entity }) => entity.id === OPERCLE);
    assert.ok(own.length > 5);
    for (const { character_quality: attribute, taxa, genes } of own) {
      const subjects = async (type, entities) => {
        const { phenotypes } = await site.json(
          `phenotypes?entity=${OPERCLE}&quality=${attribute.id}&attribute=only&shape=flat&type=${type}`,
        );
        const exact = phenotypes.filter(({ entity }) => entities.includes(entity.id));
        return distinct(exact.map(({ subject }) => subject.id)).length;
      };
      assert.deepEqual(
        [taxa.count, genes.count],
        [await subjects('evo', [OPERCLE]), await subjects('devo', ['ZFA:0000250'])],
      );
    }
  });
});

describe('the anatomy routes on the teleost data', () => {
  const annotationsIn = (statements) =>
    distinct(statements.map((s) => [s.subject, s.entity, s.quality, s.related, s.count].join()))
      .length;

  for (const [entity, parts] of [
    [OPERCLE, 'true'],
    [OPERCLE, 'false'],
    [SCALE, 'false'],
  ]) {
    const query = parts === 'true' ? '' : 'parts=false';
    const summary = async () =>
      (await site.json(`phenotypes/summary/anatomy/${entity}?${query}`)).qualities;
    const countsOf = ({ taxon_annotations: taxa, genotype_annotations: genotypes }) => [
      taxa.annotation_count,
      taxa.taxon_count,
      genotypes.annotation_count,
      genotypes.genotype_count,
    ];

    it(`count what the files assert of ${entity} with parts=${parts}`, async () => {
      const sides = [oracle.statements, oracle.observations].map((statements) =>
        grouped(kept(statements, { entity, parts }), ({ quality }) =>
          oracle.characters.attribute(quality),
        ),
      );
      const expected = distinct(sides.flatMap((side) => [...side.keys()])).map((attribute) => [
        attribute,
        ...sides
          .map((side) => side.get(attribute) ?? [])
          .flatMap((found) => [annotationsIn(found), membersOf(found, 'subject').length]),
      ]);
      assertSameLines(
        (await summary()).map((found) => [found.id, ...countsOf(found)].join()),
        expected.map(String),
      );
    });

    it(`count the rows of the detail routes for ${entity} with parts=${parts}`, async () => {
      const qualities = await summary();
      assert.ok(qualities.length > 5);
      for (const attribute of qualities) {
        const rows = async (route, key) => {
          const { annotations, total } = await site.json(
            `phenotypes/anatomy/${entity}/${route}/${attribute.id}?attribute=only&${query}`,
          );
          assert.equal(total, annotations.length);
          return [total, distinct(annotations.map((row) => row[key].id)).length];
        };
        assert.deepEqual(
          [...(await rows('taxa', 'taxon')), ...(await rows('genes', 'genotype'))],
          countsOf(attribute),
          attribute.name,
        );
      }
    });
  }

  for (const [path, filters] of [
    [`${OPERCLE}/_/${SHAPE}`, { entity: OPERCLE, quality: SHAPE, parts: 'true' }],
    [
      'TAO:0000277/_/PATO:0000462?attribute=true&parts=false',
      { entity: SCALE, quality: 'PATO:0000070' },
    ],
  ]) {
    it(`list the taxa that the files give for ${path}`, async () => {
      const { entity, quality, annotations } = await site.json(
        `phenotypes/anatomy/${path.replace('_', 'taxa')}`,
      );
      assert.deepEqual([entity.id, quality.id], [filters.entity, filters.quality]);
      assertSameLines(
        distinct(annotations.map((row) => answeredKey(row.taxon, row))),
        distinct(kept(oracle.statements, filters).map(statedKey)),
      );
    });

    it(`list the genotypes that the files give for ${path}, with their genes`, async () => {
      const { annotations } = await site.json(`phenotypes/anatomy/${path.replace('_', 'genes')}`);
      assertSameLines(
        annotations.map(
          (row) => `${answeredKey(row.genotype, row)} ${row.genes.map(({ id }) => id).sort()}`,
        ),
        distinct(kept(oracle.observations, filters).map((row) => `${statedKey(row)} ${row.genes}`)),
      );
    });
  }
});
