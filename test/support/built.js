import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Store } from 'oxigraph';
import { build } from '#dist/index.js';
import { folderWith } from './folders.js';

export const BASE = 'http://kb.example/';

export const PREFIXES = `
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX owl: <http://www.w3.org/2002/07/owl#>
  PREFIX obo: <http://purl.obolibrary.org/obo/>
  PREFIX oboInOwl: <http://www.geneontology.org/formats/oboInOwl#>
  PREFIX dcterms: <http://purl.org/dc/terms/>
  PREFIX dwc: <http://rs.tdwg.org/dwc/terms/>
  PREFIX ps: <http://purl.org/phenoscape/vocab.owl#>
  PREFIX pk: <vocab#>
`;

/** Each graph of a snapshot, as TriG. */
export function graphTexts({ directory, manifest }) {
  return manifest.graphs.map(({ file }) =>
    gunzipSync(readFileSync(join(directory, manifest.data, file))).toString(),
  );
}

/** The problem log as one list, each problem with its file. */
export function problemsOf({ directory }) {
  const { files } = JSON.parse(readFileSync(join(directory, 'problems.json'), 'utf8'));
  return files.flatMap(({ file, problems }) => problems.map((problem) => ({ file, ...problem })));
}

/**
 * Builds a folder of these files, and reads the snapshot with a strict parser and none of the serve
 * side. `select` gives each distinct row as text, with OBO PURLs as CURIEs, in order.
 */
export async function built(files, options = {}) {
  const result = await build(folderWith(files), { out: folderWith(), ...options });
  const store = new Store();
  for (const text of graphTexts(result)) {
    store.load(text, { format: 'application/trig', base_iri: BASE });
  }
  const run = (query) =>
    store.query(PREFIXES + query, { base_iri: BASE, use_default_graph_as_union: true });
  const short = ({ value }) =>
    value.replace(/^http:\/\/purl\.obolibrary\.org\/obo\/([A-Za-z]+)_/, '$1:').replace(BASE, '');
  const select = (variables, pattern) =>
    run(`SELECT DISTINCT ${variables} { ${pattern} }`)
      .map((row) => variables.split(' ').flatMap((name) => row.get(name.slice(1)) ?? []))
      .map((terms) => terms.map(short).join(' '))
      .sort();
  return { ...result, problems: problemsOf(result), select, ask: (p) => run(`ASK { ${p} }`) };
}
