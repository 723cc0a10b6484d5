import { integer, literal } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import {
  call,
  groupOf,
  isGrouped,
  operationsOf,
  rewritten,
  withSelects,
  type Expression,
  type Operation,
  type Pattern,
  type Select,
} from '../sparql/algebra.js';
import { MOST_ITEMS, fits } from '../sparql/capacity.js';

const ARITHMETIC = /^[-+*/]$/;
const DECIMAL = `<${xsd.decimal}>`;
const NOTHING = 'urn:phenokb:nothing';

/** For each function whose last argument may be left out: its place, and a value that changes nothing. */
const LAST_ARGUMENTS = new Map<string, readonly [number, Expression]>([
  ['REGEX', [2, literal('')]],
  ['REPLACE', [3, literal('')]],
  ['SUBSTR', [2, integer(2 ** 31 - 1)]],
]);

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
      if (!isArithmetic(node)) return inner(withLastArgument(node));
      const whole = (part: Expression): Expression =>
        isArithmetic(part) ? { ...part, args: part.args.map(whole) } : mend(part, inner);
      return withAnyDecimals(whole(node));
    },
  });
}

/** Aggregates over nothing give one row, but none if Oxigraph sees in advance that there is nothing. */
export function withOneGroup(select: Select): Select {
  const never: Pattern = { kind: 'triple', subject: NOTHING, predicate: NOTHING, object: NOTHING };
  return withSelects(select, (each) =>
    each.groupBy.length > 0 || !isGrouped(each)
      ? each
      : { ...each, where: groupOf({ kind: 'union', branches: [each.where, groupOf(never)] }) },
  );
}

/** IN is defined as a chain of ||, and NOT IN of &&. COALESCE keeps Oxigraph from joining the parts again. */
export function withShortLists(select: Select): Select {
  return rewritten(select, {
    expression(node, inner): Expression {
      const done = inner(node);
      if (typeof done === 'string' || !/^(?:NOT )?IN$/.test(done.operator)) return done;
      const [left, ...items] = done.args;
      if (items.length <= MOST_ITEMS) return done;
      const parts: Expression[] = [];
      for (let at = 0; at < items.length; at += MOST_ITEMS)
        parts.push(
          call('COALESCE', call(done.operator, left!, ...items.slice(at, at + MOST_ITEMS))),
        );
      return call(done.operator === 'IN' ? '||' : '&&', ...parts);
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

/** Oxigraph parses a call again on finding that it is the short form, which doubles the time with each one inside. */
function withLastArgument(node: Operation): Operation {
  const [place, value] = LAST_ARGUMENTS.get(node.operator) ?? [];
  if (node.args.length !== place) return node;
  const inside = node.args.flatMap(operationsOf);
  const mayNest = inside.some(({ operator, group }) => group ?? LAST_ARGUMENTS.has(operator));
  return mayNest ? { ...node, args: [...node.args, value!] } : node;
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
  const either = call(
    'COALESCE',
    exact,
    call('/', call(DECIMAL, call('*', inDoubles(exact), scale)), scale),
  );
  return fits(either, 0.1) ? either : exact;
}
