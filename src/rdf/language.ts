import { isLiteral, type Term } from './term.js';

export const LANGUAGE_TAG = /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i;

/** A literal's language tag, in lower case. */
export function languageOf(term: Term): string | undefined {
  const end = isLiteral(term) ? term.lastIndexOf('"') : -1;
  return end > 0 && term[end + 1] === '@' ? term.slice(end + 2).toLowerCase() : undefined;
}

/**
 * Those of some texts that are in the best language on offer: the wanted one, one that shares its
 * first subtag, none or English, and then the first by tag.
 */
export function inBestLanguage(texts: readonly Term[], wanted = ''): readonly Term[] {
  if (texts.length < 2) return texts;
  const ranks = texts.map((text) => rankOf(languageOf(text), wanted));
  const best = ranks.reduce((a, b) => (a < b ? a : b));
  return texts.filter((_, index) => ranks[index] === best);
}

function rankOf(tag: string | undefined, wanted: string): string {
  if (tag === wanted) return '0';
  if (tag?.split('-')[0] === wanted.split('-')[0]) return `1${tag}`;
  if (tag === undefined || tag === 'en') return '2';
  return tag.startsWith('en-') ? `3${tag}` : `4${tag}`;
}
