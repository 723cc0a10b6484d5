import { abbreviate } from '../../formats/rdf/turtle.js';
import { isIri, literal, written, type Term } from '../../rdf/term.js';
import { NAMESPACES, rdf } from '../../rdf/vocabulary.js';
import {
  isVariable,
  type Expression,
  type Group,
  type Path,
  type Pattern,
  type Query,
  type Select,
  type Values,
} from './algebra.js';

const BARE = new RegExp(
  `^"(?:(\\d+)"\\^\\^<${NAMESPACES.xsd}integer|(true|false)"\\^\\^<${NAMESPACES.xsd}boolean)>$`,
);
const SIGN = /^(?:[-+*/=]|[!<>]=?|&&|\|\||(?:NOT )?IN)$/;

export interface Style {
  /** Whether to use the query's prefixes, indent it, and show a plan's estimates. */
  readonly isForPerson?: boolean;
  /** What to write for each IRI. */
  readonly iriOf?: (iri: Term) => Term;
}

/** A query's text, in the two parts that let it stand inside another. FROM is left out: an engine is given the dataset apart. */
export function writeQuery(query: Query, style: Style = {}): { prologue: string; body: string } {
  const prefixes = style.isForPerson
    ? Object.entries({ xsd: NAMESPACES.xsd, ...query.prefixes })
    : [];
  const declared = prefixes.map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>\n`);
  return {
    prologue: `BASE <${query.base}>\n${declared.join('')}`,
    body: new Writer(prefixes, style).query(query),
  };
}

export function textOfQuery(query: Query, style?: Style): string {
  const { prologue, body } = writeQuery(query, style);
  return `${prologue}${body}\n`;
}

class Writer {
  constructor(
    private readonly prefixes: readonly (readonly [string, string])[],
    private readonly style: Style,
  ) {}

  query({ form, template, described, solutions }: Query): string {
    if (form === 'select') return this.select(solutions);
    const head = {
      ask: 'ASK',
      construct: `CONSTRUCT ${this.group({ kind: 'group', parts: template })}`,
      describe: `DESCRIBE ${described.map(this.term).join(' ') || '*'}`,
    }[form];
    return `${head} WHERE ${this.pattern(solutions)}`;
  }

  private select(select: Select): string {
    const { isDistinct, columns, groupBy, having, orderBy, offset, limit, values } = select;
    const named = ({ expression, variable }: Partial<Select['columns'][number]>): string => {
      if (expression === undefined) return variable!;
      const text = this.expression(expression);
      return variable ? `(${text} AS ${variable})` : isVariable(expression) ? text : `(${text})`;
    };
    const clause = (keyword: string, items: readonly (string | number | undefined)[]): string =>
      items[0] === undefined ? '' : ` ${keyword} ${items.join(' ')}`;
    const keys = orderBy.map(({ expression, isDescending }) =>
      isDescending ? `DESC(${this.expression(expression)})` : named({ expression }),
    );
    return [
      `SELECT ${isDistinct ? 'DISTINCT ' : ''}${columns.map(named).join(' ') || '*'}`,
      ` WHERE ${this.group(select.where)}`,
      clause('GROUP BY', groupBy.map(named)),
      clause(
        'HAVING',
        having.map((condition) => `(${this.expression(condition)})`),
      ),
      clause('ORDER BY', keys),
      clause('OFFSET', [offset]),
      clause('LIMIT', [limit]),
      values ? ` ${this.values(values)}` : '',
    ].join('');
  }

  private group({ parts }: Group): string {
    const lines = parts.map((part) => {
      const text = this.pattern(part);
      if (!this.style.isForPerson || part.expected === undefined) return text;
      return `${text}  # rows expected: ${Number(part.expected.toPrecision(2))}`;
    });
    if (lines.length < 2 && !/\n| {2}#/.test(lines[0] ?? '')) return `{ ${lines.join('')} }`;
    const text = lines.join('\n');
    return `{\n${this.style.isForPerson ? text.replace(/^/gm, '  ') : text}\n}`;
  }

  private pattern(pattern: Pattern): string {
    switch (pattern.kind) {
      case 'triple': {
        const { subject, predicate, object, graph } = pattern;
        const text = `${this.term(subject)} ${predicate === rdf.type ? 'a' : this.path(predicate)} ${this.term(object)} .`;
        return graph === undefined ? text : `GRAPH ${this.term(graph)} { ${text} }`;
      }
      case 'values':
        return this.values(pattern);
      case 'group':
        return this.group(pattern);
      case 'select':
        return `{ ${this.select(pattern)} }`;
      case 'union':
        return pattern.branches.map((branch) => this.group(branch)).join(' UNION ');
      case 'bind':
        return `BIND (${this.expression(pattern.expression)} AS ${pattern.variable})`;
      case 'filter':
        return `FILTER (${this.expression(pattern.expression)})`;
      default: {
        const name = 'name' in pattern ? ` ${this.term(pattern.name)}` : '';
        return `${pattern.kind.toUpperCase()}${name} ${this.group(pattern.group)}`;
      }
    }
  }

  private values({ variables, rows }: Values): string {
    const list = (items: readonly string[]): string =>
      variables.length === 1 ? items[0]! : `(${items.join(' ')})`;
    const cells = rows.map((row) => list(row.map((term) => (term ? this.term(term) : 'UNDEF'))));
    return `VALUES ${list(variables)} { ${cells.join(' ')} }`;
  }

  private path(path: Term | Path): string {
    if (typeof path === 'string') return this.term(path);
    const { operator, items } = path;
    const [first] = items;
    const text = items.map((item) => this.path(item)).join(operator);
    if (operator === '/' || operator === '|') return `(${text})`;
    if (operator === '!') return text.startsWith('(') ? `!${text}` : `!(${text})`;
    const operand = typeof first === 'string' ? text : `(${text})`;
    return operator === '^' ? `^${operand}` : operand + operator;
  }

  /** Every operand that has a sign is in brackets, since Oxigraph would take 10 - 2 - 3 from the right. */
  private expression(node: Expression): string {
    if (typeof node === 'string') return this.term(node);
    const { operator, args, group, aggregate } = node;
    if (group) return `${operator} ${this.group(group)}`;
    const texts = args.map((arg) =>
      typeof arg !== 'string' && SIGN.test(operator) && SIGN.test(arg.operator)
        ? `(${this.expression(arg)})`
        : this.expression(arg),
    );
    if (operator === 'IN' || operator === 'NOT IN')
      return `${texts[0]} ${operator} (${texts.slice(1).join(', ')})`;
    if (SIGN.test(operator))
      return texts.length === 1 ? operator + texts[0] : texts.join(` ${operator} `);
    if (!aggregate) return `${operator}(${texts.join(', ')})`;
    const { isDistinct, separator } = aggregate;
    const rest = separator === undefined ? '' : `; SEPARATOR = ${literal(separator)}`;
    return `${operator}(${isDistinct ? 'DISTINCT ' : ''}${texts[0] ?? '*'}${rest})`;
  }

  private readonly term = (term: Term): string => {
    if (isVariable(term)) return term;
    if (isIri(term)) return abbreviate(this.style.iriOf?.(term) ?? term, this.prefixes);
    const [, number, truth] = BARE.exec(term) ?? [];
    return number ?? truth ?? written(term);
  };
}
