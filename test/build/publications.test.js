import assert from 'node:assert/strict';
import { built } from '../support/built.js';
import { nexml } from '../support/sources.js';

const record = (title, accession = '', doi = '') =>
  `<record><titles><title>${title}</title></titles><accession-num>${accession}</accession-num>
   <electronic-resource-num>${doi}</electronic-resource-num></record>`;

async function cited(pub, ...records) {
  const kb = await built({
    'library.xml': `<xml><records>${records.join('')}</records></xml>`,
    'study.xml': nexml({
      pub,
      characters: [{ states: [{ e: 'X:1', q: 'Q:1' }] }],
      otus: [{ taxon: 'T:1', row: '0' }],
    }),
  });
  return {
    citations: kb.select(
      '?text',
      '?taxon ps:exhibits_state/dcterms:source/dcterms:bibliographicCitation ?text',
    ),
    problems: kb.problems.filter(({ file }) => file === 'library.xml').map(({ kind }) => kind),
  };
}

describe('a bibliography', () => {
  it('joins a study by accession number', async () => {
    assert.deepEqual(await cited('PUB:2', record('One', 'PUB:1'), record('Two', 'PUB:2')), {
      citations: ['Two.'],
      problems: [],
    });
  });

  it('joins a study by DOI, however that is spelled', async () => {
    assert.deepEqual(
      await cited('https://doi.org/10.1000/x', record('One', '17', 'DOI: 10.1000/x')),
      { citations: ['One.'], problems: [] },
    );
  });

  it('keeps the first record with an id, and logs a repeat and one with no id', async () => {
    assert.deepEqual(
      await cited('PUB:1', record('One', 'PUB:1'), record('Two', 'PUB:1'), record('Three')),
      {
        citations: ['One.'],
        problems: ['bad-value', 'missing-publication'],
      },
    );
  });
});
