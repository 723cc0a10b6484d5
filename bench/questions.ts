// Each service's mix of requests on the teleost data, with the SPARQL that a user would write for the same answer.

export interface Question {
  readonly path: string;
  /** Ways to ask for the same answer, with its names. */
  readonly sparql: string | readonly string[];
  /** The least that would answer the question, if that is less than `sparql` without its names. */
  readonly ids?: string;
  /** How many things the service lists, and the variables whose distinct values the query must have as many of. */
  readonly check?: readonly [count: (answer: Answer) => number, ...variables: string[]];
}

export type Answer = Record<string, unknown[]>;

const iri = (id: string): string =>
  id.startsWith('ZDB') ? `<http://zfin.org/${id}>` : `obo:${id.replace(':', '_')}`;
const lengthOf =
  (...keys: string[]) =>
  (answer: Answer): number =>
    keys.reduce((sum, key) => sum + answer[key]!.length, 0);
const named = (...variables: string[]): string =>
  variables.map((name) => `OPTIONAL { ?${name} rdfs:label ?${name}_name }`).join(' ');
/** Virtuoso is several times slower with the UNION outside a subquery. */
const within = (entity: string): string =>
  `{ SELECT DISTINCT ?phenotype { { ?whole rdfs:subClassOf ${iri(entity)} } UNION { ?whole obo:BFO_0000050 ${iri(entity)} } ?phenotype ps:entity_term ?whole } }`;

const PHENOTYPE = '?phenotype ps:entity_term ?entity ; ps:quality_term ?quality .';
const ANNOTATION = '?annotation pk:phenotype ?phenotype ; pk:subject ?subject .';
const DETAILS = `OPTIONAL { ?phenotype pk:count ?count } OPTIONAL { ?phenotype ps:related_entity_term ?related } ${named('entity', 'quality')}`;
const OBSERVED = '?observation ps:describes_phenotype ?phenotype ; pk:genotype ?genotype .';

const ANNOTATION_IDS = '?annotation ?subject ?phenotype';

const TERMS = ['TAO:0000250', 'TAO:0000429', 'PATO:0000052', 'TTO:1380'];
const ENTITIES = ['TAO:0000250', 'TAO:0001700', 'TAO:0000270'];
const GENES = ['ZDB-GENE-050107-6', 'ZDB-GENE-980526-166', 'ZDB-GENE-990415-72'];
const TAXA = ['TTO:1001979', 'TTO:1004213', 'TTO:1002351'];

const FILTERS = {
  'entity=TAO:0001700':
    '?entity rdfs:subClassOf obo:TAO_0001700 . ?phenotype ps:entity_term ?entity .',
  'entity=TAO:0000250&parts=true': within('TAO:0000250'),
  'subject=TTO:1001979': '?subject rdfs:subClassOf obo:TTO_1001979 .',
  'subject=TTO:1380&entity=TAO:0000250&quality=PATO:0000052&parts=true': `${within('TAO:0000250')} ?phenotype ps:quality_term ?quality . ?quality rdfs:subClassOf obo:PATO_0000052 . ?subject rdfs:subClassOf obo:TTO_1380 .`,
  'pub=PSPUB:0000013':
    '?state dcterms:source obo:PSPUB_0000013 ; ps:describes_phenotype ?phenotype . ?subject ps:exhibits_state ?state .',
  'quality=PATO:0000462':
    '?quality rdfs:subClassOf obo:PATO_0000462 . ?phenotype ps:quality_term ?quality .',
};

/** A long list: with everything in each row, or with each phenotype and each name given once. */
function listing(pattern: string, ids: string, holder: string): Pick<Question, 'sparql' | 'ids'> {
  const once = (name: string): string => `{ SELECT DISTINCT ?${name} { ${pattern} } }`;
  const details = `?${holder}_name ?entity ?entity_name ?quality ?quality_name ?count ?related`;
  return {
    ids: `SELECT DISTINCT ${ids} { ${pattern} }`,
    sparql: [
      `SELECT DISTINCT ${ids} ${details} { ${pattern} ${PHENOTYPE} ${DETAILS} ${named(holder)} }`,
      `SELECT ${ids} ${details} { { SELECT DISTINCT ${ids} { ${pattern} } }
        UNION { ${once('phenotype')} ${PHENOTYPE} ${DETAILS} } UNION { ${once(holder)} ${named(holder)} } }`,
    ],
  };
}

/** Without its names. */
export function idsOnly({ sparql, ids }: Question): string {
  return ids ?? [sparql].flat()[0]!.replace(/OPTIONAL \{ \?\w+ rdfs:label \?\w+_name \}/g, '');
}

