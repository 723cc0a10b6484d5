import { inBestLanguage } from '../rdf/language.js';
import { isIri, textOf, type Term } from '../rdf/term.js';
import type { Row } from '../store/store.js';
import type { Binding } from './binding.js';
import { Condition } from './conditions.js';
import { FramedList, filled, type Fill, type Filling } from './framed-list.js';
import { isList, isObject, type Json, type JsonObject } from './json.js';

/** The slot that holds the length of a paged list. */
export const TOTAL = 'total';

/** The key of a user's rows that have no frame, and the variable that numbers them, which no query can have. */
export const SOLUTIONS = 'solutions';
export const ROW = '#';

const KEYWORDS = [
  '$term',
  '$any',
  '$known',
  '$object',
  '$type',
  '$page',
  '$number',
  '$value',
  '$default',
  '$join',
  '$by',
  '$order',
  '$if',
  '$then',
  '$limit',
  '$paged',
];

/**
 * A JSON-LD document with SPARQL variables where its values go. Filling it groups and sorts the
 * rows once for each list, where `jsonld.frame` takes time that grows with the square of the rows.
 */
export class Frame {
  /** The parameters that it uses. */
  readonly names = new Set<string>();
  readonly variables = new Set<string>();
  private readonly fillAll: Fill;
  /** The lists at the top, by key. The key is '' if the whole frame is a list. */
  private readonly lists: { key: string; list: FramedList; condition?: Condition }[] = [];

  constructor(
    readonly template: Json,
    private readonly terms: JsonObject,
  ) {
    this.fillAll = this.compile(template, []);
    for (const [key, value] of isObject(template)
      ? Object.entries(template)
      : [['', template] as const]) {
      const { $if, $then } = isObject(value) ? value : { $if: undefined, $then: value };
      const condition = typeof $if === 'string' ? new Condition($if) : undefined;
      if (isList($then)) this.lists.push({ key, list: this.list($then), condition });
    }
    this.names.delete(TOTAL);
  }

  /** The list at the top under `except` is left empty, to be filled a batch at a time. */
  fill(rows: readonly Row[], filling: Filling, except?: string): Promise<Json | undefined> {
    const skipped = this.lists.find(({ key }) => key === except)?.list.template;
    return filled({ ...filling, skipped }, (underway) => this.fillAll(rows, underway));
  }

  /** The list at the top that is paged and streamed: a section, or the one marked `$paged`, or the first. */
  mainList({ settings }: Binding): { key: string; list: FramedList } | undefined {
    const lists = this.lists.filter(({ condition }) => condition?.holds(settings) ?? true);
    const section = lists.find(({ key }) => key === settings.get('section'));
    return (
      section ??
      lists.find(({ list }) => isObject(list.template) && list.template.$paged) ??
      lists[0]
    );
  }

  /** Adds to `variables` each one that the template uses outside its lists. */
  private compile(template: Json | undefined, variables: string[]): Fill {
    if (isList(template)) return this.list(template).fill;
    if (typeof template === 'string' && /^[?$]/.test(template))
      return this.value({ $value: template }, variables);
    if (!isObject(template)) return () => template;

    for (const key of Object.keys(template)) {
      if (KEYWORDS.includes(key) || Object.hasOwn(this.terms, key)) continue;
      throw new Error(`The frame has the key "${key}", which no context.jsonld defines.`);
    }
    if (typeof template.$if === 'string') {
      const condition = new Condition(template.$if);
      for (const name of condition.names) this.names.add(name);
      const fill = this.compile(template.$then, variables);
      return (rows, filling) =>
        condition.holds(filling.settings) ? fill(rows, filling) : undefined;
    }
    if (template.$any !== undefined) {
      const source = this.source(template.$any, variables);
      return (rows, filling) =>
        source(rows, filling).map((term) =>
          filling.values[isIri(term) ? 'node' : 'plain'](term),
        )[0];
    }
    if (template.$known !== undefined) {
      const source = this.source(template.$known, variables);
      return (rows, filling) => source(rows, filling).map((term) => filling.values.known(term))[0];
    }
    if (template.$page !== undefined) {
      const source = this.source(template.$page, variables);
      return (rows, filling) =>
        source(rows, filling).map((iri) => filling.values.addresses.urlOf(iri))[0];
    }
    if (template.$number !== undefined) {
      const source = this.source(template.$number, variables);
      return (rows, filling) => source(rows, filling).map((term) => Number(textOf(term)))[0];
    }
    return template.$value === undefined
      ? this.node(template, variables)
      : this.value(template, variables);
  }

  private value({ $value, $default, $join }: JsonObject, variables: string[]): Fill {
    const source = this.source($value, variables);
    return (rows, filling) => {
      const found = inBestLanguage(source(rows, filling), filling.values.language).map((term) =>
        filling.values.plain(term),
      );
      return typeof $join === 'string' && found.length > 1
        ? found.join($join)
        : (found[0] ?? $default);
    };
  }

  private node(template: JsonObject, variables: string[]): Fill {
    const source =
      (template.$term ?? template.$object) === undefined
        ? undefined
        : this.source(template.$term ?? template.$object, variables);
    const fields = Object.entries(template)
      .filter(([key]) => !KEYWORDS.includes(key))
      .map(([key, value]) => [key, this.compile(value, variables)] as const);

    return (rows, filling) => {
      const term = source?.(rows, filling)[0];
      if (source && term === undefined) return undefined;
      const named =
        term === undefined
          ? undefined
          : template.$object
            ? filling.values.object(term, template.$type as string | undefined)
            : filling.values.node(term);
      if (fields.length === 0) return named;
      const node: Record<string, Json | undefined> = { ...named };
      for (const [key, fill] of fields) {
        const value = fill(rows, filling);
        if (value !== undefined) node[key] = value;
      }
      return node;
    };
  }

  private list([member, ...others]: readonly Json[]): FramedList {
    const used: string[] = [];
    const fillMember = this.compile(member, used);
    const stated = (key: string): string[] | undefined =>
      isObject(member)
        ? (member[key] as string[] | undefined)?.map((name) => name.slice(1))
        : undefined;
    const by = stated('$by') ?? [...new Set(used)];
    const order = [...new Set([...(stated('$order') ?? []), ...by])];
    if (by.length === 0 || others.length > 0)
      throw new Error('A list in a frame must have one member, with a variable.');

    const limit =
      isObject(member) && member.$limit !== undefined ? this.source(member.$limit, []) : undefined;

    return new FramedList(member, by, order, fillMember, (rows, filling) =>
      Number(limit?.(rows, filling).map(textOf)[0] ?? Infinity),
    );
  }

  /** The distinct values of `?variable` or `$parameter`. */
  private source(
    reference: Json | undefined,
    variables: string[],
  ): (rows: readonly Row[], filling: Filling) => readonly Term[] {
    const [, mark, name = ''] =
      /^([?$])(\w+)$/.exec(typeof reference === 'string' ? reference : '') ?? [];
    if (!mark)
      throw new Error(`${JSON.stringify(reference)} in a frame is no ?variable or $parameter.`);
    if (mark === '$') {
      this.names.add(name);
      return (_, { slots }) => slots.get(name) ?? [];
    }
    variables.push(name);
    this.variables.add(name);
    return (rows, { values }) => {
      const found: Term[] = [];
      for (const { [name]: term } of rows)
        if (term !== undefined && term !== found.at(-1)) found.push(term);
      return found.length < 2 ? found : [...new Set(found)].sort((a, b) => values.compare(a, b));
    };
  }
}
