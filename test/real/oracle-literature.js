// The homology table and the bibliography.
import { rowsOf } from './oracle-zfin.js';
import { elementsOf, textOf, within } from './oracle.js';

export function readHomologies(ontologies) {
  const term = (id) => {
    const [genus, whole] = id.match(/[A-Z]+:\d+/g).map((part) => ontologies.current(part));
    return ontologies.compose(genus, whole ? [['part_of', whole]] : []);
  };
  const [headings, ...rows] = rowsOf('homology.tsv');
  return rows.map((row) => {
    const cell = (heading) => row[headings.indexOf(heading)];
    return {
      sides: [1, 2].map((n) => [term(cell(`Entity ${n} ID`)), term(cell(`Taxon ${n} ID`))]),
      publication: cell('Publication'),
      evidence: ontologies.current(cell('Evidence ID')),
    };
  });
}

/** By PSPUB id: the authors, year and title, which any citation must have. */
export function readReferences() {
  const records = elementsOf(textOf('publications.xml')).filter(({ tag }) => tag === 'record');
  const texts = (record, ...path) =>
    within(record, ...path).map(({ children }) =>
      children
        .map(({ text }) => text)
        .join('')
        .replace(/\s+/g, ' ')
        .replace(/^ |,? ?$/g, ''),
    );
  return new Map(
    records.map((record) => [
      texts(record, 'accession-num')[0],
      [
        ...texts(record, 'contributors', 'authors', 'author'),
        ...texts(record, 'dates', 'year'),
        ...texts(record, 'titles', 'title'),
      ],
    ]),
  );
}
