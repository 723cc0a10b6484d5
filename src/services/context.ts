import { underBase } from '../rdf/iri.js';
import { Prefixes } from '../rdf/prefixes.js';
import { isObject, type Json, type JsonObject } from './json.js';

/** The type of a node whose `id` is no CURIE of its IRI. In such a node, `iri` gives the IRI. */
export const ALIASED = 'Aliased';

/** The published JSON-LD context: the services' keys, and one knowledge base's prefixes. */
export class Context {
  readonly prefixes: Prefixes;
  readonly definitions: JsonObject;
  private readonly namespaces: ReadonlyMap<string, string>;

  constructor(
    private readonly terms: JsonObject,
    prefixes: Readonly<Record<string, string>>,
    base: string,
  ) {
    const resolved = Object.entries(prefixes).map(
      ([prefix, iri]) => [prefix, underBase(iri, base)] as const,
    );
    this.prefixes = new Prefixes(resolved);
    // A prefix that is also a key, or the scheme of a namespace, would change what those mean.
    const schemes = new Set(resolved.map(([, iri]) => iri.split(':')[0]));
    this.namespaces = new Map(
      resolved.filter(([prefix]) => !Object.hasOwn(terms, prefix) && !schemes.has(prefix)),
    );
    // JSON-LD takes a namespace that ends in neither / nor # for a prefix only if it is told to.
    const declared = [...this.namespaces].map(([prefix, iri]): [string, Json] => [
      prefix,
      /[/#]$/.test(iri) ? iri : { '@id': iri, '@prefix': true },
    ]);
    this.definitions = { '@version': 1.1, ...Object.fromEntries(declared), ...terms };
  }

  /** The IRI that a JSON-LD processor takes an id for. */
  expand(id: string): string {
    const colon = id.indexOf(':');
    const isCompact = colon > 0 && !id.startsWith('//', colon + 1);
    const namespace = isCompact ? this.namespaces.get(id.slice(0, colon)) : undefined;
    return namespace === undefined ? id : namespace + id.slice(colon + 1);
  }

  /** A CURIE that a JSON-LD processor takes for this IRI, or else the IRI. */
  compact(iri: string): string {
    const curie = this.prefixes.contract(iri);
    return this.expand(curie) === iri ? curie : iri;
  }

  /** What a key means: its property's IRI, and the type that it gives to text. The key above it may have a context of its own. */
  meaningOf(key: string, above = ''): { readonly iri: string; readonly type?: string } {
    const outer = this.terms[above];
    const scoped = isObject(outer) ? outer['@context'] : undefined;
    const definition = (isObject(scoped) ? scoped[key] : undefined) ?? this.terms[key];
    const { '@id': id, '@type': type } = isObject(definition)
      ? definition
      : { '@id': definition, '@type': undefined };
    return {
      iri: this.expand(id as string),
      type: type === undefined ? undefined : this.expand(type as string),
    };
  }
}
