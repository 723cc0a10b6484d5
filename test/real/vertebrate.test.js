import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { namedQueries } from '#dist/assembly/queries.js';
import { PROJECT, folderWith } from '../support/folders.js';
import { served } from '../support/served.js';
import { MatrixOracle, VERTEBRATE } from './oracle-matrix.js';
import { ABSENT, FIN, REQUESTS, SARCOPTERYGII } from './vertebrate-requests.js';

const PECTORAL_FIN = 'UBERON:0000151';

const distinct = (values) => [...new Set(values)].sort();
const rowsOf = (tsv) => parse(tsv, { delimiter: '\t' });

/** A few of them, since a diff of many thousand lines takes minutes. */
const lacking = (lines, others) => [...lines].filter((line) => !others.has(line)).slice(0, 10);

describe('the vertebrate data', () => {
  let oracle, asserted, classified, absences;
  before(function () {
    this.timeout(300_000);
    oracle = new MatrixOracle();
    asserted = oracle.values(FIN);
    oracle.classify();
    classified = oracle.values(FIN);
    absences = oracle.statements.filter(
      ({ entity, quality }) =>
        oracle.above(entity, ['is_a']).has(PECTORAL_FIN) &&
        oracle.above(quality, ['is_a']).has(ABSENT),
    );
  });
  const site = served(join(VERTEBRATE, 'kb.yaml'));

  const finless = () => distinct(absences.map(({ subject }) => subject));
  const FINLESS = `entity=${PECTORAL_FIN}&quality=${ABSENT}`;

  /** The path of the first thing that a search finds. */
  const first = async (text, type = 'phenotype') =>
    (
      await site.json(`search?${new URLSearchParams({ text, type, limit: 1 })}`)
    ).results[0].url.slice(site.base.length);

  /** The routes whose answers come from the oracle, or take more than one request. */
  const CHECKS = {
    async '/phenotypes'() {
      const { subjects } = await site.json(`phenotypes?${FINLESS}`);
      assert.deepEqual(distinct(subjects.map(({ id }) => id)), finless());
    },
    async '/phenotypes/anatomy/{entity}/taxa/{quality}'() {
      const { annotations } = await site.json(
        `phenotypes/anatomy/${PECTORAL_FIN}/taxa/${ABSENT}?parts=false`,
      );
      assert.deepEqual(distinct(annotations.map(({ taxon }) => taxon.id)), finless());
    },
    async '/phenotypes/summary'() {
      const { characters } = await site.json(`phenotypes/summary?${FINLESS}`);
      assert.deepEqual(
        distinct(characters.map(({ entity }) => entity.id)),
        distinct(absences.map(({ entity }) => entity)),
      );
    },
    async '/phenotypes/summary/anatomy/{entity}'() {
      const { qualities } = await site.json(
        `phenotypes/summary/anatomy/${PECTORAL_FIN}?parts=false`,
      );
      const counted = oracle.statements.filter(
        ({ entity, quality }) =>
          oracle.above(entity, ['is_a']).has(PECTORAL_FIN) &&
          oracle.above(quality, ['is_a']).has('PATO:0000070'),
      );
      assert.equal(
        qualities.find(({ name }) => name === 'amount').taxon_annotations.taxon_count,
        distinct(counted.map(({ subject }) => subject)).length,
      );
    },
    async '/phenotypes/source/{id}'() {
      const [first] = (await site.json(`phenotypes?${FINLESS}&shape=flat&limit=1`)).phenotypes;
      const { sources } = await site.json(`phenotypes/source/${first.id}`);
      const stated = absences.filter(({ subject }) => subject === first.subject.id);
      assert.deepEqual(
        distinct(sources.map((source) => source.state_text)),
        distinct(stated.map(({ state }) => state.label)),
      );
    },
    async '/phenotypes/tree'() {
      const {
        nodes: [root],
        unplaced,
      } = await site.json(`phenotypes/tree?${FINLESS}`);
      assert.equal(root.taxon_count + unplaced.length, finless().length);
    },
    async '/taxon/{id}'() {
      assert.equal((await site.json(`taxon/${SARCOPTERYGII}`)).label, 'Sarcopterygii');
    },
    async '/taxon/{id}/{section}'() {
      const { phenotypes } = await site.json(`taxon/${finless()[0]}/phenotypes`);
      assert.ok(phenotypes.some(({ quality }) => quality.id === ABSENT));
    },
    async '/phenotype/{id}'() {
      const { entity, quality } = await site.json(await first('pectoral fin, absent'));
      assert.deepEqual([entity.id, quality.id], [PECTORAL_FIN, ABSENT]);
    },
    async '/phenotype/{id}/{section}'() {
      const { taxa } = await site.json(`${await first('pectoral fin, absent')}/taxa`);
      const stated = absences.filter(
        ({ entity, quality }) => entity === PECTORAL_FIN && quality === ABSENT,
      );
      assert.deepEqual(
        distinct(taxa.map(({ id }) => id)),
        distinct(stated.map(({ subject }) => subject)),
      );
    },
    async '/publication/{id}'() {
      const {
        matrix: [{ rows }],
        otus,
      } = await site.json(await first('Armbruster', 'publication'));
      assert.deepEqual(distinct(rows.map(({ otu }) => otu)), distinct(otus.map(({ id }) => id)));
    },
    async '/publication/{id}/{section}'() {
      assert.equal(
        (await site.json(`${await first('Armbruster', 'publication')}/otus?limit=3`)).otus.length,
        3,
      );
    },
    async '/search/{text}'() {
      assert.equal((await site.json('search/pectoral%20fin?limit=1')).results[0].id, PECTORAL_FIN);
    },
    async '/search'() {
      assert.equal(await first('Sarcopterygii', 'taxon'), `taxon/${SARCOPTERYGII}`);
    },
    async '/browse/{type}'() {
      assert.ok((await site.json('browse/taxon?limit=1')).total >= 106_025);
    },
    async '/article/{id}'() {
      assert.equal(
        (await site.json('article/pk:about_characters')).label,
        'Where taxa and genes meet',
      );
    },
    async '/statements/fields'() {
      const { queryable } = await site.json('statements/fields');
      assert.ok(queryable.some(({ name }) => name === 'author'));
    },
    // The data has none of these.
    async '/statements'() {
      assert.deepEqual((await site.json('statements')).statements, []);
    },
    async '/trait'() {
      const { taxa } = await site.json(`trait?entity=${PECTORAL_FIN}`);
      const found = taxa.flatMap(({ taxon, value }) =>
        value.split('&').map((one) => `${taxon.id} ${PECTORAL_FIN} ${one}`),
      );
      assert.deepEqual(
        found.sort(),
        [...classified].filter((line) => line.includes(` ${PECTORAL_FIN} `)).sort(),
      );
    },
    async '/changes'() {
      const { changes } = await site.json(`changes?entity=${PECTORAL_FIN}&kind=presence`);
      assert.ok(changes.length > 0);
      for (const { taxon, sides } of changes)
        for (const child of sides.flatMap(({ taxa }) => taxa))
          assert.ok(oracle.above(child.id, ['is_a']).has(taxon.id), `${child.id} in ${taxon.id}`);
    },
    async '/candidates'() {
      assert.deepEqual((await site.json(`candidates?${FINLESS}`)).genes, []);
    },
    async '/why'() {
      const holds = async (subject, target) =>
        (await site.json(`why?subject=${subject}&relation=is_a&target=${target}`)).holds;
      assert.deepEqual(
        [await holds(PECTORAL_FIN, FIN), await holds(FIN, PECTORAL_FIN)],
        [true, false],
      );
    },
    '/statements/{id}': () => site.refusal(404, 'statements/1'),
    '/statements/{id}/history': () => site.refusal(404, 'statements/1/history'),
    ...Object.fromEntries(
      ['gene', 'genotype', 'disease'].flatMap((type) => [
        [`/${type}/{id}`, () => site.refusal(404, `${type}/${FIN}`)],
        [`/${type}/{id}/{section}`, () => site.refusal(404, `${type}/${FIN}/phenotypes`)],
      ]),
    ),
    async '/phenotypes/summary/gene/{id}'() {
      const { detail } = await site.refusal(404, 'phenotypes/summary/gene/ZDB-GENE-050107-6');
      assert.match(detail, /^No gene/);
    },
  };

  for (const [route, [path, look, expected]] of Object.entries(REQUESTS))
    it(`answers ${route}`, async () => assert.deepEqual(look(await site.json(path)), expected));
  for (const [route, check] of Object.entries(CHECKS)) it(`answers ${route}`, check);

  it('is asked every service', () => {
    assert.deepEqual(
      Object.keys({ ...REQUESTS, ...CHECKS }).sort(),
      distinct(
        namedQueries()
          .services()
          .map(({ route }) => route),
      ),
    );
  });

  describe('as a matrix of the fin and its parts', () => {
    const found = new Set();
    before(async () => {
      const [header, ...rows] = rowsOf(
        await site.text(`matrix.tsv?entity=${FIN}&parts=true&variable_only=false`),
      );
      for (const [taxon, , ...cells] of rows) {
        cells.forEach((cell, at) => {
          for (const value of cell.match(/[01]/g) ?? [])
            found.add(`${taxon} ${header[at + 2]} ${value}`);
        });
      }
    });

    it('has every value that asserted links give', () => {
      assert.ok(asserted.size > 100_000);
      assert.deepEqual(lacking(asserted, found), []);
    });

    it('has just the further values that logical definitions and sub-relations give', () => {
      assert.ok(classified.size > asserted.size);
      assert.deepEqual(
        { extra: lacking(found, classified), missing: lacking(classified, found) },
        { extra: [], missing: [] },
      );
    });

    for (const format of ['nexml', 'nexus']) {
      it(`is read by DendroPy as ${format}, to the cells of the TSV`, async () => {
        const query = `entity=${FIN}&parts=true&taxon=${SARCOPTERYGII}`;
        const file = join(
          folderWith({ matrix: await site.text(`matrix.${format}?${query}`) }),
          'matrix',
        );
        const script = join(PROJECT, 'test/real/dendropy-cells.py');
        const { stdout } = await promisify(execFile)('/usr/bin/python3', [script, file, format]);
        const rows = rowsOf(await site.text(`matrix.tsv?${query}`)).slice(1);
        assert.deepEqual(distinct(rows.flatMap((row) => row.slice(2))), ['0', '0&1', '1', '?']);
        assert.deepEqual(
          JSON.parse(stdout),
          rows.map((row) => row.slice(1)),
        );
      });
    }
  });
});
