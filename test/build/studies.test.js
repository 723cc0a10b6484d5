import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { built } from '../support/built.js';
import { nexml, obo } from '../support/sources.js';

const ontology = obo([
  ['X:1', 'name: scale'],
  ['X:2', 'name: fin'],
  ['X:3', 'name: margin'],
  ['Q:1', 'name: present'],
  ['Q:2', 'name: absent'],
  ['T:0'],
  ['T:1', 'is_a: T:0'],
  ['T:2', 'is_a: T:0'],
  ['T:3', 'is_a: T:0'],
]);
const PRESENT = { e: 'X:1', q: 'Q:1' };
const ABSENT = { e: 'X:1', q: 'Q:2' };
const scales = { label: 'Scales', states: [PRESENT, ABSENT] };

const withStudy = (study) => built({ 'a.obo': ontology, 's.xml': nexml(study) });
const annotations = (kb) =>
  kb.select('?t ?name', '?a pk:subject ?t ; pk:phenotype/rdfs:label ?name');

describe('annotations', () => {
  it('come from each state of a polymorphic cell, and from none of an uncertain one', async () => {
    const otus = [
      { taxon: 'T:1', row: '0+1' },
      { taxon: 'T:2', row: '0/1' },
      { taxon: 'T:3', row: '1' },
    ];
    const kb = await withStudy({ characters: [scales], otus });
    assert.deepEqual(annotations(kb), [
      'T:1 scale, absent',
      'T:1 scale, present',
      'T:3 scale, absent',
    ]);
    assert.ok(!kb.ask('obo:T_2 ps:exhibits_state ?state'));
    const cells =
      '?c a pk:UncertainCell ; obo:CDAO_0000191/obo:CDAO_0000164 ?t ; obo:CDAO_0000184/ps:state_symbol ?s';
    assert.deepEqual(kb.select('?t ?s', cells), ['T:2 0', 'T:2 1']);
  });

  it('are one however many characters and papers say the same', async () => {
    const study = (pub) =>
      nexml({ pub, characters: [scales, scales], otus: [{ taxon: 'T:1', row: '0 0' }] });
    const kb = await built({ 'a.obo': ontology, '1.xml': study('PUB:1'), '2.xml': study('PUB:2') });
    assert.equal(kb.manifest.counts.annotations, 1);
    const sources = `?a pk:subject/ps:exhibits_state ?s . ?c ps:may_have_state_value ?s ; ps:list_index ?n .
      ?m obo:CDAO_0000142 ?c ; dcterms:source ?pub`;
    assert.deepEqual(kb.select('?pub ?n', sources), ['PUB:1 1', 'PUB:1 2', 'PUB:2 1', 'PUB:2 2']);
  });

  it('differ by related entity and by count, even a count of 0', async () => {
    const states = [
      [PRESENT, { ...PRESENT, re: 'X:2' }, { ...PRESENT, count: 0 }, { ...PRESENT, count: 3 }],
    ];
    const kb = await withStudy({ characters: [{ states }], otus: [{ taxon: 'T:1', row: '0' }] });
    assert.deepEqual(annotations(kb), [
      'T:1 scale, present',
      'T:1 scale, present, 0',
      'T:1 scale, present, 3',
      'T:1 scale, present, towards fin',
    ]);
  });

  it('make taxa of their subjects and all above them, and of nothing else', async () => {
    const kb = await withStudy({ characters: [scales], otus: [{ taxon: 'T:1', row: '0' }] });
    assert.deepEqual(kb.select('?t', '?t a dwc:Taxon'), ['T:0', 'T:1']);
  });

  it('keep apart the states of two OTUs of one taxon', async () => {
    const otus = [
      { label: 'river', taxon: 'T:1', row: '0' },
      { label: 'cave', taxon: 'T:1', row: '1' },
    ];
    const kb = await withStudy({ characters: [scales], otus });
    assert.deepEqual(kb.select('?otu ?s', '?o rdfs:label ?otu ; pk:scored_as/ps:state_symbol ?s'), [
      'cave 1',
      'river 0',
    ]);
  });
});

describe('post-compositions', () => {
  it('have one id, with qualifiers sorted, and a name', async () => {
    const entities = [
      ['X:3', 'part_of', 'X:2', 'adjacent_to', ['X:3', 'part_of', 'X:1']],
      ['X:3', 'adjacent_to', ['X:3', 'part_of', 'X:1'], 'part_of', 'X:2'],
      ['X:2', 'PHENOSCAPE:complement_of', 'X:1'],
    ];
    const states = [entities.map((e) => ({ e, q: 'Q:1' }))];
    const kb = await withStudy({ characters: [{ states }], otus: [{ taxon: 'T:1', row: '0' }] });
    assert.deepEqual(
      kb.select('?id ?name', '?p ps:entity_term ?e . ?e pk:id ?id ; rdfs:label ?name'),
      [
        'X:2^PHENOSCAPE:complement_of(X:1) fin (not scale)',
        'X:3^OBO_REL:adjacent_to(X:3^OBO_REL:part_of(X:1))^OBO_REL:part_of(X:2) margin of fin and adjacent to (margin of scale)',
      ],
    );
  });
});

