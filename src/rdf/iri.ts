import { isIPv6 } from 'node:net';
import { PhenokbError } from '../platform/errors.js';

// What RFC 3987 allows in a path, query or fragment, less the rarely assigned planes.
const UNSAFE = /%(?![\da-fA-F]{2})|[^\w\-.~:/?#@!$&'()*+,;=%\u00a1-\ud7ff\uf900-\ufdcf]/gu;

/**
 * Percent-encodes whatever cannot stand in an IRI. The store loads snapshots without checking
 * IRIs, which is faster, so every IRI made from a source's text must come through here.
 */
export function safeIri(text: string): string {
  const [, scheme = '', authority = '', rest = ''] =
    /^(?:([a-z][a-z\d+.-]*:\/\/)([^/?#]*))?(.*)$/is.exec(text)!;
  const [path, ...fragments] = encode(rest).split('#');
  const fragment = fragments.length === 0 ? '' : `#${fragments.join('%23')}`;
  return scheme + safeAuthority(authority) + path + fragment;
}

function safeAuthority(authority: string): string {
  const address = /^\[([^%]*)\](:\d*)?$/.exec(authority)?.[1];
  if (address !== undefined && isIPv6(address)) return authority;
  const isSound = /^([^@]*@)?[^@:]*(:\d*)?$/.test(authority);
  return isSound ? encode(authority) : encode(authority).replace(/[@:]/g, encodeURIComponent);
}

function encode(text: string): string {
  return text.replace(UNSAFE, encodeURIComponent);
}

/** Whether an id is a full IRI, as opposed to a CURIE, whose prefix looks like a scheme too. */
export function isFullIri(id: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:\/\/|urn:|mailto:)/i.test(id);
}

/** Resolves an IRI that phenokb minted, and leaves any other as it is. `base` ends in a slash. */
export function underBase(iri: string, base: string): string {
  return /^[a-z][a-z\d+.-]*:/i.test(iri) ? iri : base + iri;
}

/** A base as IRIs are resolved against it: an HTTP URL that ends in a slash. */
export function parseBase(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || /[?#]/.test(text) || url.username) {
    throw new PhenokbError(
      `The base must be a URL such as https://example.org/kb/, not "${text}".`,
    );
  }
  return url.origin + safeIri(url.pathname.replace(/\/?$/, '/'));
}
