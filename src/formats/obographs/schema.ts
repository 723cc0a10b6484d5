import { z } from 'zod';

// The parts of OBO Graphs JSON that have a meaning. Loose objects keep other keys, to be reported.

const texts = z.array(z.string()).optional();

const propertyValue = z.looseObject({
  pred: z.string().optional(),
  // Scripts write these where the schema has text.
  val: z.union([z.string(), z.number(), z.boolean()]).transform(String).optional(),
  lbl: z.string().optional(),
  valType: z.string().optional(),
  synonymType: z.string().optional(),
  xrefs: texts,
  get meta() {
    return meta.optional();
  },
});

const meta = z.looseObject({
  get definition() {
    return propertyValue.optional();
  },
  comments: texts,
  subsets: texts,
  get synonyms() {
    return z.array(propertyValue).optional();
  },
  get xrefs() {
    return z.array(propertyValue).optional();
  },
  get basicPropertyValues() {
    return z.array(propertyValue).optional();
  },
  version: z.string().optional(),
  deprecated: z.boolean().optional(),
});

type Described<Shape extends z.ZodRawShape> = z.ZodOptional<
  z.ZodArray<z.ZodObject<Shape & { meta: z.ZodOptional<typeof meta> }, z.core.$loose>>
>;

const described = <Shape extends z.ZodRawShape>(shape: Shape): Described<Shape> =>
  z.array(z.looseObject({ ...shape, meta: meta.optional() })).optional();

const node = {
  id: z.string(),
  lbl: z.string().optional(),
  type: z.enum(['CLASS', 'PROPERTY', 'INDIVIDUAL']).optional(),
  propertyType: z.enum(['OBJECT', 'ANNOTATION', 'DATA']).optional(),
};

const edge = { sub: z.string(), pred: z.string(), obj: z.string() };

const graph = z.looseObject({
  id: z.string().optional(),
  lbl: z.string().optional(),
  meta: meta.optional(),
  nodes: described(node),
  edges: described(edge),
  logicalDefinitionAxioms: described({
    definedClassId: z.string(),
    genusIds: texts,
    // The reference converter writes null for an operand that it cannot express.
    restrictions: z
      .array(
        z.object({ propertyId: z.string().optional(), fillerId: z.string().optional() }).nullable(),
      )
      .optional(),
  }),
  equivalentNodesSets: described({ representativeNodeId: z.string().optional(), nodeIds: texts }),
  domainRangeAxioms: described({
    predicateId: z.string(),
    domainClassIds: texts,
    rangeClassIds: texts,
    allValuesFromEdges: z.array(z.object(edge)).optional(),
  }),
  propertyChainAxioms: described({ predicateId: z.string(), chainPredicateIds: texts }),
});

export const graphDocument = z.object({ graphs: z.array(graph) });

export type OboGraph = z.infer<typeof graph>;
export type Meta = z.infer<typeof meta>;
export type PropertyValue = z.infer<typeof propertyValue>;

/** The keys that the reader acts on, at the levels where a file might have others. */
export const KNOWN_KEYS = {
  graph: Object.keys(graph.shape),
  node: [...Object.keys(node), 'meta'],
  meta: Object.keys(meta.shape),
};
