import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { matching } from './oracle.js';
import { keyOf, oracle, site } from './teleost.js';

const execute = promisify(execFile);

/**
 * The known answers: the filters, then the numbers of distinct (taxon, entity, quality) and of taxa,
 * then the common ancestor. Statements that differ in related entity or count are more annotations.
 */
const KNOWN = [
  ['', 301_885, 2122],
  ['entity=TAO:0001700', 136, 108, 'TTO:201'],
  ['entity=TAO:0001700&quality=PATO:0000462', 63, 63, 'TTO:201'],
  ['entity=TAO:0000250', 2396, 1138, 'TAXON:Neopterygii'],
  ['entity=TAO:0000250&parts=true', 4563, 1372, 'TAXON:Neopterygii'],
  ['subject=TTO:1380&entity=TAO:0000250&quality=PATO:0000052&parts=true', 1140, 562, 'TTO:1380'],
  ['subject=TTO:1001979', 63, 1, 'TTO:1001979'],
  ['pub=PSPUB:0000013', 2274, 26, 'TTO:201'],
];

describe('the teleost knowledge base', function () {
  this.timeout(300_000);
  const annotations = async (filters) =>
    (await site.json(`phenotypes?type=evo&${filters}`)).subjects.flatMap(({ id, phenotypes }) =>
      phenotypes.map((phenotype) => ({ ...phenotype, subject: id })),
    );
  let ontologies, statements;
  before(() => ({ ontologies, statements } = oracle));

  /** What the service finds and the files do not assert, after checking that it misses nothing. */
  function beyondOracle(found, filters) {
    const stated = matching(
      statements,
      ontologies,
      Object.fromEntries(new URLSearchParams(filters)),
    );
    const expected = new Set(
      stated.map((s) => keyOf(s.subject, s.entity, s.quality, s.related, s.count)),
    );
    const keys = found.map((a) =>
      keyOf(a.subject, a.entity.id, a.quality.id, a.related_entity?.id, a.count),
    );
    const actual = new Set(keys);
    assert.ok(expected.size > 0);
    assert.deepEqual(
      [...expected].filter((key) => !actual.has(key)),
      [],
    );
    return found.filter((_, index) => !expected.has(keys[index]));
  }

  for (const [filters, count, taxa, root] of KNOWN) {
    it(`gives the known answer for ${filters || 'no filter'}`, async () => {
      const found = await annotations(filters);
      const distinct = (key) => new Set(found.map(key)).size;
      assert.equal(
        distinct(({ subject, entity, quality }) => `${subject} ${entity.id} ${quality.id}`),
        count,
      );
      assert.equal(
        distinct(({ subject }) => subject),
        taxa,
      );
      assert.equal(
        distinct(({ id }) => id),
        found.length,
      );
      assert.deepEqual(beyondOracle(found, filters), []);
      if (!root) return;
      const { subjects } = await site.json(`phenotypes?type=evo&${filters}&group=root`);
      assert.deepEqual(
        subjects.map(({ id }) => id),
        [root],
      );
    });
  }

  for (const filters of [
    'entity=VSAO:0000048',
    'quality=PATO:0000462&subject=TTO:1360',
    'entity=TAO:0000250&related=true',
    'pub=PSPUB:0000002&quality=PATO:0000052',
  ]) {
    it(`finds just what the files assert for ${filters}`, async () => {
      assert.deepEqual(beyondOracle(await annotations(filters), filters), []);
    });
  }

  it('takes an obsolete term in a filter for its replacement', async () => {
    assert.deepEqual(
      await annotations('entity=TAO:0000277'),
      await annotations('entity=VSAO:0000048'),
    );
  });

  it('rolls a group’s children up to their parent', async () => {
    const filters = 'subject=TTO:1380&entity=TAO:0000250&parts=true';
    const phenotypes = async (group) =>
      (await site.json(`phenotypes?${filters}&group=${group}`)).subjects.flatMap(
        (subject) => subject.phenotypes,
      );
    const distinct = (list) =>
      new Set(list.map((phenotype) => JSON.stringify({ ...phenotype, id: undefined })));
    const ofParent = await phenotypes('root');
    const itsOwn = ofParent.filter(({ id }) => id);
    assert.ok(itsOwn.length < ofParent.length);
    assert.deepEqual(distinct([...(await phenotypes('TTO:1380')), ...itsOwn]), distinct(ofParent));
  });

  it('has a term’s asserted is_a links, both ways', async () => {
    for (const id of ['TAO:0000250', 'VSAO:0000130', 'TTO:1380', 'ZFA:0000277']) {
      const { parents, children } = await site.json(`term/${id}`);
      const isA = (links) =>
        new Set(
          links
            .filter(({ relation }) => relation.id === 'OBO_REL:is_a')
            .map(({ target }) => target.id),
        );
      const below = [...ontologies.terms].filter(
        ([other, term]) => !other.includes('^') && term.isA.includes(id),
      );
      assert.deepEqual(isA(parents), new Set(ontologies.terms.get(id).isA));
      assert.deepEqual(isA(children), new Set(below.map(([other]) => other)));
    }
  });

  it('finds every live term with "opercle" in its name', async () => {
    const { matches } = await site.json('term/search?text=Opercle');
    const expected = [...ontologies.terms].filter(
      ([, { name, isLive }]) => isLive && name?.includes('opercle'),
    );
    assert.deepEqual(matches.map(({ id }) => id).sort(), expected.map(([id]) => id).sort());
    assert.equal(matches[0].id, 'TAO:0000250');
  });

  it('logs each moved, obsolete and unknown term', async () => {
    const ids = async (kind) => {
      const { files } = await site.json(`problems?kind=${kind}`);
      const problems = files
        .filter(({ file }) => file.startsWith('nexml/'))
        .flatMap((file) => file.problems);
      return [
        ...new Set(
          problems.flatMap(({ message }) => /^\S+\d(, \S+\d)*/.exec(message)[0].split(', ')),
        ),
      ];
    };
    assert.deepEqual(new Set(await ids('moved-term')), oracle.movedInMatrices);
    // tao.obo has "axis" and "bone" as obsolete, with no replaced_by.
    assert.deepEqual((await ids('obsolete-term')).sort(), ['TAO:0000092', 'TAO:0001514']);
    assert.equal((await ids('unknown-term')).filter((id) => id.startsWith('GO:')).length, 18);
  });

  it('stays within its budget of triples, each shown once', async () => {
    const [{ n }] = await site.select('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }');
    assert.equal(Number(n), site.manifest.counts.triples);
    assert.ok(Number(n) <= 3_500_000);
  });

  it('is queried by SPARQLWrapper as it stands', async () => {
    const script = join(import.meta.dirname, 'sparqlwrapper-client.py');
    const { stdout } = await execute('/usr/bin/python3', [script, `${site.url}sparql`]);
    const answers = Object.entries(JSON.parse(stdout));
    assert.equal(answers.length, 18);
    for (const [way, answer] of answers) assert.equal(answer, 'opercle', way);
  });

  for (const [media, syntax] of [
    ['ttl', 'turtle'],
    ['rdf', 'rdfxml'],
  ]) {
    it(`gives ${syntax} in which Raptor finds as many triples as the N-Triples has`, async () => {
      const path = 'phenotypes?entity=TAO:0000250&parts=true';
      const parsing = execute('rapper', ['--input', syntax, '--count', '-', site.base]);
      parsing.child.stdin.end(await site.text(`${path}&media=${media}`));
      const lines = (await site.text(`${path}&media=nt`)).trim().split('\n');
      assert.match((await parsing).stderr, new RegExp(`returned ${lines.length} triples`));
    });
  }
});
