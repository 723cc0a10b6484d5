import assert from 'node:assert/strict';
import { detectFormat } from '#dist/formats/detect.js';
import { readHpo } from '#dist/formats/hpo.js';
import { assertBroken, assertProblems, chunks } from './bytes.js';

const tabbed = (text) => text.replaceAll('|', '\t');
const read = (text) => readHpo(chunks(tabbed(text)), '\t');
const brief = ({ associations }) =>
  associations.map(({ subject, name, term, kind, disease }) =>
    [subject, name, term, kind, disease].join(' ').trim(),
  );

const DISEASE_ROWS = `OMIM:1|Perrault syndrome||HP:0000252|PMID:1|PCS||1/2|||P|HPO:a[2009-02-17]
OMIM:1|Perrault syndrome|NOT|HP:0001250|PMID:1|PCS|||||P|HPO:a[2009-02-17]
ORPHA:2|Other, type 2||HP:0000007|ORPHA:2|TAS|||||I|HPO:a[2009-02-17]
`;

const DISEASE_LAYOUTS = {
  2023: `#description: HPO annotations for rare diseases [8297: OMIM; 47: DECIPHER]
#date: 2023-01-27
#DatabaseID|DiseaseName|Qualifier|HPO_ID|Reference|Evidence|Onset|Frequency|Sex|Modifier|Aspect|Biocuration
${DISEASE_ROWS}`,
  2025: `#description: "HPO annotations for rare diseases [8362: OMIM; 47: DECIPHER]"
#version: 2025-05-06
database_id|disease_name|qualifier|hpo_id|reference|evidence|onset|frequency|sex|modifier|aspect|biocuration
${DISEASE_ROWS}`,
};

const GENE_LAYOUTS = {
  2023: `#Format: entrez-gene-id<tab>entrez-gene-symbol<tab>HPO-Term-ID<tab>HPO-Term-Name<tab>Frequency-Raw<tab>Frequency-HPO<tab>Additional Info from G-D source<tab>G-D source<tab>disease-ID for link
8192|CLPP|HP:0000252|Microcephaly|-|HP:0040283|-|mim2gene|OMIM:1
9|-|HP:0001250|Seizure|-||-|mim2gene|-
`,
  2025: `ncbi_gene_id|gene_symbol|hpo_id|hpo_name|frequency|disease_id
8192.0|CLPP|HP:0000252|Microcephaly|1/2|OMIM:1
NCBIGene:9|-|HP:0001250|Seizure|-|-
`,
};

describe('the HPO tables', () => {
  for (const [year, text] of Object.entries(DISEASE_LAYOUTS)) {
    it(`reads phenotype.hpoa of ${year}, with NOT and the aspects`, async () => {
      const table = await read(text);
      assert.equal(detectFormat(tabbed(text), 'table').reader, 'hpo');
      assert.deepEqual(brief(table), [
        'OMIM:1 Perrault syndrome HP:0000252 present',
        'OMIM:1 Perrault syndrome HP:0001250 absent',
        'ORPHA:2 Other, type 2 HP:0000007 other',
      ]);
      assert.deepEqual(
        [table.subjects, table.version.slice(0, 4), table.problems],
        ['disease', year, []],
      );
    });
  }

  for (const [year, text] of Object.entries(GENE_LAYOUTS)) {
    it(`reads genes_to_phenotype of ${year}`, async () => {
      const table = await read(text);
      assert.equal(detectFormat(tabbed(text), 'table').reader, 'hpo');
      assert.deepEqual(brief(table), [
        'NCBIGene:8192 CLPP HP:0000252 present OMIM:1',
        'NCBIGene:9  HP:0001250 present',
      ]);
      assert.equal(table.subjects, 'gene');
    });
  }

  it('takes the columns in any order, and logs each bad row with its line', async () => {
    const table = await read(
      'hpo_id|qualifier|database_id\nHP:1|not|D:1\nHP:1|maybe|D:1\nseizure||D:1\nHP:2\n',
    );
    assert.deepEqual(brief(table), ['D:1  HP:1 absent']);
    assertProblems(
      table.problems,
      ['bad-value', /"MAYBE" is not NOT/, 3],
      ['bad-value', /"seizure" is not an id/, 4],
      ['bad-value', /"" is not an id/, 5],
    );
  });

  it('is broken without headings', () => assertBroken(read(DISEASE_ROWS), 1, /headings/));
});
