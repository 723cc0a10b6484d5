import { entry } from '../../platform/collections.js';
import { isIri, written, type Term, type Triple } from '../../rdf/term.js';

type PrefixList = readonly (readonly [prefix: string, namespace: string])[];

export async function* writeNTriples(
  batches: Iterable<readonly Triple[]> | AsyncIterable<readonly Triple[]>,
): AsyncGenerator<string> {
  for await (const triples of batches)
    yield triples.map((triple) => `${triple.map(written).join(' ')} .\n`).join('');
}

/** Writes Turtle as triples arrive. Runs of triples with one subject are joined. */
export async function* writeTurtle(
  batches: Iterable<readonly Triple[]> | AsyncIterable<readonly Triple[]>,
  namespaces: Readonly<Record<string, string>>,
): AsyncGenerator<string> {
  const prefixes = Object.entries(namespaces);
  let text = prefixLines(prefixes);
  for await (const triples of batches) {
    const names = new Map<Term, string>();
    const name = (term: Term): string =>
      isIri(term) ? entry(names, term, () => abbreviate(term, prefixes)) : term;
    triples.forEach(([subject, predicate, object], index) => {
      const previous = triples[index - 1];
      if (subject !== previous?.[0]) text += `\n${name(subject)} ${name(predicate)} `;
      else text += predicate === previous[1] ? ',\n    ' : ` ;\n  ${name(predicate)} `;
      text += name(object) + (subject === triples[index + 1]?.[0] ? '' : ' .\n');
    });
    yield text;
    text = '';
  }
}

export function prefixLines(prefixes: PrefixList): string {
  return prefixes.map(([prefix, namespace]) => `@prefix ${prefix}: <${namespace}> .\n`).join('');
}

export function abbreviate(iri: string, prefixes: PrefixList): string {
  for (const [prefix, namespace] of prefixes) {
    const local = iri.startsWith(namespace) ? iri.slice(namespace.length) : '';
    if (/^\w+$/.test(local)) return `${prefix}:${local}`;
  }
  return `<${iri}>`;
}
