// The knowledge base's prefixes, in the query and in its results.

import type { Change, Prefixes, Yasqe, Yasr } from './editor-yasgui.js';

/** Offers the prefixes after the word PREFIX. It holds for the tabs that are opened afterwards. */
export function completePrefixes(known: Prefixes): void {
  const declarations = Object.entries(known).map(([prefix, iri]) => `${prefix}: <${iri}>`);
  Yasgui.Yasqe.forkAutocompleter('prefixes', {
    name: 'known-prefixes',
    // A list kept in the browser would outlast a new build, or be that of another knowledge base.
    bulk: false,
    persistenceId: null,
    // YASGUI's own way to declare a prefix misses `^obo:` and pasted text, and defeats Undo.
    onInitialize: undefined,
    get: (_, token) => {
      const typed = token.string.trim().toLowerCase();
      return declarations.filter((declaration) => declaration.toLowerCase().startsWith(typed));
    },
  });
}

/** Adds the PREFIX line of a known prefix when it is typed or pasted. */
export function declarePrefixes(yasqe: Yasqe, known: Prefixes): void {
  yasqe.on('change', (_, change) => {
    if (!['+input', '*compose', 'paste'].includes(change.origin ?? '')) return;
    const used = new Set(prefixesIn(yasqe, change));
    const entries = Object.entries(known).filter(([prefix]) => used.has(prefix));
    // This passes over those that the query declares, whatever it takes them for.
    if (entries.length > 0) yasqe.addPrefixes(Object.fromEntries(entries));
  });
}

/** The prefixes of the names that a change wrote, or wrote a part of. */
function* prefixesIn(yasqe: Yasqe, { from, text }: Change): Generator<string> {
  for (const [index, written] of text.entries()) {
    const line = from.line + index;
    const start = index === 0 ? from.ch : 0;
    for (const token of yasqe.getLineTokens(line, true)) {
      // Until a string is closed, its words are read as if they were SPARQL.
      if (token.type === 'error' && /["']/.test(token.string)) break;
      if (token.end <= start || token.start >= start + written.length) continue;
      const colon = token.string.indexOf(':');
      if (token.type !== 'string-2' || colon < 0) continue;
      const before = yasqe.getLine(line).slice(0, token.start);
      const isDeclarationOrIri = /(^|[\s>])PREFIX\s+$|<[^\s<>]*$/i.test(before);
      if (!isDeclarationOrIri) yield token.string.slice(0, colon);
    }
  }
}

/** Shows an IRI in the results with the prefix that leaves least of it. The query's own win a tie. */
export function shortenResults(yasqe: Yasqe, yasr: Yasr, known: Prefixes): void {
  yasr.config.prefixes = () => {
    const declared = yasqe.getPrefixesFromQuery();
    const entries = [
      ...Object.entries(declared),
      ...Object.entries(known).filter(([prefix]) => !Object.hasOwn(declared, prefix)),
    ];
    // The table takes the first that fits.
    return Object.fromEntries(entries.sort(([, a], [, b]) => b.length - a.length));
  };
}
