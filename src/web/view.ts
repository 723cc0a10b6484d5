import { addressOf } from '../http/representing.js';
import type { Pairs } from '../http/requests.js';
import type { Site } from '../http/site.js';
import { segment } from '../services/addresses.js';
import { startOf } from '../services/answer.js';
import type { Json } from '../services/json.js';
import type { Service } from '../services/named-queries.js';
import type { Services } from '../services/services.js';
import { markup, text, type Html } from './html.js';

export type Query = Readonly<Record<string, string | number | boolean | undefined>>;

/** A term or a data object, as any answer gives one. */
export interface Thing {
  readonly id?: string;
  readonly name?: string;
  readonly label?: string;
  readonly url?: string;
  readonly iri?: string;
}

/** A rank that no loaded ontology names is known by its IRI. */
const ITALIC_RANKS =
  /^(?:sub)?(?:genus|species)$|TAXRANK_00000(?:05|06|09|23)$|_(?:sub)?(?:genus|species)$/;

/** The most that a page takes of any one list, and of the JSON of its paged list. */
const MOST_MEMBERS = 5000;
const MOST_CHARACTERS = 2_000_000;

/** One request for a page, with the means to link from it and to ask for more. */
export class View {
  /** Links start here and not at the base, so that they hold under any name for the host. */
  readonly root: string;

  /** `path` is from the base, without a suffix. */
  constructor(
    readonly site: Site,
    readonly path: string,
    readonly pairs: Pairs,
    private readonly signal?: AbortSignal,
  ) {
    this.root = new URL(site.base).pathname;
  }

  get services(): Services {
    return this.site.services();
  }

  given(name: string): string | undefined {
    return this.pairs.find(([key, value]) => key === name && value !== '')?.[1];
  }

  ask<T>(service: string, query: Query | Pairs): Promise<T> {
    return this.services.json<T>(service, pairsOf(query), this.signal);
  }

  /** As much of an answer as a page can show. `shown` is given if a paged list had to end early. */
  async excerpt(service: Service, given: Pairs): Promise<{ json: Json; shown?: number }> {
    const answer = await this.services.answer(service, given, this.signal, MOST_MEMBERS);
    return startOf(answer, service.paged ? MOST_CHARACTERS : Infinity);
  }

  href(path: string, query: Query | Pairs = {}): string {
    return this.root + addressOf(path, pairsOf(query));
  }

  /** This page's own parameters, with some changed or taken out. Paging starts again unless it is one. */
  changed(changes: Query): Pairs {
    return [
      ...this.pairs.filter(([name]) => !Object.hasOwn(changes, name) && name !== 'offset'),
      ...pairsOf(changes),
    ];
  }

  /** The page of a thing with an id. */
  hrefOf(thing: Thing): string {
    if (thing.url !== undefined) return this.root + thing.url.slice(this.site.base.length);
    return this.root + this.services.addresses.pathOf(this.iriOf(thing));
  }

  /** A thing's name, in italics if it is that of a genus, a species or a gene. */
  name(thing: Thing): Html {
    const { lexicon } = this.services;
    const name = text(thing.label ?? thing.name ?? '');
    const { kind, rank = '' } =
      (thing.id === undefined ? undefined : lexicon.get(this.iriOf(thing))) ?? {};
    const isItalic = kind === 'gene' || ITALIC_RANKS.test(lexicon.get(rank)?.name ?? rank);
    return isItalic ? markup`<i>${name}</i>` : name;
  }

  link(thing: Thing): Html {
    return thing.id === undefined
      ? this.name(thing)
      : markup`<a href="${this.hrefOf(thing)}" title="${thing.id}">${this.name(thing)}</a>`;
  }

  iriOf({ id = '', iri }: Thing): string {
    return iri ?? this.services.context.expand(id);
  }

  /** A route that has an id in its path. */
  at(route: string, id: string, query: Query = {}): string {
    return this.href(
      route.replace('{id}', () => segment(id)),
      query,
    );
  }
}

function pairsOf(query: Query | Pairs): Pairs {
  if (Array.isArray(query)) return query;
  return Object.entries(query).flatMap(([name, value]): Pairs =>
    value === undefined ? [] : [[name, String(value)]],
  );
}
