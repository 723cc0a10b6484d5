import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { STATEMENT_FORMATS } from '#dist/formats/statements/formats.js';
import { DIALECTS } from '../formats/nexml/samples.js';
import { PROJECT } from './folders.js';
import { cleanDataTxt, featuresTxt, phenotypeFishTxt, phenotypeTxt } from './zfin.js';

const tabbed = (...rows) => `${rows.join('\n').replaceAll('|', '\t')}\n`;
const json = (value) => `${JSON.stringify(value, null, 1)}\n`;
const xml = (text) => `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;

const OBO = 'http://purl.obolibrary.org/obo/';
const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const OWL = 'http://www.w3.org/2002/07/owl#';
const NAME = 'Müller, "b; c"';

/** A small, clean file of each kind of source, each with a letter that is not ASCII. */
export const SAMPLES = {
  'terms.obo': `format-version: 1.2
ontology: a

[Term]
id: A:1
name: Müller's bone
def: "Long, \\
and thin." [PMID:1 "a book"] {source="PMID:2"}
synonym: "rod" EXACT []
is_a: A:2 ! bone
relationship: part_of A:2

[Term]
id: A:2
name: bone

[Typedef]
id: part_of
is_transitive: true
`,
  'terms.owl': xml(`<!DOCTYPE rdf:RDF [<!ENTITY obo "${OBO}">]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="${RDFS}" xmlns:owl="${OWL}">
  <owl:Class rdf:about="&obo;B_1">
    <rdfs:comment>Müller's
bone</rdfs:comment>
    <rdfs:subClassOf rdf:resource="&obo;A_2"/>
  </owl:Class>
</rdf:RDF>`),
  'terms.ttl': `# A comment
@prefix rdfs: <${RDFS}> .
<${OBO}C_1> rdfs:subClassOf <${OBO}A_2> ; # another
  rdfs:comment """Müller's
bone""" .
`,
  'terms.nt': `<${OBO}D_1> <${RDFS}label> "Müller" .\n<${OBO}D_1> <${RDFS}subClassOf> <${OBO}A_2> .\n`,
  'terms.jsonld': json({
    '@context': { rdfs: RDFS },
    '@id': `${OBO}E_1`,
    '@type': `${OWL}Class`,
    'rdfs:label': 'Müller',
    'rdfs:subClassOf': { '@id': `${OBO}A_2` },
  }),
  'terms.json': json({
    graphs: [
      {
        id: `${OBO}f.owl`,
        nodes: [
          { id: `${OBO}F_1`, lbl: 'Müller', type: 'CLASS', meta: { xrefs: [{ val: 'A:1' }] } },
        ],
        edges: [{ sub: `${OBO}F_1`, pred: 'is_a', obj: 'A:2' }],
        logicalDefinitionAxioms: [
          {
            definedClassId: 'F:2',
            genusIds: ['F:1'],
            restrictions: [{ propertyId: 'BFO:0000050', fillerId: 'A:1' }],
          },
        ],
      },
    ],
  }),
  ...Object.fromEntries(
    Object.entries(DIALECTS).map(([year, text]) => [`${year}.xml`, xml(text.replace(' 🐟', ''))]),
  ),
  'publications.xml': readFileSync(join(PROJECT, 'examples/demo/publications.xml'), 'utf8').replace(
    'The phenokb demo',
    'Müller',
  ),
  'phenotype.txt': phenotypeTxt({ name: NAME, e: 'A:1' }, { e: ['A:1', 'A:2'] }),
  'phenotype_fish.txt': phenotypeFishTxt({ genotype: 'ZDB-FISH-1', name: NAME, e: ['A:1', 'A:2'] }),
  'clean_data.txt': cleanDataTxt({ genotype: 'ZDB-FISH-2', name: NAME, gene: 'ZDB-GENE-2' }),
  'genotype_features.txt': featuresTxt({ name: NAME, gene: 'ZDB-GENE-1' }),
  'homology.tsv': tabbed(
    'Entity 1 ID|Taxon 1 ID|Entity 2 ID|Taxon 2 ID|Publication',
    `A:1^part_of(A:2)|T:1|A:2|T:2|${NAME}`,
  ),
  'diseases_2023.hpoa': tabbed(
    '#description: HPO annotations [8297: OMIM; 47: DECIPHER]',
    '#date: 2023-01-27',
    '#DatabaseID|DiseaseName|Qualifier|HPO_ID|Aspect',
    `OMIM:1|${NAME}||A:1|P`,
    `OMIM:1|${NAME}|NOT|A:2|P`,
  ),
  'diseases.hpoa': tabbed(
    'database_id|disease_name|qualifier|hpo_id|aspect',
    `OMIM:2|${NAME}||A:1|I`,
  ),
  'genes_2023.txt': tabbed(
    '#Format: entrez-gene-id<tab>entrez-gene-symbol<tab>HPO-Term-ID<tab>HPO-Term-Name<tab>disease-ID for link',
    `1|Mü1|A:1|${NAME}|OMIM:1`,
  ),
  'genes.txt': tabbed('ncbi_gene_id|gene_symbol|hpo_id|disease_id', '2|Mü2|A:2|OMIM:2'),
  'statements.json': json({
    statements: [
      { subject: 'T:1', subject_type: 'taxon', entity: 'A:1', quality: 'Q:1', comment: 'Müller' },
    ],
  }),
  'syntax.pheno': '/* Two\nlines */\nGT=ZFIN:ZDB-GENO-7 E=A:1 Q=Q:1 Desc="Müller"\n',
  'statements.pheno.xml': xml(`<phenoset xmlns="http://www.bioontologies.org/obd/schema/pheno">
<genotype id="ZFIN:ZDB-GENO-8"><name>Müller</name></genotype>
<phenotype_manifestation><manifest_in genotype="ZFIN:ZDB-GENO-8"/><phenotype><phenotype_character>
<bearer><typeref about="A:1"/></bearer><quality><typeref about="Q:1"/></quality>
</phenotype_character></phenotype></phenotype_manifestation></phenoset>`),
};

const SAVED = [
  { subject: 'T:2', subject_type: 'taxon', entity: 'A:2', quality: 'Q:1', comment: 'Müller' },
];
for (const format of ['obd-xml', 'nexml']) {
  const pieces = STATEMENT_FORMATS[format].write(SAVED, () => undefined);
  SAMPLES[`statements.${format}.xml`] = [...pieces].join('');
}

export const isTable = (name) => /\.(txt|tsv|hpoa)$/i.test(name);
