// ZFIN's two files, read by the column lists in the data's README.
import { textOf } from './oracle.js';

export const rowsOf = (path) =>
  textOf(path)
    .split(/\r?\n/)
    .filter((line) => line.trim())
    .map((line) => line.split('\t').map((cell) => cell.trim()));

/** `observations` have a genotype for their subject, and `geneStatements` each of its genes. */
export function readZfin(ontologies) {
  const genesOf = new Map();
  for (const { 0: genotype, 9: gene } of rowsOf('zfin/genotype_features.txt')) {
    if (gene) genesOf.set(genotype, new Set(genesOf.get(genotype)).add(`ZFIN:${gene}`));
  }
  const term = (superterm, subterm) => {
    if (!superterm) return undefined;
    const whole = ontologies.current(superterm);
    return subterm ? ontologies.compose(ontologies.current(subterm), [['part_of', whole]]) : whole;
  };
  const observations = rowsOf('zfin/phenotype.txt.gz')
    .filter((row) => row[12] !== 'normal')
    .map((row) => ({
      subject: `ZFIN:${row[0]}`,
      genotype: `ZFIN:${row[0]}`,
      genes: [...(genesOf.get(row[0]) ?? [])].sort(),
      start: `ZFIN:${row[2]}`,
      end: `ZFIN:${row[4]}`,
      entity: term(row[6], row[8]),
      quality: ontologies.current(row[10]),
      related: term(row[13], row[15]),
      pub: `ZFIN:${row[17]}`,
      environment: `ZFIN:${row[18]}`,
    }));
  const geneStatements = observations.flatMap((observation) =>
    observation.genes.map((subject) => ({ ...observation, subject })),
  );
  return { observations, geneStatements };
}
