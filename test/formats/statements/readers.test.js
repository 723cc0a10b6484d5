import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { detectFormat } from '#dist/formats/detect.js';
import { STATEMENT_FORMATS } from '#dist/formats/statements/formats.js';

const read = (format, text) => STATEMENT_FORMATS[format].read(Readable.from([Buffer.from(text)]));
const statementsIn = async (format, text) =>
  (await read(format, text)).drafts.map(({ statement, faults }) =>
    faults.length > 0 ? faults.map(({ message }) => message).join('; ') : statement,
  );
const genotype = (subject, fields) => ({ subject, subject_type: 'genotype', ...fields });

describe('pheno-syntax', () => {
  it('reads tags, quoted text and comments', async () => {
    const text = `/* From a paper,\r\n   in two lines */\r\nPUB="PMID:1" GT="eda-/-" E=ZFA:0000277 /*scale*/ Q=PATO:0000462 Tag=abnormal\r\n\r\ngt=G:1 GC=SO:1 E=A:1/*a*/^part_of(A:2 /*b*/) Q=P:1 E2=A:3 C=2 M=1.5 U=UO:1 T=during(S:1) Desc="a \\"b\\" /* c */ d\\e"`;
    assert.equal(detectFormat(text, 'a.txt').format, 'pheno-syntax');
    assert.deepEqual(await statementsIn('pheno-syntax', text), [
      genotype('eda-/-', {
        publication: 'PMID:1',
        entity: 'ZFA:0000277',
        quality: 'PATO:0000462',
        tag: 'abnormal',
      }),
      genotype('G:1', {
        genetic_context: 'SO:1',
        entity: 'A:1^part_of(A:2)',
        quality: 'P:1',
        related_entity: 'A:3',
        count: 2,
        measurement: 1.5,
        unit: 'UO:1',
        time: 'during(S:1)',
        comment: 'a "b" /* c */ d\\e',
      }),
    ]);
    assert.deepEqual(
      (await read('pheno-syntax', text)).drafts.map(({ line }) => line),
      [3, 5],
    );
  });

  it('names what is wrong with a line, and goes on', async () => {
    const faults = await statementsIn(
      'pheno-syntax',
      [
        'GT=a E=A:1 Q=P:1 Q=P:2',
        'GT=a E=A:1 Q=P:1 Desc=two words',
        'GT=a E=A:1 Q=P:1 Desc="open',
        'GT=a E=A:1 Q=P:1 X=1',
        'GT=a E=GO: Q=P:1',
        'E=A:1^(A:2) Q=P:1',
      ].join('\n'),
    );
    [
      /more than one quality/,
      /"words" is not in the form TAG=value/,
      /quote that is not closed|not in the form/,
      /"X" is not a field/,
      /prefix with no id/,
      /genus\^relation.*no subject/,
    ].forEach((pattern, line) => assert.match(faults[line], pattern));
    await assert.rejects(read('pheno-syntax', `GT=${'a'.repeat(9e6)}`), {
      line: 1,
      message: /longer than the limit/,
    });
    await assert.rejects(read('pheno-syntax', 'GT=a E=A:1 Q=P:1\n/* open\nGT=b E=A:1 Q=P:1'), {
      line: 2,
      message: /comment .* not closed/,
    });
  });
});

describe('pheno-xml', () => {
  const file = (content) =>
    `<phenoset xmlns="http://www.bioontologies.org/obd/schema/pheno">${content}</phenoset>`;
  const ref = (name, id, more = '') => `<${name}><typeref about="${id}"/>${more}</${name}>`;
  const manifestation = (character, more = '') =>
    `<phenotype_manifestation>${more}<manifest_in genotype="G:1"/><phenotype><phenotype_character>${character}</phenotype_character></phenotype></phenotype_manifestation>`;

  it('gives a statement for each quality, with a genotype that is described later', async () => {
    const qualities =
      ref('quality', 'P:1', ref('modifier', 'abnormal')) +
      ref(
        'quality',
        'P:2',
        `<temporal_qualifier relation="after">${ref('time_range', 'S:1')}</temporal_qualifier>`,
      );
    const text = file(
      `${manifestation(ref('bearer', 'A:1') + qualities, '<provenance id="PMID:1"/>')}<genotype id="G:1" organism="taxon:7227"><name>a&lt;sup&gt;1&lt;/sup&gt;</name><genotype_feature_link feature="F:1"/></genotype>`,
    );
    const shared = genotype('G:1', {
      subject_name: 'a<sup>1</sup>',
      organism: 'taxon:7227',
      genes: ['F:1'],
      entity: 'A:1',
      publication: 'PMID:1',
    });
    assert.deepEqual(await statementsIn('pheno-xml', text), [
      { ...shared, quality: 'P:1', tag: 'abnormal' },
      { ...shared, quality: 'P:2', time: 'after(S:1)' },
    ]);
  });

  it('passes nothing over in silence', async () => {
    const whole = ref('bearer', 'A:1') + ref('quality', 'P:1');
    const text = file(
      [
        manifestation(ref('bearer', 'A:1')),
        manifestation(`${whole}<onset/>`),
        manifestation(whole, '<evidence/>'),
        manifestation(whole).replace('<manifest_in', '<manifest_in negated="true"'),
        '<allele/>',
      ].join(''),
    );
    assert.deepEqual(await statementsIn('pheno-xml', text), [
      'it has no quality',
      '<onset> in <phenotype_character> is not read',
      '<evidence> in <phenotype_manifestation> is not read',
      'the attribute negated of <manifest_in> is not read',
    ]);
    assert.match((await read('pheno-xml', text)).problems[0].message, /<allele> in <phenoset>/);
  });
});

