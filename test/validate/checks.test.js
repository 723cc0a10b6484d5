import assert from 'node:assert/strict';
import { join } from 'node:path';
import { validate } from '#dist/index.js';
import { folderWith } from '../support/folders.js';
import { typedef } from '../support/lookup.js';
import { nexml, obo } from '../support/sources.js';

/** A term with a label and a definition of its own. */
const sound = (id, ...clauses) => [id, `name: name ${id}`, `def: "About ${id}." []`, ...clauses];
const OLD = sound('X:9', 'is_obsolete: true', 'replaced_by: X:8');
const withOld = (...terms) => [...terms, sound('X:8'), OLD];
const NEAR = typedef('near');

const turtle = (text) => `@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix X: <http://purl.obolibrary.org/obo/X_> .
  ${text}`;

async function findingsIn(source) {
  const files = Array.isArray(source)
    ? { 'x.obo': obo(source, 'subsetdef: core "Core"') }
    : typeof source === 'string'
      ? { 'x.ttl': turtle(source) }
      : source;
  return (await validate(folderWith(files))).findings;
}

/** Each case is what it shows, the terms, and every finding that they must give. */
const CASES = [
  ['nothing in sound terms', [sound('X:1', 'subset: core'), sound('X:2', 'is_a: X:1')]],
  ['no label', [['X:1', 'def: "A." []']], 'error missing-label X:1'],
  ['no definition', [['X:1', 'name: a']], 'warning missing-definition X:1'],
  ['a blank definition', [['X:1', 'name: a', 'def: " " []']], 'warning missing-definition X:1'],
  ['nothing in a bare obsolete term', [['X:1', 'is_obsolete: true']]],
  [
    'two labels and two definitions in one language',
    'X:1 a owl:Class ; rdfs:label "a"@en, "b"@en ; skos:definition "A.", "B." .',
    'error multiple-definitions X:1',
    'error multiple-labels X:1',
    'warning untidy-clause',
  ],
  [
    'nothing in texts of different languages',
    `X:1 a skos:Concept ; skos:prefLabel "bread"@en, "pain"@fr ; skos:definition "A."@en, "B."@fr .
     X:2 a skos:Concept ; skos:prefLabel "pain"@en ; skos:definition "C."@en .`,
  ],
  [
    'a shared label and definition, in any case',
    [sound('X:1'), ['X:2', 'name: NAME X:1', 'def: "about x:1." []']],
    'warning duplicate-definition X:1',
    'warning duplicate-label X:1',
  ],
  [
    'nothing in a label shared with an obsolete term',
    [sound('X:1'), ['X:2', 'name: name X:1', 'is_obsolete: true']],
  ],
  [
    'a synonym that repeats the label or another synonym',
    [
      sound('X:1', 'synonym: "Name X:1" RELATED []'),
      sound('X:2', 'synonym: "b" EXACT []', 'synonym: "b" BROAD []'),
    ],
    'warning duplicate-synonym X:1',
    'warning duplicate-synonym X:2',
  ],
  [
    'a shared synonym only if it is exact',
    ['X:1', 'X:2'].map((id) => sound(id, 'synonym: "a" EXACT []', 'synonym: "b" BROAD []')),
    'note shared-synonym X:1',
  ],
  ['an undeclared subset', [sound('X:1', 'subset: other')], 'warning undeclared-subset X:1'],
  ['a dangling reference', [sound('X:1', 'is_a: X:2')], 'error dangling-reference X:2'],
  [
    'nothing in a reference to another file, or in a bare copy of its term',
    {
      'x.obo': obo([sound('X:1', 'is_a: Y:1'), ['Y:2']]),
      'y.obo': obo([sound('Y:1'), sound('Y:2')]),
    },
  ],
  ...[
    ['is_a: X:9'],
    ['relationship: near X:9'],
    ['disjoint_from: X:9'],
    ['intersection_of: X:8', 'intersection_of: near X:9'],
  ].map((clauses) => [
    `an obsolete term in "${clauses.at(-1)}"`,
    withOld(sound('X:1', ...clauses), NEAR),
    'error obsolete-reference X:1',
  ]),
  [
    'an instance of an obsolete term',
    withOld(`[Instance]\nid: ${sound('X:1', 'instance_of: X:9').join('\n')}`),
    'error obsolete-reference X:1',
  ],
  [
    'an obsolete term in a general axiom, or as a range',
    withOld(
      sound('X:1', 'is_a: X:8 {gci_relation="near", gci_filler="X:9"}'),
      typedef('near', 'range: X:9'),
    ),
    'error obsolete-reference',
    'error obsolete-reference',
  ],
  [
    'an obsolete term with a link to a live one, and not to an obsolete one',
    withOld(
      sound('X:1', 'is_obsolete: true', 'is_a: X:8'),
      sound('X:2', 'is_obsolete: true', 'is_a: X:9'),
    ),
    'warning obsolete-with-axioms X:1',
  ],
  [
    'a mapping to an obsolete term, and not to a live one',
    withOld(sound('X:1', 'xref: X:9'), sound('X:2', 'xref: X:8')),
    'warning mapping-to-obsolete X:1',
  ],
  [
    'mappings of one to many, and of many to one',
    [sound('X:1', 'xref: Y:1', 'xref: Y:2'), sound('X:2', 'xref: Z:1'), sound('X:3', 'xref: Z:1')],
    'note mapping-not-one-to-one X:1',
    'note mapping-not-one-to-one X:2',
  ],
  [
    'nothing in one mapping to each prefix, or in a shared web page',
    [
      sound('X:1', 'xref: Y:1', 'xref: Z:1', 'xref: https://example.org/page'),
      sound('X:2', 'xref: https://example.org/page'),
    ],
  ],
  ['a term that is_a itself', [sound('X:1', 'is_a: X:1')], 'error is-a-cycle X:1'],
  [
    'a cycle through two files',
    { 'x.obo': obo([sound('X:1', 'is_a: Y:1')]), 'y.obo': obo([sound('Y:1', 'is_a: X:1')]) },
    'error is-a-cycle X:1',
  ],
  [
    'nothing in a diamond, an equivalence or a ring of another relation',
    [
      sound('X:1', 'is_a: X:2', 'is_a: X:3'),
      sound('X:2', 'is_a: X:4', 'equivalent_to: X:3'),
      sound('X:3', 'is_a: X:4'),
      sound('X:4', 'relationship: near X:1'),
      NEAR,
    ],
  ],
  [
    'nothing in disjoint classes that share no member',
    [sound('X:1', 'disjoint_from: X:2'), sound('X:2'), sound('X:3', 'is_a: X:1')],
  ],
  [
    "an annotation's use of an obsolete or a moved term",
    {
      'x.obo': obo(withOld(sound('X:1', 'is_obsolete: true'), sound('T:1'))),
      'study.xml': nexml({
        characters: [{ states: [{ e: 'X:9', q: 'X:1' }] }],
        otus: [{ taxon: 'T:1', row: '0' }],
      }),
    },
    'note moved-term',
    'warning obsolete-term',
  ],
];

