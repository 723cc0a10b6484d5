import type * as Syntax from '@traqula/rules-sparql-1-1';
import { resolve } from 'relative-to-absolute-iri';
import { QueryError } from '../../platform/query-error.js';
import { literal, tagged, type Term } from '../../rdf/term.js';
import {
  aggregatesOf,
  groupOf,
  isGrouped,
  isVariable,
  selectOf,
  type Column,
  type Expression,
  type Group,
  type Path,
  type Pattern,
  type Query,
  type Select,
  type Triple,
  type Values,
  type Variable,
} from './algebra.js';
import { parseQuery, tooComplex } from './parser.js';
import { scopeOf } from './scope.js';

/** All that follows recurses on a chain of operators as it does on brackets. */
const MAX_OPERATORS = 1000;

const OPERATORS: Readonly<Record<string, string>> = {
  uminus: '-',
  uplus: '+',
  notin: 'NOT IN',
  notexists: 'NOT EXISTS',
};

/** Throws a QueryError for anything but a sound query. */
export function readQuery(text: string, base: string): Query {
  let mark = '_';
  while (new RegExp(`[?$][^\\s?$]*${mark}\\d`).test(text)) mark += '_';
  const tree = parseQuery(text, base);
  try {
    return new Reader(base, mark).query(tree);
  } catch (error) {
    // Left as it is, this would be taken for the engine's own, and cost a worker.
    throw error instanceof RangeError ? tooComplex() : error;
  }
}

/**
 * Blank nodes in patterns become hidden variables, and those that a subquery keeps to itself get
 * names of their own. A path becomes the triples and unions that it stands for, as far as it does.
 */
class Reader {
  private readonly prefixes: Record<string, string> = {};
  private readonly blanks = new Map<string, Variable>();
  private count = 0;
  private nameOf = (name: string): Variable => `?${name}`;

  constructor(
    private base: string,
    /** What no variable of the query has before a digit. */
    private readonly mark: string,
  ) {}

  query(tree: Syntax.Query): Query {
    for (const definition of tree.context) {
      const iri = this.term(definition.value);
      if (definition.subType === 'base') this.base = iri;
      else this.prefixes[definition.key] = iri;
    }
    const { clauses } = tree.datasets;
    const from = (type: string): string[] =>
      clauses.filter(({ clauseType }) => clauseType === type).map(({ value }) => this.term(value));
    const template = tree.subType === 'construct' ? this.triples(tree.template.triples, true) : [];
    const solutions = this.select(tree);
    const listed = tree.subType === 'describe' ? tree.variables : [];
    return {
      form: tree.subType,
      base: this.base,
      prefixes: this.prefixes,
      dataset:
        clauses.length > 0
          ? { defaultGraphs: from('default'), namedGraphs: from('named') }
          : undefined,
      template,
      described: listed.flatMap((node) =>
        node.type === 'term' ? this.term(node) : solutions.columns.map(({ variable }) => variable),
      ),
      solutions,
      fresh: this.fresh,
    };
  }

  private readonly fresh = (): Variable => `?${this.mark}${++this.count}`;

  private select(tree: Syntax.Query): Select {
    const { group, having, order, limitOffset } = tree.solutionModifiers;
    const listed = tree.subType === 'select' ? tree.variables : [];
    let select: Select = {
      kind: 'select',
      // REDUCED may leave out any number of repeats.
      isDistinct: tree.subType === 'select' && !!(tree.distinct ?? tree.reduced),
      columns: listed.flatMap((node): Column | [] => {
        if (node.type === 'wildcard') return [];
        if (node.type === 'term') return { variable: this.term(node) };
        return { variable: this.term(node.variable), expression: this.expression(node.expression) };
      }),
      where: this.group(tree.where?.patterns ?? []),
      groupBy: (group?.groupings ?? []).map((key) =>
        'variable' in key
          ? { expression: this.expression(key.value), variable: this.term(key.variable) }
          : { expression: this.expression(key) },
      ),
      having: (having?.having ?? []).map((condition) => this.expression(condition)),
      orderBy: (order?.orderDefs ?? []).map(({ expression, descending }) => ({
        expression: this.expression(expression),
        isDescending: descending,
      })),
      limit: limitOffset?.limit,
      offset: limitOffset?.offset,
    };
    const values = tree.values && this.values(tree.values);
    if (isGrouped(select) || select.having.length > 0) select = { ...select, values };
    else if (values) select = { ...select, where: groupOf(select.where, values) };

    const visible = [...scopeOf(select.where).maybe].filter(
      (name) => !new RegExp(`^\\?${this.mark}\\d`).test(name),
    );
    if (aggregatesOf(select).some(({ args, aggregate }) => aggregate!.isDistinct && !args[0]))
      select = { ...select, where: groupOf(this.shown(selectOf(visible, select.where))) };
    if (select.columns.length > 0) return select;
    const keys = select.groupBy.map(({ variable, expression }) => variable ?? expression);
    const all = [...(isGrouped(select) ? keys : visible), ...(select.values?.variables ?? [])];
    const columns = [...new Set(all.filter(isVariable))].sort().map((variable) => ({ variable }));
    return { ...select, columns };
  }

  private subquery(tree: Syntax.QuerySelect): Select {
    const outer = this.nameOf;
    const suffix = `${this.mark}${++this.count}`;
    const isShown = (name: string): boolean =>
      tree.variables.some(
        (node) =>
          node.type === 'wildcard' || (node.type === 'term' ? node : node.variable).value === name,
      );
    this.nameOf = (name) => (isShown(name) ? outer(name) : `?${name}${suffix}`);
    const select = this.shown(this.select(tree));
    this.nameOf = outer;
    return select;
  }

