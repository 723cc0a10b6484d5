import { terms } from '../rdf/vocabulary.js';

// The vocabularies that describe the server, and that are in no snapshot.

export const DESCRIPTION_PREFIXES = {
  void: 'http://rdfs.org/ns/void#',
  dcat: 'http://www.w3.org/ns/dcat#',
  sd: 'http://www.w3.org/ns/sparql-service-description#',
  hydra: 'http://www.w3.org/ns/hydra/core#',
  spdx: 'http://spdx.org/rdf/terms#',
} as const;

export const voidTerms = terms(DESCRIPTION_PREFIXES.void, [
  'Dataset',
  'DatasetDescription',
  'triples',
  'entities',
  'class',
  'classPartition',
  'subset',
  'sparqlEndpoint',
  'dataDump',
  'uriSpace',
  'vocabulary',
  'exampleResource',
  'rootResource',
  'inDataset',
]);
export const dcat = terms(DESCRIPTION_PREFIXES.dcat, [
  'Dataset',
  'Distribution',
  'DataService',
  'distribution',
  'downloadURL',
  'mediaType',
  'compressFormat',
  'landingPage',
  'endpointURL',
  'endpointDescription',
  'servesDataset',
]);
export const sd = terms(DESCRIPTION_PREFIXES.sd, [
  'Service',
  'Dataset',
  'Graph',
  'NamedGraph',
  'endpoint',
  'supportedLanguage',
  'SPARQL11Query',
  'resultFormat',
  'feature',
  'UnionDefaultGraph',
  'defaultDataset',
  'defaultGraph',
  'namedGraph',
  'name',
  'graph',
]);
export const hydra = terms(DESCRIPTION_PREFIXES.hydra, [
  'Collection',
  'PartialCollectionView',
  'search',
  'template',
  'variableRepresentation',
  'ExplicitRepresentation',
  'mapping',
  'variable',
  'property',
  'totalItems',
  'itemsPerPage',
  'first',
  'next',
  'previous',
]);
export const spdx = terms(DESCRIPTION_PREFIXES.spdx, [
  'checksum',
  'algorithm',
  'checksumValue',
  'checksumAlgorithm_sha256',
]);
