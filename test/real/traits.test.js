import assert from 'node:assert/strict';
import { ABSENT, cellValue, lineage } from './oracle-evolution.js';
import { oracleId } from './oracle-facts.js';
import { assertSameLines, distinct, grouped, oracle, sample, site } from './teleost.js';

const PRESENT = 'PATO:0000467';
const SCALE = 'VSAO:0000048';
const UROSTYLE = 'TAO:0000158';
const AMIA_CALVA = 'TTO:1009872';
const CYPRINIFORMES = 'TTO:1360';
const SILURIFORMES = 'TTO:1380';
const TWICE_REVERSED = 'TTO:1052416';
const ZACCO_PLATYPUS = 'TTO:1003391';

describe('the scales of teleosts', () => {
  /** `values` are pairs of a taxon and its value. */
  function assertKnown(values) {
    const having = (wanted) => values.filter(([, value]) => value === wanted).map(([id]) => id);
    assert.deepEqual(
      ['0', '1', '0&1'].map((value) => having(value).length),
      [90, 875, 0],
    );
    assert.ok(having('1').includes(AMIA_CALVA));
    assert.deepEqual(
      having('0').filter((id) => !oracle.ontologies.above(id).has(SILURIFORMES)),
      [],
    );
    assertSameLines(
      values.map(String),
      [...oracle.presence.column(SCALE)].map(([taxon, cell]) => `${taxon},${cellValue(cell)}`),
    );
  }

  it('are lacking in 90 catfishes and present in 875 taxa, by /trait', async () => {
    const trait = await site.json(`trait?entity=${SCALE}`);
    assert.deepEqual([trait.absent_count, trait.present_count, trait.both_count], [90, 875, 0]);
    assertKnown(trait.taxa.map(({ taxon, value }) => [taxon.id, value]));
  });

  it('are the same by /matrix', async () => {
    const { taxa } = await site.json(`matrix?entity=${SCALE}&states=false`);
    assertKnown(
      taxa.flatMap(({ id, cells }) =>
        cells.filter(({ entity }) => entity.id === SCALE).map(({ value }) => [id, value]),
      ),
    );
  });
});

describe('the candidate genes for a loss in teleosts', () => {
  for (const [structure, entity, known, first] of [
    ['scale', SCALE, ['eda', 'edar'], 3],
    ['basihyal element', 'TAO:0001891', ['brpf1'], 8],
  ]) {
    const candidates = async () =>
      (await site.json(`candidates?entity=${entity}&quality=${ABSENT}&examples=1000`)).genes;

    it(`have ${known.join(' and ')} in the first ${first} for the ${structure}`, async () => {
      const best = (await candidates()).slice(0, first).map(({ name }) => name);
      for (const name of known) assert.ok(best.includes(name), `${name} is not in ${best}`);
    });

    it(`have only rows of ZFIN's files as evidence for the ${structure}`, async () => {
      const rows = new Set(
        oracle.geneStatements.map((row) =>
          [row.subject, row.genotype, row.entity, row.quality, row.pub].join(' '),
        ),
      );
      const genes = await candidates();
      for (const { id, evidence, evidence_count: count } of genes) {
        assert.ok(count > 0, id);
        assert.equal(evidence.length, count, id);
        for (const { genotype, entity: mutated, quality, publication_id: pub } of evidence) {
          const row = [id, genotype.id, oracleId(mutated.id), quality.id, pub].join(' ');
          assert.ok(rows.has(row), row);
        }
      }
    });
  }
});

describe('the phenotypes that a teleost inherits', () => {
  let statementsOf;
  before(() => (statementsOf = grouped(oracle.statements, ({ subject }) => subject)));

  const phenotypeKey = ({ entity, quality, related, count }) =>
    [entity, quality, related, count].join(' ');
  const lineOf = (statement) => `${statement.subject} ${phenotypeKey(statement)}`;

  function clashes(statement, nearer) {
    const { presence } = oracle;
    const value = presence.valueIn(nearer);
    return (
      value !== presence.valueIn(statement) &&
      presence.passes(value, nearer.entity, statement.entity)
    );
  }

  /** What is said of the taxon and those above it, less what a nearer one contradicts. */
  function inheritance(taxon) {
    const kept = [];
    const overridden = [];
    for (const source of lineage(taxon, oracle.ontologies)) {
      const nearer = [...kept, ...overridden];
      for (const statement of statementsOf.get(source) ?? [])
        (nearer.some((other) => clashes(statement, other)) ? overridden : kept).push(statement);
    }
    return { kept, overridden };
  }

  async function answered(taxon) {
    const { subjects } = await site.json(`phenotypes?subject=${taxon}&inherited=true`);
    return subjects
      .find(({ id }) => id === taxon)
      .phenotypes.map(
        ({ inherited_from: from, entity, quality, related_entity: related, count }) => ({
          subject: from?.id ?? taxon,
          entity: oracleId(entity.id),
          quality: oracleId(quality.id),
          related: related && oracleId(related.id),
          count,
        }),
      );
  }

  async function assertInherits(taxon) {
    const { kept, overridden } = inheritance(taxon);
    const found = await answered(taxon);
    assertSameLines(distinct(found.map(lineOf)), distinct(kept.map(lineOf)));
    return { found, overridden };
  }

  it('leave out the urostyle of Cypriniformes for Zacco platypus, which lacks it', async () => {
    const { found, overridden } = await assertInherits(ZACCO_PLATYPUS);
    const ofUrostyle = (statements) =>
      statements
        .filter(({ entity }) => entity === UROSTYLE)
        .map(({ subject, quality }) => [subject, quality]);
    assert.deepEqual(ofUrostyle(found), [[ZACCO_PLATYPUS, ABSENT]]);
    assert.deepEqual(ofUrostyle(overridden), [[CYPRINIFORMES, PRESENT]]);
  });

  it('leave out what a nearer taxon contradicts, even if that is overridden too', async () => {
    const { overridden } = await assertInherits(TWICE_REVERSED);
    assert.ok(
      overridden.some((statement) => overridden.some((other) => clashes(statement, other))),
    );
  });

  it('are all those of the taxa above it that nothing nearer contradicts', async () => {
    const heirs = [...statementsOf.keys()].filter((taxon) =>
      lineage(taxon, oracle.ontologies)
        .slice(1)
        .some((above) => statementsOf.has(above)),
    );
    let overriding = 0;
    for (const taxon of sample(heirs, 20, 'heirs')) {
      const { overridden } = await assertInherits(taxon);
      if (overridden.length > 0) overriding++;
    }
    assert.ok(overriding >= 10);
  });
});
