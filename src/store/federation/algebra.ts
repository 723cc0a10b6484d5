import { DataFactory } from 'n3';
import { Algebra, Factory, Util, translate } from 'sparqlalgebrajs';
import { Parser } from 'sparqljs';
import { xsd } from '../../rdf/vocabulary.js';
import type { RdfjsPattern } from '../patterns/rdfjs-source.js';

// A federated query in the form that Comunica runs, put so that none of its known faults applies.

export type Plan = Algebra.Operation;

const { types, expressionTypes } = Algebra;
const factory = new Factory();
const TRUE = factory.createTermExpression(
  DataFactory.literal('true', DataFactory.namedNode(xsd.boolean)),
);

export function planOf(query: string, baseIRI: string): Plan {
  const translated = (quads: boolean): Plan =>
    translate(treeOf(query, baseIRI), { quads, blankToVariable: true, baseIRI });
  const plan = translated(true);
  // Comunica runs quads, but may lose their GRAPH when it writes them out for an endpoint.
  const withGraphs = callsIn(translated(false));
  callsIn(plan).forEach((call, at) => (call.input = withGraphs[at]!.input));

  // It carries a row's values into a condition only if that is an operator's.
  for (const filter of allOf<Algebra.Filter>(types.FILTER, plan)) {
    if (filter.expression.expressionType !== expressionTypes.OPERATOR)
      filter.expression = operation('&&', filter.expression, TRUE);
  }
  // It moves an OPTIONAL's condition outside unless that mentions a variable from inside.
  for (const optional of allOf<Algebra.LeftJoin>(types.LEFT_JOIN, plan)) {
    if (!optional.expression) continue;
    const mentions = Util.inScopeVariables(optional.input[1])
      .slice(0, 1)
      .map((variable) => operation('bound', factory.createTermExpression(variable)));
    const always = mentions.reduce(
      (truth, bound) => operation('||', truth, bound),
      TRUE as Algebra.Expression,
    );
    optional.expression = operation('&&', optional.expression, always);
  }
  return plan;
}

/** The parser leaves out the group of an EXISTS that has one member, and a lone SERVICE or FILTER then cannot be translated. */
function treeOf(query: string, baseIRI: string): Parameters<typeof translate>[0] {
  const tree = new Parser({ baseIRI }).parse(query);
  for (const node of nodesOf(tree)) {
    const { operator, args } = node as { operator?: string; args: unknown[] };
    if (operator === 'exists' || operator === 'notexists')
      args[0] = { type: 'group', patterns: [args[0]] };
  }
  return tree;
}

export function hasServiceInExists(plan: Plan): boolean {
  return allOf<Algebra.Expression>(types.EXPRESSION, plan).some(
    (node) => node.expressionType === expressionTypes.EXISTENCE && callsIn(node).length > 0,
  );
}

/** The patterns outside every SERVICE. Each step of a path counts as one. */
export function localPatternsOf(plan: Plan): RdfjsPattern[] {
  const others = new Set([
    ...callsIn(plan).flatMap((call) => nodesOf(call)),
    ...allOf<Algebra.Construct>(types.CONSTRUCT, plan).flatMap(({ template }) => template),
  ]);
  const local = <T extends Plan>(type: T['type'], root: object): T[] =>
    allOf<T>(type, root).filter((node) => !others.has(node));
  return [
    ...local<Algebra.Pattern>(types.PATTERN, plan).map(
      ({ subject, predicate, object, graph }): RdfjsPattern => [subject, predicate, object, graph],
    ),
    ...local<Algebra.Path>(types.PATH, plan).flatMap(({ predicate, graph }) =>
      local<Algebra.Link>(types.LINK, predicate).map(({ iri }): RdfjsPattern => [
        null,
        iri,
        null,
        graph,
      ]),
    ),
  ];
}

/** Whether there were any. The empty pattern that takes their place has one solution, as the standard asks. */
export function dropSilentCalls(plan: Plan, endpoint: string): boolean {
  const calls = callsIn(plan).filter(
    ({ silent, name }) => silent && new URL(name.value).href === endpoint,
  );
  for (const call of calls) {
    for (const key of Object.keys(call)) Reflect.deleteProperty(call, key);
    Object.assign(call, factory.createBgp([]));
  }
  return calls.length > 0;
}

function operation(operator: string, ...operands: Algebra.Expression[]): Algebra.Expression {
  return factory.createOperatorExpression(operator, operands);
}

function callsIn(root: object): Algebra.Service[] {
  return allOf(types.SERVICE, root);
}

function allOf<T extends Plan>(type: T['type'], root: object): T[] {
  return nodesOf(root).filter((node): node is T => 'type' in node && node.type === type);
}

/** Every object in a tree, each before its parts. */
function nodesOf(node: unknown, found: object[] = []): object[] {
  if (typeof node !== 'object' || node === null) return found;
  found.push(node);
  for (const part of Object.values(node)) nodesOf(part, found);
  return found;
}