describe('the validator', () => {
  for (const [what, source, ...expected] of CASES) {
    it(`finds ${what}`, async () => {
      const found = (await findingsIn(source)).map(({ severity, check, term = '' }) =>
        `${severity} ${check} ${term}`.trim(),
      );
      assert.deepEqual(found.sort(), expected);
    });
  }

  it('says where a fault is, and what to use instead', async () => {
    assert.deepEqual(await findingsIn(withOld(sound('X:1', 'is_a: X:9'))), [
      {
        check: 'obsolete-reference',
        severity: 'error',
        file: 'x.obo',
        line: 4,
        term: 'X:1',
        message:
          'X:1 "name X:1" has an axiom that uses the obsolete X:9 "name X:9". Use X:8 "name X:8".',
        count: 1,
      },
    ]);
  });

  it('has one finding for a taxonomy with no definitions', async () => {
    const taxa = Array.from({ length: 1001 }, (_, at) => [`T:${at}`, `name: taxon ${at}`]);
    const findings = await findingsIn(taxa);
    assert.deepEqual(
      findings.map(({ check, count }) => [check, count]),
      [['missing-definition', 1001]],
    );
  });

  it('gives the axioms that make a class unsatisfiable, and no others', async () => {
    const findings = await findingsIn([
      ['X:1', 'is_a: X:2', 'is_a: X:5', 'relationship: near X:5'],
      ['X:2', 'is_a: X:3'],
      ['X:3', 'disjoint_from: X:4'],
      ['X:4'],
      ['X:5'],
      typedef('near', 'domain: X:4'),
    ]);
    const [only, ...others] = findings.filter(({ check }) => check === 'unsatisfiable-class');
    assert.deepEqual([only.term, only.severity, others], ['X:1', 'error', []]);
    assert.deepEqual(only.axioms.toSorted(), [
      'X:1 is_a X:2',
      'X:1 is_a near some X:5',
      'X:2 is_a X:3',
      'X:3 is disjoint from X:4',
      'near has the domain X:4',
    ]);
  });

  it('takes a file that cannot be read for a finding, even if it is the only one', async () => {
    const folder = folderWith({ 'x.obo': `${obo([['X:1']])}no colon here\n` });
    const { valid, findings } = await validate(join(folder, 'x.obo'));
    assert.deepEqual(
      [valid, findings.map(({ check, line }) => [check, line])],
      [false, [['broken-file', 6]]],
    );
  });

  it('does not pass a folder with nothing to check', async () => {
    await assert.rejects(validate(folderWith({ 'notes.md': '# Notes' })), /no source that can be/);
  });
});
