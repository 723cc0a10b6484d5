// Queries on the teleost data as people write them. `joined` may come in any order, and `rest` follows it.

export interface RawQuery {
  readonly select: string;
  readonly joined: readonly string[];
  readonly rest?: string;
  readonly modifiers?: string;
}

const [OPERCLE, SCALE, BASIHYAL, EYE] = ['0000250', '0000277', '0000316', '0000107'].map(
  (id) => `obo:TAO_${id}`,
);
const [CATFISHES, ZEBRAFISH] = ['obo:TTO_1380', 'obo:TTO_1001979'];
const [ABSENT, SHAPE] = ['obo:PATO_0000462', 'obo:PATO_0000052'];
const SHH = '<http://zfin.org/ZDB-GENE-980526-166>';

const ANNOTATED = ['?a pk:subject ?taxon', '?a pk:phenotype ?p', '?p ps:entity_term ?e'];
const OBSERVED = [
  '?gene pk:observed_in ?seen',
  '?seen ps:describes_phenotype ?p',
  '?p ps:entity_term ?e',
];

export const RAW_QUERIES: Readonly<Record<string, RawQuery>> = {
  'Catfishes with phenotypes of parts of the opercle': {
    select: 'DISTINCT ?taxon ?p',
    joined: [`?taxon rdfs:subClassOf ${CATFISHES}`, ...ANNOTATED, `?e obo:BFO_0000050 ${OPERCLE}`],
  },
  'The same, with clade and structure by their labels': {
    select: 'DISTINCT ?taxon ?p',
    joined: [
      '?clade rdfs:label "Siluriformes"',
      '?taxon rdfs:subClassOf ?clade',
      ...ANNOTATED,
      '?e obo:BFO_0000050 ?whole',
      '?whole rdfs:label "opercle"',
    ],
  },
  'Annotations of entities in an IN': {
    select: '?taxon ?p',
    joined: ANNOTATED,
    rest: `FILTER (?e IN (${BASIHYAL}, ${SCALE}))`,
  },
  'Annotations of entities in VALUES': {
    select: '?taxon ?p',
    joined: [...ANNOTATED, `VALUES ?e { ${BASIHYAL} ${SCALE} }`],
  },
  'An entity by its label, and its qualities': {
    select: 'DISTINCT ?quality',
    joined: [
      '?p ps:quality_term ?q',
      '?q rdfs:label ?quality',
      '?p ps:entity_term ?e',
      '?e rdfs:label ?name',
    ],
    rest: 'FILTER (?name = "opercle")',
  },
  'Named taxa that lack the suprapreopercle': {
    select: 'DISTINCT ?taxon ?name',
    joined: [
      '?taxon rdfs:label ?name',
      ...ANNOTATED,
      `?e rdfs:subClassOf obo:TAO_0000104`,
      `?p ps:quality_term ${ABSENT}`,
    ],
  },
  'A species’ phenotypes, with labels': {
    select: '?entity ?quality ?count',
    joined: [
      '?e rdfs:label ?entity',
      '?q rdfs:label ?quality',
      '?p ps:entity_term ?e',
      '?p ps:quality_term ?q',
      '?a pk:phenotype ?p',
      `?a pk:subject ${ZEBRAFISH}`,
    ],
    rest: 'OPTIONAL { ?p pk:count ?count }',
  },
  'Shapes of the opercle, counted': {
    select: '?q (COUNT(DISTINCT ?taxon) AS ?taxa)',
    joined: [
      `?q rdfs:subClassOf ${SHAPE}`,
      '?p ps:quality_term ?q',
      ...ANNOTATED,
      `?e rdfs:subClassOf ${OPERCLE}`,
    ],
    modifiers: 'GROUP BY ?q ORDER BY DESC(?taxa)',
  },
  'Genes that affect the eye or its parts': {
    select: 'DISTINCT ?gene ?symbol',
    joined: [
      '?gene a obo:SO_0000704',
      '?gene rdfs:label ?symbol',
      ...OBSERVED,
      `{ ?e rdfs:subClassOf ${EYE} } UNION { ?e obo:BFO_0000050 ${EYE} }`,
    ],
  },
  'Genes that share an entity with shha': {
    select: '?gene (COUNT(DISTINCT ?e) AS ?shared)',
    joined: [
      ...OBSERVED,
      '?own ps:entity_term ?e',
      '?its ps:describes_phenotype ?own',
      `${SHH} pk:observed_in ?its`,
    ],
    modifiers: 'GROUP BY ?gene ORDER BY DESC(?shared) LIMIT 20',
  },
  'The papers behind a structure': {
    select: 'DISTINCT ?paper ?citation',
    joined: [
      '?state dcterms:source ?paper',
      '?state ps:describes_phenotype ?p',
      '?p ps:entity_term ?e',
      `?e obo:BFO_0000050 ${OPERCLE}`,
    ],
    rest: 'OPTIONAL { ?paper dcterms:bibliographicCitation ?citation }',
  },
  'The cells of one paper for one clade': {
    select: '?taxon ?character ?text',
    joined: [
      '?taxon ps:exhibits_state ?state',
      '?state rdfs:label ?text',
      '?character ps:may_have_state_value ?state',
      `?taxon rdfs:subClassOf ${CATFISHES}`,
      '?state dcterms:source obo:PSPUB_0000025',
    ],
  },
  'Sequence paths from taxon to entity': {
    select: 'DISTINCT ?taxon',
    joined: [
      '?taxon a dwc:Taxon',
      `?taxon ps:exhibits_state/ps:describes_phenotype/ps:entity_term/rdfs:subClassOf ${BASIHYAL}`,
    ],
  },
  'Parts by a closure, with labels': {
    select: 'DISTINCT ?part ?name',
    joined: ['?part rdfs:label ?name', `?part obo:BFO_0000050+ ${OPERCLE}`],
  },
  'Catfishes with no annotation': {
    select: '(COUNT(*) AS ?n)',
    joined: ['?taxon a dwc:Taxon', `?taxon rdfs:subClassOf ${CATFISHES}`],
    rest: 'FILTER NOT EXISTS { ?a pk:subject ?taxon }',
  },
  'Opercle phenotypes of taxa that are not catfishes': {
    select: '?taxon ?p',
    joined: [...ANNOTATED, `?e rdfs:subClassOf ${OPERCLE}`],
    rest: `MINUS { ?taxon rdfs:subClassOf ${CATFISHES} }`,
  },
  'Terms that have a phenotype of absence': {
    select: '?e ?name',
    joined: ['?e a owl:Class', '?e rdfs:label ?name'],
    rest: `FILTER EXISTS { ?p ps:entity_term ?e ; ps:quality_term ${ABSENT} }`,
  },
  'A count in a subquery, for one genus': {
    select: '?name ?n',
    joined: [
      '{ SELECT ?taxon (COUNT(?a) AS ?n) { ?a pk:subject ?taxon } GROUP BY ?taxon }',
      '?taxon rdfs:label ?name',
      '?taxon rdfs:subClassOf ?genus',
      '?genus rdfs:label "Ictalurus"',
    ],
  },
  'Labels of bones that contain a word': {
    select: '?term ?name',
    joined: [
      '?term rdfs:label ?name',
      '?term rdfs:subClassOf ?kind',
      '?kind rdfs:label "dermal bone"',
    ],
    rest: 'FILTER CONTAINS(LCASE(?name), "operc")',
  },
  'Any label that matches a pattern': {
    select: '?term ?name',
    joined: ['?term a owl:Class', '?term rdfs:label ?name'],
    rest: 'FILTER REGEX(?name, "^basihyal", "i")',
  },
  'Asserted parts, through restrictions': {
    select: '?part ?name',
    joined: [
      '?part rdfs:label ?name',
      '?part rdfs:subClassOf ?link',
      '?link owl:onProperty obo:BFO_0000050',
      `?link owl:someValuesFrom ${EYE}`,
    ],
  },
  'A lineage with its synonyms': {
    select: '?above ?name ?synonym',
    joined: ['?above rdfs:label ?name', `${ZEBRAFISH} rdfs:subClassOf ?above`],
    rest: 'OPTIONAL { ?above oboInOwl:hasRelatedSynonym ?synonym }',
    modifiers: 'ORDER BY ?name',
  },
  'Which source says what of a term': {
    select: 'DISTINCT ?source ?property',
    joined: ['GRAPH ?source { ?term ?property ?value }', '?term rdfs:label "opercle"'],
    rest: 'FILTER (!STRENDS(STR(?source), "/merged"))',
  },
  'The first hundred annotations, with names': {
    select: '?name ?entity',
    joined: ['?taxon rdfs:label ?name', '?e rdfs:label ?entity', ...ANNOTATED],
    modifiers: 'LIMIT 100',
  },
  'The entities with most phenotypes': {
    select: '?name (COUNT(?p) AS ?n)',
    joined: ['?e rdfs:label ?name', '?p ps:entity_term ?e'],
    modifiers: 'GROUP BY ?name ORDER BY DESC(?n) LIMIT 20',
  },
  'What catfishes lack, counted': {
    select: '?e (COUNT(DISTINCT ?taxon) AS ?taxa)',
    joined: [`?taxon rdfs:subClassOf ${CATFISHES}`, ...ANNOTATED, `?p ps:quality_term ${ABSENT}`],
    modifiers: 'GROUP BY ?e ORDER BY DESC(?taxa) LIMIT 20',
  },
};