describe('minted IRIs', () => {
  it('stay the same when files are renamed, reordered and added to', async () => {
    const fins = { label: 'Fins', states: [{ e: ['X:3', 'part_of', 'X:2'], q: 'Q:1' }] };
    const before = await built({
      'a.obo': ontology,
      's.xml': nexml({ characters: [fins], otus: [{ taxon: 'T:1', row: '0' }] }),
    });
    const after = await built({
      'z.obo': ontology,
      'moved/b.xml': nexml({
        characters: [scales, fins],
        otus: [
          { taxon: 'T:2', row: '1 ?' },
          { taxon: 'T:1', row: '0 0' },
        ],
      }),
    });
    const minted = (kb) => kb.select('?s', '?s ?p ?o FILTER CONTAINS(STR(?s), "/id/")');
    const kinds = minted(before).map((iri) => iri.split('/')[1]);
    assert.deepEqual(kinds, [
      'annotation',
      'character',
      'character',
      'composition',
      'matrix',
      'otu',
      'phenotype',
      'state',
    ]);
    assert.deepEqual(
      minted(before).filter((iri) => !minted(after).includes(iri)),
      [],
    );
  });

  it('keep apart two files of one publication', async () => {
    const study = (row) => nexml({ characters: [scales], otus: [{ taxon: 'T:1', row }] });
    const kb = await built({ 'a.obo': ontology, '1.xml': study('0'), '2.xml': study('1') });
    assert.equal(kb.select('?m', '?m a obo:CDAO_0000056 ; dcterms:source obo:PUB_1').length, 2);
    assert.equal(kb.select('?s', '?c ps:may_have_state_value ?s').length, 4);
  });
});

describe('publications', () => {
  const cases = [
    ['http://dx.doi.org/10.1234/a.b', /^https:\/\/doi\.org\/10\.1234\/a\.b$/],
    ['doi:10.1234/a<b>', /^https:\/\/doi\.org\/10\.1234\/a%3Cb%3E$/],
    ['Hill 2005', /^id\/publication\/[\da-f]{16}$/],
  ];
  for (const [pub, iri] of cases) {
    it(`get an IRI from "${pub}"`, async () => {
      const kb = await withStudy({ pub, characters: [scales], otus: [{ taxon: 'T:1', row: '0' }] });
      assert.match(kb.select('?pub', '?m dcterms:source ?pub').join(), iri);
    });
  }

  it('are asked for if missing, and the annotations are loaded all the same', async () => {
    const kb = await withStudy({
      pub: '',
      characters: [scales],
      otus: [{ taxon: 'T:1', row: '0' }],
    });
    assert.deepEqual(
      kb.problems.map(({ kind }) => kind),
      ['missing-publication'],
    );
    assert.deepEqual(annotations(kb), ['T:1 scale, present']);
  });
});

describe('a study', () => {
  it('with an unknown taxon has its OTU named in the log', async () => {
    const kb = await withStudy({
      characters: [scales],
      otus: [{ label: 'Danio sp.', taxon: 'T:404', row: '0' }],
    });
    assert.match(kb.problems[0].message, /^T:404, of OTU "Danio sp\.", is in no loaded ontology/);
  });

  it('with no cells is logged', async () => {
    const kb = await withStudy({ characters: [scales], otus: [] });
    assert.deepEqual(
      kb.problems.map(({ kind }) => kind),
      ['empty-matrix'],
    );
  });

  it('with an impossible post-composition is told so once, at its line', async () => {
    const states = [{ e: ['X:1', 'PHENOSCAPE:complement_of', 'X:1'], q: 'Q:1' }];
    const { problems } = await withStudy({
      characters: [{ states }],
      otus: [{ taxon: 'T:1', row: '0' }],
    });
    assert.deepEqual(
      problems.map(({ file, kind, line }) => [file, kind, line]),
      [['s.xml', 'unsatisfiable-class', 12]],
    );
    assert.match(
      problems[0].message,
      /^X:1\^PHENOSCAPE:complement_of\(X:1\) "scale \(not scale\)"/,
    );
  });
});

describe('the problem log', () => {
  let kb;
  before(async () => {
    const unfinished = {
      label: 'Fin "rays"',
      states: [[{ e: 'X:2' }, { e: 'X:2', q: 'Q:1' }], { q: 'Q:2' }, []],
    };
    const otus = [
      { label: 'Danio', taxon: 'T:1', row: '0 0' },
      { label: 'Rasbora', taxon: 'T:2', row: '? 0' },
      { label: 'Barbus', taxon: 'T:3', row: '? 1+2' },
      { label: 'Nameless sp.', row: '0+1 ?' },
    ];
    kb = await withStudy({ characters: [scales, unfinished], otus });
  });
  const logged = (kind) => kb.problems.find((problem) => problem.kind === kind);

  it('takes what has no taxon, entity or quality, and only that', () => {
    assert.deepEqual(annotations(kb), [
      'T:1 fin, present',
      'T:1 scale, present',
      'T:2 fin, present',
    ]);
    assert.deepEqual(
      kb.problems.map(({ severity, kind, count }) => `${severity} ${kind} ${count}`),
      [
        'error missing-taxon 2',
        'error missing-quality 2',
        'error missing-entity 1',
        'warning unannotated-state 1',
      ],
    );
  });

  it('says which OTU, character and state, and what is missing', () => {
    assert.match(
      logged('missing-taxon').message,
      /OTU "Nameless sp\." has no taxon.*character 1 "Scales", state 0/,
    );
    assert.match(
      logged('missing-quality').message,
      /character 2 "Fin "rays"", state 0 .*X:2 "fin" has no quality.*"Danio", "Rasbora"/,
    );
    assert.match(
      logged('missing-entity').message,
      /state 1 .*Q:2 "absent" has no entity.*"Barbus"/,
    );
  });

  it('is written as text too, by file, with lines and counts', () => {
    const lines = readFileSync(join(kb.directory, 'problems.txt'), 'utf8').split('\n');
    assert.equal(lines[0], 's.xml');
    assert.match(lines[1], /^ {2}error, line \d+: OTU "Nameless sp\." .* \(2 times\)$/);
  });
});
