import type { Request } from 'express';
import Negotiator from 'negotiator';

export interface Offer {
  readonly mediaType: string;
  readonly aliases?: readonly string[];
}

/** The offer that an Accept header likes best. Where it likes several alike, the first. */
export function negotiate<T extends Offer>(
  accept: string | undefined,
  offers: readonly T[],
): T | undefined {
  // Negotiator takes `application/json; charset=utf-8` for a type that is not on offer.
  const plain = accept?.replace(/;\s*(?!q=)[\w-]+=(?:"[^"]*"|[^,;]*)/gi, '').trim() || '*/*';
  const types = [
    ...offers.map(({ mediaType }) => mediaType),
    ...offers.flatMap(({ aliases = [] }) => aliases),
  ];
  const best = new Negotiator({ headers: { accept: plain } }).mediaType(types) ?? '';
  return offers.find(({ mediaType, aliases = [] }) => mediaType === best || aliases.includes(best));
}

/** Many libraries put text/html first in their Accept. Only browsers add XHTML. */
export function isFromBrowser(request: Request): boolean {
  return /^text\/html\b.*application\/xhtml\+xml/.test(request.get('Accept') ?? '');
}
