import { isIri, isLiteral, type Term } from '../../rdf/term.js';
import { ANY_PREDICATE } from '../../snapshot/statistics.js';
import {
  isVariable,
  type Expression,
  type Path,
  type Triple,
  type Values,
  type Variable,
} from '../sparql/algebra.js';
import { MOST_NAMED, type Statistics } from './statistics.js';

/** About how many microseconds Oxigraph takes for each of these. Only their ratios matter. */
export const COST = {
  lookup: 1.3,
  /** It finds triples by walking the shortest of the lists of their subject, predicate and object. */
  walk: 0.1,
  row: 0.6,
  hash: 0.8,
  test: 0.5,
};

const MOST_SAMPLES = 30;

/** What is known of the values of a variable. */
export interface Spread {
  readonly distinct: number;
  readonly degrees: readonly [asSubject: number, asObject: number];
  /** Some of them, where the query lists them or names them. */
  readonly samples?: () => readonly Term[];
}

export type Spreads = ReadonlyMap<Variable, Spread>;

/** What a pattern gives and costs, for each row that it is run for. */
export interface Estimate {
  readonly rows: number;
  readonly cost: number;
  readonly spreads: Spreads;
}

export const UNKNOWN: Spread = { distinct: Infinity, degrees: [10, 10] };

export function spreadOf(terms: readonly Term[]): Spread {
  const step = Math.ceil(terms.length / MOST_SAMPLES);
  const samples = (): Term[] => terms.filter((_, at) => at % step === 0);
  return { ...UNKNOWN, distinct: Math.max(new Set(terms).size, 1), samples };
}

export function estimateValues({ variables, rows }: Values): Estimate {
  const spreads = variables.map(
    (variable, at) => [variable, spreadOf(rows.flatMap((row) => row[at] ?? []))] as const,
  );
  return { rows: rows.length, cost: rows.length * COST.row, spreads: new Map(spreads) };
}

export function estimateTriple(triple: Triple, known: Spreads, statistics: Statistics): Estimate {
  const { predicate } = triple;
  if (typeof predicate !== 'string') return estimatePath(triple, predicate, known, statistics);
  if (!isVariable(predicate)) return estimateLink(triple, predicate, known, statistics);
  const samples = known.get(predicate)?.samples?.().filter(isIri);
  if (samples?.length) {
    const all = samples.map((sample) => estimateLink(triple, sample, known, statistics));
    return scaled(sumOf(all), 1 / all.length, 1 / all.length);
  }
  const any = estimateLink(triple, ANY_PREDICATE, known, statistics);
  if (known.has(predicate)) return scaled(any, 0.02, any.rows > 1000 ? 0.02 : 1);
  return { ...any, spreads: new Map([...any.spreads, [predicate, { ...UNKNOWN, distinct: 50 }]]) };
}

/** The solutions of all of these, as in a UNION. */
export function sumOf(estimates: readonly Estimate[]): Estimate {
  const total = (size: (estimate: Estimate) => number): number =>
    estimates.reduce((sum, estimate) => sum + size(estimate), 0);
  const spreads = new Map<Variable, Spread>();
  for (const [variable, { degrees }] of estimates[0]!.spreads)
    if (estimates.every((estimate) => estimate.spreads.has(variable)))
      spreads.set(variable, {
        degrees,
        distinct: total((each) => each.spreads.get(variable)!.distinct),
      });
  return { rows: total(({ rows }) => rows), cost: total(({ cost }) => cost), spreads };
}

/** The share of rows that pass a filter. */
export function shareOf(condition: Expression, known: Spreads): number {
  if (typeof condition === 'string') return 0.5;
  const { operator, args } = condition;
  if (operator === '!') return Math.max(1 - shareOf(args[0]!, known), 0.5);
  if (/^(?:!=|NOT IN|BOUND|IS\w+|LANGMATCHES)$/.test(operator)) return 0.9;
  if (/^(?:REGEX|CONTAINS|STRSTARTS|STRENDS)$/.test(operator)) return 0.05;
  if (!/^(?:=|IN|SAMETERM)$/.test(operator)) return 0.4;
  const sizes = args.filter(isVariable).map((variable) => known.get(variable)?.distinct ?? 10);
  return Math.min((args.length - 1) / (sizes.length > 0 ? Math.max(...sizes) : 10), 1);
}