  /** A subquery with no columns would be written `SELECT *`, and so show the hidden ones. */
  private shown(select: Select): Select {
    if (select.columns.length > 0) return select;
    return { ...select, columns: [{ variable: this.fresh(), expression: literal('') }] };
  }

  private group(patterns: readonly Syntax.Pattern[]): Group {
    return { kind: 'group', parts: patterns.flatMap((pattern) => this.pattern(pattern)) };
  }

  private pattern(node: Syntax.Pattern): Pattern | Pattern[] {
    switch (node.subType) {
      case 'bgp':
        return this.triples(node.triples).flatMap((triple) => this.unfolded(triple));
      case 'select':
        return this.subquery(node);
      case 'values':
        return this.values(node);
      case 'group':
        return this.group(node.patterns);
      case 'union':
        return {
          kind: 'union',
          branches: node.patterns.map(({ patterns }) => this.group(patterns)),
        };
      case 'optional':
      case 'minus':
        return { kind: node.subType, group: this.group(node.patterns) };
      case 'graph':
      case 'service':
        return { kind: node.subType, name: this.term(node.name), group: this.group(node.patterns) };
      case 'filter':
        return { kind: 'filter', expression: this.expression(node.expression) };
      case 'bind':
        return {
          kind: 'bind',
          variable: this.term(node.variable),
          expression: this.expression(node.expression),
        };
    }
  }

  private triples(block: Syntax.BasicGraphPattern, keepsBlanks = false): Triple[] {
    const found: Triple[] = [];
    const end = (node: Syntax.GraphNode): Term => {
      if (node.type === 'term')
        return keepsBlanks && node.subType === 'blankNode' ? `_:${node.label}` : this.term(node);
      node.triples.forEach(add);
      return end(node.identifier);
    };
    const add = (node: Syntax.TripleNesting | Syntax.TripleCollection): void => {
      if (node.type !== 'triple') return void end(node);
      // After ";" or "," a subject in brackets is repeated by its name alone.
      const [subject, object] = [end(node.subject), end(node.object)];
      found.push({ kind: 'triple', subject, predicate: this.path(node.predicate), object });
    };
    block.forEach(add);
    return found;
  }

  private path(node: Syntax.Path | Syntax.TermVariable): Term | Path {
    if (node.type === 'term') return this.term(node);
    return { operator: node.subType, items: node.items.map((item) => this.path(item)) };
  }

  private unfolded(triple: Triple): Pattern[] {
    const { subject, predicate: path, object } = triple;
    if (typeof path === 'string') return [triple];
    const link = (subject: Term, predicate: Term | Path, object: Term): Pattern[] =>
      this.unfolded({ kind: 'triple', subject, predicate, object });
    const { operator, items } = path;
    if (operator === '^') return link(object, items[0]!, subject);
    if (operator === '|')
      return [
        { kind: 'union', branches: items.map((item) => groupOf(...link(subject, item, object))) },
      ];
    if (operator !== '/') return [triple];
    const stops = [subject, ...items.slice(1).map(this.fresh), object];
    return items.flatMap((item, at) => link(stops[at]!, item, stops[at + 1]!));
  }

  private values({ variables, values }: Syntax.PatternValues): Values {
    return {
      kind: 'values',
      variables: variables.map((variable) => this.term(variable)),
      rows: values.map((row) =>
        variables.map(({ value }) =>
          Object.hasOwn(row, value) && row[value] ? this.term(row[value]) : undefined,
        ),
      ),
    };
  }

  private expression(node: Syntax.Expression, depth = 0): Expression {
    if (node.type === 'term') return this.term(node);
    if (depth > MAX_OPERATORS) {
      const fault = `The query has a chain of more than ${MAX_OPERATORS} operators.`;
      throw new QueryError('refused', `${fault} Use VALUES or IN for a long list.`);
    }
    const all = (args: readonly (Syntax.Expression | Syntax.Wildcard)[]): Expression[] =>
      args.flatMap((arg) => (arg.type === 'wildcard' ? [] : this.expression(arg, depth + 1)));
    if (node.subType === 'functionCall')
      return { operator: `<${this.term(node.function)}>`, args: all(node.args) };
    if (node.subType === 'aggregate') {
      const separator = 'separator' in node ? node.separator : undefined;
      return {
        operator: node.aggregation.toUpperCase(),
        args: all(node.expression),
        aggregate: { isDistinct: node.distinct, separator },
      };
    }
    const operator = OPERATORS[node.operator] ?? node.operator.toUpperCase();
    if (node.subType === 'patternOperation')
      return { operator, args: [], group: this.group(node.args.patterns) };
    const isChain = operator === '&&' || operator === '||';
    const args = all(node.args).flatMap((arg) =>
      isChain && typeof arg !== 'string' && arg.operator === operator ? arg.args : arg,
    );
    return { operator, args };
  }

  private term(node: Syntax.Term): Term {
    if (node.subType === 'variable') return this.nameOf(node.value);
    if (node.subType === 'blankNode') {
      if (!this.blanks.has(node.label)) this.blanks.set(node.label, this.fresh());
      return this.blanks.get(node.label)!;
    }
    if (node.subType === 'literal') {
      const { value, langOrIri: kind } = node;
      return typeof kind === 'string'
        ? tagged(value, kind)
        : literal(value, kind && this.term(kind));
    }
    if ('prefix' in node) return this.prefixes[node.prefix] + node.value.replace(/\\(.)/g, '$1');
    return /^[a-z][a-z\d+.-]*:/i.test(node.value) ? node.value : resolve(node.value, this.base);
  }
}
