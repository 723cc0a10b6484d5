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

const stated = (filters) =>
  matching(
    oracle.geneStatements,
    oracle.ontologies,
    Object.fromEntries(new URLSearchParams(filters)),
  );

describe('the genes of the teleost knowledge base', () => {
  for (const filters of [
    '',
    `subject=${EDA}`,
    'entity=VSAO:0000048',
    'entity=ZFA:0000277&quality=PATO:0000070',
    'entity=TAO:0000250&parts=true',
    'entity=VSAO:0000099&related=true',
    'entity=GO:0007507',
    'pub=ZFIN:ZDB-PUB-081008-12',
    'pub=ZFIN:ZDB-PUB-060503-2',
  ]) {
    it(`have just the phenotypes that ZFIN's files give for ${filters || 'no filter'}`, async () => {
      const { phenotypes } = await site.json(`phenotypes?type=devo&shape=flat&${filters}`);
      assertSameLines(
        distinct(phenotypes.map((phenotype) => answeredKey(phenotype.subject, phenotype))),
        distinct(stated(filters).map(statedKey)),
      );
      const annotations = stated(filters).map((s) =>
        [s.subject, s.entity, s.quality, s.related].join(),
      );
      assert.equal(phenotypes.length, distinct(annotations).length);
    });
  }

  it('are counted, and so are the genotypes that have no gene', () => {
    const { genes, genotypes } = site.manifest.counts;
    const subjects = (statements) => distinct(statements.map(({ subject }) => subject)).length;
    assert.ok(oracle.observations.some((observation) => observation.genes.length === 0));
    assert.deepEqual(
      [genes, genotypes],
      [oracle.geneStatements, oracle.observations].map(subjects),
    );
  });

  it('include eda, with "scale, aplastic" and no "whole organism, viable"', async () => {
    const { gene, annotations } = await site.json(
      `phenotypes/summary/gene/${EDA.slice('ZFIN:'.length)}`,
    );
    const named = (name) =>
      annotations.filter(({ entity, quality }) => `${entity.name}, ${quality.name}` === name);
    assert.deepEqual(gene, { id: EDA, name: 'eda' });
    assert.deepEqual(named('whole organism, viable'), []);
    assert.deepEqual(
      named('scale, aplastic').map((found) => [
        found.entity.id,
        found.teleost_entity.id,
        found.genotypes.map(({ name }) => name),
      ]),
      [['ZFA:0000277', 'VSAO:0000048', ['eda<sup>dt3S243X/dt3S243X</sup>']]],
    );
  });

  it('each have a summary with their genotypes and bridged terms', async () => {
    const byGene = [...grouped(oracle.geneStatements, ({ subject }) => subject)];
    const busiestFirst = byGene.sort(([, a], [, b]) => b.length - a.length);
    for (const [id, statements] of busiestFirst.filter((_, rank) => rank % 50 === 0)) {
      const { gene, annotations } = await site.json(`phenotypes/summary/gene/${id}`);
      const byPhenotype = grouped(statements, (s) => [s.entity, s.quality, s.related].join());
      assertSameLines(
        annotations.map((found) =>
          [
            answeredKey(gene, found),
            termsIn(found.teleost_entity?.id),
            found.genotypes.map((genotype) => genotype.id).sort(),
          ].join(' '),
        ),
        [...byPhenotype.values()].map((same) => {
          const bridged = oracle.characters.bridged(same[0].entity);
          return [
            statedKey(same[0]),
            bridged === same[0].entity ? '' : termsIn(bridged),
            distinct(same.map(({ genotype }) => genotype)),
          ].join(' ');
        }),
      );
    }
  });
});
