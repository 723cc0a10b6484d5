import { EDITORS_FORMATS } from '../curation/representations.js';
import { MATRIX_FORMATS } from '../evolution/matrix-writers.js';
import { ONTOLOGY_FORMATS } from '../export/formats.js';
import { writeStanza } from '../ontology/stanza.js';
import { packageFile } from '../platform/package-files.js';
import { NamedQueries } from '../services/named-queries.js';
import { withOwnQueries } from '../services/own-queries.js';
import { packagedFolder, readQueries } from '../services/query-folder.js';
import { REPRESENTATIONS, type Formats } from '../services/representations.js';
import type { OwnQueries } from '../snapshot/manifest.js';

const FORMATS: Formats = {
  matrix: MATRIX_FORMATS,
  ontology: ONTOLOGY_FORMATS,
  statements: [...REPRESENTATIONS, ...EDITORS_FORMATS],
  term: [
    ...REPRESENTATIONS,
    { name: 'obo', mediaType: 'text/obo', write: ({ document }) => [writeStanza(document!)] },
  ],
};

/** What the paths of the routes that are no services start with. */
export const RESERVED_PATHS = (
  'api assets context curate dataset dumps fragments graph health id index login logout metrics ' +
  'openapi queries resource robots sitemap sitemaps sparql vocab well-known'
).split(' ');

let builtIn: NamedQueries | undefined;

/** The queries of a folder that is laid out as phenokb's own is, with the formats that the subjects add. */
export function queriesIn(root: string): NamedQueries {
  const folder = packagedFolder(root);
  return new NamedQueries(readQueries(folder, FORMATS), folder.terms);
}

/** phenokb's own, with those of a snapshot. */
export function namedQueries(own?: OwnQueries): NamedQueries {
  builtIn ??= queriesIn(packageFile('.'));
  return own ? withOwnQueries(builtIn, own) : builtIn;
}

export function checkOwnQueries(own: OwnQueries): void {
  withOwnQueries(namedQueries(), own, { reserved: RESERVED_PATHS });
}
