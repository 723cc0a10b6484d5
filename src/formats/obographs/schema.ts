import { z } from 'zod';

// The parts of OBO Graphs JSON that have a meaning. Loose objects keep other keys, to be reported.

const id = z.string().trim();
const ids = z.array(id).optional();
const texts = z.array(z.string()).optional();

const propertyValue = z.looseObject({
  pred: id.optional(),
  // Scripts write these where the schema has text.
  val: z.union([z.string(), z.number(), z.boolean()]).transform(String).optional(),
  lbl: z.string().optional(),
  valType: id.optional(),
  synonymType: id.optional(),
  xrefs: ids,
  get meta() {
    return meta.optional();
  },
});

const hasPred = ({ pred }: { pred?: string }): boolean => Boolean(pred);

const meta = z.looseObject({
  get definition() {
    return propertyValue.optional();
  },
  comments: texts,
  subsets: ids,
  get synonyms() {
    return z.array(propertyValue).optional();
  },
  get xrefs() {
    return z.array(propertyValue).optional();
  },
  get basicPropertyValues() {
    return z.array(propertyValue.refine(hasPred, 'the property value has no "pred"')).optional();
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
  id,
  lbl: z.string().optional(),
  type: z.enum(['CLASS', 'PROPERTY', 'INDIVIDUAL']).optional(),
  propertyType: z.enum(['OBJECT', 'ANNOTATION', 'DATA']).optional(),
};

const edge = { sub: id, pred: id, obj: id };

const graph = z.looseObject({
  id: id.optional(),
  lbl: z.string().optional(),
  meta: meta.optional(),
  nodes: described(node),
  edges: described(edge),
  logicalDefinitionAxioms: described({
    definedClassId: id,
    genusIds: ids,
    // The reference converter writes null for an operand that it cannot express.
    restrictions: z
      .array(z.object({ propertyId: id.optional(), fillerId: id.optional() }).nullable())
      .optional(),
  }),
  equivalentNodesSets: described({ representativeNodeId: id.optional(), nodeIds: ids }),
  domainRangeAxioms: described({
    predicateId: id,
    domainClassIds: ids,
    rangeClassIds: ids,
    allValuesFromEdges: z.array(z.object(edge)).optional(),
  }),
  propertyChainAxioms: described({ predicateId: id, chainPredicateIds: ids }),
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
