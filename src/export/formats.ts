/** The formats that an ontology can be written in, with the default first. */
export const ONTOLOGY_FORMATS = [
  { name: 'json', mediaType: 'application/json', extension: 'json' },
  { name: 'obo', mediaType: 'text/obo', extension: 'obo' },
  { name: 'oboxml', mediaType: 'application/xml', extension: 'obo-xml', aliases: ['text/xml'] },
  { name: 'rdf', mediaType: 'application/rdf+xml', extension: 'owl' },
  { name: 'ttl', mediaType: 'text/turtle', extension: 'ttl' },
  { name: 'nt', mediaType: 'application/n-triples', extension: 'nt' },
  { name: 'jsonld', mediaType: 'application/ld+json', extension: 'jsonld' },
] as const;

export type OntologyFormat = (typeof ONTOLOGY_FORMATS)[number]['name'];

const OTHER_NAMES: Readonly<Record<string, OntologyFormat>> = { xml: 'oboxml', obographs: 'json' };

/** The format that a name or a file extension stands for. */
export function ontologyFormat(text: string): (typeof ONTOLOGY_FORMATS)[number] | undefined {
  const word = text.toLowerCase();
  return ONTOLOGY_FORMATS.find(
    ({ name, extension }) => [word, OTHER_NAMES[word]].includes(name) || extension === word,
  );
}
