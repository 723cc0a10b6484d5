import assert from 'node:assert/strict';
import { built } from '../support/built.js';
import { obo } from '../support/sources.js';
import { cleanDataTxt, featuresTxt, phenotypeFishTxt, phenotypeTxt } from '../support/zfin.js';

const ONTOLOGY = obo([
  ['Z:1', 'name: scale', 'alt_id: Z:9'],
  ['Z:2', 'name: fin'],
  ['Q:1', 'name: absent'],
]);
const ANNOTATIONS = '?a pk:subject/rdfs:label ?gene ; pk:phenotype/rdfs:label ?phenotype';
const annotationsOf = (kb) => kb.select('?gene ?phenotype', ANNOTATIONS);

describe('genotypes', () => {
  it('give their phenotypes to each of their genes, whichever file comes first', async () => {
    const kb = await built({
      'a.txt': phenotypeTxt({}, { e: 'Z:2', tag: 'normal' }),
      'b.txt': featuresTxt(
        { gene: 'ZDB-GENE-1', symbol: 'eda' },
        { gene: 'ZDB-GENE-2', symbol: 'edar' },
      ),
      'z.obo': ONTOLOGY,
    });
    assert.deepEqual(annotationsOf(kb), ['eda scale, absent', 'edar scale, absent']);
  });

  it('count without a gene, and are logged', async () => {
    const kb = await built({
      'p.txt': phenotypeTxt({ name: 'w<sup>1</sup>' }, { genotype: 'ZDB-GENO-2', name: 'AB' }),
      'z.obo': ONTOLOGY,
    });
    const { genes, genotypes, annotations } = kb.manifest.counts;
    assert.deepEqual([genes, genotypes, annotations], [0, 2, 0]);
    assert.deepEqual(
      kb.select('?name', '?o ps:describes_phenotype ?p ; pk:genotype/rdfs:label ?name'),
      ['AB', 'w<sup>1</sup>'],
    );
    assert.deepEqual(
      kb.problems.map(({ kind, count }) => [kind, count]),
      [['missing-gene', 2]],
    );
  });

  it('make one annotation of what three layouts say alike', async () => {
    const row = { gene: 'ZDB-GENE-1', symbol: 'eda', e: ['Z:1', 'Z:2'] };
    const kb = await built({
      'a.txt': phenotypeTxt({ ...row, e: ['Z:9', 'Z:2'] }),
      'b.txt': phenotypeFishTxt(row),
      'c.txt': cleanDataTxt(row),
      'z.obo': ONTOLOGY,
    });
    assert.deepEqual(annotationsOf(kb), ['eda scale of fin, absent']);
    assert.equal(kb.manifest.counts.annotations, 1);
  });

  it("lend a table's names only to terms that no ontology defines", async () => {
    const kb = await built({
      'c.txt': cleanDataTxt({ gene: 'ZDB-GENE-1', symbol: 'eda', e: ['GO:1', 'Z:2'] }),
      'z.obo': ONTOLOGY,
    });
    assert.deepEqual(annotationsOf(kb), ['eda go:1 of fin, absent']);
  });
});
