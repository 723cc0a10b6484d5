import assert from 'node:assert/strict';
import { detectFormat } from '#dist/formats/detect.js';
import { readEndnote } from '#dist/formats/endnote.js';
import { assertBroken, assertProblems, chunks } from './bytes.js';

const library = (...records) =>
  `<xml><records>\n${records.map((fields) => `<record>${fields}</record>\n`).join('')}</records></xml>`;
const people = (role, ...names) =>
  `<${role}>${names.map((name) => `<author>${name}</author>`).join('')}</${role}>`;
const read = (...records) => readEndnote(chunks(library(...records)));

describe('EndNote XML', () => {
  it('is told by its content', () => {
    assert.equal(detectFormat(library(''), 'My Library.txt').reader, 'endnote');
  });

  it('cites an article, joining the runs of styled text', async () => {
    const { references } = await read(`
      <contributors>${people('authors', 'Fink, S. V.,', '<style>Fink, W. L.</style>')}</contributors>
      <titles><title><style>Scales of </style><style face="italic">Danio</style><style> &amp;
        kin?</style></title><secondary-title>Copeia</secondary-title></titles>
      <volume>72</volume><number>4</number><pages>297-353</pages><dates><year>1981</year></dates>
      <accession-num> PSPUB:1 </accession-num><electronic-resource-num>10.1000/x</electronic-resource-num>`);
    assert.deepEqual(references, [
      {
        line: 2,
        accession: 'PSPUB:1',
        doi: '10.1000/x',
        authors: ['Fink, S. V.', 'Fink, W. L.'],
        year: '1981',
        title: 'Scales of Danio & kin?',
        label: 'Fink and Fink 1981',
        citation: 'Fink, S. V.; Fink, W. L. 1981. Scales of Danio & kin? Copeia 72(4):297-353.',
      },
    ]);
  });

  it('cites a chapter, with its editors and publisher', async () => {
    const { references } = await read(`
      <contributors>${people('authors', 'A, B.', 'C, D.', 'E, F.')}${people('secondary-authors', 'G, H.', 'I, J.')}</contributors>
      <titles><title>Ribs</title><secondary-title>Fishes</secondary-title></titles><pages>1-9</pages>
      <dates><year>1998</year></dates><publisher>Pfeil</publisher><pub-location>München</pub-location>`);
    assert.deepEqual(
      references.map(({ label, citation }) => [label, citation]),
      [
        [
          'A et al. 1998',
          'A, B.; C, D.; E, F. 1998. Ribs. In: G, H.; I, J. (eds). Fishes, 1-9. Pfeil, München.',
        ],
      ],
    );
  });

  it('takes the journal from `periodical` where the titles lack it', async () => {
    const { references } = await read(
      '<titles><title>Ribs</title></titles><periodical><full-title>Copeia</full-title></periodical>',
    );
    assert.equal(references[0].citation, 'Ribs. Copeia.');
  });

  it('logs a record that has nothing to cite it by', async () => {
    const { references, problems } = await read(
      '<accession-num>PSPUB:1</accession-num>',
      '<pages>1-9</pages>',
    );
    assert.deepEqual(references, []);
    assertProblems(
      problems,
      ['bad-value', /no author, year or title/, 2],
      ['bad-value', /no author, year or title/, 3],
    );
  });

  it('is broken by malformed XML', () =>
    assertBroken(read('', '<title>A</titles>'), 3, /not well-formed/));
});
