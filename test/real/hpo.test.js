import assert from 'node:assert/strict';
import { join } from 'node:path';
import { openKnowledgeBase } from 'phenokb';
import { assertNear } from '../similarity/engines.js';
import { Plain } from '../similarity/plain.js';
import { PROJECT } from '../support/folders.js';
import { textOf } from './oracle.js';

const HPO = join(PROJECT, '../shared/data/hpo');
const QUERY = ['HP:0000252', 'HP:0001250', 'HP:0004322', 'HP:0000013', 'HP:0000407'];

/** The distinct values under each key. */
function grouped(pairs) {
  const groups = {};
  for (const [key, value] of pairs)
    if (!(groups[key] ??= []).includes(value)) groups[key].push(value);
  return groups;
}

const rowsOf = (name) =>
  textOf(join(HPO, name))
    .split('\n')
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.split('\t'));

describe('the HPO data', () => {
  let kb, parents, diseases;
  before(async function () {
    this.timeout(300_000);
    const curie = (iri) => iri.replace(/^.*\/HP_/, 'HP:');
    const [{ edges }] = JSON.parse(textOf(join(HPO, 'hp.json.gz'))).graphs;
    parents = grouped(
      edges.filter(({ pred }) => pred === 'is_a').map(({ sub, obj }) => [curie(sub), curie(obj)]),
    );
    const present = rowsOf('phenotype.hpoa.gz').filter((row) => row[2] === '' && row[10] === 'P');
    diseases = new Plain(parents, grouped(present.map((row) => [row[0], row[3]])));
    kb = await openKnowledgeBase(join(HPO, 'kb.yaml'));
    await kb.label(QUERY[0]);
  });
  after(() => kb?.close());

  async function assertRanks(plain, options) {
    const { matches, total } = await kb.similar(QUERY, { ...options, limit: 50 });
    const scores = new Map(
      Object.entries(plain.profiles).map(([id, terms]) => [id, plain.score(options, QUERY, terms)]),
    );
    const best = [...scores.values()].sort((a, b) => b - a);
    assert.deepEqual([matches.length, total], [50, scores.size]);
    matches.forEach(({ id, score }, rank) => {
      assertNear(score, scores.get(id), id);
      assertNear(score, best[rank], `rank ${rank}`);
    });
    return matches;
  }

  it('ranks the diseases as the plain implementation does', async () => {
    const [first] = await assertRanks(diseases, { measure: 'graphic', combine: 'fun_sim_avg' });
    assert.equal(first.label, 'Perrault syndrome 3');
  });

  it('ranks the genes as it does, with information content over annotations', async () => {
    const profiles = grouped(
      rowsOf('genes_to_phenotype.txt.gz').map((row) => [`NCBIGene:${row[0]}`, row[2]]),
    );
    const options = { corpus: 'genes', ic: 'annotations', measure: 'resnik', combine: 'median' };
    await assertRanks(new Plain(parents, profiles, { basis: 'annotations' }), options);
  });

  it('rates a profile over the children of Phenotypic abnormality', async () => {
    const { simple, categories } = await kb.sufficiency(QUERY.map((id) => ({ id })));
    assertNear(simple, diseases.simple(QUERY));
    assert.deepEqual(
      categories.map(({ id }) => id).sort(),
      Object.keys(parents)
        .filter((id) => parents[id].join() === 'HP:0000118')
        .sort(),
    );
  });

  it('counts the terms of an enriched disease', async () => {
    const { population, results } = await kb.enrichment(QUERY, { limit: 1 });
    assert.equal(population, diseases.closure(Object.values(diseases.profiles).flat()).size);
    assert.deepEqual(
      results.map(({ id, count, term_count: size }) => [id, count, size]),
      [['OMIM:614129', 5, diseases.closure(diseases.profiles['OMIM:614129']).size]],
    );
  });
});
