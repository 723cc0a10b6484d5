import { literal, type Term } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import {
  call,
  groupOf,
  isVariable,
  selectOf,
  withSelects,
  type Column,
  type Expression,
  type Pattern,
  type Query,
  type Select,
  type Variable,
} from '../sparql/algebra.js';

/** What gives values of one kind, whatever it is given. */
const UNIFORM = ['COUNT', 'STR', 'STRLEN', 'LCASE', 'UCASE', 'GROUP_CONCAT', 'BOUND', 'RAND'];

/**
 * Oxigraph compares two literals by value if it can, and otherwise by text. That is no order
 * (9 < 10 < "5 mm" < 9), and its sort then gives a wrong one or crashes. So rows are sorted by the
 * kind of each value first. The keys are worked out in a subquery, once for each row.
 */
export function withTotalOrder(
  { solutions, fresh }: Query,
  givesText: (predicate: Term) => boolean,
): Select {
  function sorted(select: Select): Select {
    const { columns, orderBy, isDistinct, limit, offset } = select;
    if (orderBy.length === 0) return select;
    const added: Column[] = [];
    const binds: Pattern[] = [];
    const keys = orderBy.flatMap(({ expression, isDescending }) => {
      const isShown = columns.some(({ variable }) => variable === expression);
      const value = isShown ? (expression as Variable) : fresh();
      if (!isShown) added.push({ variable: value, expression });
      if (isUniform(expression, select, givesText)) return { expression: value, isDescending };
      return [kindOf(value), keyOf(value)].map((key) => {
        const variable = fresh();
        binds.push({ kind: 'bind', variable, expression: key });
        return { expression: variable, isDescending };
      });
    });
    const unsorted = { ...select, orderBy: [], limit: undefined, offset: undefined };
    const rows = groupOf({ ...unsorted, columns: [...columns, ...added] }, ...binds);
    const shown = columns.map(({ variable }) => variable);
    return { ...selectOf(shown, rows, isDistinct), orderBy: keys, limit, offset };
  }
  return withSelects(solutions, sorted);
}

function isUniform(
  key: Expression,
  { columns, where }: Select,
  givesText: (predicate: Term) => boolean,
): boolean {
  const source = columns.find(({ variable }) => variable === key)?.expression ?? key;
  if (typeof source !== 'string') return UNIFORM.includes(source.operator);
  // A subject is never a literal.
  return where.parts.some(
    (part) =>
      part.kind === 'triple' &&
      typeof part.predicate === 'string' &&
      (part.subject === source ||
        (part.object === source && !isVariable(part.predicate) && givesText(part.predicate))),
  );
}

const isText = (value: Expression): Expression =>
  call('||', call('!=', call('LANG', value), literal('')), hasType(value, xsd.string));

const hasType = (value: Expression, datatype: string): Expression =>
  call('=', call('DATATYPE', value), datatype);

/** Unbound for all but literals, which puts those last. NaN is the number that is unequal to itself. */
function kindOf(value: Expression): Expression {
  const ofNumber = call('IF', call('=', value, value), literal('0'), literal('1'));
  const ofOther = call('IF', isText(value), literal('2'), call('STR', call('DATATYPE', value)));
  return call('IF', call('ISNUMERIC', value), ofNumber, ofOther);
}

/** A time with no zone is taken as UTC. Dates and durations, which only partly compare, go by their text. */
function keyOf(value: Expression): Expression {
  const zone = call('IF', call('=', call('TZ', value), literal('')), literal('Z'), literal(''));
  const instant = call(`<${xsd.dateTime}>`, call('CONCAT', call('STR', value), zone));
  const isPlain = call(
    '||',
    call('!', call('ISLITERAL', value)),
    call('ISNUMERIC', value),
    isText(value),
  );
  return call(
    'IF',
    isPlain,
    value,
    call('IF', hasType(value, xsd.dateTime), instant, call('STR', value)),
  );
}
