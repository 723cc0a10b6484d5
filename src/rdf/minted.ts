import { hash } from 'node:crypto';

// All of these IRIs are relative, and are resolved against the served base when the store loads.

/** The base where nothing is served: that of a server started with no flags. */
export const DEFAULT_BASE = 'http://127.0.0.1:8080/';

export const INFERRED_GRAPH = 'graph/inferred';
export const BUILD_GRAPH = 'graph/build';
export const STATEMENTS_GRAPH = 'graph/statements';
export const VOCABULARY_GRAPH = 'graph/vocabulary';

/** The graph that holds a source file, given its path from the configuration's folder. */
export function sourceGraph(name: string): string {
  const segments = name.split('/');
  // A literal `..` segment would be resolved away, and two sources might then share a graph.
  const separator = segments.includes('..') ? '%2F' : '/';
  return `graph/source/${segments.map(encodeURIComponent).join(separator)}`;
}

const KINDS = [
  'annotation',
  'cell',
  'character',
  'composition',
  'gene',
  'genotype',
  'homolog',
  'homology',
  'matrix',
  'observation',
  'otu',
  'phenotype',
  'publication',
  'specimen',
  'state',
  'statement',
] as const;

export type MintedKind = (typeof KINDS)[number];

/** The CURIE prefix of each kind of thing, as in `ANNOTATION:5f1c…`. */
export const MINTED_PREFIXES: Record<string, string> = Object.fromEntries(
  KINDS.map((kind) => [kind.toUpperCase(), `id/${kind}/`]),
);

/**
 * An IRI that depends on nothing but `content`, and so is the same after every rebuild. With 64
 * bits, ten million things of one kind have three chances in a million of any two colliding.
 */
export function mint(kind: MintedKind, ...content: (string | number | undefined)[]): string {
  return `id/${kind}/${hash('sha256', JSON.stringify(content)).slice(0, 16)}`;
}

/** Whether a relative IRI is one that `mint` made, of this kind or of any. */
export function isMinted(iri: string, kind?: MintedKind): boolean {
  return iri.startsWith(kind ? `id/${kind}/` : 'id/');
}

/** The id of something minted, from its IRI under any base: `id/statement/5f1c…` is `STATEMENT:5f1c…`. */
export function mintedId(iri: string): string {
  const [kind = '', hash] = iri.split('/').slice(-2);
  return `${kind.toUpperCase()}:${hash}`;
}

/** The relative IRI that such an id stands for. */
export function mintedIri(id: string): string {
  const [prefix = '', hash] = id.split(':');
  return `${MINTED_PREFIXES[prefix]}${hash}`;
}