function summary(filters: string, chosen: string): Question {
  return {
    path: `phenotypes/summary?${filters}`,
    sparql: `SELECT ?character ?of_name ?attribute_name (COUNT(DISTINCT ?value) AS ?qualities) (COUNT(DISTINCT ?taxon) AS ?taxa) (COUNT(DISTINCT ?gene) AS ?genes) {
      { SELECT DISTINCT ?character { ${chosen} ${ANNOTATION} ?phenotype pk:character ?character } }
      ?character pk:character_entity ?of ; pk:character_quality ?attribute .
      ?any pk:character ?character ; ps:quality_term ?value . ?shown pk:phenotype ?any .
      { ?shown pk:subject ?taxon . ?taxon a dwc:Taxon } UNION { ?shown pk:subject ?gene . ?gene a obo:SO_0000704 }
      ${named('of', 'attribute')}
    } GROUP BY ?character ?of_name ?attribute_name`,
    check: [lengthOf('characters'), 'character'],
  };
}

/** `annotations` has the hashes of a few, which only a server can list. */
export function questions(annotations: readonly string[]): Record<string, readonly Question[]> {
  return {
    '/timestamp': [
      { path: 'timestamp', sparql: 'SELECT ?time { <graph/build> prov:generatedAtTime ?time }' },
    ],
    '/term/{id}': TERMS.map((id) => ({
      path: `term/${id}`,
      sparql: `SELECT DISTINCT ?property ?value ?relation ?other ?other_name {
        { GRAPH ?graph { ${iri(id)} ?property ?value } FILTER (?graph NOT IN (<graph/inferred>, <merged>) && !isBlank(?value) && ?property != ps:exhibits_state) }
        UNION { GRAPH ?graph { ${iri(id)} rdfs:subClassOf [ owl:onProperty ?relation ; owl:someValuesFrom ?other ] } ${named('other')} }
        UNION { GRAPH ?graph { ?other rdfs:subClassOf ${iri(id)} } FILTER (?graph NOT IN (<graph/inferred>, <merged>)) ${named('other')} }
        UNION { GRAPH ?graph { ?other rdfs:subClassOf [ owl:onProperty ?relation ; owl:someValuesFrom ${iri(id)} ] } FILTER (?graph NOT IN (<graph/inferred>, <merged>)) ${named('other')} }
      }`,
    })),
    '/term/search': ['operc', 'scale', 'danio'].map((text) => ({
      path: `term/search?text=${text}&limit=20`,
      sparql: `SELECT DISTINCT ?term ?name { ?term rdfs:label ?name . ?name <bif:contains> "'${text}*'" . ?term a owl:Class } ORDER BY STRLEN(?name) LIMIT 20`,
    })),
    '/term/{id}/homology': ['TAO:0000429', 'TAO:0000250'].map((id) => ({
      path: `term/${id}/homology`,
      sparql: `SELECT DISTINCT * { ?statement pk:homolog ?own, ?other . ?own pk:structure ${iri(id)} ; pk:in_taxon ?taxon . ?other pk:structure ?entity ; pk:in_taxon ?its_taxon
        FILTER (?own != ?other) OPTIONAL { ?statement pk:citation ?citation } OPTIONAL { ?statement pk:evidence ?evidence } ${named('entity', 'taxon', 'its_taxon')} }`,
      check: [lengthOf('homologies'), 'statement'],
    })),
    '/term/{id}/graph': ENTITIES.map((id) => ({
      path: `term/${id}/graph?entailed=true&include=is_a,part_of`,
      sparql: `SELECT DISTINCT * { { ${iri(id)} ?relation ?term } UNION { ?term ?relation ${iri(id)} } FILTER (?relation IN (rdfs:subClassOf, obo:BFO_0000050) && isIRI(?term)) ${named('term')} }`,
    })),
    '/terms': [
      {
        path: `terms?id=${TERMS.join()}`,
        sparql: `SELECT DISTINCT * { VALUES ?term { ${TERMS.map(iri).join(' ')} } ${named('term')} OPTIONAL { ?term obo:IAO_0000115 ?definition } }`,
        check: [lengthOf('terms'), 'term'],
      },
    ],
    '/term/{id}/mappings': ENTITIES.map((id) => ({
      path: `term/${id}/mappings`,
      sparql: `SELECT DISTINCT * { { ${iri(id)} oboInOwl:hasDbXref|owl:equivalentClass|skos:exactMatch ?other } UNION { ?other oboInOwl:hasDbXref "${id}" } ${named('other')} }`,
    })),
    '/ontologies': [
      {
        path: 'ontologies',
        sparql:
          'SELECT * { ?ontology a pk:Ontology ; pk:term_count ?terms ; pk:file ?file OPTIONAL { ?ontology dcterms:title ?title } OPTIONAL { ?ontology owl:versionInfo ?version } }',
        check: [lengthOf('ontologies'), 'ontology'],
      },
    ],
    '/phenotypes': Object.entries(FILTERS).map(([filters, pattern]) => ({
      path: `phenotypes?${filters}&shape=flat`,
      ...listing(`${pattern} ${ANNOTATION}`, ANNOTATION_IDS, 'subject'),
      check: [lengthOf('phenotypes'), 'annotation'],
    })),
    '/phenotypes/summary': [
      ...GENES.slice(0, 2).map((id) =>
        summary(`subject=${id}`, `?annotation pk:subject ${iri(id)} .`),
      ),
      summary('entity=TAO:0000250&parts=true', within('TAO:0000250')),
    ],
    '/phenotypes/source/{id}': annotations.map((hash) => ({
      path: `phenotypes/source/${hash}`,
      sparql: `SELECT DISTINCT * { <id/annotation/${hash}> pk:phenotype ?phenotype ; pk:subject ?subject . ${PHENOTYPE}
        ?subject ps:exhibits_state ?state . ?state ps:describes_phenotype ?phenotype ; dcterms:source ?publication . ?character ps:may_have_state_value ?state . ?matrix obo:CDAO_0000142 ?character
        OPTIONAL { ?matrix dcterms:creator ?curator } OPTIONAL { ?publication dcterms:bibliographicCitation ?citation } OPTIONAL { ?character rdfs:comment ?comment } ${named('subject', 'entity', 'quality', 'state', 'character')} }`,
      check: [lengthOf('sources'), 'state'],
    })),
    '/phenotypes/summary/anatomy/{id}': ENTITIES.map((id) => ({
      path: `phenotypes/summary/anatomy/${id}`,
      sparql: `SELECT ?attribute ?attribute_name (COUNT(DISTINCT ?annotation) AS ?annotations) (COUNT(DISTINCT ?taxon) AS ?taxa) (COUNT(DISTINCT ?genotype) AS ?genotypes) {
        ${within(id)} ?phenotype pk:character/pk:character_quality ?attribute .
        { ?annotation pk:phenotype ?phenotype ; pk:subject ?taxon . ?taxon a dwc:Taxon } UNION { ?observation ps:describes_phenotype ?phenotype ; pk:genotype ?genotype } ${named('attribute')}
      } GROUP BY ?attribute ?attribute_name`,
      check: [lengthOf('qualities'), 'attribute'],
    })),
    '/phenotypes/anatomy/…/taxa/…': ENTITIES.map((id) => ({
      path: `phenotypes/anatomy/${id}/taxa/PATO:0000001`,
      ...listing(`${within(id)} ${ANNOTATION} ?subject a dwc:Taxon .`, ANNOTATION_IDS, 'subject'),
      check: [lengthOf('annotations'), 'annotation'],
    })),
    '/phenotypes/anatomy/…/genes/…': ['TAO:0000250', 'TAO:0000270', 'TAO:0000107'].map((id) => ({
      path: `phenotypes/anatomy/${id}/genes/PATO:0000001`,
      ...listing(
        `${within(id)} ${OBSERVED} OPTIONAL { ?genotype pk:affected_gene ?gene }`,
        '?genotype ?gene ?phenotype',
        'genotype',
      ),
      check: [lengthOf('annotations'), 'genotype', 'phenotype'],
    })),
    '/phenotypes/summary/gene/{id}': GENES.map((id) => ({
      path: `phenotypes/summary/gene/${id}`,
      sparql: `SELECT DISTINCT ?phenotype ?entity ?entity_name ?quality ?quality_name ?bridged ?bridged_name ?genotype ?genotype_name { ?genotype pk:affected_gene ${iri(id)} . ${OBSERVED} ${PHENOTYPE} ?phenotype pk:character/pk:character_entity ?bridged ${named('entity', 'quality', 'bridged', 'genotype')} }`,
      check: [lengthOf('annotations'), 'phenotype'],
    })),
    '/taxon/{id}': TAXA.map((id) => ({
      path: `taxon/${id}`,
      sparql: `SELECT DISTINCT * {
        { ?annotation pk:subject ${iri(id)} ; pk:phenotype ?phenotype . ${PHENOTYPE} ${named('phenotype', 'entity', 'quality')} }
        UNION { GRAPH ?graph { { ${iri(id)} rdfs:subClassOf ?near } UNION { ?near rdfs:subClassOf ${iri(id)} } } FILTER (?graph NOT IN (<graph/inferred>, <merged>)) ${named('near')} }
        UNION { ?otu obo:CDAO_0000164 ${iri(id)} . ?matrix obo:CDAO_0000208 ?otu ; dcterms:source ?publication ${named('publication')} OPTIONAL { ?otu dwc:individualID [ dwc:catalogNumber ?number ] } } }`,
      check: [lengthOf('phenotypes'), 'phenotype'],
    })),
    '/gene/{id}': GENES.map((id) => ({
      path: `gene/${id}`,
      sparql: `SELECT DISTINCT * {
        { ?annotation pk:subject ${iri(id)} ; pk:phenotype ?phenotype . ${PHENOTYPE} ${named('phenotype', 'entity', 'quality')} }
        UNION { ?genotype pk:affected_gene ${iri(id)} ${named('genotype')} } UNION { ${iri(id)} pk:observed_in/dcterms:source ?publication } }`,
      check: [lengthOf('phenotypes'), 'phenotype'],
    })),
  };
}
