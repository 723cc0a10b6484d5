import { QueryError } from '../platform/query-error.js';
import { inTurns, sharingTheThread, unlessAborted } from '../platform/turns.js';
import { integer, textOf, type Term } from '../rdf/term.js';
import type { SnapshotFiles } from '../snapshot/reader.js';
import { TSV } from '../store/result-formats.js';
import { readRows } from '../store/rows.js';
import type { Row, Store } from '../store/store.js';
import { Addresses } from './addresses.js';
import { wholeOf, type Answer, type Batches } from './answer.js';
import type { Binding, Given } from './binding.js';
import { Condition } from './conditions.js';
import { Context } from './context.js';
import { shapeOf } from './frame-shape.js';
import { ROW, TOTAL } from './frame.js';
import type { Filling, FramedList } from './framed-list.js';
import { isObject, type Json } from './json.js';
import { Lexicon } from './lexicon.js';
import {
  SLICE,
  SLICED,
  queryText,
  type NamedQueries,
  type NamedQuery,
  type Service,
} from './named-queries.js';
import { bind, throwUnknown } from './parameters.js';
import { SLICE_ROWS, slicesOf, type Page, type Part } from './slices.js';
import type { Found, OfferedFile, Subjects } from './subjects.js';
import { TermValues } from './term-values.js';

export interface ServicesSetup {
  readonly queries: NamedQueries;
  readonly store: Store;
  readonly snapshot: SnapshotFiles;
  readonly base: string;
  readonly sliceRows?: number;
  readonly subjectsOf: (services: Services) => Subjects;
}

/** One request for a paged list. */
interface Paging {
  readonly service: Service;
  readonly filling: Filling;
  readonly list: FramedList;
  readonly page: Page;
}

/** A page of a list, and the rows that fill the rest of the frame. */
interface Listing {
  readonly total: number;
  readonly batches: Batches;
  readonly rows: readonly Row[];
}

/** Answers any service: binds its parameters, runs its query and fills its frame. */
export class Services {
  readonly addresses: Addresses;
  readonly values: TermValues;
  readonly subjects: Subjects;

  private constructor(
    readonly setup: ServicesSetup,
    readonly context: Context,
    readonly lexicon: Lexicon,
  ) {
    this.addresses = new Addresses(lexicon, context, setup.base);
    this.values = new TermValues(lexicon, context, this.addresses);
    this.subjects = setup.subjectsOf(this);
  }

  static async open(setup: ServicesSetup): Promise<Services> {
    const { queries, store, snapshot, base } = setup;
    const context = new Context(queries.terms, snapshot.manifest.prefixes, base);
    const rows = await (store.sharing?.selectBuilt(textOfIndex(setup, 'lexicon')) ??
      rowsOfIndex(setup, 'lexicon'));
    return new Services(setup, context, await inTurns(Lexicon.of(rows, context.prefixes)));
  }

  /** With `mostMembers`, no list but the paged one is longer. */
  async answer(
    service: Service,
    given: Given,
    signal?: AbortSignal,
    mostMembers?: number,
  ): Promise<Answer> {
    const binding = await this.withComputed(service, bind(service, given, this.lexicon), signal);
    const values = this.values.inLanguage(binding.settings.get('lang'));
    const filling = { ...binding, values, signal, mostMembers };
    const main = service.paged ? service.frame.mainList(filling) : undefined;
    const shape = shapeOf(service.frame.template, filling.settings)!;
    const page = pageOf(filling);
    if (!main) {
      const rows = isIndexed(service, filling)
        ? (await this.lookUp(service, filling, signal)).rows
        : await this.select(service, filling, signal);
      if (rows.length === 0) refuseAnnotations(service, filling);
      const document = await service.frame.fill(rows, filling);
      return isObject(document)
        ? { document, shape }
        : { list: { key: '', batches: [document as Json[]] }, shape };
    }

    const { total, batches, rows } = await this.listing({
      service,
      filling,
      list: main.list,
      page,
    });
    const slots = new Map([...filling.slots, [TOTAL, [integer(total)]]]);
    const rest = await service.frame.fill(rows, { ...filling, slots }, main.key);
    const end = page.offset + page.limit;
    return {
      document: isObject(rest) ? rest : undefined,
      list: { key: main.key, batches },
      shape,
      settings: filling.settings,
      nextOffset: page.limit > 0 && end < total ? end : undefined,
    };
  }

  /** The whole of a service's JSON. It may share parts with other answers, and must not be changed. */
  async json<T>(name: string, given: Given, signal?: AbortSignal): Promise<T> {
    return (await wholeOf(
      await this.answer(this.setup.queries.get(name) as Service, given, signal),
    )) as T;
  }

  async close(): Promise<void> {
    await this.subjects.close();
  }

