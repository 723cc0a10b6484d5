import assert from 'node:assert/strict';
import { assertNear } from '../similarity/engines.js';
import { DISEASES } from '../support/diseases.js';
import { EDA, SCALES } from '../support/scales.js';
import { served } from '../support/served.js';
import { obo } from '../support/sources.js';

const [EYE, HALF, QUARTER] = [4 / 3, 2, 4].map(Math.log);
const ANALYZE = 'analyze/phenotypes.json?';

const ids = (things) => things.map(({ id }) => id);
const posting = (body) => ({
  method: 'POST',
  body: JSON.stringify(body),
  headers: { 'content-type': 'application/json' },
});

describe('the similarity services', () => {
  describe('on diseases', () => {
    const site = served(DISEASES);
    const QUERY = `${ANALYZE}input_items=H:cataract+H:nothing+H:old&measure=resnik&combine=median`;

    it('ranks them, with the pairs behind each score and the ids that it does not know', async () => {
      const { corpus, matches, unresolvable_classes: unknown, total } = await site.json(QUERY);
      assert.deepEqual([corpus, unknown, total], ['diseases', ['H:nothing'], 4]);
      assert.deepEqual(
        matches.map(({ label }) => label.at(-1)),
        ['A', 'B', 'C', 'D'],
      );
      [QUARTER + HALF, HALF + EYE, HALF + EYE, 0].forEach((sum, at) =>
        assertNear(matches[at].score, sum / 2),
      );
      assert.deepEqual(
        matches[1].pairs.map(({ query, match, subsumer }) => ids([query, match, subsumer])),
        [
          ['H:cataract', 'H:lens', 'H:lens'],
          ['H:iris', 'H:lens', 'H:eye'],
        ],
      );
      assertNear(matches[1].pairs[1].ic, EYE);
      assert.ok(
        0 < matches[0].expect && matches[0].expect < matches[1].expect && matches[3].expect <= 4,
      );
    });

    it('scores with GraphIC and funSimAvg by default', async () => {
      const { matches } = await site.json(`${ANALYZE}input_items=H:iris&limit=2`);
      assert.deepEqual(ids(matches), ['OMIM:C', 'OMIM:A']);
      assertNear(matches[1].score, (1 + (1 + EYE / (EYE + 2 * HALF + QUARTER)) / 2) / 2);
    });

    it('gives the same by POST, by subject and in pages', async () => {
      const { matches } = await site.json(`${ANALYZE}input_items=H:cataract,H:iris`);
      const posted = await site.json(
        'analyze/phenotypes',
        posting({ input_items: ['H:cataract', 'H:iris'] }),
      );
      assert.deepEqual(posted.matches, matches);
      const page = await site.json(`${ANALYZE}subject=OMIM:A&offset=1&limit=2`);
      assert.deepEqual(page.matches, matches.slice(1, 3));
    });

    it('searches genes, with their own information content', async () => {
      const { matches } = await site.json(
        `${ANALYZE}input_items=H:iris&corpus=genes&measure=resnik`,
      );
      assert.deepEqual(ids(matches), ['NCBIGene:1', 'NCBIGene:2']);
      assertNear(matches[0].score, HALF);
    });

    it('writes a table whose columns have distinct names', async () => {
      const [head, ...rows] = (await site.text(QUERY.replace('json', 'tsv'))).trim().split('\n');
      assert.deepEqual(
        head.split('\t').filter((name) => name.endsWith('score')),
        ['score', 'pairs_score'],
      );
      assert.equal(rows.length, 8);
    });

    it('compares subjects, terms and sets', async () => {
      const { matrix, scores } = await site.json('compare/OMIM:A/OMIM:B.json?measure=jaccard');
      assert.deepEqual(
        matrix.map(({ query, cells }) => [query.id, ...cells.map(({ score }) => score)]),
        [
          ['H:cataract', 1 / 6, 3 / 4],
          ['H:iris', 1 / 5, 1 / 2],
        ],
      );
      const sets = await site.json('compare/H:cataract+H:iris/H:lens,H:deaf.json?measure=jaccard');
      assert.deepEqual(sets.scores, scores);
      const terms = await site.json('compare/H:lens/H:iris.json?measure=resnik&ic=annotations');
      assertNear(terms.score, Math.log(6 / 4));
    });

    it('rates a profile, in which absent features weigh as present ones unless told', async () => {
      const features = [{ id: 'H:iris', isPresent: false }, { id: 'H:nothing' }];
      const path = `score?annotation_profile=${JSON.stringify({ features })}`;
      const answer = await site.json(path);
      assertNear(answer.simple, 0.6);
      assertNear(answer.statistics.corpus_sum_ic, 2 * HALF);
      assert.deepEqual(ids(answer.categories).sort(), ['H:ear', 'H:eye']);
      assert.deepEqual(answer.unresolvable_classes, ['H:nothing']);
      assert.deepEqual(
        await site.json('score', posting({ annotation_profile: { features } })),
        answer,
      );
      assert.equal((await site.json(`${path}&absent_weight=0`)).scaled, 0);
      assertNear((await site.json(`${path}&categories=H:iris`)).categorical, 1);
    });

    it('finds those that are enriched in a set', async () => {
      const { results, unannotated } = await site.json(
        'enrichment?input_items=H:cataract+H:iris+H:unused',
      );
      assert.deepEqual([ids(results), ids(unannotated)], [['OMIM:A', 'OMIM:C'], ['H:unused']]);
      assertNear(results[0].p_value, 10 / 21);
      assertNear(results[0].log10_p, Math.log10(10 / 21));
      assertNear(results[0].fold_enrichment, 7 / 5);
    });

    for (const [status, parameter, path] of [
      [400, 'input_items', ANALYZE],
      [400, 'input_items', `${ANALYZE}input_items=H:eye&subject=OMIM:A`],
      [400, 'corpus', `${ANALYZE}input_items=H:eye&corpus=taxa`],
      [400, 'measure', `${ANALYZE}input_items=H:eye&measure=cosine`],
      [404, 'subject', `${ANALYZE}subject=OMIM:Z`],
      [404, 'y', 'compare/H:eye/H:ear+H:nothing.json'],
      [400, 'annotation_profile', 'score?annotation_profile=['],
      [400, 'annotation_profile', 'score?annotation_profile={"features":[{}]}'],
      [400, 'absent_weight', 'score?annotation_profile={"features":[]}&absent_weight=2'],
      [400, 'input_items', 'enrichment'],
    ]) {
      it(`refuses /${path}`, async () => {
        assert.equal((await site.refusal(status, path)).parameter, parameter);
      });
    }
  });

  describe('on entity-quality phenotypes', () => {
    const site = served(SCALES);

    it('finds the taxa that are like a gene, across a bridge', async () => {
      const { corpus, matches } = await site.json(
        `${ANALYZE}subject=ZFIN:ZDB-GENE-2&measure=resnik`,
      );
      assert.deepEqual([corpus, ...ids(matches)], ['taxa', 'T:carp', 'T:catfish', 'T:minnow']);
      const [carp, catfish] = matches.map(({ pairs }) => pairs[0]);
      assert.deepEqual(ids([carp.subsumer, carp.subsumer_quality]), ['A:fin', 'Q:small']);
      assert.deepEqual(ids([catfish.subsumer, catfish.subsumer_quality]), ['A:fin', 'Q:form']);
      assertNear(carp.ic, Math.log(3));
      assertNear(catfish.ic, Math.log(3 / 2));
    });

    it('finds the genes that are like a taxon', async () => {
      const { corpus, matches } = await site.json(`${ANALYZE}subject=T:minnow`);
      assert.deepEqual([corpus, matches[0].id], ['genes', EDA]);
    });

    it('takes entity|quality, and ignores the quality if asked', async () => {
      const path = `${ANALYZE}input_items=A:fin|Q:round&corpus=taxa&combine=median`;
      const exact = async (more) =>
        ids((await site.json(path + more)).matches.filter(({ score }) => score > 0.999)).sort();
      assert.deepEqual(await exact(''), ['T:catfish']);
      assert.deepEqual(await exact('&subsumers=entity'), ['T:carp', 'T:catfish']);
    });

    it('matches nothing to a taxon with no phenotypes of its own', async () => {
      assert.deepEqual((await site.json(`${ANALYZE}subject=T:fish`)).matches, []);
    });
  });

  describe('under load', () => {
    const terms = Array.from({ length: 1400 }, (_, at) => `H:${at}`);
    const site = served({
      'h.obo': obo(terms.map((id, at) => (at ? [id, `is_a: H:${at >> 1}`] : [id]))),
      'phenotype.hpoa': [
        'database_id\thpo_id',
        'OMIM:0\tH:1',
        ...terms.map((id) => `OMIM:1\t${id}`),
      ].join('\n'),
    });

    it('answers other requests, one after another, while long comparisons go on', async () => {
      await Promise.all([site.json('compare/H:1/H:2.json'), site.json('term/H:9')]);
      const order = [];
      const long = Promise.all(
        ['graphic', 'lin', 'jaccard', 'path'].map((measure) =>
          site.json(`compare/OMIM:1/OMIM:1.json?limit=0&measure=${measure}`),
        ),
      ).then(() => order.push('long'));
      for (let at = 0; at < 5; at++) order.push((await site.json(`term/H:${at}`)).id);
      await long;
      assert.deepEqual(order, [...terms.slice(0, 5), 'long']);
    });
  });
});
