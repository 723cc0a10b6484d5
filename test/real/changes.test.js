import assert from 'node:assert/strict';
import { characterChanges, presenceChanges } from './oracle-evolution.js';
import { EDA, assertSameLines, distinct, oracle, site, tidy } from './teleost.js';

const ids = (terms) => terms.map(({ id }) => id);

const sideLine = (state, taxa, papers) => `${state}: ${taxa.toSorted()} in ${[...papers].sort()}`;
const changeLine = (taxon, about, sides) => [taxon, about, ...sides.sort()].join(' | ');

const answeredLine = (change) =>
  changeLine(
    change.taxon.id,
    change.entity?.id ?? `${change.character_number} ${tidy(change.character_text)}`,
    change.sides.map((side) =>
      sideLine(side.value ?? tidy(side.state_text), ids(side.taxa), ids(side.publications)),
    ),
  );

const expectedLine = ({ taxon, entity, character, sides }) =>
  changeLine(
    taxon,
    entity ?? `${character.number} ${tidy(character.label)}`,
    sides.map(({ state, taxa, papers }) =>
      sideLine(entity ? state : tidy(state.label), taxa, papers),
    ),
  );

const phenotypesIn = ({ sides }) => sides.flatMap(({ state }) => state.phenotypes);

function passes(change, { kind, taxon, entity, parts }) {
  const { entailments, ontologies } = oracle;
  const relations = parts ? ['is_a', 'part_of'] : ['is_a'];
  const isAsked = (id) => relations.some((link) => entailments.targets(id, link).has(entity));
  if (kind && kind !== (change.entity ? 'presence' : 'character')) return false;
  if (taxon && !ontologies.above(change.taxon).has(taxon)) return false;
  if (!entity) return true;
  if (change.entity) return isAsked(change.entity);
  return phenotypesIn(change).some((phenotype) => isAsked(phenotype.entity));
}

describe('the changes in the teleost knowledge base', () => {
  let inCharacters, all;
  before(() => {
    inCharacters = characterChanges(oracle);
    all = [...inCharacters, ...presenceChanges(oracle)];
  });

  for (const filters of [
    'kind=character',
    'kind=presence',
    'taxon=TTO:1390',
    'taxon=TTO:1360&kind=character',
    'entity=VSAO:0000048',
    'entity=TAO:0000250&kind=character',
    'entity=TAO:0000250&parts=true',
    'entity=VSAO:0000099&parts=true&taxon=TTO:1380&kind=presence',
  ]) {
    it(`are just those that the files give for ${filters}`, async () => {
      const { changes, total } = await site.json(`changes?${filters}`);
      const asked = Object.fromEntries(new URLSearchParams(filters));
      const expected = all.filter((change) => passes(change, asked));
      assertSameLines(changes.map(answeredLine), expected.map(expectedLine));
      assert.equal(total, expected.length);
    });
  }

  it('give a variation profile to each taxon where a state with a phenotype changes', async () => {
    const { total } = await site.json(`analyze/phenotypes?corpus=variation&subject=${EDA}&limit=1`);
    const described = inCharacters.filter((change) => phenotypesIn(change).length > 0);
    assert.equal(total, distinct(described.map(({ taxon }) => taxon)).length);
  });
});
