import { z } from 'zod';
import { ROLES } from './entry.js';

const name = z.string().regex(/^[a-z][a-z_]*$/);

export const parameter = z.strictObject({
  /**
   * `term` is the term itself. `filter` is a term too, but an obsolete one gives way to its
   * replacement. `reference` and `spellings` take any id, known or not. `profile` takes what a
   * profile is made of, known or not. `count` is a whole number.
   */
  type: z.enum([
    'term',
    'filter',
    'publication',
    'gene',
    'annotation',
    'ontology',
    'subset',
    'relation',
    'reference',
    'spellings',
    'language',
    'taxon',
    'genotype',
    'phenotype',
    'disease',
    'article',
    'iri',
    'json',
    'profile',
    'text',
    'boolean',
    'count',
    'choice',
  ]),
  summary: z.string(),
  required: z.boolean().optional(),
  /** What it stands for in an annotation, which tells things of one name apart. */
  role: z.enum(ROLES).optional(),
  /** Other names that it is accepted under. */
  also: z.array(name).optional(),
  /** Whether it takes several values, repeated or separated by commas or blanks. */
  list: z.boolean().optional(),
  /** Whether `spellings` must be of a known term. */
  known: z.boolean().optional(),
  /** A condition under which a quality is replaced by its attribute. */
  attribute_if: z.string().optional(),
  default: z.union([z.string(), z.number(), z.boolean()]).transform(String).optional(),
  /** The values of a choice, or words that are accepted in place of an id. */
  words: z.array(z.string()).optional(),
});

/** The YAML in the comment that a query's file opens with. */
export const header = z.strictObject({
  summary: z.string(),
  /** Without a route, a query is only a part of others. */
  route: z
    .string()
    .regex(/^(\/([\w.-]+|\{[a-z_]+\}))+$/)
    .optional(),
  /** One that comes from an included file may be given in part, to change that part. */
  parameters: z.record(name, parameter.partial()).default({}),
  /** The query whose frame it shares, if it has none of its own. */
  frame: z.string().optional(),
  /** Whether the frame's first list takes `limit` and `offset`. */
  paged: z.boolean().default(false),
  /** The `limit` where none is given, for a list that is costly and of which only the start matters. */
  page_size: z.int().positive().optional(),
  /** A query that lists the values of `key`, so that a long answer can be made a slice at a time. */
  outline: z.strictObject({ query: z.string(), key: name }).optional(),
  /** For CSV and TSV: the lists whose members are the rows, and parameters that they fix. */
  table: z
    .strictObject({ rows: z.array(name).optional(), with: z.record(name, z.string()).default({}) })
    .prefault({}),
  /** The set of representations that it has in place of the usual one. */
  formats: name.optional(),
  /** What makes its answer, where that is a file and has no frame. */
  file: name.optional(),
  /** Whether parameters may also come in the body of a POST, as long lists must. */
  post: z.boolean().default(false),
  /** The index that makes the answer, where the query's own rows are not it. */
  index: name.optional(),
  /** A condition without which the query's own rows are the answer after all. */
  index_if: z.string().optional(),
  /** Slots that an index of the same name fills before it runs. Each is also a condition: that it has values. */
  computed: z.array(name).default([]),
  /** The index that adds to its rows, and to those of any query that includes it. */
  completed_by: name.optional(),
});

/** A user's own queries have no code behind them, and may say less of themselves. */
export const ownHeader = header
  .pick({ route: true, paged: true, page_size: true, table: true, post: true })
  .extend({
    summary: z.string().default(''),
    parameters: z
      .record(name, parameter.extend({ summary: z.string().default('') }))
      .refine(
        (all) => !['media', ...Object.keys({ ...PAGING, ...LANGUAGE })].some((key) => key in all),
        'cannot be named media, limit, offset or lang',
      )
      .default({}),
  })
  .transform((stated) => ({ ...stated, computed: [] }));

export type Header = z.infer<typeof header>;
export type Parameter = z.infer<typeof parameter>;

export const PAGING: Record<string, Parameter> = {
  limit: { type: 'count', summary: 'The most members of the list to return.' },
  offset: { type: 'count', summary: 'How many members of the list to skip.' },
};

export const LANGUAGE: Record<string, Parameter> = {
  lang: {
    type: 'language',
    summary: 'The language of names and definitions, where they come in several.',
  },
};
