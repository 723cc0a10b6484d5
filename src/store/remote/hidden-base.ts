import { QueryError } from '../../platform/query-error.js';
import { integer, isIri, isLiteral, literal, parseLiteral } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import {
  call,
  contentsOf,
  groupOf,
  isVariable,
  rewritten,
  type Expression,
  type Operation,
  type Select,
} from '../sparql/algebra.js';
import { LIKELY_MINTED, type Bases } from './bases.js';

// The base that an engine holds minted IRIs under must not show in what a query makes of their text.

const MAY_GIVE_IRI = /^(?:[IU]RI|IF|COALESCE|DATATYPE|SAMPLE|MIN|MAX)$/;

/** The standard gives these no IRI, and Virtuoso takes one for its text. */
const TAKES_TEXT =
  /^(?:STR(?:LEN|STARTS|ENDS|BEFORE|AFTER|LANG)|SUBSTR|[UL]CASE|CONTAINS|ENCODE_FOR_URI|(?:GROUP_)?CONCAT|REGEX|REPLACE|MD5|SHA\d+)$/;

const MOST_OPERATIONS = 2000;

const textOf = (value: Expression): Expression => call('STR', value);

function mayBeIri(value: Expression): boolean {
  return typeof value === 'string' ? !isLiteral(value) : MAY_GIVE_IRI.test(value.operator);
}

/** A value's text, as the server's clients know it. */
function shownText(value: Expression, { base, heldBase }: Bases): Expression {
  if (typeof value === 'string' && !isVariable(value) && isIri(value)) return literal(value);
  const [text, start] = [textOf(value), literal(heldBase)];
  const moved = call('CONCAT', literal(base), call('STRAFTER', text, start));
  return call('IF', call('STRSTARTS', text, start), moved, text);
}

/** Virtuoso leaves a relative reference as it is. */
function resolved(text: Expression, against: string): Expression {
  if (typeof text === 'string' && isLiteral(text)) {
    const reference = parseLiteral(text).text;
    const isRelative = !URL.canParse(reference) && URL.canParse(reference, against);
    return isRelative ? literal(new URL(reference, against).href) : text;
  }
  const isPath = call('REGEX', text, literal('^[A-Za-z0-9_-]+([/#]|$)'));
  return call('IF', isPath, call('CONCAT', literal(against.replace(/[^/]*$/, '')), text), text);
}

/** The rewriting names an operand several times, so its size is a power of the depth. */
function bounded(expression: Expression): Expression {
  if (contentsOf(groupOf({ kind: 'filter', expression })).operations.length <= MOST_OPERATIONS)
    return expression;
  throw new QueryError(
    'refused',
    'An expression turns IRIs into text and back too many times for the SPARQL engine. Split it with BIND.',
  );
}

function heldIri(text: Expression, { base, heldBase }: Bases): Expression {
  const start = literal(base);
  const path = call('STRAFTER', text, start);
  const isMinted = call(
    '&&',
    call('STRSTARTS', text, start),
    call('REGEX', path, literal(LIKELY_MINTED)),
  );
  return call('IRI', call('IF', isMinted, call('CONCAT', literal(heldBase), path), text));
}

/** For IRIs that are made text, or made from text. */
export function withBaseHidden(select: Select, queryBase: string, bases: Bases): Select {
  return rewritten(select, {
    expression(node, inner) {
      const done = inner(node);
      if (typeof done === 'string') return done;
      const { operator, args } = done;
      const [value = literal('')] = args;
      if (/^[IU]RI$/.test(operator)) {
        const text = mayBeIri(value) ? shownText(value, bases) : value;
        return bounded(heldIri(resolved(text, queryBase), bases));
      }
      if (operator === 'STR' || operator === `<${xsd.string}>`)
        return mayBeIri(value) ? bounded(shownText(value, bases)) : done;
      if (!TAKES_TEXT.test(operator)) return done;
      const shown = (arg: Expression): Expression =>
        mayBeIri(arg) ? call('IF', call('ISIRI', arg), shownText(arg, bases), arg) : arg;
      return args.some(mayBeIri) ? bounded({ ...done, args: args.map(shown) }) : done;
    },
  });
}

/** For ORDER BY, MIN and MAX, which compare IRIs by their text. It goes after `withBaseHidden`. */
export function withShownOrder(select: Select, bases: Bases): Select {
  const ifIri = (value: Expression, then: Expression, otherwise: Expression): Expression =>
    call('IF', call('ISIRI', value), then, otherwise);

  /** Blank nodes come before IRIs, and literals after. */
  const keysOf = (value: Expression): Expression[] => [
    call(
      'COALESCE',
      ifIri(value, integer(1), call('IF', call('ISLITERAL', value), integer(2), integer(0))),
      integer(0),
    ),
    call('COALESCE', ifIri(value, shownText(value, bases), literal('')), literal('')),
    value,
  ];

  /** The engine's own form follows the text, so that it need not be told from the text. */
  function extreme(node: Operation): Expression {
    const [value = ''] = node.args;
    const both = call('CONCAT', shownText(value, bases), literal(' '), textOf(value));
    // Each sorts after any IRI, or before.
    const none = literal(node.operator === 'MIN' ? '~' : '');
    const found = { ...node, args: [call('COALESCE', ifIri(value, both, none), none)] };
    return ifIri(node, call('IRI', call('STRAFTER', found, literal(' '))), node);
  }

  return rewritten(select, {
    expression(node, inner) {
      const done = inner(node);
      const isExtreme = typeof done !== 'string' && /^(?:MIN|MAX)$/.test(done.operator);
      return isExtreme && done.args.some(mayBeIri) ? bounded(extreme(done)) : done;
    },
    pattern(pattern, inner) {
      const done = inner(pattern);
      if (done.kind !== 'select') return done;
      const orderBy = done.orderBy.flatMap((key) => {
        const column = done.columns.find(({ variable }) => variable === key.expression);
        return mayBeIri(column?.expression ?? key.expression)
          ? keysOf(key.expression).map((expression) => ({ ...key, expression }))
          : key;
      });
      return { ...done, orderBy };
    },
  });
}
