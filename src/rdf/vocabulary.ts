export const OBO = 'http://purl.obolibrary.org/obo/';

/** `pk` is relative: the project's vocabulary lives under whatever base is served. */
export const NAMESPACES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  dcterms: 'http://purl.org/dc/terms/',
  dwc: 'http://rs.tdwg.org/dwc/terms/',
  prov: 'http://www.w3.org/ns/prov#',
  oboInOwl: 'http://www.geneontology.org/formats/oboInOwl#',
  ps: 'http://purl.org/phenoscape/vocab.owl#',
  obo: OBO,
  pk: 'vocab#',
} as const;

function terms<Name extends string>(namespace: string, names: Name[]): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, namespace + name])) as Record<Name, string>;
}

export const rdf = terms(NAMESPACES.rdf, ['type', 'first', 'rest', 'nil', 'Property']);

export const rdfs = terms(NAMESPACES.rdfs, [
  'label',
  'comment',
  'subClassOf',
  'subPropertyOf',
  'domain',
  'range',
]);

export const owl = terms(NAMESPACES.owl, [
  'Ontology',
  'Class',
  'Thing',
  'Nothing',
  'NamedIndividual',
  'ObjectProperty',
  'AnnotationProperty',
  'Restriction',
  'Axiom',
  'Annotation',
  'TransitiveProperty',
  'SymmetricProperty',
  'AsymmetricProperty',
  'ReflexiveProperty',
  'FunctionalProperty',
  'InverseFunctionalProperty',
  'imports',
  'versionIRI',
  'versionInfo',
  'deprecated',
  'equivalentClass',
  'equivalentProperty',
  'disjointWith',
  'propertyDisjointWith',
  'inverseOf',
  'propertyChainAxiom',
  'intersectionOf',
  'unionOf',
  'complementOf',
  'onProperty',
  'onClass',
  'someValuesFrom',
  'allValuesFrom',
  'hasValue',
  'qualifiedCardinality',
  'minQualifiedCardinality',
  'maxQualifiedCardinality',
  'annotatedSource',
  'annotatedProperty',
  'annotatedTarget',
]);

export const xsd = terms(NAMESPACES.xsd, [
  'string',
  'boolean',
  'integer',
  'nonNegativeInteger',
  'decimal',
  'double',
  'dateTime',
]);

export const skos = terms(NAMESPACES.skos, ['prefLabel']);

export const dcterms = terms(NAMESPACES.dcterms, [
  'BibliographicResource',
  'title',
  'description',
  'creator',
  'source',
  'identifier',
  'format',
  'bibliographicCitation',
  'created',
  'issued',
]);

export const dwc = terms(NAMESPACES.dwc, [
  'Taxon',
  'PreservedSpecimen',
  'individualID',
  'collectionID',
  'catalogNumber',
  'taxonRank',
]);

export const prov = terms(NAMESPACES.prov, ['Entity', 'generatedAtTime', 'wasDerivedFrom']);

export const oboInOwl = terms(NAMESPACES.oboInOwl, [
  'id',
  'shorthand',
  'hasOBONamespace',
  'hasOBOFormatVersion',
  'hasAlternativeId',
  'hasDbXref',
  'inSubset',
  'consider',
  'hasExactSynonym',
  'hasNarrowSynonym',
  'hasBroadSynonym',
  'hasRelatedSynonym',
  'hasSynonymType',
  'hasScope',
  'SubsetProperty',
  'SynonymTypeProperty',
]);

export const ps = terms(NAMESPACES.ps, [
  'exhibits_state',
  'describes_phenotype',
  'may_have_state_value',
  'state_symbol',
  'list_index',
  'entity_term',
  'quality_term',
  'related_entity_term',
]);

/** Each is defined in ontologies/phenokb.ttl. */
export const pk = terms(NAMESPACES.pk, [
  'Phenotype',
  'PostComposition',
  'UnresolvedTerm',
  'PolymorphicCell',
  'UncertainCell',
  'Problem',
  'Build',
  'Character',
  'Homology',
  'Stage',
  'annotation_count',
  'character',
  'character_entity',
  'character_quality',
  'attribute',
  'genotype',
  'affected_gene',
  'observed_in',
  'start_stage',
  'end_stage',
  'environment',
  'tag',
  'homolog',
  'structure',
  'in_taxon',
  'evidence',
  'citation',
  'negated',
  'position',
  'subject',
  'phenotype',
  'count',
  'measurement',
  'unit',
  'id',
  'spelling',
  'primary_source',
  'stands_for',
  'bridged_to',
  'extinct',
  'scored_as',
  'matrix_name',
  'figure',
  'checksum',
  'file',
  'line',
  'kind',
  'severity',
  'message',
]);

export const iao = {
  definition: `${OBO}IAO_0000115`,
  replacedBy: `${OBO}IAO_0100001`,
  expandExpressionTo: `${OBO}IAO_0000424`,
  expandAssertionTo: `${OBO}IAO_0000425`,
  antisymmetric: `${OBO}IAO_0000427`,
} as const;

export const so = { gene: `${OBO}SO_0000704`, genotype: `${OBO}SO_0001027` } as const;

export const cdao = {
  Matrix: `${OBO}CDAO_0000056`,
  TU: `${OBO}CDAO_0000138`,
  Character: `${OBO}CDAO_0000075`,
  State: `${OBO}CDAO_0000045`,
  Cell: `${OBO}CDAO_0000008`,
  hasTU: `${OBO}CDAO_0000208`,
  hasCharacter: `${OBO}CDAO_0000142`,
  hasExternalReference: `${OBO}CDAO_0000164`,
  belongsToTU: `${OBO}CDAO_0000191`,
  belongsToCharacter: `${OBO}CDAO_0000205`,
  hasState: `${OBO}CDAO_0000184`,
} as const;