  /** Call as the store is amended. `rows` are all that saved statements now give the lexicon, if that has changed. */
  amend({ rows, hasNewLinks }: { rows: readonly Row[] | undefined; hasNewLinks: boolean }): void {
    if (rows) this.lexicon.amend(rows);
    this.subjects.amend({ hasNewLinks });
  }

  /** The rows of a query for terms that need no checking. */
  rowsFor(name: string, slots: Readonly<Record<string, readonly Term[]>> = {}): Promise<Row[]> {
    return this.select(this.setup.queries.get(name)!, {
      settings: new Map([
        ...Object.entries(slots).map(([key, [first = '']]) => [key, textOf(first)] as const),
        [SLICED, String(SLICE in slots)],
      ]),
      slots: new Map(Object.entries(slots)),
    });
  }

  /** The rows of a query that has no frame. */
  rows(name: string, given: Given, signal?: AbortSignal): Promise<Row[]> {
    const query = this.setup.queries.get(name)!;
    return this.select(query, bind(query, given, this.lexicon), signal);
  }

  /** Checks a request for a file. */
  file(service: Service, given: Given): OfferedFile {
    return provided(this.subjects.files, service.file!)(bind(service, given, this.lexicon));
  }

  /** The text that runs for these parameters. A slot that they leave open stays a variable. */
  async text(query: NamedQuery, given: Given, signal?: AbortSignal): Promise<string> {
    let binding = await this.withComputed(query, bind(query, given, this.lexicon, true), signal);
    const open = Object.keys(query.parameters).filter(
      (name) => query.parameters[name]!.required && !binding.settings.has(name),
    );
    const notes = open.map((name) => `# Not ready to run: add ?${name}=… to this URL.\n`).join('');
    if (query.outline && open.length === 0) {
      const outline = await this.outline(query, binding, signal);
      const list = query.frame?.mainList(binding)?.list;
      const parts = partsOf(outline.byKey, query, list);
      const page = parts ? pageOf(binding) : { offset: 0, limit: Infinity };
      const keys = parts
        ? slicesOf(parts, page, Infinity).flatMap((slice) => slice.keys)
        : [...outline.byKey.keys()];
      binding = forSlice(binding, keys, outline.byKey.size);
    }
    return `${query.comment}\n${notes}${queryText(query, binding.settings, binding.slots, this.setup.base)}`;
  }

  private async listing(paging: Paging): Promise<Listing> {
    const { service, filling, list, page } = paging;
    const { signal } = filling;
    const pageFrom = async (own: readonly Row[], rows = own): Promise<Listing> => {
      const { members, total } = await list.page(own, filling, page);
      return { total, batches: [members], rows };
    };
    if (isIndexed(service, filling)) {
      const found = await this.lookUp(service, filling, signal);
      if (!found.list) return pageFrom(found.rows);
      const batches = (async function* () {
        for await (const rows of sharingTheThread(found.list!.batches, signal))
          yield (await list.page(rows, filling)).members;
      })();
      return { total: found.list.total, batches, rows: found.rows };
    }
    if (!service.outline) return pageFrom(await this.select(service, filling, signal));

    const { key } = service.outline;
    const { rows, byKey } = await this.outline(service, filling, signal);
    const rowsOf = async (keys: Term[] = []): Promise<Row[]> => {
      if (keys.length === 0) return [];
      const found = await this.select(service, forSlice(filling, keys, byKey.size), signal);
      return found.map((row) => Object.assign(row, byKey.get(row[key]!)));
    };
    const parts = partsOf(byKey, service, list);
    if (!parts) return pageFrom(await rowsOf([...byKey.keys()]), rows);

    const slices = slicesOf(
      parts,
      page,
      this.setup.sliceRows ?? SLICE_ROWS,
      this.setup.store.mostValues,
    );
    // Where nothing is saved between the two queries, each checks the other.
    const { sharing } = this.setup.store;
    async function* batches(): AsyncGenerator<Json[]> {
      let next = rowsOf(slices[0]?.keys);
      for (const [at, { members: expected, start, end }] of slices.entries()) {
        const own = await next;
        // The store works on the next slice while this one is framed. It may never be asked for.
        (next = rowsOf(slices[at + 1]?.keys)).catch(() => {});
        const { members, total } = await list.page(own, filling, {
          offset: start,
          limit: end - start,
        });
        if (total !== expected && (await sharing?.isAsBuilt()))
          throw new QueryError(
            'engine',
            `The SPARQL engine counts ${expected} results, and lists ${total}.`,
          );
        yield members;
      }
    }
    return { total: parts.reduce((sum, part) => sum + part.members, 0), batches: batches(), rows };
  }

