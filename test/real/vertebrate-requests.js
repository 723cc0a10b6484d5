export const FIN = 'UBERON:0008897';
export const SARCOPTERYGII = 'VTO:0001464';
export const ABSENT = 'PATO:0000462';
const ids = (terms) => terms.map(({ id }) => id);

/**
 * By route: a request, what to look at in its answer, and what the source files say that is. The
 * data has no genes and no homologies.
 */
export const REQUESTS = {
  '/timestamp': ['timestamp', ({ timestamp }) => /^\d{4}-\d\d-\d\d$/.test(timestamp), true],
  '/ontologies': [
    'ontologies',
    ({ ontologies }) => ids(ontologies).sort(),
    ['bspo', 'eco', 'pato', 'ro', 'taxrank', 'uberon', 'vto'],
  ],
  '/ontologies/{id}': ['ontologies/vto', ({ counts }) => counts.term_count, 106_025],
  '/ontologies/{id}/terms': ['ontologies/uberon/terms?name=fin', ({ terms }) => ids(terms), [FIN]],
  '/ontologies/{id}/download': [
    'ontologies/uberon/download?subset=efo_slim',
    ({ graphs }) => graphs[0].nodes.find(({ id }) => id.endsWith('UBERON_0008897')).lbl,
    'fin',
  ],
  '/term/{id}': [`term/${FIN}`, ({ name, xrefs }) => [name, xrefs.length], ['fin', 13]],
  '/term/{id}/graph': [
    `term/${FIN}/graph?include=is_a&up=1&down=0`,
    ({ ancestors }) => ids(ancestors),
    ['UBERON:0000026'],
  ],
  '/term/{id}/homology': [`term/${FIN}/homology`, ({ homologies }) => homologies, []],
  '/term/{id}/mappings': [
    `term/${FIN}/mappings?prefix=ZFA`,
    ({ mappings }) => mappings.map(({ object }) => object),
    ['ZFA:0000108'],
  ],
  '/term/search': ['term/search?text=fin&limit=1', ({ matches }) => ids(matches), [FIN]],
  '/term/search/{text}': ['term/search/fin?ontology=UBERON', (matches) => matches[0].id, FIN],
  '/terms': [
    `terms?id=${FIN},PATO:0001996`,
    ({ terms }) => terms.map(({ name }) => name),
    ['fin', 'absent'],
  ],
  '/mappings': [
    'mappings?id=TAO:0000108',
    ({ mappings }) => mappings.map(({ subject }) => subject.id),
    [FIN],
  ],
  '/prefixes': [
    'prefixes',
    ({ prefixes }) => prefixes.find(({ prefix }) => prefix === 'VTO').expansion,
    'http://purl.obolibrary.org/obo/VTO_',
  ],
  '/prefixes/expand': [
    `prefixes/expand?id=${FIN}`,
    (answer) => answer.ids[0].expansion,
    'http://purl.obolibrary.org/obo/UBERON_0008897',
  ],
  '/prefixes/contract': [
    'prefixes/contract?id=http://purl.obolibrary.org/obo/UBERON_0008897',
    (answer) => answer.ids[0].curie,
    FIN,
  ],
  '/matrix': [
    `matrix?entity=${FIN}&variable_only=false&limit=1`,
    ({ entities }) => ids(entities).includes(FIN),
    true,
  ],
  '/analyze/phenotypes': [
    `analyze/phenotypes?input_items=${FIN}&subsumers=entity&measure=path&combine=median&limit=1`,
    ({ corpus, matches }) => [corpus, matches[0].pairs[0].subsumer.id],
    ['taxa', FIN],
  ],
  '/compare/{x}/{y}': [
    `compare/${FIN}/UBERON:0000026?subsumers=entity&measure=path`,
    ({ score }) => score,
    1 / 2,
  ],
  '/score': [
    `score?annotation_profile={"features":[{"id":"${FIN}"},{"id":"HP:0000252"}]}`,
    ({ simple, unresolvable_classes: unknown }) => [simple > 0 && simple < 1, unknown],
    [true, ['HP:0000252']],
  ],
  '/enrichment': [
    `enrichment?input_items=${FIN}&limit=1`,
    ({ sample, results }) => [sample, results[0].count],
    [1, 1],
  ],
  '/problems': ['problems?kind=broken-file', ({ total }) => total, 0],
  '/validate': [
    'validate?check=missing-definition&file=ontologies/vto.obo.gz',
    ({ findings }) => findings.map(({ count }) => count),
    [106_025],
  ],
  '/phenotypes/anatomy/{entity}/genes/{quality}': [
    `phenotypes/anatomy/${FIN}/genes/${ABSENT}`,
    ({ annotations }) => annotations,
    [],
  ],
};
