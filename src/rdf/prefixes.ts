import { compareText } from '../platform/collections.js';
import { isFullIri, safeIri } from './iri.js';
import { MINTED_PREFIXES } from './minted.js';
import { NAMESPACES, OBO, OBO_REL } from './vocabulary.js';

/** Prefixes that mean the same in every knowledge base. Any other stands for an OBO PURL. */
export const STANDARD_PREFIXES: Readonly<Record<string, string>> = {
  ...NAMESPACES,
  ...MINTED_PREFIXES,
  OBO_REL,
  PHENOSCAPE: NAMESPACES.ps,
  ZFIN: 'http://zfin.org/',
  NCBIGene: 'https://www.ncbi.nlm.nih.gov/gene/',
  OMIM: 'https://omim.org/entry/',
  ORPHA: 'http://www.orpha.net/ORDO/Orphanet_',
  DECIPHER: 'https://www.deciphergenomics.org/syndrome/',
  PMID: 'https://pubmed.ncbi.nlm.nih.gov/',
  doi: 'https://doi.org/',
};

const OBO_PURL = /^http:\/\/purl\.obolibrary\.org\/obo\/([A-Za-z]\w*?)(?:_([^_/#]+)|#_(.+))$/;

/** The prefix of a CURIE. A full IRI or a bare name has none. */
export function prefixOf(id: string): string | undefined {
  return isFullIri(id) ? undefined : /^([A-Za-z][\w.-]*):./.exec(id)?.[1];
}

/** Gives a prefix to the ids that people write without one, or in several ways. */
export function usualSpelling(id: string): string {
  const doi = /^(?:doi:\s*|https?:\/\/(?:dx\.)?doi\.org\/)?(10\.\d{4,}\/\S+)$/i.exec(id)?.[1];
  if (doi) return `doi:${doi}`;
  if (/^pmid:\s*\d+$/i.test(id)) return id.replace(/^\D+/, 'PMID:');
  return id.startsWith('ZDB-') ? `ZFIN:${id}` : id;
}

/** The prefix and local id of an OBO PURL. */
export function splitOboPurl(iri: string): [prefix: string, local: string] | undefined {
  const match = OBO_PURL.exec(iri);
  return match ? [match[1]!, match[2] ?? match[3]!] : undefined;
}

/** Turns CURIEs into IRIs and back. */
export class Prefixes {
  readonly namespaces: ReadonlyMap<string, string>;
  private readonly longestFirst: [prefix: string, namespace: string][];

  constructor(namespaces: Iterable<readonly [prefix: string, namespace: string]>) {
    this.namespaces = new Map(namespaces);
    this.longestFirst = [...this.namespaces]
      .filter(([, namespace]) => !namespace.startsWith(OBO))
      .sort(([p, a], [q, b]) => b.length - a.length || compareText(p, q));
  }

  /** The IRI that a CURIE or a full IRI stands for. A bare name stands for none. */
  expand(id: string): string | undefined {
    if (isFullIri(id)) return safeIri(id);
    const prefix = prefixOf(id);
    if (prefix === undefined) return undefined;
    const local = id.slice(prefix.length + 1);
    const namespace = this.namespaces.get(prefix);
    if (namespace !== undefined && namespace !== `${OBO}${prefix}_`) {
      return safeIri(namespace + local);
    }
    // The OBO standard sets off a local id with an underscore, or the IRI would split two ways.
    return safeIri(`${OBO}${prefix}${local.includes('_') ? '#_' : '_'}${local}`);
  }

  /** The CURIE of an IRI, or the IRI itself where no prefix fits. */
  contract(iri: string): string {
    const purl = splitOboPurl(iri);
    if (purl && this.expand(purl.join(':')) === iri) return purl.join(':');
    for (const [prefix, namespace] of this.longestFirst) {
      if (iri.length > namespace.length && iri.startsWith(namespace)) {
        return `${prefix}:${iri.slice(namespace.length)}`;
      }
    }
    return iri;
  }
}