describe('OBD-XML', () => {
  const link = (target, relation = 'OBO_REL:influences', attributes = '') =>
    `<LinkStatement ${attributes}><instanceQuantifier/><node about="Eda&amp;lt;Ta&amp;gt;"/><relation about="${relation}"/><positedBy about="__internal:_1"/><target about="${target}"/></LinkStatement>`;

  it('reads a phenotype term or a composed one, and refuses what says something else', async () => {
    const links = [
      link('MP:1', 'OBO_REL:occurs_with'),
      link('P:1^OBO_REL:towards(A:3)^OBO_REL:inheres_in(A:1^OBO_REL:part_of(A:2))'),
      link('A:1', 'OBO_REL:is_a'),
      link('MP:1', undefined, 'isNegated="true"'),
    ];
    assert.deepEqual(await statementsIn('obd-xml', `<Statements>${links.join('')}</Statements>`), [
      genotype('Eda<Ta>', { phenotype: 'MP:1' }),
      genotype('Eda<Ta>', {
        entity: 'A:1^OBO_REL:part_of(A:2)',
        quality: 'P:1',
        related_entity: 'A:3',
      }),
      'its relation "OBO_REL:is_a" is not influences, exhibits, occurs_with or has_phenotype',
      'the attribute isNegated of <LinkStatement> is not read',
    ]);
  });
});

describe('each format of statements', () => {
  const piece = fc.constantFrom(
    'a',
    'é',
    '😀',
    ' ',
    '\t',
    '\n',
    '\r',
    '"',
    "'",
    '\\',
    '\\n',
    '<',
    '&',
    '&lt;',
    ']]>',
    '/*',
    '*/',
    '=',
    '^',
    '(',
    ')',
    'Q=',
  );
  const text = fc.array(piece, { maxLength: 6 }).map((pieces) => `x${pieces.join('')}y`);
  const term = fc.constantFrom(
    'A:1',
    'A:2^part_of(A:3)',
    'A:2^has_part(A:4^part_of(A:1))^part_of(A:3)',
  );
  const texts = Object.fromEntries(
    [
      'subject_name',
      'organism',
      'publication',
      'tag',
      'genetic_context',
      'character',
      'state',
      'comment',
    ].map((field) => [field, text]),
  );
  const common = {
    subject: fc.oneof(text, fc.constant('G:1')),
    subject_type: fc.constantFrom('genotype', 'gene'),
    genes: fc.constantFrom(['F:1'], ['F:1', 'F:2']),
    time: fc.oneof(text, fc.constant('during(S:1)')),
    ...texts,
  };
  const amounts = {
    related_entity: term,
    count: fc.nat(),
    measurement: fc.double({ min: 1e-9, max: 1e30, noNaN: true }),
    unit: fc.constant('UO:1'),
  };
  const statement = fc.oneof(
    fc.record(
      { ...common, ...amounts, entity: term, quality: term },
      { requiredKeys: ['subject', 'subject_type', 'entity', 'quality'], noNullPrototype: true },
    ),
    fc.record(
      { ...common, phenotype: fc.constant('MP:1') },
      { requiredKeys: ['subject', 'subject_type', 'phenotype'], noNullPrototype: true },
    ),
  );
  const sorted = (statements) =>
    statements.map((one) => JSON.stringify(one, Object.keys(one).sort())).sort();

  for (const [format, { write }] of Object.entries(STATEMENT_FORMATS).filter(
    ([, { write }]) => write,
  )) {
    it(`reads back what it writes, whatever the text: ${format}`, () =>
      fc.assert(
        fc.asyncProperty(
          fc.array(statement, { minLength: 1, maxLength: 4 }),
          text,
          async (statements, name) => {
            const written = [...write(statements, () => name)].join('');
            assert.equal(detectFormat(written, 'a').format, format);
            assert.deepEqual(sorted(await statementsIn(format, written)), sorted(statements));
          },
        ),
        { seed: 1, numRuns: 300 },
      ));
  }
});
