import assert from 'node:assert/strict';
import { DomUtils, parseDocument } from 'htmlparser2';
import { parse as parseCsv } from 'csv-parse/sync';
import { parse as parseYaml } from 'yaml';
import { DEMO } from '../../support/folders.js';
import { served } from '../../support/served.js';
import { nexml, obo } from '../../support/sources.js';

const DELIMITERS = { csv: ',', tsv: '\t' };
const as = (media, path) => `${path}${path.includes('?') ? '&' : '?'}media=${media}`;
const tableOf = async (site, media, path) =>
  parseCsv(await site.text(as(media, path)), { delimiter: DELIMITERS[media], columns: true });

/** Every `name` in an answer, however deep. */
const namesIn = (value) =>
  value && typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => (key === 'name' ? [inner] : namesIn(inner)))
    : [];

const pageOf = async (site, path) => parseDocument(await site.text(as('html', path)));
const elements = (page, name) => DomUtils.getElementsByTagName(name, page);

describe('every service', () => {
  const site = served(DEMO);

  // Each request, with what its table has a row for.
  for (const [path, rowsOf] of [
    ['timestamp', (answer) => [answer]],
    ['term/FISH:0010', (answer) => [answer]],
    ['term/search?text=scale', ({ matches }) => matches],
    ['term/search?text=nothing', () => []],
    ['term/search/scale', (matches) => matches],
    ['term/search/nothing', () => []],
    ['term/FISH:0010/homology', ({ homologies }) => homologies],
    ['phenotypes', ({ subjects }) => subjects.flatMap(({ phenotypes }) => phenotypes)],
    [
      'phenotypes?group=TAXA:0002',
      ({ subjects }) => subjects.flatMap(({ phenotypes }) => phenotypes),
    ],
    ['phenotypes/summary?examples=2', ({ characters }) => characters],
    ['phenotypes/summary/gene/ZDB-GENE-050107-6', ({ annotations }) => annotations],
    ['phenotypes/summary/anatomy/FISH:0020', ({ qualities }) => qualities],
    ['phenotypes/anatomy/FISH:0020/taxa/PATO:0000001', ({ annotations }) => annotations],
    ['phenotypes/anatomy/FISH:0010/genes/PATO:0000001', ({ annotations }) => annotations],
    ['phenotypes/source/{id}', ({ sources }) => sources],
    ['problems', ({ files }) => files.flatMap(({ problems }) => problems)],
  ]) {
    describe(`at /${path}`, () => {
      let url, answer;
      before(async () => {
        url = path.replace(
          '{id}',
          (await site.json('phenotypes?shape=flat&limit=1')).phenotypes[0].id,
        );
        answer = await site.json(url);
      });

      it('has YAML that is its JSON', async () => {
        assert.deepEqual(parseYaml(await site.text(as('yaml', url))), answer);
      });

      it('has CSV and TSV with a row for each member, and all their names', async () => {
        const rows = await tableOf(site, 'csv', url);
        assert.deepEqual(await tableOf(site, 'tsv', url), rows);
        assert.equal(rows.length, rowsOf(answer).length);
        rowsOf(answer).forEach((member, index) => {
          const cells = Object.values(rows[index]).flatMap((cell) => cell.split('|'));
          assert.deepEqual(
            namesIn(member).filter((name) => !cells.includes(name)),
            [],
          );
        });
      });

      it('has a page with all its names, whose links all lead somewhere', async () => {
        const page = await pageOf(site, url);
        const text = DomUtils.textContent(page);
        assert.equal(elements(page, 'h1').length, 1);
        assert.deepEqual(
          namesIn(answer).filter((name) => !text.includes(name.replace(/<\/?sup>/g, ''))),
          [],
        );
        for (const href of new Set(
          elements(page, 'a')
            .map(({ attribs }) => attribs.href)
            .filter((link) => link.startsWith('/')),
        )) {
          assert.equal(
            (
              await fetch(new URL(href, site.url), {
                method: 'HEAD',
                headers: { accept: 'text/html' },
              })
            ).status,
            200,
            href,
          );
        }
      });
    });
  }

  it('has the same columns whether or not anything matches', async () => {
    const heading = async (path) => (await site.text(path)).split('\r\n')[0];
    assert.match(await heading('phenotypes.csv?limit=0'), /^id,subject_id,subject_name,entity_id,/);
    assert.equal(await heading('phenotypes.csv?limit=0'), await heading('phenotypes.csv'));
  });

  it('offers OBO only for a term', async () => {
    const { offered } = await site.refusal(406, 'phenotypes/summary.obo');
    assert.deepEqual(
      offered.map(({ media }) => media),
      ['json', 'jsonld', 'ttl', 'nt', 'rdf', 'yaml', 'csv', 'tsv', 'html'],
    );
  });
});

describe('awkward names', () => {
  const PLAIN = [
    'eda<sup>1/+</sup>',
    "</title><script>a()</script> &amp; 'b'",
    'a, "b"\tc\nd',
    'no',
    '1e3',
    '~',
    '# a: [b]',
    'é\u2028😀\u0085z',
  ];
  const FORMULAS = ['=SUM(A1)', '+/+', '-2 ribs', '@home', '＝1'];
  const NAMES = [...PLAIN, ...FORMULAS];
  const written = (name) => name.replaceAll('\n', '\\n').replaceAll('\t', '\\t');
  const site = served({
    'a.obo': obo([
      ['X:all'],
      ['X:a.json', 'is_a: X:all'],
      ...NAMES.map((name, n) => [`Y:${n}`, `name: ${written(name)}`]),
    ]),
    's.xml': nexml({
      characters: [{ states: [NAMES.map((_, n) => ({ e: `Y:${n}`, q: 'X:all' }))] }],
      otus: [{ taxon: 'T:1', row: '0' }],
    }),
  });
  const FLAT = 'phenotypes?shape=flat';

  for (const version of ['1.1', '1.2']) {
    it(`stay text in YAML ${version}`, async () => {
      const { phenotypes } = parseYaml(await site.text(as('yaml', FLAT)), { version });
      assert.deepEqual(phenotypes.map(({ entity }) => entity.name).sort(), NAMES.toSorted());
    });
  }

  for (const media of Object.keys(DELIMITERS)) {
    it(`stay whole in ${media}, and start no formula`, async () => {
      const rows = await tableOf(site, media, FLAT);
      assert.deepEqual(
        rows.map((row) => row.entity_name).sort(),
        [...PLAIN, ...FORMULAS.map((name) => `'${name}`)].sort(),
      );
    });
  }
});
