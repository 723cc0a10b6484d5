import { EDITORS_FORMATS } from '../curation/representations.js';
import { MATRIX_FORMATS } from '../evolution/matrix-writers.js';
import { ONTOLOGY_FORMATS } from '../export/formats.js';
import { writeStanza } from '../ontology/stanza.js';
import { NamedQueries } from '../services/named-queries.js';
import { REPRESENTATIONS, type Formats } from '../services/representations.js';

const FORMATS: Formats = {
  matrix: MATRIX_FORMATS,
  ontology: ONTOLOGY_FORMATS,
  statements: [...REPRESENTATIONS, ...EDITORS_FORMATS],
  term: [
    ...REPRESENTATIONS,
    { name: 'obo', mediaType: 'text/obo', write: ({ document }) => [writeStanza(document!)] },
  ],
};

/** The named queries, with the formats that the subjects add. */
export function namedQueries(root?: string): NamedQueries {
  return new NamedQueries(FORMATS, root);
}
