// Rows of ZFIN's download files, column for column as ZFIN lists them. A term is an id, or
// `[subterm, superterm]`. Each thing's name is its id in lower case, unless one is given.

const named = (id, name) => (id ? [id, name ?? id.toLowerCase()] : ['', '']);
const partsOf = (term) => (Array.isArray(term) ? term : [undefined, term]);

function superThenSub(term) {
  const [subterm, superterm] = partsOf(term);
  return [...named(superterm), ...named(subterm)];
}

function postComposed(term, relation = 'BFO:0000050') {
  const [subterm, superterm] = partsOf(term);
  return [...named(subterm), ...named(subterm && relation), ...named(superterm)];
}

const USUAL = {
  genotype: 'ZDB-GENO-1',
  start: 'ZDB-STAGE-1',
  end: 'ZDB-STAGE-2',
  e: 'Z:1',
  q: 'Q:1',
  tag: 'abnormal',
  pub: 'ZDB-PUB-1',
  environment: 'ZDB-EXP-1',
  figure: 'ZDB-FIG-1',
};

const layout =
  (cells) =>
  (...rows) =>
    rows
      .map(
        (row) =>
          `${cells({ ...USUAL, ...row })
            .flat()
            .join('\t')}\n`,
      )
      .join('');

export const phenotypeTxt = layout((row) => [
  named(row.genotype, row.name),
  named(row.start),
  named(row.end),
  superThenSub(row.e),
  named(row.q),
  row.tag,
  superThenSub(row.re),
  row.pub,
  row.environment,
]);

export const phenotypeFishTxt = layout((row) => [
  named(row.genotype, row.name),
  named(row.start),
  named(row.end),
  postComposed(row.e, row.relation),
  named(row.q),
  row.tag,
  postComposed(row.re),
  row.pub,
  row.environment,
]);

export const cleanDataTxt = layout((row) => [
  '100001',
  named(row.gene, row.symbol).reverse(),
  postComposed(row.e, row.relation),
  named(row.q),
  row.tag,
  postComposed(row.re),
  named(row.genotype, row.name),
  row.start,
  row.end,
  row.environment,
  row.pub,
  row.figure,
]);

export const featuresTxt = layout((row) => [
  named(row.genotype, row.name),
  'b1[2,1,1]',
  ['ZDB-ALT-1', 'b1', 'b1', 'POINT_MUTATION', 'Point Mutation'],
  named(row.gene, row.symbol).reverse(),
  'homozygous',
  ['', ''],
]);