/** It takes the smaller of two sets of values to lie within the larger. */
function estimateLink(
  { subject, object, graph }: Triple,
  predicate: Term,
  known: Spreads,
  statistics: Statistics,
): Estimate {
  const { triples, ends } = statistics.of(predicate, isVariable(object) ? undefined : object);
  const nodes = [subject, object];
  let [rows, walk] = [triples, triples];
  nodes.forEach((node, at) => {
    if (isVariable(node)) return;
    rows *= statistics.with(ends[at]!, node) / triples;
    walk = Math.min(walk, statistics.with(statistics.of(ANY_PREDICATE).ends[at]!, node));
  });
  const size = rows;
  const spreads = new Map<Variable, Spread>();
  nodes.forEach((node, at) => {
    if (!isVariable(node)) return;
    const [end, given] = [ends[at]!, known.get(node)];
    const distinct = Math.min(end.distinct, size);
    if (!given) return void spreads.set(node, { distinct, degrees: end.degrees });
    const counts =
      size === triples ? given.samples?.().map((term) => statistics.with(end, term)) : [];
    const mean = counts?.length ? counts.reduce((a, b) => a + b) / counts.length : 0;
    rows *= mean ? mean / triples : 1 / Math.max(given.distinct, distinct, 1);
    walk = Math.min(walk, Math.max(given.degrees[at]!, mean));
    spreads.set(node, { ...given, distinct: Math.min(given.distinct, distinct) });
  });
  // Nobody writes a test that every row passes.
  if (nodes.every((node) => !isVariable(node) || known.has(node))) rows = Math.min(rows, 0.5);
  const values = isLiteral(object) ? [object] : (known.get(object)?.samples?.() ?? []);
  const isNaming = values.length <= MOST_NAMED && rows <= MOST_NAMED && values.some(isLiteral);
  if (isNaming && predicate !== ANY_PREDICATE && isVariable(subject) && !known.has(subject)) {
    const samples = (): Term[] =>
      values.filter(isLiteral).flatMap((value) => statistics.named(predicate, value));
    spreads.set(subject, { ...spreads.get(subject)!, samples });
  }
  if (isVariable(graph) && !known.has(graph))
    spreads.set(graph, { ...UNKNOWN, distinct: statistics.graphCount });
  else if (graph !== undefined) {
    const room = isVariable(graph) ? triples / statistics.graphCount : statistics.inGraph(graph);
    [rows, walk] = [Math.min(rows, room), Math.min(walk, isVariable(graph) ? walk : room)];
  }
  return { rows, cost: COST.lookup + walk * COST.walk + rows * COST.row, spreads };
}

/** A closure is taken to reach a few times as far as one link, and to try every link from what it reaches. */
function estimatePath(
  triple: Triple,
  path: Path,
  known: Spreads,
  statistics: Statistics,
): Estimate {
  const linksOf = (part: Term | Path, link: Triple): Estimate[] => {
    if (typeof part === 'string') return [estimateLink(link, part, known, statistics)];
    if (part.operator === '!') return [estimateLink(link, ANY_PREDICATE, known, statistics)];
    const turned = { ...link, subject: link.object, object: link.subject };
    return part.items.flatMap((item) => linksOf(item, part.operator === '^' ? turned : link));
  };
  const one = sumOf(linksOf(path, triple));
  if (path.operator === '!') return one;
  const isFree = (node: Term): boolean => isVariable(node) && !known.has(node);
  const ends = [triple.subject, triple.object].filter(isFree).length;
  // With both ends given it searches from the subject, and with neither it starts from every node.
  const searched = ends === 0 ? sumOf(linksOf(path, { ...triple, object: '?' })) : one;
  const itself = path.operator === '+' ? 0 : [0, 1, statistics.of(ANY_PREDICATE).triples][ends]!;
  return {
    spreads: one.spreads,
    rows: one.rows * 2 + itself,
    cost: (searched.cost + itself) * (path.operator === '?' ? 2 : 15),
  };
}

function scaled({ rows, cost, spreads }: Estimate, ofRows: number, ofCost: number): Estimate {
  return { rows: rows * ofRows, cost: cost * ofCost, spreads };
}
