/** The columns of a post-composed term. Each id's name is in the column after it. */
export interface TermColumns {
  readonly subterm: number;
  /** Without one, the subterm is part of the superterm. */
  readonly relation?: number;
  readonly superterm: number;
}

export interface PhenotypeColumns {
  readonly entity: TermColumns;
  readonly quality: number;
  readonly tag: number;
  readonly relatedEntity: TermColumns;
  readonly startStage: number;
  readonly endStage: number;
  readonly hasStageNames: boolean;
  readonly publication: number;
  readonly environment: number;
  readonly figure?: number;
}

/** One of ZFIN's download files. They have no header row, so columns are known by number, from 0. */
export interface Layout {
  readonly name: string;
  /** A column whose id is there in every row of this layout, and in no row of another. */
  readonly sign: readonly [column: number, prefix: string];
  /** A genotype, or in today's files a fish. Its name is in the next column. */
  readonly genotype: number;
  /** A gene's symbol is in the column before it. */
  readonly gene?: number;
  readonly phenotype?: PhenotypeColumns;
}

const postComposed = (first: number): TermColumns => ({
  subterm: first,
  relation: first + 2,
  superterm: first + 4,
});

export const LAYOUTS: readonly Layout[] = [
  { name: 'genotype_features.txt', sign: [3, 'ZDB-ALT-'], genotype: 0, gene: 9 },
  {
    name: 'phenotype.txt',
    sign: [17, 'ZDB-PUB-'],
    genotype: 0,
    phenotype: {
      startStage: 2,
      endStage: 4,
      hasStageNames: true,
      entity: { superterm: 6, subterm: 8 },
      quality: 10,
      tag: 12,
      relatedEntity: { superterm: 13, subterm: 15 },
      publication: 17,
      environment: 18,
    },
  },
  {
    name: 'phenotype_fish.txt',
    sign: [21, 'ZDB-PUB-'],
    genotype: 0,
    phenotype: {
      startStage: 2,
      endStage: 4,
      hasStageNames: true,
      entity: postComposed(6),
      quality: 12,
      tag: 14,
      relatedEntity: postComposed(15),
      publication: 21,
      environment: 22,
    },
  },
  {
    name: 'phenoGeneCleanData_fish.txt',
    sign: [23, 'ZDB-PUB-'],
    gene: 2,
    genotype: 18,
    phenotype: {
      entity: postComposed(3),
      quality: 9,
      tag: 11,
      relatedEntity: postComposed(12),
      startStage: 20,
      endStage: 21,
      hasStageNames: false,
      environment: 22,
      publication: 23,
      figure: 24,
    },
  },
];

export function fits(
  { sign: [column, prefix], genotype }: Layout,
  cells: readonly string[],
): boolean {
  return Boolean(
    cells[column]?.startsWith(prefix) && /^ZDB-(GENO|FISH)-\S+$/.test(cells[genotype] ?? ''),
  );
}
