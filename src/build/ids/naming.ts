import type { Where } from './places.js';

/** What ids mean, and how terms are shown: by the sources in a build, and by the lexicon in a server. */
export interface Naming {
  /** The IRI that an annotation means. Anything amiss with it is reported. */
  term(id: string, where: Where): string;
  relation(id: string, where: Where): string;
  termId(iri: string): string;
  termName(iri: string): string;
  relationId(iri: string): string;
  relationName(iri: string): string;
}

/** Phenex gives its relations the prefix OBO_REL when it has no other, and at times leaves it off. */
export function relationSpelling(id: string): string {
  return id.includes(':') ? id : `OBO_REL:${id}`;
}