  private async lookUp(
    service: NamedQuery,
    binding: Binding,
    signal?: AbortSignal,
  ): Promise<Found> {
    const { settings, slots } = binding;
    return provided(
      this.subjects.indexes,
      service.index!,
    )({
      settings,
      slots,
      page: pageOf(binding),
      signal,
      select: (name = service.name) => this.select(this.setup.queries.get(name)!, binding, signal),
    });
  }

  /** An outline's rows, and one of them for each value of its key, in the order of the frame's list. */
  private async outline(
    query: NamedQuery,
    binding: Binding,
    signal?: AbortSignal,
  ): Promise<{ rows: readonly Row[]; byKey: Map<Term, Row> }> {
    const { query: name, key } = query.outline!;
    const list = query.frame?.mainList(binding)?.list;
    const outline = this.setup.queries.get(name)!;
    const rows = outline.index
      ? (await this.lookUp(outline, binding, signal)).rows
      : await this.select(outline, binding, signal);
    const keyed = rows.filter((row) => row[key] !== undefined);
    const sorted = list
      ? await inTurns(
          list.sorted(keyed, (row) => row, this.values),
          signal,
        )
      : keyed;
    return { rows, byKey: new Map(sorted.map((row) => [row[key]!, row])) };
  }

  private async select(query: NamedQuery, binding: Binding, signal?: AbortSignal): Promise<Row[]> {
    const { store, base } = this.setup;
    const text = queryText(query, binding.settings, binding.slots, base);
    if (query.ownFile) return selectAsClient(store, text, query.ownFile, signal);
    const rows = await store.select(text, signal);
    return query.completed_by
      ? provided(this.subjects.completions, query.completed_by)(rows, binding, signal)
      : rows;
  }

  private async withComputed(
    { computed }: NamedQuery,
    binding: Binding,
    signal?: AbortSignal,
  ): Promise<Binding> {
    const [settings, slots] = [new Map(binding.settings), new Map(binding.slots)];
    for (const name of computed) {
      const values = await unlessAborted(provided(this.subjects.slots, name)(binding), signal);
      slots.set(name, values);
      settings.set(name, String(values.length > 0));
    }
    return { settings, slots };
  }
}

/** The rows of a query that has no parameters, and fills an index. */
export function rowsOfIndex(setup: ServicesSetup, name: string): Promise<Row[]> {
  const text = textOfIndex(setup, name);
  return setup.store.selectAtStart?.(name, text) ?? setup.store.select(text);
}

function textOfIndex({ queries, base }: ServicesSetup, name: string): string {
  return queryText(queries.get(name)!, new Map(), new Map(), base);
}

/** Within the endpoint's limits, and with each row numbered. */
async function selectAsClient(
  store: Store,
  query: string,
  file: string,
  signal?: AbortSignal,
): Promise<Row[]> {
  const { body } = await store
    .query({ query, mediaTypes: { solutions: TSV } }, signal)
    .catch((error: unknown) => {
      throw error instanceof QueryError
        ? new QueryError(error.fault, `${file}: ${error.message}`)
        : error;
    });
  return (await inTurns(readRows(body), signal)).map((row, at) => ({
    ...row,
    [ROW]: integer(at),
  }));
}

function isIndexed({ index, index_if: condition }: NamedQuery, { settings }: Binding): boolean {
  return (
    index !== undefined && (condition === undefined || new Condition(condition).holds(settings))
  );
}

function provided<T>(all: Readonly<Record<string, T>>, name: string): T {
  if (!Object.hasOwn(all, name)) throw new Error(`No index is named "${name}".`);
  return all[name]!;
}

/** Only a query can tell whether an annotation exists, and it does so by finding nothing. */
function refuseAnnotations({ parameters }: Service, { settings }: Binding): void {
  for (const [name, { type }] of Object.entries(parameters)) {
    if (type === 'annotation' && settings.has(name)) throwUnknown(name, type, settings.get(name)!);
  }
}

function pageOf({ settings }: Binding): Page {
  return {
    offset: Number(settings.get('offset') ?? 0),
    limit: Number(settings.get('limit') ?? Infinity),
  };
}

/** Undefined if the outline does not tell how many members of the list each key makes. */
function partsOf(
  byKey: Map<Term, Row>,
  { outline }: NamedQuery,
  list: FramedList | undefined,
): Part[] | undefined {
  const listsKeys = list?.by.join() === outline!.key;
  if (!listsKeys && [...byKey.values()].some(({ size }) => size === undefined)) return undefined;
  return [...byKey].map(([key, { size }]) => {
    const rows = size === undefined ? 0 : Number(textOf(size));
    return { key, rows, members: listsKeys ? 1 : rows };
  });
}

function forSlice({ settings, slots }: Binding, keys: Term[], allKeys: number): Binding {
  return {
    settings: new Map([...settings, [SLICED, String(keys.length < allKeys)]]),
    slots: new Map([...slots, [SLICE, keys]]),
  };
}
