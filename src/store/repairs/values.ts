import { integer, literal } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import {
  call,
  groupOf,
  isGrouped,
  operationsOf,
  rewritten,
  type Expression,
  type Operation,
  type Pattern,
  type Select,
} from '../sparql/algebra.js';

const ARITHMETIC = /^[-+*/]$/;
const DECIMAL = `<${xsd.decimal}>`;
const NOTHING = 'urn:phenokb:nothing';

/** Mends the values that Oxigraph works out otherwise than the standard says. */
export function withRightValues(select: Select): Select {
  return rewritten(select, {
    pattern(pattern, inner): Pattern {
      const done = inner(pattern);
      return done.kind === 'select' && isGrouped(done) ? withoutAliases(done) : done;
    },
    expression: function mend(node, inner): Expression {
      if (typeof node === 'string') return node;
      // It joins only strings.
      if (node.operator === 'GROUP_CONCAT')
        return inner({ ...node, args: [call('STR', ...node.args)] });
      if (!isArithmetic(node)) return inner(node);
      const whole = (part: Expression): Expression =>
        isArithmetic(part) ? { ...part, args: part.args.map(whole) } : mend(part, inner);
      return withAnyDecimals(whole(node));
    },
  });
}

/** Aggregates over nothing give one row, but none if Oxigraph sees in advance that there is nothing. */
export function withOneGroup(select: Select): Select {
  const never: Pattern = { kind: 'triple', subject: NOTHING, predicate: NOTHING, object: NOTHING };
  return rewritten(select, {
    pattern(pattern, inner): Pattern {
      const done = inner(pattern);
      if (done.kind !== 'select' || done.groupBy.length > 0 || !isGrouped(done)) return done;
      return { ...done, where: groupOf({ kind: 'union', branches: [done.where, groupOf(never)] }) };
    },
  });
}

/** Beside an aggregate, Oxigraph lets no column use an earlier one. */
function withoutAliases(select: Select): Select {
  const aliases = new Map<Expression, Expression>();
  const spelt = (node: Expression): Expression =>
    typeof node === 'string' || node.aggregate
      ? (aliases.get(node) ?? node)
      : { ...node, args: node.args.map(spelt) };
  const columns = select.columns.map(({ variable, expression }) => {
    if (expression !== undefined) aliases.set(variable, spelt(expression));
    return { variable, expression: aliases.get(variable) };
  });
  return { ...select, columns };
}

function isArithmetic(node: Expression): node is Operation {
  return typeof node !== 'string' && ARITHMETIC.test(node.operator);
}

/**
 * A product or a quotient of decimals fails if it has a zero in it, or needs more than 18 places.
 * It is then worked out in doubles. The cast fails for a division by zero, and for a number so
 * large that a double would lose whole units of it.
 */
function withAnyDecimals(exact: Expression): Expression {
  const operators = operationsOf(exact).map(({ operator }) => operator);
  // Each fallback inside another doubles the text.
  if (!operators.some((sign) => sign === '*' || sign === '/') || operators.length > 2000)
    return exact;
  const asDouble = (node: Expression): Expression => call('*', node, literal('1', xsd.double));
  const inDoubles = (node: Expression): Expression => {
    if (!isArithmetic(node)) return asDouble(node);
    const result = { ...node, args: node.args.map(inDoubles) };
    return node.operator === '/' ? asDouble(call(DECIMAL, result)) : result;
  };
  const scale = integer(1_000_000);
  return call(
    'COALESCE',
    exact,
    call('/', call(DECIMAL, call('*', inDoubles(exact), scale)), scale),
  );
}
