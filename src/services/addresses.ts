import { isMinted } from '../rdf/minted.js';
import type { Context } from './context.js';
import type { Lexicon } from './lexicon.js';

const ROUTES: Partial<Record<string, string>> = {
  ontology: 'ontologies',
  annotation: 'phenotypes/source',
};

/** Where the document about each thing is. */
export class Addresses {
  constructor(
    private readonly lexicon: Lexicon,
    private readonly context: Context,
    private readonly base: string,
  ) {}

  /** The lexicon's type, or the kind that it was minted as. */
  typeOf(iri: string): string {
    const known = this.lexicon.get(iri);
    const path = iri.startsWith(this.base) ? iri.slice(this.base.length) : '';
    return known ? this.lexicon.typeOf(known) : isMinted(path) ? path.split('/')[1]! : 'resource';
  }

  /** From the base. Whatever has no route of its own has its triples for a document. */
  pathOf(iri: string, type = this.typeOf(iri)): string {
    const known = this.lexicon.get(iri);
    const route = known || type === 'annotation' ? (ROUTES[type] ?? type) : 'resource';
    return `${route}/${segment(known?.id ?? this.context.compact(iri))}`;
  }

  urlOf(iri: string, type?: string): string {
    return this.urlAt(this.pathOf(iri, type));
  }

  urlAt(path: string): string {
    return this.base + path;
  }
}

/** An id as one segment of a path. Its dots are escaped where they would be taken for a suffix. */
export function segment(id: string): string {
  return encodeURIComponent(id)
    .replaceAll('%3A', ':')
    .replace(/\.(?=[a-z-]+$)/i, '%2E');
}
