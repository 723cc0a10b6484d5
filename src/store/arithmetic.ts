import { insertion, spanOf, type Edit, type Syntax } from './query-edits.js';

export interface Operation extends Syntax {
  readonly operator?: string;
  readonly args: readonly Syntax[];
}

export function isArithmetic(node: Syntax | undefined): node is Operation {
  return (
    node?.subType === 'operation' && ['+', '-', '*', '/'].includes((node as Operation).operator!)
  );
}

/**
 * Oxigraph 0.5 groups arithmetic from the right, so that 10 - 2 - 3 is 11 and 6 / 3 * 100 is 0.02.
 * Brackets round the left operand give the standard's answer.
 */
export function bracketLeft(query: string, { args: [left] }: Operation): Edit[] {
  if (!isArithmetic(left)) return [];
  const { start, end } = spanOf(left)!;
  let first: Syntax = left;
  while (isArithmetic(first)) first = first.args[0]!;
  // In 10 -3 * 4 the number takes in the sign that is really the operator before it.
  const sign = /[+-]/.exec(query[start]!)?.[0];
  const isOperator = sign && first.subType === 'literal' && !first.value!.startsWith(sign);
  return [insertion(isOperator ? start + 1 : start, '('), insertion(end, ')')];
}
